"""Gather running text, and words that a file has already cut, into sentences."""

import unicodedata
from dataclasses import replace
from itertools import pairwise

from formats import limits
from formats.corpora import words
from formats.input import text_file
from formats.input.inputs import Input
from formats.reading import Report
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord, TokenRecord

_LONGEST_GAP = 8
"""White space between two words is kept as written up to this length. More is layout."""


class SentenceBuilder:
    """A reader writes to it in reading order, and yields what `take` returns."""

    def __init__(self, file: Input, report: Report, sample: str = "", *, word_signs: str = "") -> None:
        """`sample` is the opening of the text. `word_signs` are the format's own, beside the user's."""
        options = replace(report.options, word_signs=report.options.word_signs + word_signs)
        self.file, self._report = file, report
        self.reference = ""
        self.at_stops = False
        """Whether a stop ends a sentence. Otherwise only `finish` does."""
        self.line: int | None = None
        """For error messages."""
        self._tokeniser = words.Tokeniser(options, sample, report.questions)
        self._breaks = words.SentenceBreaks()
        self._unread: list[str] = []
        self._tokens: list[TokenRecord] = []
        self._first_reference = ""
        self._links_nothing = False
        self._records: list[CorpusRecord] = []

    @property
    def is_empty(self) -> bool:
        """Whether no sentence has been begun."""
        return not self._tokens and not "".join(self._unread).strip()

    def document(self, record: DocumentRecord) -> None:
        self.finish()
        self._records.append(record)

    def write(self, text: str) -> None:
        """Running text. A word may go on in the next call."""
        self._unread.append(text)

    def write_line(self, text: str) -> None:
        self._unread += [text, " "]
        self._cut()

    def write_unlinked(self, text: str) -> None:
        """Text that is shown but waits for no link."""
        if not text or text.isspace():
            self.write(text)
            return
        self._cut()
        self._unread, self._links_nothing = [text], True
        self._cut()
        self._links_nothing = False

    def add(self, token: TokenRecord) -> None:
        """Its `after` stands until white space is written."""
        self._cut()
        self._append(token)

    def heading(self, text: str) -> None:
        """An editor's heading, as a sentence of its own with no reference."""
        self.finish()
        if text := text_file.clean(text):
            reference, at_stops, self.reference, self.at_stops = self.reference, self.at_stops, "", False
            (self.write if self._report.links_heading(text) else self.write_unlinked)(text)
            self.finish()
            self.reference, self.at_stops = reference, at_stops

    def finish(self, translations: dict[str, str] | None = None) -> None:
        self._cut()
        if self._tokens:
            self._tokens[-1].after = "\n"
            self._end_sentence(translations or {})

    def take(self) -> list[CorpusRecord]:
        records, self._records = self._records, []
        return records

    def _cut(self) -> None:
        if not self._unread:
            return
        text, self._unread, position = text_file.without_stray_marks("".join(self._unread)), [], 0
        for start, end, is_word in () if text.isspace() else self._tokeniser.spans(text):
            if start > position and self._tokens:
                gap = text[position:start]
                is_kept = position and len(gap) <= _LONGEST_GAP and gap.isspace() and "\n" not in gap
                self._tokens[-1].after = gap if is_kept or gap == words.WORD_DIVIDER else " "
            self._append(TokenRecord(text[start:end], "", is_word and not self._links_nothing))
            position = end
        if position < len(text) and self._tokens:
            self._tokens[-1].after = " "

    def _append(self, token: TokenRecord) -> None:
        words.check_length(token.form, self.file, self.line)
        spaced = bool(self._tokens and self._tokens[-1].after)
        at_stop = self.at_stops and self._breaks.before(token, spaced=spaced)
        if self._tokens and (at_stop or len(self._tokens) >= limits.SENTENCE_TOKENS * (1 if spaced else 2)):
            self._end_sentence({})
        if not self._tokens:
            self._first_reference = self.reference
        self._tokens.append(token)

    def _end_sentence(self, translations: dict[str, str]) -> None:
        reference = self._first_reference or words.ayah_number(self._tokens[-1].form)
        self._records.append(SentenceRecord(self._tokens, reference, translations=translations))
        self._tokens = []


def set_spacing(tokens: list[TokenRecord]) -> None:
    """For a file that lists its tokens and says nothing of spaces: punctuation clings to its word."""
    for token, following in pairwise(tokens):
        if _opens(token) or not (following.is_word or _opens(following) or following.form.isalnum()):
            token.after = ""


def _opens(token: TokenRecord) -> bool:
    return not token.is_word and (unicodedata.category(token.form[-1]) in ("Ps", "Pi") or token.form in "¿¡")
