"""The running text of a Word document: tracked changes as accepted, and no notes, comments or text boxes."""

import re
from collections.abc import Iterator

from formats.corpora import plain_text
from formats.input import xml_file
from formats.input.inputs import Input, is_zip
from formats.input.xml_file import Element
from formats.reading import ReadOptions, Report
from formats.records import CorpusRecord, DocumentRecord

_SIGNS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_HEADING_STYLE = re.compile(r"(?:heading|title|subtitle|berschrift|titel|titre|titolo|ttulo|kop)\d?", re.I)
_NOT_TEXT = {"pPr", "del", "moveFrom", "drawing", "pict", "object", "AlternateContent", "rt"}


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    parts = file.members() if is_zip(file) else []
    body = next((part for part in parts if part.name.lower().startswith(f"{file.name.lower()}/word/document")), None)
    if body is None:
        raise file.error("This is not a Word document.", "Save it as .docx or as plain text.")
    report.progress = body.fraction
    yield DocumentRecord(file.title, "docx")
    paragraphs = enumerate(xml_file.elements(body, Report(file.name, ReadOptions()), {"p"}), 1)
    lines = ((number, line) for number, paragraph in paragraphs for line in _lines(paragraph))
    yield from plain_text.sentences(lines, file, report, may_be_wrapped=False)


def _lines(paragraph: Element) -> list[str]:
    """A heading is marked as plain text marks one. Its style is named in the language of the author's Word."""
    style = paragraph.find("pPr/pStyle")
    is_heading = style is not None and _HEADING_STYLE.fullmatch(str(next(iter(style.values()), "")))
    return [f"# {line}" if is_heading and line.strip() else line for line in _text(paragraph).split("\n")]


def _text(element: Element) -> str:
    if element.tag == "t":
        return element.text or ""
    if element.tag in _NOT_TEXT or _setting(element, "vanish") not in (None, "0", "false"):
        return ""
    text = _SIGNS.get(element.tag) or "".join(map(_text, element))
    # A raised verse number touches its first word.
    return f" {text} " if text.isdecimal() and _setting(element, "vertAlign") == "superscript" else text


def _setting(run: Element, name: str) -> str | None:
    setting = run.find(f"rPr/{name}") if run.tag == "r" else None
    return None if setting is None else str(next(iter(setting.values()), ""))
