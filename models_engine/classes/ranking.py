"""Weigh the class's form against the forms that analogy proposes. The weights are learned on hidden cells."""

import heapq
import math
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from models_engine.classes.analogy import Analogy
from models_engine.classes.class_model import ClassModel
from models_engine.classes.tables import Cells, Table, spelling_of
from models_engine.common.conditional_logit import fit_conditional_logit

Matrix = NDArray[np.float64]

_MOST_CANDIDATES = 10
_TRAINING_CELLS = 900
"""Enough for ten weights; each one costs a prediction."""
_FOLDS = 3
_FLOOR = 0.01
"""Added before a logarithm, so that one source of evidence cannot veto a form."""
_L2 = 3.0
"""How strongly the weights are drawn to their defaults."""
_DEFAULT_WEIGHTS = {
    "weighted vote": 1.0,
    "weighted log vote": 0.3,
    "best vote": 0.0,
    "citation vote": 0.0,
    "class": 1.0,
    "iconic class": 3.0,
    "in another cell": 0.0,
    "usual start": 0.2,
    "usual end": 0.2,
    "none of these": -3.0,
}
DEFAULT_WEIGHTS = tuple(_DEFAULT_WEIGHTS.values())


class FormRanker:
    def __init__(
        self, tables: Mapping[str, Table], cells: Cells, citation: str, weights: Sequence[float] = DEFAULT_WEIGHTS
    ) -> None:
        self._tables, self._citation = tables, citation
        self._analogy = Analogy(tables, cells, citation)
        self.weights = np.array(weights)
        self._edges: dict[str, Counter[tuple[int, str]]] = defaultdict(Counter)
        for table in tables.values():
            for tags, form in table.items():
                self._edges[tags].update(_edges(form))

    def predict(self, lemma: str, tags: str, classes: ClassModel) -> tuple[str, float]:
        return next(iter(self.alternatives(lemma, tags, classes).items()))

    def alternatives(self, lemma: str, tags: str, classes: ClassModel, newer: Table | None = None) -> dict[str, float]:
        """Forms with their probabilities, best first. `newer` are forms of the lemma that training did not see."""
        forms, features = self._candidates(lemma, tags, classes, newer)
        scores = features @ self.weights
        probabilities = np.exp(scores - np.logaddexp.reduce(scores))[:-1].tolist()
        return dict(sorted(zip(forms, probabilities, strict=True), key=lambda item: -item[1]))

    def fit(self, learn_classes: Callable[[set[tuple[str, str]]], ClassModel]) -> None:
        """`learn_classes` gives the classes, learned without the given cells."""
        cells = [(lemma, tags) for lemma, table in self._tables.items() for tags in table if tags != self._citation]
        sample = random.Random(0).sample(cells, min(len(cells), _TRAINING_CELLS))
        # Hiding a fifth of the cells or fewer leaves the classes much as they are, so one fold will do.
        folds = 1 if len(cells) >= 5 * len(sample) else _FOLDS
        examples = []
        for fold in range(folds if sample else 0):
            classes = learn_classes(set(sample[fold::folds]))
            for lemma, tags in sample[fold::folds]:
                forms, features = self._candidates(lemma, tags, classes)
                right = self._tables[lemma][tags]
                examples.append((features, forms.index(right) if right in forms else len(forms)))
        if examples:
            self.weights = _fit_weights(examples)

    def _candidates(
        self, lemma: str, tags: str, classes: ClassModel, newer: Table | None = None
    ) -> tuple[list[str], Matrix]:
        """The forms and their features, with a last row for the case that none is right."""
        class_form, iconic = classes.inflect(lemma, tags), classes.is_iconic(lemma)
        known = self._tables.get(lemma, {}) | (newer or {}) | {self._citation: spelling_of(lemma)}
        proposals = self._analogy.proposals(known, tags)
        trust = [proposal.regularity**2 if proposal.chances else 0.0 for proposal in proposals]
        total = sum(trust) or 1.0
        shares = [(weight / total, proposal.chances) for weight, proposal in zip(trust, proposals, strict=True)]
        votes: dict[str, float] = defaultdict(float)
        for share, probabilities in shares:
            for form, probability in probabilities.items():
                votes[form] += share * probability
        forms = list(dict.fromkeys([class_form, *heapq.nlargest(_MOST_CANDIDATES, votes, key=votes.__getitem__)]))
        elsewhere = {form for other, form in known.items() if other != tags}
        own_edges = _edges(known[tags]) if tags in known else []
        rows = [
            [
                _log(votes[form]),
                sum(share * _log(probabilities.get(form, 0.0)) for share, probabilities in shares),
                _log(max(proposal.regularity * proposal.chances.get(form, 0.0) for proposal in proposals)),
                _log(proposals[0].chances.get(form, 0.0)),
                form == class_form,
                form == class_form and iconic,
                form in elsewhere,
                *self._usualness(form, tags, own_edges),
                0.0,
            ]
            for form in forms
        ]
        return forms, np.array([*rows, [0.0] * (len(DEFAULT_WEIGHTS) - 1) + [1.0]])

    def _usualness(self, form: str, tags: str, left_out: list[tuple[int, str]]) -> list[float]:
        """How commonly the cell's forms start and end as this one does."""
        counts = self._edges[tags]
        total, *seen = (counts[edge] - (edge in left_out) for edge in _edges(form))
        shares = [math.log((count + 0.2) / (total + 1)) for count in seen]
        return [shares[0], shares[1] + shares[2] / 2]


def _edges(form: str) -> list[tuple[int, str]]:
    return [(0, ""), (1, form[:1]), (-1, form[-1:]), (-2, form[-2:])]


def _log(probability: float) -> float:
    return math.log(probability + _FLOOR)


def _fit_weights(examples: list[tuple[Matrix, int]]) -> Matrix:
    """Each example is the features of its candidates, and the row of the right one."""
    return fit_conditional_logit(
        np.concatenate([rows for rows, _ in examples]),
        np.array([len(rows) for rows, _ in examples]),
        np.concatenate([np.eye(len(rows))[right] for rows, right in examples]),
        prior=np.array(DEFAULT_WEIGHTS),
        l2=_L2,
    )
