"""Put a corrected text in the place of a stored one. Its words keep their ids, and so their links and history."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, TypedDict

import regex

from annotate.corpus.counts import Tally
from annotate.corpus.spellings import form_ids
from annotate.corpus.translations import TRANSLATIONS, translate
from annotate.expressions.linking import take_from_file
from annotate.linking.decisions import DECISIONS, Decision, reading, undecided
from annotate.linking.notes import NOTES
from annotate.log.recorder import Recorder
from annotate.models import BlindDecision, Document, Link, Note, Origin, Sentence, State, Token
from annotate.transfer.importing.rewording import Old, Rewording, Slot
from annotate.transfer.importing.texts import Judge
from annotate.transfer.since_import import decisions_as_imported
from annotate.transfer.whole_texts import WHOLE_TEXTS
from db.bulk import reserve_ids, update_rows
from db.database import KEY_LENGTH, chunks, insert_rows
from formats.records import DocumentRecord, SentenceRecord
from models_engine.common.errors import InputError

_AROUND_A_WORD = regex.compile(r"^[\p{P}\p{N}]+(?=\p{L})|(?<=[\p{L}\p{M}])\p{P}+$|\s")
"""What cutting a text anew may add to a word or take from it: a verse number, an apostrophe, layout."""
_DIFFERENCES_LISTED = 200
_WORDS_QUOTED = 12
_TOKEN_FIELDS = ["sentence", "position", "form", "after", "state"]
_SENTENCE_FIELDS = ["position", "reference", "source", "removed"]


class Variant(TypedDict):
    reference: str
    before: str
    after: str
    opened: int
    """How many decided words here lose their decision."""


class CorrectionOutcome(TypedDict):
    document: int
    title: str
    places: int
    kept: int
    opened: int
    relinked: int
    variants: list[Variant]


class Correction:
    """Making one stores nothing but pending drafts; `apply` changes the text."""

    def __init__(
        self, document: Document, record: DocumentRecord, sentences: Sequence[SentenceRecord], judge: Judge
    ) -> None:
        if BlindDecision.objects.filter(token__document=document).holding().exists():
            problem = f"A passage of “{document.title}” is being linked blind."
            raise InputError(problem, "Settle or withdraw it before you correct the text.")
        self._document, self._record, self._sentences, self._judge = document, record, sentences, judge
        self._rewording = Rewording(document, sentences)
        self._slots, self._differences = self._rewording.slots()
        self._rows = {row[0]: row[1:] for row in document.sentences.values_list("pk", *_SENTENCE_FIELDS)}
        self._old = DECISIONS.read([token.pk for token in self._rewording.old])
        self._opened = {pk for pk, old in self._old.items() if old["origin"]}
        self._touched = decisions_as_imported(document, self._old)
        self._counts: Counter[str] = Counter()
        self._decisions: dict[int, Decision] = {}
        self._unlike_the_file: list[int] = []
        for position, slot in enumerate(self._slots):
            self._decide(position, slot)
        self._expressions = list(map(judge.expressions, sentences))
        judge.lemmas.store_drafts()

    def _decide(self, position: int, slot: Slot) -> None:
        """A person's decision stands while it applies. An earlier file's gives way to this one's."""
        old = self._old[slot.old.pk] if slot.old and self._still_applies(slot.old, slot) else undecided()
        if slot.old and old["origin"]:
            self._opened.remove(slot.old.pk)
            self._counts["kept"] += 1
            if slot.old.form != slot.record.form and any(link["stem"] for link in old["links"]):
                links = [link | {"prefix": "", "stem": "", "suffix": ""} for link in old["links"]]
                old = self._decisions[position] = {**old, "links": links}
        if old["origin"] == Origin.PERSON:
            return
        if slot.old and self._was_opened_by_hand(slot.old):
            self._unlike_the_file.append(position)
            return
        state, origin, found = self._judge(slot.record)
        if not origin or (origin == Origin.UNSEEN and old["origin"] == Origin.IMPORTED):
            self._unlike_the_file += [position] * bool(old["origin"])
            return
        self._judge.lemmas.store_drafts()
        readings = [reading(*self._judge.lemmas.row_of(link)) for link in found]
        new = Decision(state=state, links=readings, origin=origin, author=None, action=None)
        if {**old, "action": None} != new:
            self._decisions[position] = new
            self._counts["relinked"] += 1
            self._counts["kept"] -= bool(old["origin"])

    def _still_applies(self, token: Old, slot: Slot) -> bool:
        """To a respelled word, if it folds alike, or but for the signs around it, or is linked so elsewhere."""
        if not slot.record.is_word:
            return False
        key, links = self._rewording.key(slot.record.form), self._old[token.pk]["links"]
        if _AROUND_A_WORD.sub("", key) == _AROUND_A_WORD.sub("", self._rewording.key(token.form)):
            return True
        alike = Link.objects.filter(token__form__project=self._document.project_id, token__form__key=key)
        return bool(links) and all(alike.filter(entry=link["entry"]).exists() for link in links)

    def _was_opened_by_hand(self, token: Old) -> bool:
        was_decided = token.pk in self._touched and self._touched[token.pk]["origin"]
        return token.state == State.OPEN and bool(was_decided or self._old[token.pk]["action"])

    @property
    def changes_anything(self) -> bool:
        if self._differences or self._decisions or self._opened or self._record.source != self._document.source:
            return True
        sentences = self._sentence_ids(iter(range(-len(self._sentences), 0)))
        if self._sentence_rows(sentences) or self._has_new_translations(sentences):
            return True
        return any(
            (slot.old.sentence, slot.old.position, slot.old.after, slot.old.state != State.PUNCTUATION)
            != (sentences[slot.sentence], position, slot.record.after, slot.record.is_word)
            for position, slot in enumerate(self._slots)
            if slot.old
        )

    def _has_new_translations(self, sentences: list[int]) -> bool:
        """A text that an earlier release imported has none, though its file did."""
        given = {pk: new.translations for pk, new in zip(sentences, self._sentences, strict=True) if new.translations}
        stored = TRANSLATIONS.read(given)
        return any(not own.items() <= stored[pk].items() for pk, own in given.items())

    def apply(self, log: Recorder) -> None:
        """What a word loses goes through the log, where its history still shows it."""
        log.change(DECISIONS, dict.fromkeys(self._opened, undecided()))
        sentences = self._sentence_ids(iter(reserve_ids(Sentence, len(self._sentences))))
        rows = self._sentence_rows(sentences)
        new_rows = [(*row, self._document.pk) for row in rows if row[-1] not in self._rows]
        with log.watching(WHOLE_TEXTS, [self._document.pk]):
            insert_rows(Sentence, [*_SENTENCE_FIELDS, "id", "document"], new_rows)
            update_rows(Sentence, _SENTENCE_FIELDS, [row for row in rows if row[-1] in self._rows])
            tokens = self._write_tokens(sentences)
            details = {"format": self._record.format, "source": self._record.source, "action": log.action}
            Document.objects.filter(pk=self._document.pk).update(**details)
        self._move_notes(log, tokens)
        translate(
            log, {pk: new.translations for pk, new in zip(sentences, self._sentences, strict=True) if new.translations}
        )
        decisions = {tokens[position]: decision for position, decision in self._decisions.items()}
        # A word with an action is one that exports do not take for the file's own.
        if any(sentence.source for sentence in self._sentences):
            for pk, old in DECISIONS.read([tokens[position] for position in self._unlike_the_file]).items():
                decisions[pk] = {**decisions.get(pk, old), "action": old["action"] or log.action.pk}
        log.change(DECISIONS, decisions)
        self._take_expressions(log, tokens)

    def _take_expressions(self, log: Recorder, tokens: list[int]) -> None:
        """Where a scholar's wording stands in place of the file's, the file's expressions have lost their words."""
        ids = {id(slot.record): pk for slot, pk in zip(self._slots, tokens, strict=True)}
        for sentence, expressions in zip(self._sentences, self._expressions, strict=True):
            for places, link in expressions:
                words = [ids.get(id(sentence.tokens[place]), 0) for place in places]
                if all(words):
                    take_from_file(log, self._document.pk, words, self._judge.lemmas.row_of(link)[0])

    def _sentence_ids(self, fresh: Iterator[int]) -> list[int]:
        """Each sentence continues the stored one that its first surviving word was in."""
        heirs: dict[int, int] = {}
        taken = set()
        for slot in self._slots:
            if slot.old and slot.sentence not in heirs and slot.old.sentence not in taken:
                heirs[slot.sentence] = slot.old.sentence
                taken.add(slot.old.sentence)
        return [heirs.get(index) or next(fresh) for index in range(len(self._sentences))]

    def _sentence_rows(self, ids: list[int]) -> list[tuple[Any, ...]]:
        """Those that change. One that is left without words keeps its place, as assignments may end at it."""
        staying, emptied, last = set(ids), defaultdict(list), 0
        for pk in sorted(self._rows, key=lambda pk: self._rows[pk][0]):
            if pk in staying:
                last = pk
            else:
                emptied[last].append((self._rows[pk][1], None, True, pk))
        rows: list[tuple[Any, ...]] = list(emptied[0])
        for pk, sentence in zip(ids, self._sentences, strict=True):
            rows += [(sentence.reference[:KEY_LENGTH], sentence.source or None, False, pk), *emptied.get(pk, ())]
        placed = [(position, *row) for position, row in enumerate(rows)]
        return [row for row in placed if self._rows.get(row[-1]) != row[:-1]]

    def _write_tokens(self, sentences: list[int]) -> list[int]:
        document, tally = self._document.pk, Tally()
        forms = form_ids(self._document.project, {slot.record.form for slot in self._slots})
        fresh = iter(reserve_ids(Token, sum(slot.old is None for slot in self._slots)))
        states = {old.pk: State.OPEN.value if old.pk in self._opened else old.state for old in self._rewording.old}
        for old in self._rewording.old:
            tally.add(document, old.form_id, states[old.pk], -1)
        ids, added, changed = [], [], []
        for position, (sentence, record, was) in enumerate(self._slots):
            state = states.pop(was.pk) if was else State.OPEN.value
            if state in (State.OPEN, State.PUNCTUATION):
                state = State.OPEN.value if record.is_word else State.PUNCTUATION.value
            ids.append(was.pk if was else next(fresh))
            row = (sentences[sentence], position, forms[record.form], record.after, state, ids[-1])
            tally.add(document, forms[record.form], state)
            if was is None:
                added.append((*row, document))
            elif row != (was.sentence, was.position, was.form_id, was.after, was.state, was.pk):
                changed.append(row)
        insert_rows(Token, [*_TOKEN_FIELDS, "id", "document"], added)
        update_rows(Token, _TOKEN_FIELDS, changed)
        for gone in chunks(states):
            Token.objects.filter(pk__in=gone).update(position=None, state=State.REMOVED)
        tally.save()
        return ids

    def _move_notes(self, log: Recorder, tokens: list[int]) -> None:
        """A note on a word that has gone moves to the nearest word before it."""
        staying, heirs, last = set(tokens), {}, tokens[0]
        for old in self._rewording.old:
            if old.pk not in staying:
                heirs[old.pk] = last
            elif old.state != State.PUNCTUATION:
                last = old.pk
        for gone in chunks(heirs):
            notes = NOTES.read(list(Note.objects.filter(token__in=gone).values_list("pk", flat=True)))
            log.change(NOTES, {pk: {**note, "token_id": heirs[note["token_id"]]} for pk, note in notes.items() if note})

    def outcome(self) -> CorrectionOutcome:
        variants = [
            Variant(
                reference=self._sentences[after[0].sentence].reference if after else self._rows[before[0].sentence][1],
                before=_quoted([token.form for token in before]),
                after=_quoted([slot.record.form for slot in after]),
                opened=sum(token.pk in self._opened for token in before),
            )
            for before, after in self._differences
        ]
        return CorrectionOutcome(
            document=self._document.pk,
            title=self._document.title,
            places=len(variants),
            kept=self._counts["kept"],
            opened=len(self._opened),
            relinked=self._counts["relinked"],
            variants=sorted(variants, key=lambda variant: not variant["opened"])[:_DIFFERENCES_LISTED],
        )


def _quoted(forms: list[str]) -> str:
    return " ".join(forms if len(forms) <= _WORDS_QUOTED else [*forms[:_WORDS_QUOTED], "…"])
