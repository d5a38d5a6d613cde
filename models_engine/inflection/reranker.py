"""Reorder an n-best list by evidence that the transducer cannot see (Nicolai 2017, section 2.3).

The thesis trains an SVM on pairs of candidates. This is the log-linear model over the same differences, which also
gives probabilities. Its weights are drawn towards given starting values, so it is sensible with little data or none.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from operator import mul
from typing import NamedTuple

import numpy as np

from models_engine.common.conditional_logit import fit_conditional_logit

Features = Sequence[float]
_L2 = 6.0
"""How strongly the weights are drawn to their starting values."""
_LEMMA_DISCOUNT = 0.75
"""At 0 each form is an example of its own; at 1 all the forms of a lemma are one together."""


class Trial(NamedTuple):
    """A held-out word's candidates, with the right ones marked."""

    lemma: str
    candidates: Sequence[Features]
    right: Sequence[bool]


class Reranker:
    def __init__(self, weights: Mapping[str, float]) -> None:
        """`weights` names the features, in their order."""
        self.weights = dict(weights)

    def fit(self, trials: Iterable[Trial]) -> "Reranker":
        """A new reranker. The forms of one lemma tend to fail together, so between them they count for less."""
        useful = [trial for trial in trials if any(trial.right) and not all(trial.right)]
        if not useful:
            return self
        features = np.array([row for trial in useful for row in trial.candidates], np.float64)
        forms_of_lemma = Counter(trial.lemma for trial in useful)
        weights = fit_conditional_logit(
            features,
            np.array([len(trial.right) for trial in useful]),
            np.concatenate([np.array(trial.right) / sum(trial.right) for trial in useful]),
            prior=np.array(list(self.weights.values()), np.float64),
            l2=_L2,
            sample_weight=np.array([forms_of_lemma[trial.lemma] ** -_LEMMA_DISCOUNT for trial in useful]),
        )
        return Reranker(dict(zip(self.weights, weights.round(4).tolist(), strict=True)))

    def probabilities(self, candidates: Sequence[Features]) -> list[float]:
        scores = [sum(map(mul, self.weights.values(), features)) for features in candidates]
        best = max(scores, default=0.0)
        masses = [math.exp(score - best) for score in scores]
        total = sum(masses)
        return [mass / total for mass in masses]
