"""Work out the wording of a corrected text: which stored token each of its words is."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from annotate.corpus.wording import WORDINGS
from annotate.models import Document, State, Token
from annotate.transfer.importing.collation import Gap, collate, likeness
from annotate.transfer.since_import import changes_of
from db.database import chunks
from formats.records import SentenceRecord, TokenRecord


class Old(NamedTuple):
    pk: int
    sentence: int
    position: int
    form_id: int
    form: str
    key: str
    after: str
    state: str


class Slot(NamedTuple):
    """A token of the corrected text."""

    sentence: int
    """The index of its sentence in the file."""
    record: TokenRecord
    old: Old | None


Run = list[tuple[int, str]]
"""Neighbouring tokens, each as its id and its form."""


class Rewording:
    def __init__(self, document: Document, sentences: Sequence[SentenceRecord]) -> None:
        self._document, self._sentences = document, sentences
        rows = Token.objects.filter(document=document, position__isnull=False).order_by("position")
        columns = ("pk", "sentence", "position", "form", "form__text", "form__key", "after", "state")
        self.old = [Old(*row) for row in rows.values_list(*columns).iterator()]
        self.key = key = cache(document.project.dictionary.key)
        by_sentence = groupby(self.old, key=lambda token: token.sentence)
        self._old_text = [[key(token.form) for token in tokens] for _, tokens in by_sentence]
        self._new_text = [[key(token.form) for token in sentence.tokens] for sentence in sentences]

    def likeness(self) -> float:
        return likeness(self._old_text, self._new_text)

    def slots(self) -> tuple[list[Slot], list[tuple[list[Old], list[Slot]]]]:
        """All tokens of the corrected text, and each place where its words differ from the stored ones."""
        new = [Slot(at, token, None) for at, sentence in enumerate(self._sentences) for token in sentence.tokens]
        edits = list(self._edits_by_hand())

        def was_put_right(gap: Gap) -> bool:
            before, after = [self.old[at] for at in gap.old], [new[at] for at in gap.new]
            return len({slot.sentence for slot in after}) == 1 and _was_made_from(before, after, edits)

        same, gaps = collate(self._old_text, self._new_text, was_put_right)
        respelled = [Gap([was], [at]) for at, was in same.items() if self.old[was].form != new[at].record.form]
        own: dict[int, list[Slot]] = {}
        differences = []
        for gap in sorted(gaps + respelled, key=lambda gap: gap.old[:1] or gap.new[:1]):
            before, after = [self.old[at] for at in gap.old], [new[at] for at in gap.new]
            if was_put_right(gap):
                own |= {at: [] for at in gap.new}
                own[gap.new[0]] = [Slot(after[0].sentence, _record_of(token), token) for token in before]
                continue
            differences.append((before, after))
            if len(before) == len(after):
                same.update(zip(gap.new, gap.old, strict=True))
        slots = []
        for at, slot in enumerate(new):
            slots += own[at] if at in own else [_continuing(slot, self.old[same[at]]) if at in same else slot]
        return slots, differences

    def _edits_by_hand(self) -> Iterator[tuple[Run, Run]]:
        """Each correction, split or join of words that was made here, newest first: what was, and what came of it."""
        changes: list[tuple[int, Any, Any]] = []
        for ids in chunks(self._document.sentences.values_list("pk", flat=True)):
            changes += changes_of(WORDINGS.name, ids).values_list("pk", "before", "after")
        for _, *states in sorted(changes, key=lambda change: -change[0]):
            before, after = ([(token["id"], token["form"]) for token in state["tokens"]] for state in states)
            gone, come = [t for t in before if t not in after], [t for t in after if t not in before]
            if gone and come:
                yield gone, come


def _was_made_from(stored: list[Old], given: list[Slot], edits: list[tuple[Run, Run]]) -> bool:
    """Whether the file only repeats a wording that a scholar has since put right."""
    run, forms = [(token.pk, token.form) for token in stored], [slot.record.form for slot in given]
    for gone, come in edits:
        if come[0] in run and run[(at := run.index(come[0])) : at + len(come)] == come:
            run[at : at + len(come)] = gone
            if [form for _, form in run] == forms:
                return True
    return False


def _continuing(slot: Slot, old: Old) -> Slot:
    """A word that was linked stays one, though the file is now read as having it in a heading."""
    record = slot.record
    if not record.is_word and old.state in (State.LINKED, State.SKIPPED) and any(map(str.isalpha, record.form)):
        record = replace(record, is_word=True)
    return slot._replace(old=old, record=record)


def _record_of(token: Old) -> TokenRecord:
    return TokenRecord(token.form, token.after, is_word=token.state != State.PUNCTUATION)
