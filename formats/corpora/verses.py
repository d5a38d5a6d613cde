"""Find the verse numbers and headings of plain text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import pairwise

import regex

from formats.corpora import words
from formats.corpora.building import SentenceBuilder
from formats.records import CorpusRecord

_NUMBER = r"\d{1,4}(?:[:.,]\d{1,4}){0,3}[a-z]?"
_BOOK = r"(?:[1-4] ?)?\p{L}[\p{L}\p{M}]*\.?(?: \p{L}[\p{L}\p{M}]*){0,2}"
_CITED_VERSE = regex.compile(
    rf"({_BOOK}[ .]\d{{1,3}}[:.]\d{{1,3}}[a-z]?)(?:\s+|$)|([^\t]{{0,30}}\d[a-z]?) *\t\s*(?=\S)"
)
_NUMBERED_VERSE = regex.compile(rf"[\[(]?({_NUMBER})[\]).:]?(?:\s+|$)")
_CHAPTER = regex.compile(rf"({_BOOK}) (\d{{1,3}})[.:]?")
CHAPTER_WORDS = {"chapter", "chap", "ch", "caput", "cap", "kapitel", "chapitre"}
MARKED_HEADING = re.compile(r"#{1,6} +(?=\S)")

_WORD_AHEAD = r"(?=[\p{Pi}\p{Ps}\"'¿¡⸀-⸅]{0,3}\p{L})"
_NO_ENDING = r"(?!(?:st|nd|rd|th|er|re|e|[a-z])\b|\p{L}\d)"
"""2nd, 3a and 4Q521 are no verses."""
_TIGHT = (
    rf"(?<![\p{{L}}\p{{M}}\p{{N}}]|\d[.,:])(?:(?P<raised>[{words.RAISED_FIGURES}]{{1,3}})\s*"
    rf"|(?P<tight>\d{{1,3}})(?:[\u00a0\u202f]|{_NO_ENDING})){_WORD_AHEAD}"
)
_TIGHT_NUMBER = regex.compile(_TIGHT)
_INLINE_NUMBER = regex.compile(rf"{_TIGHT}|(?<=\s)[\[(]?(?P<spaced>\d{{1,3}})[\])]?\s+(?=\D)")
_FIGURE = re.compile(rf"[\d{words.RAISED_FIGURES}]")

_LONGEST_STEP = 5
"""Editions leave verses out, but only a few at a time."""
_LONGEST_VERSE = 600
"""In characters, on average. Numbers that are rarer are those of footnotes."""
_HEADING_WORDS = 12


def has_verses(lines: list[str]) -> bool:
    """One line that opens with a year is prose; verse numbers count upwards."""
    if sum(bool(_CITED_VERSE.match(line)) for line in lines) > len(lines) / 4 or _has_tight_numbers(lines):
        return True
    marks = [match[1] for line in lines if (match := _NUMBERED_VERSE.match(line))]
    numbers = [int(re.findall(r"\d+", mark)[-1]) for mark in marks]
    if len(marks) == 1 and lines[0].lstrip("[(").startswith(marks[0]):
        return numbers == [1] or ":" in marks[0]
    # Short lists scattered through prose count upwards too.
    return _count_upwards(numbers) and len(numbers) / len(lines) >= (0.1 if max(numbers) > 5 else 0.4)


def _has_tight_numbers(lines: list[str]) -> bool:
    """Numbers that are raised, or set against their word or a no-break space, as copied from a printed Bible."""
    numbers = [_value(mark) for line in lines if _FIGURE.search(line) for mark in _TIGHT_NUMBER.finditer(line)]
    if len(numbers) == 1:
        first = _TIGHT_NUMBER.match(lines[0])
        return first is not None and (numbers == [1] or bool(first["raised"]))
    return _count_upwards(numbers) and sum(map(len, lines)) < _LONGEST_VERSE * len(numbers)


def _count_upwards(numbers: list[int]) -> bool:
    steps = sum(0 < later - earlier <= _LONGEST_STEP or later == 1 for earlier, later in pairwise(numbers))
    return steps > 0 and steps >= (len(numbers) - 1) * 0.6


def _value(mark: regex.Match[str]) -> int:
    return int(unicodedata.normalize("NFKC", mark[mark.lastgroup or 0]))


def may_be_heading(line: str) -> bool:
    is_open = line[-1] in ",;·" or words.is_stop(line[-1])
    return len(line.split()) <= _HEADING_WORDS and not (is_open or line[0].islower()) and words.has_letter(line)


def read_verses(lines: Iterable[tuple[int, str]], builder: SentenceBuilder) -> Iterator[CorpusRecord]:
    reader = _Verses(builder)
    for builder.line, line in lines:
        reader.take(line)
        yield from builder.take()
    reader.release(is_heading=False)
    builder.finish()
    yield from builder.take()


class _Verses:
    def __init__(self, builder: SentenceBuilder) -> None:
        self._builder = builder
        self._chapter, self._verse = "", -1
        self._after_gap, self._in_verses = True, False
        self._held = ""
        """A short line after a gap. It is a heading if a verse begins next."""

    def take(self, line: str) -> None:
        if not line:
            self._after_gap = True
            return
        cited, marked = _CITED_VERSE.match(line), MARKED_HEADING.match(line)
        numbered = cited or _NUMBERED_VERSE.match(line)
        tight = None if numbered else _TIGHT_NUMBER.match(line)
        chapter = None if cited else _CHAPTER.fullmatch(line, marked.end() if marked else 0)
        self.release(is_heading=bool(numbered or tight or chapter))
        if chapter or marked:
            self._builder.heading(line[marked.end() :] if marked else line)
            if chapter:
                is_named = chapter[1].lower().rstrip(".") not in CHAPTER_WORDS
                self._chapter, self._verse = chapter[0].rstrip(".:") if is_named else chapter[2], -1
                self._builder.reference, self._in_verses = "", False
        elif numbered:
            self._begin(numbered[1] or numbered[2].strip())
            self._write(line[numbered.end() :])
        elif tight:
            self._begin(str(_value(tight)))
            self._write(line[tight.end() :])
        elif self._may_be_heading(line):
            self._held = line
            if not self._in_verses:
                self.release(is_heading=True)
        else:
            if self._after_gap and not self._builder.is_empty:
                self._begin_unnumbered()
            self._write(line)
        self._after_gap = False

    def release(self, *, is_heading: bool) -> None:
        held, self._held = self._held, ""
        if held and is_heading:
            self._builder.heading(held)
        elif held:
            self._begin_unnumbered()
            self._write(held)

    def _may_be_heading(self, line: str) -> bool:
        stands_apart = self._after_gap if self._in_verses else self._builder.is_empty
        return stands_apart and may_be_heading(line) and not _INLINE_NUMBER.search(line)

    def _begin(self, label: str) -> None:
        self._builder.finish()
        self._verse, self._in_verses = int(label) if label.isdecimal() and len(label) < 5 else -1, True
        self._builder.reference = f"{self._chapter}:{label}" if self._chapter and self._verse >= 0 else label

    def _begin_unnumbered(self) -> None:
        self._builder.finish()
        self._builder.reference = self._chapter

    def _write(self, line: str) -> None:
        """Verses may be set as a paragraph."""
        position = 0
        for mark in _INLINE_NUMBER.finditer(line) if _FIGURE.search(line) else ():
            if self._is_next(mark):
                self._builder.write_line(line[position : mark.start()])
                self._begin(str(_value(mark)))
                position = mark.end()
        self._builder.write_line(line[position:])

    def _is_next(self, mark: regex.Match[str]) -> bool:
        """The more a number looks like one of the text's own, the more exactly it must follow the last."""
        step = _value(mark) - self._verse
        if mark["spaced"]:
            return self._verse >= 0 and step == 1
        if mark["tight"] and mark[0][-1].isspace():
            return step == 1 or (self._verse < 0 and _value(mark) == 1)
        return bool(mark["raised"]) or self._verse < 0 or 0 < step <= _LONGEST_STEP or _value(mark) == 1
