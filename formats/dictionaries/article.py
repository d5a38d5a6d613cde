"""An article: what one dictionary says of a word, as a tree of text and marked spans.

The tree is plain JSON, in one vocabulary for every format, so a page or a writer never meets a file's own markup.
"""

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import Literal, NotRequired, TypeAlias, TypedDict

Kind = Literal[
    "sense",
    "field",
    "headword",
    "word",
    "pronunciation",
    "grammar",
    "usage",
    "etymology",
    "gloss",
    "definition",
    "example",
    "quote",
    "translation",
    "citation",
    "reference",
    "note",
    "italic",
    "bold",
    "raised",
    "lowered",
]
"""A `word` is a form in any language; a `citation` names a passage; a `reference` names another entry."""


class Span(TypedDict):
    kind: Kind
    content: "Article"
    label: NotRequired[str]
    """A sense's number as printed, a field's name, or the homograph number of a reference."""
    lang: NotRequired[str]
    id: NotRequired[str]
    """A sense's id in its file."""
    target: NotRequired[str]
    """For a reference, an entry's id in the same file. For a citation, an OSIS reference, a CTS URN or the like."""


Node: TypeAlias = str | Span
Article: TypeAlias = list[Node]

BLOCKS = ("sense", "field", "example")


def span(kind: Kind, *content: Node, label: str = "", lang: str = "", target: str = "") -> Span:
    made = Span(kind=kind, content=[node for node in content if node])
    if label:
        made["label"] = label
    if lang:
        made["lang"] = lang
    if target:
        made["target"] = target
    return made


def joined(nodes: Iterable[Node], separator: str = " ") -> Article:
    """Those that hold anything, with the separator between them."""
    found: Article = []
    for node in nodes:
        if node if isinstance(node, str) else node["content"] or node["kind"] == "sense":
            found += [separator, node] if found else [node]
    return found


def text_of(nodes: Iterable[Node], without: Collection[Kind] = ()) -> str:
    """On one line, with the labels of senses and fields."""
    pieces: list[str] = []
    _gather(nodes, without, pieces.append)
    return " ".join("".join(pieces).split())


def _gather(nodes: Iterable[Node], without: Collection[Kind], add: Callable[[str], None]) -> None:
    for node in nodes:
        if isinstance(node, str):
            add(node)
        elif (kind := node["kind"]) in without:
            add(" ")
        elif kind in BLOCKS:
            add(f" {node.get('label', '')}{': ' if kind == 'field' and 'label' in node else ' '}")
            _gather(node["content"], without, add)
            add(" ")
        else:
            _gather(node["content"], without, add)


def spans(nodes: Iterable[Node]) -> Iterator[Span]:
    """Every span at any depth, in reading order."""
    waiting = list(nodes)[::-1]
    while waiting:
        if not isinstance(node := waiting.pop(), str):
            yield node
            waiting += node["content"][::-1]


def is_a(node: Node, *kinds: Kind) -> bool:
    return not isinstance(node, str) and node["kind"] in kinds


def senses_in(nodes: Iterable[Node]) -> list[Span]:
    """Those that stand directly among the nodes. With theirs in turn, they answer one to one to an entry's senses."""
    return [node for node in nodes if not isinstance(node, str) and node["kind"] == "sense"]


def lead(nodes: Article) -> Article:
    """What stands before the first sense."""
    for place, node in enumerate(nodes):
        if not isinstance(node, str) and node["kind"] == "sense":
            return nodes[:place]
    return nodes


def nested(levelled: Iterable[tuple[int, Node]]) -> Article:
    """A tree from senses that stand side by side, each with its level. Other nodes go on the sense before them."""
    top: Article = []
    above: list[tuple[int, Span]] = []
    for level, node in levelled:
        is_sense = not isinstance(node, str) and node["kind"] == "sense"
        while is_sense and above and above[-1][0] >= level:
            above.pop()
        (above[-1][1]["content"] if above else top).append(node)
        if is_sense and not isinstance(node, str):
            above.append((level, node))
    return top


def respell(nodes: Article, convert: Callable[[str], str]) -> None:
    """Convert all the text, in place."""
    for place, node in enumerate(nodes):
        if isinstance(node, str):
            nodes[place] = convert(node)
        else:
            respell(node["content"], convert)
