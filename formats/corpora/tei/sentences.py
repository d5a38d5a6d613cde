"""Gather the tokens of a TEI text into sentences.

The file is cut into one stretch of markup for each sentence, which together are the whole file. With it the
sentence's `source` keeps, for each token, `[form, text, tags]`: the offsets of the pieces of text that spell it, and
of its `<w>` tags if it has any. That is all the writer needs to add links and change nothing else.
"""

from formats import limits
from formats.corpora import words
from formats.corpora.tei.markup import Span
from formats.input.inputs import Input
from formats.records import CorpusRecord, DocumentRecord, SentenceRecord, TokenRecord


class Sentences:
    def __init__(self, file: Input) -> None:
        self.file = file
        self.opening: DocumentRecord | None = None
        self.ended = False
        self.tokens: list[TokenRecord] = []
        self.places: list[tuple[list[Span], list[Span]]] = []
        self.translations: dict[str, str] = {}
        self.markup = ""
        self.start = 0
        """The offset in the file at which `markup` begins."""
        self.line = 1
        self._reference = ""
        self._breaks = words.SentenceBreaks()
        self._records: list[CorpusRecord] = []

    def add(
        self, token: TokenRecord, text: list[Span], tags: list[Span], reference: str, cut: int, at_stops: bool
    ) -> None:
        """`cut` is where the markup would be divided if this token began a sentence."""
        if len(token.form) > limits.TOKEN_CHARACTERS:
            words.check_length(token.form, self.file, self.line + self.markup.count("\n", 0, text[0][0] - self.start))
        spaced = bool(self.tokens and self.tokens[-1].after)
        at_stop = self._breaks.before(token, spaced=spaced, tagged=bool(tags)) and at_stops
        is_long = len(self.tokens) >= limits.SENTENCE_TOKENS * (1 if spaced and at_stops else 20)
        if self.tokens and (self.ended or at_stop or is_long):
            last_text, last_tags = self.places[-1]
            self._finish(max(cut, last_text[-1][1], *(end for _, end in last_tags)))
        if not self.tokens:
            self._reference = reference
        self.ended = False
        self.tokens.append(token)
        self.places.append((text, tags))

    def cut(self, end: int) -> str:
        taken, self.markup = self.markup[: end - self.start], self.markup[end - self.start :]
        self.start, self.line = end, self.line + taken.count("\n")
        return taken

    def end_document(self, end: int) -> None:
        if self.tokens:
            self._finish(end)
        elif self.opening:
            self._records.append(self.opening)
        self.opening = None
        self.cut(end)

    def take_records(self) -> list[CorpusRecord]:
        records, self._records = self._records, []
        return records

    def _finish(self, end: int) -> None:
        start = self.start
        places = [
            [token.form, *([offset - start for span in spans for offset in span] for spans in place)]
            for token, place in zip(self.tokens, self.places, strict=True)
        ]
        if self.opening:
            self._records.append(self.opening)
        source = {"tei": self.cut(end), "words": places}
        self._records.append(SentenceRecord(self.tokens, self._reference, source, self.translations))
        self.opening, self.tokens, self.places, self.translations = None, [], [], {}
