"""Group words by the affinity of their endings, then learn from the groups which alternations to trust, and repeat.

ParaMor commits to sets of suffixes before it groups a word. Here every pair of words that share a start has a say,
and a group forms where its pairs agree on average. A stem change needs no rule: matka and matce alternate in ka, ce.
"""

import numpy as np

from models_engine.discovery.paradigms.alternations import Alternations, Floats, Indices

LEAST_RELIABILITY = 0.35
"""Groups are joined down to this mean reliability of the alternations between them."""
_LEAST_ASSOCIATION = 0.035
"""The same for the first round, which has only the association of endings to go by."""
_ROUNDS = 2
_NEGLIGIBLE = 0.1  # As a share of the threshold.
_SEEDED_ASSOCIATION = 0.05


def group_words(alternations: Alternations, word_count: int) -> Indices:
    """A group number for each word."""
    affinity = alternations.association()
    if alternations.seeded.any():
        # The more of the evidence the seed covers, the more its silence counts against an alternation.
        coverage = affinity[alternations.seeded].sum() / (affinity.sum() or 1.0)
        seeded = affinity + _SEEDED_ASSOCIATION * alternations.stem_evidence
        affinity = np.where(alternations.seeded, seeded, (1 - coverage) * affinity)
    group_of = _average_link(alternations, word_count, affinity, _LEAST_ASSOCIATION)
    for _ in range(_ROUNDS):
        group_of = _average_link(alternations, word_count, alternations.reliability(group_of), LEAST_RELIABILITY)
    return group_of


def _average_link(pairs: Alternations, word_count: int, affinity: Floats, threshold: float) -> Indices:
    """Join the two groups with the highest mean affinity between their words, while it is above the threshold.

    Joining never raises a mean above the better of its two parts. So all groups that are each other's best can be
    joined at once, and a group with no mean above the threshold is finished.
    """
    rows = affinity > _NEGLIGIBLE * threshold
    one, other, total = pairs.first[rows], pairs.second[rows], affinity[rows]
    group_of = np.arange(word_count, dtype=np.int32)
    while len(total):
        sizes = np.bincount(group_of, minlength=word_count)
        mean = total / (sizes[one] * sizes[other])
        good = np.flatnonzero(mean > threshold)
        good = good[np.argsort(-mean[good], kind="stable")]
        rank, best = np.arange(len(good)), np.full(word_count, len(good))
        np.minimum.at(best, one[good], rank)
        np.minimum.at(best, other[good], rank)
        mutual = good[(best[one[good]] == rank) & (best[other[good]] == rank)]
        joined = np.arange(word_count, dtype=np.int32)
        joined[other[mutual]] = one[mutual]
        group_of = joined[group_of]

        unfinished = (best[one] < len(good)) & (best[other] < len(good)) & (joined[one] != joined[other])
        one, other = joined[one[unfinished]], joined[other[unfinished]]
        keys = np.minimum(one, other).astype(np.int64) << 32 | np.maximum(one, other)
        _, first_rows, edge = np.unique(keys, return_index=True, return_inverse=True)
        one, other, total = one[first_rows], other[first_rows], np.bincount(edge, total[unfinished]).astype(float)
    return group_of
