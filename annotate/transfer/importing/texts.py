"""Write new texts in short transactions. Nobody sees them until their import publishes them."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Literal, NamedTuple

import numpy as np
from django.db import transaction

from annotate.corpus.spellings import direction_of, form_ids
from annotate.corpus.translations import LONGEST_LANGUAGE
from annotate.expressions.models import Expression, Member
from annotate.linking.decisions import READING_FIELDS
from annotate.log.recorder import Recorder
from annotate.models import Document, Form, Link, Origin, Project, Sentence, State, Token, Translation
from annotate.transfer.importing.lemmas import Found, Lemmas
from annotate.transfer.importing.pipeline import Pipeline, Rows, batch_size
from db.bulk import reserve_ids, update_rows
from db.database import KEY_LENGTH, chunks
from formats.records import DocumentRecord, SentenceRecord, TokenRecord

Links = Literal["gold", "suggestions", "ignore"]

OPEN, LINKED, SKIPPED, PUNCTUATION = (
    state.value for state in (State.OPEN, State.LINKED, State.SKIPPED, State.PUNCTUATION)
)
_FORMS_REMEMBERED = 30_000
_WORDS_THAT_TELL_DIRECTION = 400


class Verdict(NamedTuple):
    """What a file decides about a token."""

    state: str
    origin: str
    links: list[Found]


_UNDECIDED, _NO_WORD = Verdict(OPEN, "", []), Verdict(PUNCTUATION, "", [])


class Judge:
    def __init__(self, lemmas: Lemmas, links: Links) -> None:
        self.lemmas = lemmas
        self._origin = {"gold": Origin.IMPORTED.value, "suggestions": Origin.UNSEEN.value, "ignore": ""}[links]
        self.linked = 0

    def __call__(self, token: TokenRecord) -> Verdict:
        if not token.is_word:
            return _NO_WORD
        if self._origin and token.unlinkable:
            return Verdict(SKIPPED, self._origin, [])
        if self._origin and token.links and (links := self.lemmas.find(token)):
            self.linked += 1
            return Verdict(LINKED, self._origin, links)
        return _UNDECIDED

    def expressions(self, sentence: SentenceRecord) -> list[tuple[list[int], Found]]:
        """The places of their words, and their entries. An expression is never accepted unseen."""
        if not sentence.expressions or self._origin != Origin.IMPORTED:
            return []
        found = []
        for expression in sentence.expressions:
            form = " ".join(sentence.tokens[place].form for place in expression.words)
            if len(links := self.lemmas.find(TokenRecord(form, links=[expression.link]))) == 1:
                found.append((expression.words, links[0]))
        return found


@dataclass(eq=False)
class _Text:
    record: DocumentRecord
    row: Document
    states: Counter[str] = field(default_factory=Counter)
    next_sentence: int = 0
    next_token: int = 0
    opening: list[str] = field(default_factory=list)


class _Waiting(NamedTuple):
    text: _Text
    sentence: SentenceRecord
    verdicts: list[Verdict]
    expressions: list[tuple[list[int], Found]]


class TextWriter:
    def __init__(self, project: Project, judge: Judge, pipeline: Pipeline) -> None:
        self._project, self._judge, self._pipeline = project, judge, pipeline
        self._batch_size = batch_size()
        self._waiting: list[_Waiting] = []
        self._waiting_tokens = 0
        self._ended: list[_Text] = []
        self._forms: dict[str, int] = {}
        self._counts = np.zeros((0, 2), np.int32)
        """By a form's id, its words and its open words. A `Counter` would keep objects for each form."""
        self.documents: list[int] = []

    def write(self, record: DocumentRecord, sentences: Iterable[SentenceRecord]) -> None:
        text = _Text(record, Document(project=self._project, title=record.title, format=record.format))
        for sentence in sentences:
            verdicts = list(map(self._judge, sentence.tokens))
            self._waiting.append(_Waiting(text, sentence, verdicts, self._judge.expressions(sentence)))
            self._waiting_tokens += len(verdicts)
            text.states.update([verdict.state for verdict in verdicts])
            if len(text.opening) < _WORDS_THAT_TELL_DIRECTION:
                text.opening += (token.form for token in sentence.tokens)
            if self._waiting_tokens >= self._batch_size:
                self._flush()
        self._ended.append(text)

    def finish(self) -> None:
        if self._waiting or self._ended:
            self._flush()
        self._pipeline.wait()

    def _flush(self) -> None:
        if len(self._forms) > _FORMS_REMEMBERED:
            self._forms.clear()
        spellings = {token.form for waiting in self._waiting for token in waiting.sentence.tokens}
        with transaction.atomic():
            self._forms |= form_ids(self._project, spellings.difference(self._forms))
            self._judge.lemmas.store_drafts()
            for text in dict.fromkeys(waiting.text for waiting in self._waiting):
                if text.row.pk is None:
                    text.row.save()
                    self.documents.append(text.row.pk)
            for text in self._ended:
                self._finish(text)
            sentence_ids = reserve_ids(Sentence, len(self._waiting))
            token_ids = reserve_ids(Token, self._waiting_tokens)
            expressions = self._expression_rows(token_ids)
        self._pipeline.insert(*self._rows(sentence_ids, iter(token_ids)), *expressions)
        self._waiting, self._waiting_tokens, self._ended = [], 0, []

    def _rows(self, sentence_ids: Sequence[int], token_ids: Iterator[int]) -> list[Rows]:
        sentences, tokens, links, translations = [], [], [], []
        forms, row_of = self._forms, self._judge.lemmas.row_of
        for sentence_id, (text, sentence, verdicts, _) in zip(sentence_ids, self._waiting, strict=True):
            document, reference = text.row.pk, sentence.reference[:KEY_LENGTH]
            sentences.append((sentence_id, document, text.next_sentence, reference, sentence.source or None))
            translations += [(sentence_id, name[:LONGEST_LANGUAGE], own) for name, own in sentence.translations.items()]
            for position, token, verdict in zip(count(text.next_token), sentence.tokens, verdicts):
                pk, (state, origin, found) = next(token_ids), verdict
                tokens.append((pk, document, sentence_id, position, forms[token.form], token.after, state, origin))
                for place, link in enumerate(found):
                    links.append((pk, place, *row_of(link)))
            text.next_sentence += 1
            text.next_token += len(verdicts)
        self._count([(row[4], row[6] == OPEN) for row in tokens if row[6] != PUNCTUATION])
        return [
            Rows(Sentence, ["id", "document", "position", "reference", "source"], sentences),
            Rows(Token, ["id", "document", "sentence", "position", "form", "after", "state", "origin"], tokens),
            Rows(Link, ["token", "position", *READING_FIELDS], links),
            Rows(Translation, ["sentence", "language", "text"], translations),
        ]

    def _count(self, words: list[tuple[int, bool]]) -> None:
        forms, is_open = np.array(words, np.int64).reshape(-1, 2).T
        if (missing := forms.max(initial=0) + 1 - len(self._counts)) > 0:
            self._counts = np.pad(self._counts, ((0, missing + _FORMS_REMEMBERED), (0, 0)))
        np.add.at(self._counts, forms, np.column_stack([np.ones_like(is_open), is_open]))

    def _expression_rows(self, token_ids: Sequence[int]) -> list[Rows]:
        found, start = [], 0
        for text, sentence, _, own in self._waiting:
            found += [(text.row.pk, link, [token_ids[start + place] for place in places]) for places, link in own]
            start += len(sentence.tokens)
        expressions, members = [], []
        for pk, (document, link, tokens) in zip(
            reserve_ids(Expression, len(found)) if found else (), found, strict=True
        ):
            expressions.append((pk, document, self._judge.lemmas.row_of(link)[0]))
            members += [(pk, token) for token in tokens]
        return [
            Rows(Expression, ["id", "document", "entry"], expressions),
            Rows(Member, ["expression", "token"], members),
        ]

    def _finish(self, text: _Text) -> None:
        """A reader may add to a document's source until its last sentence."""
        row = text.row
        row.source, row.direction = text.record.source, direction_of("".join(text.opening))
        row.token_count, row.word_count = text.states.total(), text.states.total() - text.states[PUNCTUATION]
        row.linked_count, row.open_count = text.states[LINKED], text.states[OPEN]
        row.save()

    def publish(self, log: Recorder) -> None:
        for ids in chunks(self.documents):
            Document.objects.filter(pk__in=ids).update(ready=True, action=log.action)
        for forms in chunks(np.flatnonzero(self._counts[:, 0])):
            counts = np.column_stack([self._counts[forms], forms]).tolist()
            update_rows(Form, ["word_count", "open_count"], counts, add=True)
