"""Pairs of words that differ only in their ends, and how well each such alternation predicts one word."""

from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from models_engine.discovery.paradigms.seed import Seed
from models_engine.discovery.paradigms.spelling import shared_start

SHORTEST_STEM = 2
LONGEST_ENDING = 8
_MOST_ENDINGS = 80  # A start with more continuations than this is a syllable, not a stem.
_SURE_STEM = 5  # Shorter starts are often shared by chance.
_ENDING_LETTER = 0.8
"""Each letter of an ending scales its evidence by this."""
_SMOOTHING = 10
"""Pseudo-counts that draw a rare alternation towards the more general estimate."""
_CONTEXT_SMOOTHING = 5

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]


def cuts_of(word: str) -> range:
    return range(max(SHORTEST_STEM, len(word) - LONGEST_ENDING), len(word) + 1)


class Alternations:
    """One row for each pair: `first` and `second` number the words, and `kind` their two endings (ka, ce)."""

    def __init__(self, words: Sequence[str], seed: Seed) -> None:
        seeded = {ends for word in seed.words for pair in combinations(word.forms, 2) if (ends := _endings(*pair))}
        ending_counts = Counter(word[cut:] for word in words for cut in cuts_of(word))
        wanted = {ending for ending, count in ending_counts.items() if count > 1}.union(*seeded)
        self._endings = sorted(wanted)
        numbers = {ending: number for number, ending in enumerate(self._endings)}
        word, stem, ending, stem_length, last_letter = _split_words(words, numbers)
        first_letter = np.array([ord(text[0]) if text else -1 for text in self._endings], np.int32)[ending]
        left, right = _rows_sharing_a_stem(stem, first_letter)

        size = np.int64(len(numbers))
        keys = ending[left] * size + ending[right]
        seed_keys = [numbers[one] * size + numbers[other] for one, other in seeded]
        # An alternation that is seen once is no evidence of anything.
        _, kind, counts = np.unique(keys, return_inverse=True, return_counts=True)
        kept = (counts[kind] > 1) | np.isin(keys, seed_keys)
        left, right, keys = left[kept], right[kept], keys[kept]

        self.first, self.second = word[left], word[right]
        self._kinds, kind = np.unique(keys, return_inverse=True)
        self.kind: Indices = kind.astype(np.int32)
        self.seeded = np.isin(keys, seed_keys)
        self._kind_in_context = _renumbered(self.kind, last_letter[left])
        self._rivals = [
            (np.bincount(endings)[endings[left]] - 1.0, np.bincount(endings)[endings[right]] - 1.0)
            for endings in (ending, _renumbered(ending, last_letter))
        ]
        lengths = np.array([len(text) for text in self._endings], np.int32)[ending]
        self.stem_evidence = np.minimum(1.0, (stem_length[left] - 1) / (_SURE_STEM - 1))
        self._brevity = _ENDING_LETTER ** np.maximum(lengths[left], lengths[right])

    def association(self) -> Floats:
        """How often the two endings go together, in general and after this letter, against how often each occurs."""
        by_rarer = by_both = np.zeros(len(self.kind))
        product = np.ones(len(self.kind))
        kinds = [self.kind, self._kind_in_context]
        for kind, (one, other) in zip(kinds, self._rivals, strict=True):
            together = np.bincount(kind)[kind] - 1.0
            by_rarer = (together + _SMOOTHING * by_rarer) / (np.minimum(one, other) + _SMOOTHING)
            by_both = (together + _SMOOTHING * by_both) / np.sqrt((one + _SMOOTHING) * (other + _SMOOTHING))
            product *= by_rarer * by_both
        return np.asarray(product**0.25 * self.stem_evidence * self._brevity)

    def reliability(self, group_of: Indices) -> Floats:
        """Of the other pairs with this alternation, the share that these groups keep together."""
        joined = (group_of[self.first] == group_of[self.second]).astype(float)
        kind, in_context = self.kind, self._kind_in_context
        general = (np.bincount(kind, joined)[kind] - joined + self.seeded) / np.bincount(kind)[kind].clip(
            2 * self.seeded
        )
        others = np.bincount(in_context, joined)[in_context] - joined
        return np.asarray(
            (others + _CONTEXT_SMOOTHING * general) / (np.bincount(in_context)[in_context] - 1 + _CONTEXT_SMOOTHING)
        )

    def reliable_kinds(self, group_of: Indices, least: float) -> dict[str, dict[str, float]]:
        """For each ending, those that alternate with it inside groups at least this share of the time."""
        shares = np.bincount(self.kind, group_of[self.first] == group_of[self.second]) / (np.bincount(self.kind) + 1)
        table: dict[str, dict[str, float]] = {}
        for kind in np.flatnonzero(shares >= least):
            one, other = (self._endings[number] for number in divmod(int(self._kinds[kind]), len(self._endings)))
            table.setdefault(one, {})[other] = table.setdefault(other, {})[one] = round(float(shares[kind]), 3)
        return table


def _endings(one: str, other: str) -> tuple[str, str] | None:
    shared = len(shared_start(one, other))
    return (one[shared:], other[shared:]) if shared else None


def _split_words(words: Iterable[str], endings: dict[str, int]) -> Indices:
    """Rows of word, stem, ending, stem length and the stem's last letter, sorted by stem and then by ending."""
    stems: dict[str, int] = {}
    values = array("i")
    for number, word in enumerate(words):
        for cut in cuts_of(word):
            if (ending := endings.get(word[cut:])) is not None:
                values.extend((number, stems.setdefault(word[:cut], len(stems)), ending, cut, ord(word[cut - 1])))
    rows = np.array(values, np.int32).reshape(-1, 5)
    return rows[np.lexsort((rows[:, 2], rows[:, 1]))].T


def _rows_sharing_a_stem(stem: Indices, first_letter: Indices) -> tuple[Indices, Indices]:
    """Each pair of words once, at the longest start that they share."""
    rows = np.flatnonzero(np.bincount(stem)[stem] <= _MOST_ENDINGS).astype(np.int32)
    lefts, rights = [], []
    for distance in range(1, _MOST_ENDINGS):
        rows = rows[rows + distance < len(stem)]
        rows = rows[stem[rows] == stem[rows + distance]]
        lefts.append(rows[first_letter[rows] != first_letter[rows + distance]])
        rights.append(lefts[-1] + distance)
    return np.concatenate(lefts), np.concatenate(rights)


def _renumbered(numbers: NDArray[np.integer], letters: Indices) -> Indices:
    """One number for each combination."""
    return np.unique(numbers.astype(np.int64) << 21 | letters, return_inverse=True)[1].astype(np.int32)
