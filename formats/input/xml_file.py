"""XML, read safely and in flat memory.

No parser ever sees a DOCTYPE, so none can fetch or open anything. Named entities are resolved here instead, from the
file's own declarations and from HTML's table, which covers the ISO sets that TEI P4 relies on.
"""

import re
from collections.abc import Callable, Collection, Iterator
from html.entities import html5
from typing import Literal, NamedTuple, TypeAlias

from lxml import etree

from formats import limits
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report

Element: TypeAlias = "etree._Element"
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

_QUOTED = r"\"[^\"]*+\"|'[^']*+'"
_DOCTYPE = (
    rf"<!DOCTYPE(?:[^\[>\"']++|{_QUOTED})*+(?:\[(?:<!--.*?-->|<\?.*?\?>|{_QUOTED}|(?!<!--|<\?)[^\]\"'])*+\]\s*)?>"
)
_PROLOG = re.compile(rf"(?:\s++|<\?.*?\?>|<!--.*?-->|{_DOCTYPE})*+(?=<[^!?])", re.S)
_DECLARATION = re.compile(rf"<!--.*?(?:-->|\Z)|<!ENTITY\s+([^\s%]+)\s+({_QUOTED}|SYSTEM|PUBLIC)", re.S)
_VERBATIM = r"<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>"
_ENTITY = re.compile(rf"{_VERBATIM}|<[!?].*|&(?!(?:amp|lt|gt|quot|apos);)([^\W\d][\w.:-]{{0,80}});", re.S)
_COMPLETE = re.compile(
    rf"(?:[^<&]++|&[^;<&\s]{{0,90}}+(?!\Z);?|{_VERBATIM}|<(?![!?])(?:[^<>\"']++|{_QUOTED})*+>)*+", re.S
)
_ILLEGAL = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_ATTRIBUTE_ESCAPES = _ESCAPES | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})


def escape(text: str) -> str:
    """Control characters, which XML cannot hold at all, become U+FFFD."""
    return _ILLEGAL.sub("\ufffd", text).translate(_ESCAPES)


def attribute(name: str, value: object) -> str:
    """With its leading space; nothing for an empty value."""
    text = _ILLEGAL.sub("\ufffd", str(value)).translate(_ATTRIBUTE_ESCAPES)
    return f' {name}="{text}"' if value else ""


def with_entities_as_text(markup: str) -> str:
    """For markup that has lost its DOCTYPE."""
    if "&" not in markup:
        return markup
    return _ENTITY.sub(lambda match: f"&amp;{match[1]};" if match[1] else match[0], markup)


def text_of(element: "Element | None") -> str:
    if element is None:
        return ""
    return text_file.clean("".join(map(str, element.itertext())) if len(element) else element.text or "")


def markup_of(element: Element) -> str:
    return etree.tostring(element, encoding="unicode", with_tail=False)


def parse(markup: str) -> Element:
    """For markup that `elements` has already let through."""
    return etree.fromstring(markup, etree.XMLParser(resolve_entities=False, collect_ids=False))


class Document:
    """A file's markup as it was written, with known entities resolved, checked as it is read."""

    def __init__(self, file: Input, report: Report) -> None:
        self.file, self.report = file, report
        self.prolog = ""
        self._declared: dict[str, str | None] = {}
        self._unknown: set[str] = set()
        self._line, self._read, self._expanded = 1, 0, 0

    def pieces(self) -> Iterator[str]:
        """All that follows the prolog, never cut inside a tag, comment or entity."""
        pending, started, retry_at = "", False, 0
        texts = text_file.decoded(self.file, self.report)
        at_end = False
        while not at_end:
            text = next(texts, None)
            at_end = text is None
            pending += text or ""
            self._read += len(text or "")
            if len(pending) < retry_at and not at_end:
                continue
            if not started and (prolog := _PROLOG.match(pending)):
                started, pending = True, pending[prolog.end() :]
                self._take_prolog(prolog[0])
            complete = _COMPLETE.match(pending) if started else None
            end = complete.end() if complete else 0
            piece, pending = pending[:end], pending[end:]
            if piece:
                yield self._resolved(piece, self._line, ())
                self._line += piece.count("\n")
            # Doubling keeps the rescans of one long comment linear.
            retry_at = 2 * len(pending)
            if len(pending) > limits.ENTRY_CHARACTERS or (at_end and started and pending):
                problem = "The XML is not well formed: a tag or comment opens here and is never closed."
                raise self.file.error(problem, "Close it. In text, write the sign < as &lt;.", self._line)
        if not started:
            raise self.file.error("No XML element was found.", "Check that the file is XML, and that it is whole.")

    def events(self) -> Iterator[tuple[str, list[tuple[str, Element]]]]:
        """Each piece, with the starts and ends of elements that the parser found in it."""
        parser = etree.XMLPullParser(
            ("start", "end"), resolve_entities=False, remove_comments=True, remove_pis=True, collect_ids=False
        )
        first = True
        try:
            for piece in self.pieces():
                # Blank lines stand in for the prolog, so that line numbers are the file's.
                parser.feed(("\n" * self.prolog.count("\n") * first + with_entities_as_text(piece)).encode())
                first = False
                yield piece, list(parser.read_events())  # type: ignore[arg-type]
            parser.close()
            yield "", list(parser.read_events())  # type: ignore[arg-type]
        except etree.XMLSyntaxError as error:
            if "depth" in error.msg:
                raise self.too_deep(error.lineno) from error
            cause = re.sub(r",? line \d+, column \d+$", "", error.msg).strip().rstrip(".")
            cure = "Mend it in an XML editor, or export the file again."
            raise self.file.error(f"The XML is not well formed: {cause}.", cure, error.lineno) from error

    def too_deep(self, line: int | None) -> Exception:
        problem = f"Elements are nested more than {limits.XML_NESTING} deep."
        return self.file.error(problem, "Look for start tags that are never closed.", line)

    def _take_prolog(self, prolog: str) -> None:
        self.prolog = prolog
        self._line += prolog.count("\n")
        for name, value in _DECLARATION.findall(prolog):
            if name:
                self._declared.setdefault(name, value[1:-1].replace("\n", " ") if value[0] in "\"'" else None)

    def _resolved(self, markup: str, line: int, within: tuple[str, ...]) -> str:
        def replacement(match: re.Match[str]) -> str:
            name = match[1]
            if not name:
                return match[0]
            if name not in self._declared and (characters := html5.get(f"{name};")):
                return "".join(f"&#{ord(sign)};" if sign in "<>&\"'\n" else sign for sign in characters)
            value = self._declared.get(name)
            if value is not None and name not in within and len(within) < limits.ENTITY_NESTING:
                self._expanded += len(value) + 20
                if self._expanded < limits.ENTITY_CHARACTERS + limits.ENTITY_RATIO * self._read:
                    return self._resolved(value, line, (*within, name))
            if name in self._unknown:
                return match[0]
            here = line + markup.count("\n", 0, match.start())
            if value is not None:
                raise self.file.error(f"The entity &{name}; expands without end.", "Write out its text instead.", here)
            if name in self._declared:
                problem = f"The entity &{name}; stands for another file, and Headword opens none."
                raise self.file.error(problem, "Put that file's text in its place.", here)
            if len(self._unknown) < limits.NOTICES:
                self._unknown.add(name)
            self.report.warn(
                self.file.name, here, f"The entity &{name}; is not defined in the file, and stays as it is."
            )
            return match[0]

        return _ENTITY.sub(replacement, markup) if "&" in markup else markup


def discard(element: Element) -> None:
    """Frees an element that has ended, and those before it."""
    element.clear()
    parent = element.getparent()
    while parent is not None and element.getprevious() is not None:
        del parent[0]


def elements(file: Input, report: Report, names: Collection[str], starts: Collection[str] = ()) -> Iterator[Element]:
    """Each outermost element with one of the names, whole and without namespaces, and valid until the next.

    Those named in `starts` come as they open: only their attributes can be relied on.
    """
    document = Document(file, report)
    local_names: dict[str, str] = {}
    open_element: Element | None = None
    depth = size = 0
    for piece, events in document.events():
        size += len(piece)
        for event, element in events:
            tag = element.tag
            name = local_names.get(tag) or local_names.setdefault(tag, tag.rpartition("}")[2])
            if event == "start":
                depth += 1
                if depth > limits.XML_NESTING:
                    raise document.too_deep(element.sourceline)  # type: ignore[arg-type]
                if open_element is None and name in names:
                    open_element, size = element, 0
                elif open_element is None and name in starts:
                    yield etree.Element(name, {str(key): str(value) for key, value in element.items()})
                continue
            depth -= 1
            if open_element is not None and name != tag:
                element.tag = name
            if element is open_element:
                yield element
                open_element = None
            if open_element is None:
                discard(element)
        if open_element is not None and size > limits.ENTRY_CHARACTERS:
            raise _too_large(file, open_element)


class Event(NamedTuple):
    kind: Literal["start", "end", "text", "whole"]
    name: str
    element: Element
    """Only its attributes can be relied on, unless it is whole."""
    text: str = ""


def walk(file: Input, report: Report, is_taken_whole: Callable[[str, Element], bool]) -> Iterator[Event]:
    """Mixed content in reading order, without namespaces. An element that is asked for whole is one event."""
    document = Document(file, report)
    whole: Element | None = None
    last: tuple[str, Element] | None = None
    depth = size = 0
    for piece, events in document.events():
        size += len(piece)
        for event, element in events:
            name = element.tag.rpartition("}")[2]
            depth += 1 if event == "start" else -1
            if depth > limits.XML_NESTING:
                raise document.too_deep(line_of(element))
            if whole is None and last:
                # The text since the last tag is complete only now.
                if text := last[1].text if last[0] == "start" else last[1].tail:
                    yield Event("text", "", last[1], text)
                if last[0] == "end":
                    discard(last[1])
            if whole is not None and event == "end":
                element.tag = name
            if whole is None and event == "start" and is_taken_whole(name, element):
                whole, size = element, 0
            elif whole is None:
                yield Event("start" if event == "start" else "end", name, element)
            elif element is whole:
                yield Event("whole", name, element)
                whole = None
            last = event, element
        if whole is not None and size > limits.ENTRY_CHARACTERS:
            raise _too_large(file, whole)


def _too_large(file: Input, element: Element) -> Exception:
    problem = f"One element holds more than {limits.ENTRY_CHARACTERS:,} characters."
    return file.error(problem, "Check that it is closed where it should be.", line_of(element))


def line_of(element: Element) -> int:
    return element.sourceline or 0  # type: ignore[return-value]
