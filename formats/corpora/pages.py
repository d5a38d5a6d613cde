"""Pages from handwriting or text recognition, in ALTO or PAGE XML. A word that a line's end has broken is joined."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import PurePosixPath
from typing import NamedTuple

from formats.corpora import hyphenation, words
from formats.corpora.building import SentenceBuilder
from formats.input import text_file, xml_file
from formats.input.inputs import Input
from formats.input.xml_file import Element
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord

# Regions by the names of SegmOnto, which eScriptorium's users follow, and of PAGE itself, which Transkribus does.
_BESIDE_THE_TEXT = re.compile(
    r"runningtitle|numbering|quiremarks|margin|stamp|seal|digitization|page-?number|header|footer|footnote|catch-?word"
    r"|signature-?mark",
    re.I,
)
_DROP_CAPITAL = re.compile(r"drop-?capital", re.I)
_LOOKAHEAD = 200
_LINES_TO_A_STOP = 8
"""Where stops are rarer than this, the scribe did not mark sentences, and each line is taken for one."""


class _Region(NamedTuple):
    page: str
    label: str
    lines: list[tuple[int, str]]
    """Each with its line in the file."""


class _Line(NamedTuple):
    file: Input
    number: int
    reference: str
    text: str


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    return read_pages([file], file.title, report)


def read_pages(files: Iterable[Input], title: str, report: Report) -> Iterator[CorpusRecord]:
    """The files are the pages of one document, in order. A reference is a page and a line: 75r.12."""
    lines = (line for file in files for line in _lines(file, report))
    start = list(islice(lines, _LOOKAHEAD))
    yield DocumentRecord(title, "pages")
    if not start:
        return
    sample = "\n".join(line.text for line in start)
    builder = SentenceBuilder(start[0].file, report, sample)
    builder.at_stops = sum(map(words.is_stop, sample)) * _LINES_TO_A_STOP >= len(start)
    for builder.file, builder.line, builder.reference, text in _with_whole_words(chain(start, lines), sample):
        builder.write_line(text)
        if not builder.at_stops:
            builder.finish()
        yield from builder.take()
    builder.finish()
    yield from builder.take()


def _with_whole_words(lines: Iterable[_Line], sample: str) -> Iterator[_Line]:
    """A broken word stands on the line where it begins."""
    held: _Line | None = None
    for line in lines:
        if held and (ending := hyphenation.open_end(held.text, line.text, sample)) is not None:
            first, _, rest = line.text.partition(" ")
            held, line = held._replace(text=ending + first), line._replace(text=rest)
            words.check_length(held.text.rpartition(" ")[2], line.file, line.number)
        if line.text:
            yield from [held] if held else ()
            held = line
    yield from [held] if held else ()


def _lines(file: Input, report: Report) -> Iterator[_Line]:
    is_alto = re.search(r"<(?:\w+:)?alto[\s>]", text_file.opening(file, report.options.encoding))
    numbers, capital = Counter[str](), ""
    for page, label, lines in _alto_regions(file, report) if is_alto else _page_regions(file, report):
        lines = [(number, text) for number, text in lines if text]
        if lines and _BESIDE_THE_TEXT.match(label):
            report.skip(file.name, lines[0][0], f"“{lines[0][1][:40]}” stands beside the text, in a {label}.")
        elif len(lines) == 1 and _DROP_CAPITAL.match(label) and not capital:
            capital = lines[0][1]
        else:
            for number, text in lines:
                numbers[page] += 1
                # The capital belongs to the line that lacks one.
                if capital and not text[0].isupper():
                    text, capital = capital + text, ""
                yield _Line(file, number, f"{page}.{numbers[page]}", text)
    if capital:
        report.skip(file.name, None, f"The large initial “{capital}” stands before no line that lacks one.")


def _stem(path: str) -> str:
    return PurePosixPath(path.replace("\\", "/")).stem


def _alto_regions(file: Input, report: Report) -> Iterator[_Region]:
    labels: dict[str, str] = {}
    page, pages = _stem(file.title), 0
    for element in xml_file.elements(file, report, {"TextBlock", "Tags", "fileName"}, starts={"Page"}):
        if element.tag == "Tags":
            labels = {tag.get("ID", ""): tag.get("LABEL", "") for tag in element}
        elif element.tag == "fileName":
            page = _stem(xml_file.text_of(element)) or page
        elif element.tag == "Page":
            pages += 1
            page = page if pages == 1 else element.get("PRINTED_IMG_NR") or str(pages)
        else:
            label = " ".join(labels.get(tag, "") for tag in element.get("TAGREFS", "").split())
            yield _Region(
                page, label, [(xml_file.line_of(line), _alto_text(line)) for line in element.iter("TextLine")]
            )


def _alto_text(line: Element) -> str:
    """A <String> holds a word or the whole line. A break is a <HYP>, or is named in the first part's SUBS_TYPE."""
    strings = line.findall("String")
    text = text_file.clean(" ".join(string.get("CONTENT", "") for string in strings))
    is_broken = line.find("HYP") is not None or (strings and strings[-1].get("SUBS_TYPE") == "HypPart1")
    return f"{text.rstrip(hyphenation.HYPHENS)}¬" if is_broken and text else text


def _page_regions(file: Input, report: Report) -> Iterator[_Region]:
    for page in xml_file.elements(file, report, {"Page"}):
        name = _stem(page.get("imageFilename") or file.title)
        order = {region: place for place, region in enumerate(_reading_order(page.find("ReadingOrder")))}
        for region in sorted(page.iter("TextRegion"), key=lambda region: order.get(region.get("id", ""), len(order))):
            named = re.search(r"structure\s*\{[^}]*type:([^;}]*)", region.get("custom", ""))
            lines = [
                (xml_file.line_of(line), _page_text(line)) for line in sorted(region.findall("TextLine"), key=_index)
            ]
            if not any(text for _, text in lines) and region.find("TextRegion") is None:
                whole = region.findtext("TextEquiv/Unicode") or ""
                lines = [(xml_file.line_of(region), text_file.clean(line)) for line in whole.split("\n")]
            yield _Region(name, named[1].strip() if named else region.get("type", ""), lines)


def _reading_order(group: "Element | None") -> Iterator[str]:
    for member in sorted(group if group is not None else (), key=_index):
        yield from [member.get("regionRef", "")] if "regionRef" in member.attrib else ()
        yield from _reading_order(member)


def _index(element: Element) -> int:
    """Transkribus keeps a line's place in @custom."""
    found = re.search(r"(?:^|readingOrder\s*\{index:)([0-9]{1,9})", element.get("index") or element.get("custom", ""))
    return int(found[1]) if found else 0


def _page_text(element: Element) -> str:
    """Of several readings, the first is the one that counts. A line may give only those of its words."""
    readings = sorted(element.findall("TextEquiv"), key=_index)
    text = xml_file.text_of(readings[0].find("Unicode")) if readings else ""
    return text or text_file.clean(" ".join(map(_page_text, element.findall("Word"))))
