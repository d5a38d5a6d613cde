"""How well annotators agree on nominal labels: observed agreement, Cohen's kappa and Krippendorff's alpha.

The data are units (words), each with one label from every annotator, in a fixed order, and None where one gave none.
A figure is None where it is undefined: with nothing to compare, or with a single label in all the data.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from statistics import fmean

Unit = Sequence[Hashable | None]


def observed_agreement(units: Iterable[Unit]) -> float | None:
    """The share of a unit's pairs of labels that agree, averaged over the units with at least two."""
    shares = [_agreeing_pairs(labels) / _pairs(labels.total()) for labels in _comparable(units)]
    return fmean(shares) if shares else None


def cohens_kappa(units: Iterable[Unit]) -> float | None:
    """For two annotators, over the units that both labelled. Chance follows each one's own use of the labels."""
    pairs = [(first, second) for first, second in units if first is not None and second is not None]
    firsts, seconds = Counter(first for first, _ in pairs), Counter(second for _, second in pairs)
    # Both are scaled by the square of the number of units, so that the test for 0/0 is exact.
    whole = len(pairs) ** 2
    observed = len(pairs) * sum(first == second for first, second in pairs)
    by_chance = sum(count * seconds[label] for label, count in firsts.items())
    return (observed - by_chance) / (whole - by_chance) if by_chance < whole else None


def krippendorffs_alpha(units: Iterable[Unit]) -> float | None:
    """For any number of annotators, with gaps. Chance follows the labels of all of them, pooled."""
    pooled: Counter[Hashable] = Counter()
    observed = 0.0
    for labels in _comparable(units):
        pooled.update(labels)
        observed += _disagreeing_pairs(labels) / (labels.total() - 1)
    by_chance = _disagreeing_pairs(pooled)
    return 1 - (pooled.total() - 1) * observed / by_chance if by_chance else None


def _comparable(units: Iterable[Unit]) -> list[Counter[Hashable]]:
    counts = (Counter(label for label in unit if label is not None) for unit in units)
    return [labels for labels in counts if labels.total() > 1]


def _pairs(count: int) -> int:
    return count * (count - 1)


def _agreeing_pairs(labels: Counter[Hashable]) -> int:
    return sum(map(_pairs, labels.values()))


def _disagreeing_pairs(labels: Counter[Hashable]) -> int:
    return _pairs(labels.total()) - _agreeing_pairs(labels)
