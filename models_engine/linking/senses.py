"""Rank the senses of one entry by the words around an occurrence.

Naive Bayes, because an entry has a handful of examples and the ranking must be ready as the page asks for it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

_WINDOW = 6
_PRIOR_WEIGHT = 2.0
"""A feature's rate in a sense starts from its rate in all senses, as if from this many examples."""


class Context(NamedTuple):
    """Each neighbour, in reading order, is all that it goes by: its form, and perhaps its entry."""

    form: str
    before: Sequence[Sequence[str]]
    after: Sequence[Sequence[str]]


class SenseRanker:
    def __init__(self, senses: Sequence[int]) -> None:
        self.senses = senses
        self._examples: Counter[int] = Counter()
        self._seen: dict[tuple[str, str], Counter[int]] = defaultdict(Counter)

    def fit(self, examples: Iterable[tuple[Context, int]]) -> Self:
        for context, sense in examples:
            self._examples[sense] += 1
            for feature in _features(context):
                self._seen[feature][sense] += 1
        return self

    def rank(self, context: Context) -> list[tuple[int, float]]:
        """Every sense with its chance, best first. A tie keeps the dictionary's order."""
        evidence = [self._seen[feature] for feature in sorted(_features(context)) if feature in self._seen]
        # The features repeat each other, so at full weight they would make the ranking far too sure.
        weight = 1 / math.sqrt(len(evidence) or 1)
        scores = {
            sense: math.log(self._examples[sense] + 0.5)
            + weight * sum(self._log_rate(seen, sense) for seen in evidence)
            for sense in self.senses
        }
        top = max(scores.values(), default=0.0)
        odds = {sense: math.exp(score - top) for sense, score in scores.items()}
        total = sum(odds.values())
        return sorted(((sense, share / total) for sense, share in odds.items()), key=lambda pair: -pair[1])

    def _log_rate(self, seen: Counter[int], sense: int) -> float:
        overall = seen.total() / (self._examples.total() + _PRIOR_WEIGHT)
        return math.log((seen[sense] + _PRIOR_WEIGHT * overall) / (self._examples[sense] + _PRIOR_WEIGHT))


def _features(context: Context) -> set[tuple[str, str]]:
    neighbours = {
        "before": context.before[-1:],
        "after": context.after[:1],
        "near": [*context.before[-_WINDOW:], *context.after[:_WINDOW]],
    }
    traits = {(place, trait) for place, words in neighbours.items() for word in words for trait in word}
    return {("form", context.form), *traits}
