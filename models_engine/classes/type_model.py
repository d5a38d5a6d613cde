"""Everything learned about the lemmas of one paradigm type: a part of speech, or one gender of it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Self

from models_engine.classes.class_model import ClassModel
from models_engine.classes.knowledge import Knowledge
from models_engine.classes.pattern_letters import choose_stem_model
from models_engine.classes.ranking import FormRanker
from models_engine.classes.segmentation import Cut, find_cuts
from models_engine.classes.tables import HEADWORD, Cells, Table, infer_citation, spelling_of
from models_engine.classes.templates import ROOT_SHAPES, RootShape
from models_engine.common.tables import Inflection

Method = Literal["analogy", "paper"]


@dataclass(frozen=True)
class Settings:
    method: Method
    citation: str | None
    citation_may_be_foreign: bool
    """True where the part of speech was split, so that the citation may be a cell of one of its other types only."""
    pattern_letters: str | None
    root_shape: RootShape | None
    knowledge: Knowledge


class TypeModel:
    def __init__(
        self, tables: Mapping[str, Table], cells: Cells, classes: ClassModel, weights: Sequence[float] | None
    ) -> None:
        self.cells, self.classes, self.citation = cells, classes, classes.citation
        self.tables = tables
        self._ranker = None if weights is None else FormRanker(tables, cells, self.citation, weights)

    @classmethod
    def learn(cls, attested: Mapping[str, Table], supplied: Mapping[Inflection, Cut], settings: Settings) -> Self:
        usage = Counter(tags for table in attested.values() for tags in table)
        cells = Cells([*sorted(usage, key=lambda tags: (-usage[tags], tags)), *settings.knowledge.tags])
        knowledge = settings.knowledge.written_as(cells)
        given = settings.citation
        if given and settings.citation_may_be_foreign and given not in cells:
            given = None
        citation = cells.resolve(given or _guess_citation(attested, knowledge))
        cells = Cells(filter(None, [citation, *map(cells.resolve, [*cells.in_order[: len(usage)], *knowledge.tags])]))
        tables = {lemma: {**table, citation: spelling_of(lemma)} for lemma, table in attested.items()}
        usable: dict[str, dict[str, Cut]] = defaultdict(dict)
        for (lemma, form, tags), cut in supplied.items():
            if cut.stem and form == cut.form == tables.get(lemma, {}).get(tags):
                usable[lemma][tags] = cut
        cuts = find_cuts(tables, citation, usable, knowledge.iconic_classes.values())
        learn = partial(ClassModel.learn, citation=citation, knowledge=knowledge, size_first=settings.method != "paper")
        # Iconic classes can take members only if stems are abstracted as they are written.
        letters = knowledge.pattern_letters if settings.pattern_letters is None else settings.pattern_letters
        shape = settings.root_shape or knowledge.root_shape
        stems = choose_stem_model(cuts, citation, learn, letters, [shape] if shape else ROOT_SHAPES)
        model = cls(tables, cells, learn(cuts, stems), None)

        def learn_without(hidden: set[tuple[str, str]]) -> ClassModel:
            shown = {
                lemma: {tags: cut for tags, cut in table.items() if (lemma, tags) not in hidden}
                for lemma, table in cuts.items()
            }
            return learn(shown, stems)

        if settings.method == "analogy":
            model._ranker = FormRanker(tables, cells, citation)
            model._ranker.fit(learn_without)
        return model

    def predict(self, lemma: str, tags: str) -> tuple[str, float | None]:
        """The form and, where analogy has weighed it, the probability that it is right.

        Tags that the data lacks get the form of the nearest cell.
        """
        cell = self.cells.nearest(tags)
        if tags not in self.cells:
            return self.tables.get(lemma, {}).get(cell) or self._predict(lemma, cell)[0], None
        return self._predict(lemma, cell)

    def alternatives(self, lemma: str, tags: str, newer: Table) -> dict[str, float]:
        """Forms with their probabilities, best first. A form that analogy has not weighed has 0."""
        if self._ranker is None or tags not in self.cells or tags == self.citation:
            return {self.predict(lemma, tags)[0]: 0.0}
        usable = {other: form for other, form in newer.items() if form and other != tags and other in self.cells}
        return self._ranker.alternatives(lemma, tags, self.classes, usable)

    def _predict(self, lemma: str, tags: str) -> tuple[str, float | None]:
        if self._ranker is None or tags == self.citation:
            return self.classes.inflect(lemma, tags), None
        return self._ranker.predict(lemma, tags, self.classes)

    def to_json(self) -> dict[str, Any]:
        return {
            "tables": self.tables,
            "cells": self.cells.in_order,
            "classes": self.classes.to_json(),
            "weights": None if self._ranker is None else self._ranker.weights.tolist(),
        }

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        return cls(saved["tables"], Cells(saved["cells"]), ClassModel.from_json(saved["classes"]), saved["weights"])


def _guess_citation(attested: Mapping[str, Table], knowledge: Knowledge) -> str:
    """From the data or, failing that, the first cell of the first iconic class."""
    return infer_citation(attested) or next(
        (next(iter(cells)) for cells in knowledge.iconic_classes.values()), HEADWORD
    )
