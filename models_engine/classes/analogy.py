"""Predict a form from the lemma's other forms, by what other lemmas do between the same two cells."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

from models_engine.classes.examples import END, START, Examples, Pair
from models_engine.classes.tables import Cells, Table, features_of

_MOST_EXAMPLES = 5000
_MOST_POOLED_EXAMPLES = 300
"""Pooled examples come from other pairs of cells that differ in the same features."""
_POOLED_EXAMPLES_OF_A_PAIR = 20
_POOLED_WEIGHT = 6
"""The pooled estimate is a prior worth so many observations."""
_MOST_SOURCES = 5
"""Known forms that propose, chosen as the most regular of the `_NEAREST_CELLS`."""
_NEAREST_CELLS = 10
_OUTCOMES_OF_A_HALF = 4
"""Edits kept for each end of the word; the candidates are their product."""

_Halves = tuple[Examples, Examples]


class Proposal(NamedTuple):
    """What one known form suggests for the wanted cell."""

    regularity: float
    """The probability that two lemmas make the same change between the two cells."""
    chances: dict[str, float]


class Analogy:
    def __init__(self, tables: Mapping[str, Table], cells: Cells, citation: str) -> None:
        self._cells, self._citation = cells, citation
        self._columns: dict[str, dict[str, str]] = defaultdict(dict)
        for lemma, table in tables.items():
            for tags, form in table.items():
                self._columns[tags][lemma] = form
        self._direct: dict[tuple[str, str], _Halves] = {}
        self._pooled: dict[tuple[frozenset[str], frozenset[str]], _Halves] = {}
        self._regularities: dict[tuple[str, str], float] = {}

    def proposals(self, known: Table, tags: str) -> list[Proposal]:
        """From the citation form and the most telling of the others. A known form of the wanted cell is ignored."""
        wanted = features_of(tags)
        others = [source for source in known if source not in (tags, self._citation)]
        nearest = heapq.nsmallest(_NEAREST_CELLS, others, key=lambda source: len(wanted ^ features_of(source)))
        own = {source: (known[source], known[tags]) if tags in known else None for source in (self._citation, *nearest)}
        regularity = {source: self._regularity(source, tags, own[source]) for source in own}
        return [
            Proposal(regularity[source], self._form_probabilities(known[source], source, tags, own[source]))
            for source in (self._citation, *heapq.nlargest(_MOST_SOURCES - 1, nearest, key=regularity.__getitem__))
        ]

    def _regularity(self, source: str, tags: str, left_out: Pair | None) -> float:
        if left_out is None and (source, tags) in self._regularities:
            return self._regularities[source, tags]
        product = 1.0
        for pooled, direct in self._examples(source, tags):
            agreeing, couples = pooled.regularity(left_out)
            prior = (agreeing + 0.5) / (couples + 4)
            agreeing, couples = direct.regularity(left_out)
            product *= (agreeing + _POOLED_WEIGHT * prior) / (couples + _POOLED_WEIGHT)
        if left_out is None:
            self._regularities[source, tags] = product
        return product

    def _form_probabilities(self, form: str, source: str, tags: str, left_out: Pair | None) -> dict[str, float]:
        starts, ends = (
            heapq.nlargest(
                _OUTCOMES_OF_A_HALF,
                direct.refine(pooled.refine({}, form, left_out), form, left_out).items(),
                key=itemgetter(1),
            )
            for pooled, direct in self._examples(source, tags)
        )
        probabilities: dict[str, float] = defaultdict(float)
        for (kept_from_end, start), start_p in starts:
            for (kept_from_start, end), end_p in ends:
                first = len(form) - kept_from_end
                if first <= kept_from_start and (candidate := start[::-1] + form[first:kept_from_start] + end):
                    probabilities[candidate] += start_p * end_p
        return probabilities

    def _examples(self, source: str, tags: str) -> Iterator[tuple[Examples, Examples]]:
        """For each half of the edit, the pooled examples and those of these very cells."""
        difference = features_of(source) - features_of(tags), features_of(tags) - features_of(source)
        if difference not in self._pooled:
            self._pooled[difference] = _halves(islice(self._pairs_differing_in(*difference), _MOST_POOLED_EXAMPLES))
        if (source, tags) not in self._direct:
            self._direct[source, tags] = _halves(islice(self._pairs(source, tags), _MOST_EXAMPLES))
        return zip(self._pooled[difference], self._direct[source, tags], strict=True)

    def _pairs(self, source: str, tags: str) -> Iterator[Pair]:
        sources, targets = self._columns[source], self._columns[tags]
        for lemma in min(sources, targets, key=len):
            if lemma in sources and lemma in targets:
                yield sources[lemma], targets[lemma]

    def _pairs_differing_in(self, dropped: frozenset[str], added: frozenset[str]) -> Iterator[Pair]:
        """From all cells that differ in these features: singular to plural in one tense says much about another."""
        for source in self._cells.in_order:
            features = features_of(source)
            differs_so = dropped <= features and added.isdisjoint(features)
            if differs_so and (target := self._cells.with_features(features - dropped | added)):
                yield from islice(self._pairs(source, target), _POOLED_EXAMPLES_OF_A_PAIR)


def _halves(pairs: Iterator[Pair]) -> _Halves:
    listed = list(pairs)
    return Examples(listed, START), Examples(listed, END)
