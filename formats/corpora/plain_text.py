"""Plain text: paragraphs, wrapped lines and headings, and OpenITI's mARkdown."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import regex

from formats.corpora import hyphenation, verses, words
from formats.corpora.building import SentenceBuilder
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord

Line = tuple[int, str]

_LOOKAHEAD = 400
_SAMPLE_CHARACTERS = 2**16
_DIVISION = regex.compile(
    rf"(?i:{'|'.join(verses.CHAPTER_WORDS)}|book|liber|livre|buch|canto)\.? (?P<number>\d{{1,3}}|[IVXLC]{{1,8}})[.:]?"
)
_LATIN_LETTER = regex.compile(r"\p{Latin}")
_OTHER_LETTER = regex.compile(r"(?V1)[\p{L}--\p{Latin}]")
_OPENITI_MARKS = re.compile(r"\bPageV\d+P\d+[AB]?\b|\bms[A-Z]?\d+\b|Milestone\d+|%~%|@[A-Z]{1,4}\d*@?")


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    yield DocumentRecord(file.title, "text")
    lines: Iterable[Line] = enumerate(text_file.lines(file, report), 1)
    if text_file.opening(file, report.options.encoding).lstrip().startswith("######OpenITI#"):
        yield from _openiti(lines, SentenceBuilder(file, report))
    else:
        yield from sentences(lines, file, report)


def sentences(
    lines: Iterable[Line], file: Input, report: Report, may_be_wrapped: bool = True
) -> Iterator[SentenceRecord]:
    """In numbered text a sentence is a verse. Otherwise it ends at a stop, or with a line that was not wrapped."""
    stripped = ((number, text_file.without_stray_marks(line).strip()) for number, line in lines)
    start = list(islice(stripped, _LOOKAHEAD))
    filled = [line for _, line in start if line]
    sample = "\n".join(filled)[:_SAMPLE_CHARACTERS]
    builder, whole = SentenceBuilder(file, report, sample), hyphenation.joined_lines(chain(start, stripped), sample)
    if verses.has_verses(filled):
        records = verses.read_verses(whole, builder)
    else:
        records = _prose(whole, builder, _wrapping_width(filled) if may_be_wrapped else 0, sample)
    yield from (record for record in records if isinstance(record, SentenceRecord))


def _prose(lines: Iterable[Line], builder: SentenceBuilder, width: int, sample: str) -> Iterator[CorpusRecord]:
    builder.at_stops = True
    # A line in Latin letters is the editor's where nine letters in ten are of another script.
    is_foreign = len(_OTHER_LETTER.findall(sample)) > 9 * len(_LATIN_LETTER.findall(sample))
    for builder.line, line in lines:
        if marked := verses.MARKED_HEADING.match(line):
            line = line[marked.end() :]
        division = _DIVISION.fullmatch(line) if builder.is_empty or marked else None
        is_latin = is_foreign and builder.is_empty and _LATIN_LETTER.search(line) and not _OTHER_LETTER.search(line)
        if marked or division or (is_latin and verses.may_be_heading(line)):
            builder.heading(line)
            builder.reference = division["number"] if division else builder.reference
        else:
            builder.write_line(line)
            if not width or len(line) < width * 0.6:
                builder.finish()
        yield from builder.take()
    builder.finish()
    yield from builder.take()


def _wrapping_width(lines: list[str]) -> int:
    """The width at which prose was broken into lines, or 0 if each line is a unit: a verse or a paragraph."""
    if len(lines) < 3:
        return 0
    width = sorted(map(len, lines))[len(lines) * 9 // 10]
    full = sum(len(line) > width * 0.8 and not words.is_stop(line[-1]) for line in lines)
    return width if 58 <= width <= 130 and full > len(lines) / 3 else 0


def _openiti(lines: Iterable[Line], builder: SentenceBuilder) -> Iterator[CorpusRecord]:
    builder.at_stops = True
    for builder.line, line in lines:
        line = text_file.without_stray_marks(line).strip()
        if line.startswith(("######OpenITI#", "#META#")):
            continue
        if line.startswith("#"):
            builder.finish()
        text = _OPENITI_MARKS.sub(" ", re.sub(r"^(?:~~|#+ ?(?:[|$]+\w*\$?)?)", "", line)).strip()
        if line.startswith("###") and (section := re.match(r"(\d+)\s*-?\s*", text)):
            builder.reference, text = section[1], text[section.end() :]
        if line.startswith("### |EDITOR|"):
            builder.heading(text.removeprefix("|"))
        else:
            builder.write_line(" ".join(text.split()))
        yield from builder.take()
    builder.finish()
    yield from builder.take()
