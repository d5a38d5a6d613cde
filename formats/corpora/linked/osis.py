"""OSIS, as the Open Scriptures Hebrew Bible and CrossWire's modules have it. Each book is a document."""

from collections.abc import Iterator

from lxml import etree

from formats.corpora import words
from formats.corpora.building import SentenceBuilder
from formats.corpora.linked import books, codes, hebrew, strongs
from formats.corpora.linked.originals import Originals
from formats.input import text_file, xml_file
from formats.input.inputs import Input
from formats.input.xml_file import Element, Event
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, LinkRecord, TokenRecord

_NOT_TEXT = {"header", "note", "titlePage", "figure", "index", "speaker", "castList"}
_LAYOUT = {"p", "l", "lg", "lb", "div", "item", "cell", "chapter", "verse"}
_PARAGRAPH_MARKS = {"x-pe", "x-samekh", "x-reversednun"}
"""These are letters, but no words."""


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    reader = _Reader(file, report)
    for event in xml_file.walk(file, report, _is_taken_whole):
        reader.take(event)
        yield from reader.builder.take()
    reader.builder.finish()
    yield from reader.builder.take()
    if reader.variants:
        message = f"Readings that stand in notes, such as the qere, are not read as text: {reader.variants:,}."
        report.warn(file.name, None, message)


def _is_taken_whole(name: str, element: Element) -> bool:
    if name == "title":
        return element.get("canonical") != "true"  # A psalm's title is scripture.
    if name == "seg":
        return element.get("type") in _PARAGRAPH_MARKS
    return name == "w" or name in _NOT_TEXT or (name == "div" and element.get("type") in ("introduction", "colophon"))


class _Reader:
    def __init__(self, file: Input, report: Report) -> None:
        self.builder = SentenceBuilder(file, report, words.sample_of(file, report))
        self.variants = 0
        self._originals = Originals(file, report)
        self._book: str | None = None
        self._in_verse = False

    def take(self, event: Event) -> None:
        builder, (kind, name, element, text) = self.builder, event
        builder.line = xml_file.line_of(element)
        if kind == "text":
            if self._book is not None or not text.isspace():
                self._open_book(self._book or "")
                builder.write(text)
        elif kind == "whole":
            self._whole(name, element)
        elif name == "verse":
            self._verse(element, opens=kind == "start")
        elif name == "div" and kind == "start" and element.get("type") == "book":
            self._open_book(element.get("osisID") or self._book or "")
        elif name in _LAYOUT and self._in_verse:
            builder.write(" ")
        elif name in _LAYOUT:
            builder.finish()
        elif kind == "start" and name in ("q", "milestone") and self._book is not None:
            builder.write(element.get("marker", ""))

    def _open_book(self, code: str) -> None:
        if code != self._book:
            self._book = code
            self.builder.document(DocumentRecord(books.name_of(code) or self.builder.file.title, "osis"))

    def _verse(self, element: Element, *, opens: bool) -> None:
        """A verse is an element around its text, or two empty ones with `sID` and `eID`."""
        if not opens and "sID" in element.attrib:
            return
        self.builder.finish()
        first = (element.get("osisID") or element.get("sID") or "").partition(" ")[0].rpartition(":")[2]
        book, _, place = first.partition(".")
        self._in_verse = opens and "eID" not in element.attrib
        if self._in_verse and place:
            self._open_book(book)
        self.builder.reference = (place.replace(".", ":") or book) if self._in_verse else ""

    def _whole(self, name: str, element: Element) -> None:
        self.variants += name == "note" and element.find(".//w") is not None
        if name not in ("w", "title", "seg"):
            return
        self._open_book(self._book or "")
        etree.strip_elements(element, "note", with_tail=False)
        text = xml_file.text_of(element)
        if name == "title":
            self.builder.heading(text)
        elif name == "seg":
            self.builder.write_unlinked(text)
        elif " " in text or not words.has_letter(text):
            self._several_words(element, text)
        else:
            self.builder.add(self._word(text, element.get("lemma", ""), element.get("morph", "")))

    def _several_words(self, element: Element, text: str) -> None:
        """One <w> may hold a noun with its article, and a number and a code for each."""
        forms, lemmas, morphs = text.split(), element.get("lemma", "").split(), element.get("morph", "").split()
        numbers = [lemma for lemma in lemmas if lemma.lower().startswith("strong")]
        if not forms or len(numbers) != len(forms) or not all(map(words.has_letter, forms)):
            self.builder.write(text)
            return
        for place, form in enumerate(forms):
            self.builder.write(" " * bool(place))
            self.builder.add(self._word(form, numbers[place], morphs[place] if len(morphs) == len(forms) else ""))

    def _word(self, text: str, lemma: str, morph: str) -> TokenRecord:
        code = next(iter(morph.split()), "").rpartition(":")[2]
        if ":" not in lemma and self._originals.is_hebrew(text):
            parts, numbers = text.split("/"), lemma.split("/")
            written = numbers.pop() if self._originals.is_hebrew(numbers[-1]) else ""
            codes_of_parts = code[1:].split("/") if code else []
            links = hebrew.links(
                parts, numbers + [""] * bool(written), codes_of_parts, is_aramaic=code.startswith("A"), lemma=written
            )
            return TokenRecord("".join(parts), "", links=links)
        link = LinkRecord()
        for item in lemma.split():
            work, _, value = item.rpartition(":")
            if work.lower().startswith("strong") or strongs.entry_id(value, "G"):
                link.entry = link.entry or self._originals.entry_id(value, text)
            elif work != "lemma.TR":  # CrossWire's name for the Greek that an English word renders.
                link.lemma = link.lemma or text_file.clean(value)
        if self._originals.is_hebrew(text):
            main = [part for part in code[1:].split("/") if not part.startswith("S")]
            link.pos, link.tags = (
                hebrew.analysis(main[-1], code[0] == "A") if main and code[:1] in ("H", "A") else ("", "")
            )
            text = text.replace("/", "")
        else:
            link.pos, link.tags = codes.robinson(code)
        return TokenRecord(text, "", links=[link] if link.lemma or link.entry else [])
