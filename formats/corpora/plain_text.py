"""Plain text: paragraphs, wrapped lines, verse numbers and headings, and OpenITI's mARkdown."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice, pairwise

import regex

from formats import limits
from formats.corpora import words
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord, TokenRecord

Line = tuple[int, str]

_NUMBER = r"\d{1,4}(?:[:.,]\d{1,4}){0,3}[a-z]?"
_BOOK = r"(?:[1-4] ?)?\p{L}[\p{L}\p{M}]*\.?(?: \p{L}[\p{L}\p{M}]*){0,2}"
_CITED_VERSE = regex.compile(
    rf"({_BOOK}[ .]\d{{1,3}}[:.]\d{{1,3}}[a-z]?)(?:\s+|$)|([^\t]{{0,30}}\d[a-z]?) *\t\s*(?=\S)"
)
_NUMBERED_VERSE = regex.compile(rf"[\[(]?({_NUMBER})[\]).:]?(?:\s+|$)")
_CHAPTER = regex.compile(rf"({_BOOK}) (\d{{1,3}})[.:]?")
_CHAPTER_WORDS = {"chapter", "chap", "ch", "caput", "cap", "kapitel", "chapitre"}
_INLINE_VERSE = regex.compile(r"(?<=\s)[\[(]?(\d{1,3})[\])]?\s+(?=\D)")
_LOOKAHEAD = 400
_OPENITI_MARKS = re.compile(r"\bPageV\d+P\d+[AB]?\b|\bms[A-Z]?\d+\b|Milestone\d+|%~%|@[A-Z]{1,4}\d*@?")


def read(file: Input, report: Report) -> Iterator[CorpusRecord]:
    yield DocumentRecord(file.title, "text")
    lines: Iterable[Line] = enumerate(text_file.lines(file, report), 1)
    if text_file.opening(file, report.options.encoding).lstrip().startswith("######OpenITI#"):
        yield from _openiti_sentences(lines, file, report)
    else:
        yield from sentences(lines, file, report)


def sentences(
    lines: Iterable[Line], file: Input, report: Report, may_be_wrapped: bool = True
) -> Iterator[SentenceRecord]:
    """In numbered text a sentence is a verse. Otherwise it ends at a stop, or with a line that was not wrapped."""
    stripped = ((number, text_file.without_stray_marks(line).strip()) for number, line in lines)
    start = list(islice(stripped, _LOOKAHEAD))
    cutter = _Cutter(file, report)
    if _has_verses([line for _, line in start if line]):
        yield from _verses(chain(start, stripped), cutter)
        return
    width = _wrapping_width([line for _, line in start if line]) if may_be_wrapped else 0
    for number, line in chain(start, stripped):
        yield from cutter.add(line, number, at_stops=True)
        if not width or len(line) < width * 0.6:
            yield from cutter.finish()
    yield from cutter.finish()


def _has_verses(lines: list[str]) -> bool:
    """One line that opens with a year is prose; verse numbers count upwards."""
    if sum(bool(_CITED_VERSE.match(line)) for line in lines) > len(lines) / 4:
        return True
    marks = [match[1] for line in lines if (match := _NUMBERED_VERSE.match(line))]
    numbers = [int(re.findall(r"\d+", mark)[-1]) for mark in marks]
    steps = sum(0 < later - earlier <= 5 or later == 1 for earlier, later in pairwise(numbers))
    if len(marks) == 1 and lines[0].lstrip("[(").startswith(marks[0]):
        return numbers == [1] or ":" in marks[0]
    # Short lists scattered through prose count upwards too.
    share = len(numbers) / max(len(lines), 1)
    return steps > 0 and steps >= (len(numbers) - 1) * 0.6 and share >= (0.1 if max(numbers) > 5 else 0.4)


def _wrapping_width(lines: list[str]) -> int:
    """The width at which prose was broken into lines, or 0 if each line is a unit: a verse or a paragraph."""
    if len(lines) < 3:
        return 0
    width = sorted(map(len, lines))[len(lines) * 9 // 10]
    full = sum(len(line) > width * 0.8 and not words.is_stop(line[-1]) for line in lines)
    return width if 58 <= width <= 130 and full > len(lines) / 3 else 0


def _verses(lines: Iterable[Line], cutter: "_Cutter") -> Iterator[SentenceRecord]:
    chapter, verse, after_gap = "", -1, True
    for number, line in lines:
        if not line:
            after_gap = True
            continue
        cited, numbered = _CITED_VERSE.match(line), _NUMBERED_VERSE.match(line)
        if not cited and (heading := _CHAPTER.fullmatch(line)):
            yield from cutter.finish()
            chapter = heading[2] if heading[1].lower().rstrip(".") in _CHAPTER_WORDS else line.rstrip(".:")
            cutter.reference = ""
            continue
        if mark := cited or numbered:
            yield from cutter.finish()
            label = mark[1] or mark[2].strip()
            verse = int(label) if label.isdecimal() and len(label) < 5 else -1
            cutter.reference = f"{chapter}:{label}" if chapter and verse >= 0 else label
            line = line[mark.end() :]
        elif after_gap and cutter.tokens:
            yield from cutter.finish()
            cutter.reference = chapter
        # Verses set as a paragraph: only the very next number is taken for one.
        position = 0
        for inline in _INLINE_VERSE.finditer(line) if verse >= 0 else ():
            if int(inline[1]) == verse + 1:
                yield from cutter.add(line[position : inline.start()], number)
                yield from cutter.finish()
                verse, position = verse + 1, inline.end()
                cutter.reference = f"{chapter}:{verse}" if chapter else str(verse)
        yield from cutter.add(line[position:], number)
        after_gap = False
    yield from cutter.finish()


def _openiti_sentences(lines: Iterable[Line], file: Input, report: Report) -> Iterator[SentenceRecord]:
    cutter = _Cutter(file, report)
    for number, line in lines:
        line = text_file.without_stray_marks(line).strip()
        if line.startswith(("######OpenITI#", "#META#")):
            continue
        if line.startswith("#"):
            yield from cutter.finish()
        text = _OPENITI_MARKS.sub(" ", re.sub(r"^(?:~~|#+ ?(?:[|$]+\w*\$?)?)", "", line)).strip()
        if line.startswith("###") and (section := re.match(r"(\d+)\s*-?\s*", text)):
            cutter.reference, text = section[1], text[section.end() :]
        yield from cutter.add(" ".join(text.split()), number, at_stops=True)
    yield from cutter.finish()


class _Cutter:
    """Gathers tokens, line by line, into sentences."""

    def __init__(self, file: Input, report: Report) -> None:
        self.file, self.tokeniser = file, words.Tokeniser(report.options)
        self.tokens: list[TokenRecord] = []
        self.reference = ""
        self._breaks = words.SentenceBreaks()

    def add(self, text: str, line: int, at_stops: bool = False) -> Iterator[SentenceRecord]:
        previous_end = None
        for start, end, is_word in self.tokeniser.spans(text):
            form = text[start:end]
            words.check_length(form, self.file, line)
            if previous_end is not None:
                gap = text[previous_end:start]
                self.tokens[-1].after = gap if len(gap) < 9 and not gap.strip() else " "
            token = TokenRecord(form, " ", is_word)
            spaced = bool(self.tokens and self.tokens[-1].after)
            at_stop = self._breaks.before(token, spaced=spaced) and at_stops
            if at_stop or len(self.tokens) >= limits.SENTENCE_TOKENS * (1 if spaced else 2):
                yield self._sentence()
            self.tokens.append(token)
            previous_end = end

    def finish(self) -> Iterator[SentenceRecord]:
        if self.tokens:
            self.tokens[-1].after = "\n"
            yield self._sentence()

    def _sentence(self) -> SentenceRecord:
        sentence = SentenceRecord(self.tokens, self.reference)
        self.tokens = []
        return sentence
