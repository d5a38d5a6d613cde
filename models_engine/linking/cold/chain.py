"""A product of conditional distributions, each of which backs off from a narrow context to broader ones.

It is estimated by expectation-maximisation with each form's own share left out of the counts, which is collapsed
variational inference of order zero (Asuncion et al. 2009). Otherwise every chance likeness would vouch for itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, compiled, mix
from models_engine.linking.ranker.tables import Counts, Index

_NEGLIGIBLE = 1e-4
"""A share below this is not counted, which spares most of the writing."""
_LEAST_KEPT = 0.02


class Factor(NamedTuple):
    """One decision in deriving a form. Each array has a row for each derivation."""

    outcome: Ints
    contexts: Sequence[Ints]
    """Hashes, from the broadest to the narrowest."""
    base: Floats
    """The probability of the outcome before anything is counted."""
    strength: float
    """A context starts from the one before it, as if from so many forms."""


class Options(NamedTuple):
    """The derivations of some forms."""

    starts: Ints
    """Where those of each form begin, and where the last end."""
    entry: Ints
    unlisted: Floats
    """Like `weight`, for each form: its score for coming from no entry."""
    weight: Floats
    """What the form adds to the use of its entry."""


@dataclass
class Chain:
    """The factors of many derivations, as places in one table of counts."""

    index: Index
    slots: Ints
    """For each derivation and context, the place of the context and that of the context with its outcome."""
    levels: Ints
    """Where each factor's contexts begin, and where the last end."""
    base: Floats
    strengths: Floats

    @classmethod
    def of(cls, factors: dict[int, Factor]) -> Self:
        """Counts are shared between chains under the numbers of their factors."""
        keys: list[Ints] = []
        places = []
        for number, factor in factors.items():
            for level, context in enumerate(factor.contexts):
                named = mix(context, number, level, 1)
                for hashes in (named, mix(named, factor.outcome, 1)):
                    index, place = Index.of(hashes)
                    places.append((place + sum(len(earlier) for earlier in keys)).astype(np.int32))
                    keys.append(index.keys)
        return cls(
            Index(np.concatenate(keys)),
            np.ascontiguousarray(np.array(places).T),
            np.cumsum([0, *(len(factor.contexts) for factor in factors.values())]),
            np.stack([factor.base for factor in factors.values()], axis=1).astype(np.float64),
            np.array([factor.strength for factor in factors.values()], np.float64),
        )

    def probabilities(self, counts: Counts) -> Floats:
        table = counts[self.index.keys].astype(np.float64)
        return _probabilities(self.slots, self.levels, self.base, self.strengths, table)

    def count(self, shares: Floats) -> Floats:
        """The table, when each derivation has been seen so often."""
        table = np.zeros(len(self.index.keys))
        _add(self.slots, 0, len(shares), shares, np.ones(len(shares)), 1.0, table)
        return table

    def counts(self, shares: Floats) -> Counts:
        """The table for other chains, less the many cells that are nearly empty."""
        table = self.count(shares)
        return Counts.of(self.index.keys[table > _LEAST_KEPT], table[table > _LEAST_KEPT])

    def sweep(self, options: Options, scale: Floats, use: Floats, shares: Floats, taught: Floats) -> Floats:
        """Share each form out anew among its derivations, in `shares`. Gives their probabilities by the factors.

        A derivation scores that, times its `scale`, times the `use` of its entry by other forms. For each whole
        share it adds `taught` to the counts.
        """
        factors = self.slots, self.levels, self.base, self.strengths
        return _sweep(*factors, options, scale, use.copy(), shares, taught, self.count(shares * taught))


@compiled
def _probability(slots: Ints, levels: Ints, base: Floats, strengths: Floats, table: Floats, row: int) -> float:
    product = 1.0
    for factor in range(len(strengths)):
        p, strength = base[row, factor], strengths[factor]
        for level in range(levels[factor], levels[factor + 1]):
            seen, seen_with = max(table[slots[row, 2 * level]], 0), max(table[slots[row, 2 * level + 1]], 0)
            p = (seen_with + strength * p) / (seen + strength)
        product *= p
    return product


@compiled
def _probabilities(slots: Ints, levels: Ints, base: Floats, strengths: Floats, table: Floats) -> Floats:
    p = np.empty(len(slots))
    for row in range(len(slots)):
        p[row] = _probability(slots, levels, base, strengths, table, row)
    return p


@compiled
def _add(slots: Ints, first: int, last: int, shares: Floats, taught: Floats, sign: float, table: Floats) -> None:
    for row in range(first, last):
        if shares[row] * taught[row] > _NEGLIGIBLE:
            for column in range(slots.shape[1]):
                table[slots[row, column]] += sign * shares[row] * taught[row]


@compiled
def _sweep(
    slots: Ints,
    levels: Ints,
    base: Floats,
    strengths: Floats,
    options: Options,
    scale: Floats,
    use: Floats,
    shares: Floats,
    taught: Floats,
    table: Floats,
) -> Floats:
    starts, entry, unlisted, weight = options
    p = np.empty(len(shares))
    for form in range(len(starts) - 1):
        first, last, total = starts[form], starts[form + 1], unlisted[form]
        _add(slots, first, last, shares, taught, -1.0, table)
        for row in range(first, last):
            use[entry[row]] -= weight[form] * shares[row]
        for row in range(first, last):
            p[row] = _probability(slots, levels, base, strengths, table, row)
            shares[row] = max(use[entry[row]], 0) * scale[row] * p[row]
            total += shares[row]
        for row in range(first, last):
            shares[row] /= total
            use[entry[row]] += weight[form] * shares[row]
        _add(slots, first, last, shares, taught, 1.0, table)
    return p
