"""The baseline of Black et al. (2014, section 5): a form's commonest link, or else the form itself."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any, Self

from models_engine.common.storage import Arrays
from models_engine.linking.base import NEW_HEADWORD, Linker, State, linked_so
from models_engine.linking.data import Candidate, Label, Lexeme, Segmentation, Sentence, Survey
from models_engine.linking.inventory import Inventory


class MemoryLinker(Linker):
    name = "memory"

    def fit(
        self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = (), documents: Sequence[str] = ()
    ) -> Self:
        self._inventory = Inventory.collect(sentences, dictionary)
        labels: dict[str, dict[int | None, Counter[Label]]] = defaultdict(lambda: defaultdict(Counter))
        for (form, label), count in Counter(word for sentence in sentences for word in sentence).items():
            if label is not None:
                labels[form][self._inventory.number(label)][label] += count
        self._readings: dict[str, list[list[Any]]] = {}
        for form, by_entry in labels.items():
            self._readings[form] = []
            for number, counts in sorted(by_entry.items(), key=lambda item: -item[1].total()):
                usual = counts.most_common(1)[0][0]
                self._readings[form].append([number, counts.total(), usual.pos, usual.tags, usual.segmentation])
        # Forms seen once stand for the forms not seen yet.
        once = [(form, rows[0][0]) for form, rows in self._readings.items() if len(rows) == 1 and rows[0][1] == 1]
        unchanged = sum(form == self._inventory.headwords[number] for form, number in once)
        self._p_unchanged = (unchanged + 0.5) / (len(once) + 2)
        return self

    def rank(
        self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None
    ) -> list[list[list[Candidate]]]:
        forms = {word.form for sentence in sentences for word in sentence}
        ranked = {form: self.recall(form) or self._unchanged(form) for form in forms}
        return [[ranked[word.form][:limit] for word in sentence] for sentence in sentences]

    def recall(self, form: str) -> list[Candidate]:
        """The readings that this very form was linked to, commonest first."""
        rows = self._readings.get(form, [])
        total = sum(row[1] for row in rows) + 0.05
        ids, headwords = self._inventory.ids, self._inventory.headwords
        return [
            Candidate(ids[n], headwords[n], seen / total, linked_so(seen), pos, tags, cut and Segmentation(*cut), seen)
            for n, seen, pos, tags, cut in rows
        ]

    def _unchanged(self, form: str) -> list[Candidate]:
        inventory, numbers = self._inventory, self._inventory.homographs(form)
        return [
            Candidate(
                inventory.ids[n], form, self._p_unchanged / len(numbers), "same as the headword", inventory.pos[n]
            )
            for n in numbers
        ] or [Candidate(None, form, self._p_unchanged, NEW_HEADWORD)]

    def _state(self) -> State:
        return {"inventory": self._inventory.to_json(), "readings": self._readings, "p": self._p_unchanged}, {}

    def _restore(self, meta: dict[str, Any], arrays: Arrays) -> None:
        self._inventory = Inventory.from_json(meta["inventory"])
        self._readings, self._p_unchanged = meta["readings"], meta["p"]
