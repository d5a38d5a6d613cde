"""Turn XML of mixed content into an article's nodes. No text is dropped unless the caller drops its element."""

from collections.abc import Callable

from formats.dictionaries.article import Article
from formats.input.xml_file import Element


def content_of(element: Element, convert: Callable[[Element], Article]) -> Article:
    """The element's text, with what `convert` makes of each child in its place."""
    nodes: Article = [squeezed(text)] if (text := element.text) else []
    for child in element:
        for node in convert(child):
            if isinstance(node, str) and nodes and isinstance(nodes[-1], str):
                nodes[-1] = _run_on(nodes[-1], node)
            else:
                nodes.append(node)
        if tail := child.tail:
            if nodes and isinstance(nodes[-1], str):
                nodes[-1] = _run_on(nodes[-1], squeezed(tail))
            else:
                nodes.append(squeezed(tail))
    return nodes


def _run_on(text: str, more: str) -> str:
    return text + (more.lstrip(" ") if text.endswith(" ") else more)


def squeezed(text: str) -> str:
    """With each run of white space as one space."""
    if text.isspace():
        return " "
    if "  " not in text and text.isprintable():
        return text
    words = " ".join(text.split())
    return f"{' ' if text[0].isspace() else ''}{words}{' ' if text[-1].isspace() else ''}"


def trimmed(nodes: Article) -> Article:
    """Without white space at either end."""
    if nodes and isinstance(nodes[0], str):
        nodes[:1] = filter(None, [nodes[0].lstrip()])
    if nodes and isinstance(nodes[-1], str):
        nodes[-1:] = filter(None, [nodes[-1].rstrip()])
    return nodes
