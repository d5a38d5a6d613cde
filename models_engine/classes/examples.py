"""Pairs of forms, searched by how their first form ends (or starts) to see which edits such words take."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from models_engine.classes.edits import Edit, edits_between

START, END = 0, 1
"""The two halves of an edit, in the order that `edits_between` gives them."""

_LONGEST_CONTEXT = 6
"""Letters at a word's edge that may condition its edit."""
_MOST_VOTERS = 80
"""Examples sampled for one context; each costs an alignment."""
_SMOOTHING = 1.0
"""Witten-Bell: the weight of the shorter context, for each distinct outcome."""
_WORD_EDGE = "\n"
_LAST_CHARACTER = "\U0010ffff"

Pair = tuple[str, str]
Distribution = dict[tuple[int, str], float]
"""By outcome of `Edit.apply`."""


class _Votes(NamedTuple):
    voters: range
    counts: Counter[Edit]


class Examples:
    """Edits are worked out only for the contexts that are asked about, from an even sample of each."""

    def __init__(self, pairs: Iterable[Pair], half: int) -> None:
        self._half = half
        self._pairs = sorted(pairs, key=self._order)
        self._votes: dict[str, _Votes] = {}

    def regularity(self, left_out: Pair | None) -> tuple[int, int]:
        """The number of ordered couples of examples that have one edit, and the number of couples."""
        counts = self._counts("", self._place(left_out)).values()
        return sum(count * (count - 1) for count in counts), sum(counts) * (sum(counts) - 1)

    def refine(self, chances: Distribution, form: str, left_out: Pair | None) -> Distribution:
        """Update a distribution for this form, trusting most the examples that share most letters at its edge."""
        key, place = self._key(form), self._place(left_out)
        word = form if self._half == END else form[::-1]
        outcomes: dict[Edit, tuple[int, str] | None] = {}
        for size in range(min(len(key), _LONGEST_CONTEXT) + 1):
            votes: dict[tuple[int, str], int] = {}
            for edit, count in self._counts(key[:size], place).items():
                if edit not in outcomes:
                    outcomes[edit] = edit.apply(word)
                if outcome := outcomes[edit]:
                    votes[outcome] = votes.get(outcome, 0) + count
            if not votes:
                break
            weight = _SMOOTHING * len(votes)
            total = sum(votes.values()) + weight
            chances = {outcome: p * weight / total for outcome, p in chances.items()}
            for outcome, count in votes.items():
                chances[outcome] = chances.get(outcome, 0.0) + count / total
        return chances

    def _key(self, form: str) -> str:
        return (form[::-1] if self._half == END else form) + _WORD_EDGE

    def _order(self, pair: Pair) -> tuple[str, str]:
        return self._key(pair[0]), pair[1]

    def _place(self, pair: Pair | None) -> int:
        if pair is None:
            return -1
        place = bisect_left(self._pairs, self._order(pair), key=self._order)
        return place if self._pairs[place : place + 1] == [pair] else -1

    def _counts(self, context: str, left_out: int) -> dict[Edit, int]:
        votes = self._votes.get(context)
        if votes is None:
            start, stop = (
                bisect_left(self._pairs, (bound, ""), key=self._order) for bound in (context, context + _LAST_CHARACTER)
            )
            if start == stop:
                return {}
            voters = range(start, stop, 1 + (stop - start - 1) // _MOST_VOTERS)
            votes = self._votes[context] = _Votes(voters, Counter(map(self._edit, voters)))
        if left_out not in votes.voters:
            return votes.counts
        own = self._edit(left_out)
        return {edit: others for edit, count in votes.counts.items() if (others := count - (edit == own))}

    def _edit(self, place: int) -> Edit:
        return edits_between(*self._pairs[place])[self._half]
