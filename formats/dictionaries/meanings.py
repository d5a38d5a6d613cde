"""What an article says that a word means: its senses with their glosses, or the entry that it only points to."""

import re
from collections.abc import Iterator

from formats.dictionaries import senses
from formats.dictionaries.article import Article, Kind, Node, Span, is_a, lead, senses_in, span, spans, text_of
from formats.dictionaries.records import SenseRecord

_GLOSSES_TAKEN = 4
_LONGEST_POINTER = 60
"""In letters of its own, besides the forms and citations. An article that says more is no mere pointer."""
_LETTER = re.compile(r"[^\W\d_]")
_CONNECTIVE = re.compile(r"[\s,]*(?:(?:or|and)[\s,]+)?")
_UNFINISHED = re.compile(r"\b(?:of|an?|the|by|with|to|like)$")
"""LSJ ends such a gloss with a Greek word: "hold the office of ξυστάρχης"."""
_WORKS_TITLE = re.compile(r"(?:[A-Z]\w*\.\s*){2,}[A-Z]?\w*\.?")
"""Perseus marks as a translation whatever was in italics."""
_SEE = re.compile(
    r"(?:(?:^|[\s(\[—])(?:v\.\s?s\.|s\.\s?v\.|v\.|[Ss]ee(?: also| under)?|voce|i\.\s?q\.|sub\.?)|=)[\s:]*$"
)
_COMPARE = re.compile(r"(?:\b(?:cf\.|[Cc]ompare|also|from)|[<√])\s*$")
_WHICH_SEE = re.compile(r"[\s,(]*q\.\s?v\.")
_ONLY_COMPARED = re.compile(r"\b(?:cf|[Cc]ompare|s\.\s?v|opp)\b\.?\s*$")
_APPARATUS: tuple[Kind, ...] = ("citation", "grammar", "etymology", "headword", "pronunciation", "note", "field")
_SIGNS = " ,;:—―"


def senses_of(article: Article, language: str = "") -> list[SenseRecord]:
    """A record for each of the article's senses. `language` is that of the glosses, where there are several."""
    prose: list[tuple[SenseRecord, Span]] = []
    tree = _records(article, language, prose)
    if tree and not any(sense.gloss for sense in senses.walk(tree)):
        pointer = pointer_of(article)
        for record, node in prose or [(tree[0], senses_in(article)[0])]:
            record.gloss = f"→ {word_of(pointer)}" if pointer else _opening(lead(node["content"]))
            if pointer:
                break
    return tree


def _records(nodes: Article, language: str, prose: list[tuple[SenseRecord, Span]]) -> list[SenseRecord]:
    """`prose` gains the senses that are running text."""
    found = []
    for node in senses_in(nodes):
        own = lead(node["content"])
        if is_prose(own):
            record = SenseRecord(_gloss_in_prose(own), definition_in(own))
            prose.append((record, node))
        else:
            parts = [each for each in node["content"] if not is_a(each, "sense")]
            # Words after the subsenses, such as a note on synonyms, are no meaning.
            parts = own if is_prose(parts) else parts
            record = _from_parts(parts, language)
            senses.fill_glosses([record])
        record.label, record.id, record.senses = (
            node.get("label", ""),
            node.get("id", ""),
            _records(node["content"], language, prose),
        )
        found.append(record)
    return found


def definition_in(prose: Article) -> str:
    return text_of(prose).strip(_SIGNS)


def is_prose(nodes: Article) -> bool:
    """Whether words, quotations or citations run between the glosses, as in a printed lexicon."""
    return any(
        _LETTER.search(node) or node.strip(" ,")
        if isinstance(node, str)
        else node["kind"] in ("citation", "italic", "word")
        for node in nodes
    )


def _own(nodes: Article, *kinds: Kind) -> Iterator[Span]:
    for node in nodes:
        if not isinstance(node, str):
            if node["kind"] in kinds:
                yield node
            elif node["kind"] in ("definition", "italic", "bold"):
                yield from _own(node["content"], *kinds)


def _from_parts(nodes: Article, language: str) -> SenseRecord:
    def in_one_language(kind: Kind) -> str:
        texts: dict[str, list[str]] = {}
        for node in _own(nodes, kind):
            text = text_of(node["content"])
            texts.setdefault(node.get("lang", ""), []).append(_bare(text) if kind == "gloss" else text)
        return "; ".join(dict.fromkeys(filter(None, texts.get(senses.choose_language(texts, language), []))))

    gloss, definition = in_one_language("gloss"), in_one_language("definition")
    if not (gloss or definition) and (references := list(_own(nodes, "reference"))):
        definition = "→ " + "; ".join(map(word_of, references))
    examples = [
        text_of(quote["content"])
        for each in _own(nodes, "example")
        for quote in [*_own(each["content"], "quote")] or [each]
    ]
    return SenseRecord(gloss, definition, examples=list(filter(None, examples)))


def _bare(gloss: str) -> str:
    """Without the punctuation that was set with it, though an abbreviation keeps its stop."""
    return re.sub(r"(?<=\w{5})\.$", "", gloss.strip(_SIGNS))


def _gloss_in_prose(nodes: Article) -> str:
    """The first glosses, those with only "or" between them as one. Any in brackets are mostly a cognate's."""
    runs: list[tuple[bool, str]] = []
    between, depth = None, 0
    for node in nodes:
        if isinstance(node, str):
            depth = max(0, depth + node.count("(") - node.count(")"))
            between = between + node if between is not None else None
        elif node["kind"] == "gloss":
            text = text_of(node["content"])
            if _WORKS_TITLE.fullmatch(text):
                continue
            if between is not None and _CONNECTIVE.fullmatch(between):
                runs[-1] = runs[-1][0], runs[-1][1] + (between or " ") + text
            else:
                runs.append((depth > 0, text))
            between = ""
        else:
            if between == " " and node["kind"] == "word" and _UNFINISHED.search(runs[-1][1]):
                runs[-1] = runs[-1][0], f"{runs[-1][1]} {text_of(node['content'])}"
            between = None
            runs += [(depth > 0, text_of(inner["content"])) for inner in _own([node], "gloss")]
    chosen = [text for is_aside, text in runs if not is_aside] or [text for _, text in runs]
    chosen = chosen or [senses.shortened(text_of(node["content"])) for node in _own(nodes, "definition")]
    glosses = dict.fromkeys(filter(None, (" ".join(text.split()).strip(_SIGNS + ".") for text in chosen)))
    return "; ".join(list(glosses)[:_GLOSSES_TAKEN])


def _opening(nodes: Article) -> str:
    """For a sense that marks no gloss: its first words, less the apparatus."""
    text = re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", text_of(nodes, without=_APPARATUS))
    text = re.sub(r"\s+(?=[,;:.])", "", " ".join(text.split()))
    text = re.sub(r"([,;:.])[,;:.]+", r"\1", text).strip(_SIGNS + ".†*")
    return senses.shortened(text) if _LETTER.search(text) else ""


def word_of(reference: Span) -> str:
    """The headword that a reference names, without the homograph number that Lanman sets before it."""
    return re.sub(r"^\d(?=[^\W\d])", "", text_of(reference["content"]).strip(_SIGNS + ".√"))


def pointer_of(article: Article) -> Span | None:
    """The reference of an article that gives no meaning of its own, and only says where to look."""
    first = None
    for node in spans(article):
        if node["kind"] in ("gloss", "definition"):
            return None
    for before, node in _with_what_precedes(article):
        if node["kind"] == "reference" and word_of(node) and not _ONLY_COMPARED.search(before):
            first = node
            break
    if first is None:
        return None
    own_words = text_of(article, without=(*_APPARATUS, "word", "quote", "reference"))
    return first if len(_LETTER.findall(own_words)) <= _LONGEST_POINTER else None


def _with_what_precedes(nodes: Article) -> Iterator[tuple[str, Span]]:
    before = ""
    for node in nodes:
        if isinstance(node, str):
            before = node if node.strip() else before
        elif node["kind"] == "sense" or (node["kind"] == "field" and node.get("label", "").lower() == "main entry"):
            yield from _with_what_precedes(node["content"])
        else:
            yield before, node
            before = text_of(node["content"]) if node["kind"] in ("usage", "italic") else ""


def mark_references(nodes: Article) -> None:
    """A word after "see" or "cf.", or before "q.v.", becomes a reference. Few dictionaries mark theirs."""
    before = ""
    for place, node in enumerate(nodes):
        if isinstance(node, str):
            before = node[-16:] if node != " " else before
        elif node["kind"] == "word":
            after = nodes[place + 1] if place + 1 < len(nodes) else ""
            if _SEE.search(before) or _COMPARE.search(before) or (isinstance(after, str) and _WHICH_SEE.match(after)):
                node["kind"] = "reference"
            before = ""
        elif node["kind"] in ("sense", "etymology"):
            mark_references(node["content"])
            before = ""
        else:
            before = text_of(node["content"])[-16:] if node["kind"] in ("italic", "usage") else ""


def with_a_sense(article: Article) -> Article:
    """An entry of one meaning often marks no sense. All that follows its headword and grammar is then one."""
    head: tuple[Kind, ...] = ("headword", "grammar", "pronunciation", "etymology", "field", "raised")

    def is_head(node: Node) -> bool:
        return (
            not _LETTER.search(node) and not {"(", "["} & set(node) if isinstance(node, str) else node["kind"] in head
        )

    start = next((place for place, node in enumerate(article) if not is_head(node)), len(article))
    if not article[start:]:
        return article
    first, *rest = article[start:]
    words = first.lstrip(" .,;:") if isinstance(first, str) else first
    stop = first[: len(first) - len(words)] if isinstance(first, str) else ""
    return [*article[:start], *filter(None, [stop]), span("sense", words, *rest)]
