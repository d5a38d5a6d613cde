"""The Qur'an as Tanzil gives it: `sura|aya|text`, or its XML."""

import re
from collections.abc import Iterator

from formats.corpora.building import SentenceBuilder
from formats.corpora.detection import TANZIL_VERSE
from formats.input import text_file, xml_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord

_NOTICE_LINES = 100


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    """Tanzil's terms ask that its notice go with the text, so the last verse carries it into exports."""
    yield DocumentRecord(file.title, "tanzil")
    builder, notice = SentenceBuilder(file, report, text_file.opening(file, report.options.encoding)), list[str]()
    is_xml = text_file.opening(file, report.options.encoding).lstrip().startswith("<")
    for builder.line, reference, text in (
        _from_xml(file, report, notice) if is_xml else _from_lines(file, report, notice)
    ):
        builder.finish()
        yield from builder.take()
        builder.reference = reference
        builder.write(text)
    builder.finish()
    last = builder.take()
    if notice and last and isinstance(last[-1], SentenceRecord):
        last[-1].source["notice"] = notice[:_NOTICE_LINES]
    yield from last


def _from_lines(file: Input, report: Report, notice: list[str]) -> Iterator[tuple[int, str, str]]:
    for number, line in enumerate(text_file.lines(file, report), 1):
        line = text_file.without_stray_marks(line).strip()
        if verse := TANZIL_VERSE.match(line):
            yield (
                number,
                f"{int(verse['sura'])}:{int(verse['aya'])}",
                verse["text"] or (verse["quoted"] or "").replace('""', '"'),
            )
        elif (line := line.strip('"|\t;,')).startswith("#") and line.count("|") < 2:
            notice += [line[1:].strip()] * (len(notice) < _NOTICE_LINES)
        elif line and not (number == 1 and line.lower().startswith("sura")):
            raise file.error("The line is not a verse.", "Write it as sura|aya|text, or put # before it.", number)


def _from_xml(file: Input, report: Report, notice: list[str]) -> Iterator[tuple[int, str, str]]:
    notice += map(str.strip, re.findall(r"^#(.*)", text_file.opening(file, report.options.encoding), re.M))
    sura = ""
    for element in xml_file.elements(file, report, {"aya"}, starts={"sura"}):
        if element.tag == "sura":
            sura = element.get("index", "")
        else:
            text = f"{element.get('bismillah', '')} {element.get('text', '')}"
            yield xml_file.line_of(element), f"{sura}:{element.get('index', '')}", text
