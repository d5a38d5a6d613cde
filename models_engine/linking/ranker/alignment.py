"""How two spellings differ: at the start, in the middle and at the end.

Letters are matched by longest shared runs, as in `common.alignment`, but for millions of pairs at once and as hashes.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, compiled, mix, spans
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts

_WINDOW = 60
"""Only so many letters are aligned, so that a bit of one integer can stand for each."""
_LETTERS = 4096
"""Code points are taken modulo this, which keeps the letters of any one alphabet apart."""
_START_FOR_POS, _END_FOR_POS = 4, 5
"""Of the numbers that keep the keys of `Differences` apart in one table."""


class Alignment(NamedTuple):
    """Columns with a row for each pair. For dktbw and ktwb: d is the start, w the middle, and w the end."""

    start: Ints
    middle: Ints
    end: Ints
    before_core: Ints
    """The change before the longest shared stretch, with any shared letters there spelled out."""
    after_core: Ints
    core_length: Ints
    matched: Ints
    source_mask: Ints
    """A bit for each matched letter."""
    target_mask: Ints
    dropped_start: Ints
    """Like the next three, half of a change, which may have been seen when the whole has not."""
    added_start: Ints
    dropped_end: Ints
    added_end: Ints


def align(sources: Strings, source: Ints, targets: Strings, target: Ints) -> Alignment:
    return Alignment(*_align(sources.codes, sources.starts, source, targets.codes, targets.starts, target))


def shared_stretches(sources: Strings, targets: Strings) -> Ints:
    """Each stretch that a source shares with its target, as four rows: pair, start in each, and length."""
    room = int((np.minimum(sources.lengths, _WINDOW) * np.minimum(targets.lengths, _WINDOW)).sum())
    found = np.empty((room, 4), np.int32)
    count = _stretches(sources.codes, sources.starts, targets.codes, targets.starts, found)
    return found[:count].T.astype(np.int64)


@dataclass
class Differences:
    """How usual each difference is between spellings of one entry."""

    counts: Counts
    source_costs: Floats
    """For each zone of the word and letter, how surprising it is unmatched: little for the letters of affixes."""
    target_costs: Floats

    @classmethod
    def learn(cls, sources: Strings, source: Ints, targets: Strings, target: Ints, pos: Ints) -> Self:
        alignment = align(sources, source, targets, target)
        return cls(
            Counts.of(np.concatenate(list(cls._keys(alignment, pos).values()))),
            _letter_costs(sources, source, alignment.source_mask),
            _letter_costs(targets, target, alignment.target_mask),
        )

    def describe(
        self, sources: Strings, source: Ints, targets: Strings, target: Ints, pos: Ints
    ) -> tuple[Alignment, dict[str, Floats]]:
        alignment = align(sources, source, targets, target)
        source_length, target_length = sources.lengths[source], targets.lengths[target]
        features = {name: np.log1p(self.counts[key]) / 4 for name, key in self._keys(alignment, pos).items()}
        features |= {
            "similarity": 2 * alignment.matched / np.maximum(source_length + target_length, 1),
            "core": np.minimum(alignment.core_length, 10) / 4,
            "dropped": np.minimum(source_length - alignment.matched, 10) / 4,
            "added": np.minimum(target_length - alignment.matched, 10) / 4,
            "dropped_cost": _cost(sources.codes, sources.starts, source, alignment.source_mask, self.source_costs),
            "added_cost": _cost(targets.codes, targets.starts, target, alignment.target_mask, self.target_costs),
        }
        return alignment, features

    def for_pos(self, start: Ints, end: Ints, pos: Ints) -> tuple[Floats, Floats]:
        """How many forms of a part of speech had each change at the start, and each at the end."""
        return self.counts[mix(start, pos, _START_FOR_POS)], self.counts[mix(end, pos, _END_FOR_POS)]

    @staticmethod
    def _keys(alignment: Alignment, pos: Ints) -> dict[str, Ints]:
        return {
            "start": mix(alignment.start, 1),
            "middle": mix(alignment.middle, 2),
            "end": mix(alignment.end, 3),
            "start_for_pos": mix(alignment.start, pos, _START_FOR_POS),
            "end_for_pos": mix(alignment.end, pos, _END_FOR_POS),
            "script": mix(alignment.start, alignment.middle, alignment.end, 6),
            "after_core": mix(alignment.after_core, 7),
            "dropped_start": mix(alignment.dropped_start, 8),
            "dropped_end": mix(alignment.dropped_end, 9),
            "added_end": mix(alignment.added_end, 10),
        }


def _letter_costs(strings: Strings, rows: Ints, masks: Ints) -> Floats:
    """For each zone and letter: the probability of the letter there, beside its probability anywhere."""
    owner, place = spans(np.zeros(len(rows), np.int64), np.minimum(strings.lengths[rows], _WINDOW))
    letters, mask = strings.codes[strings.starts[rows][owner] + place] % _LETTERS, masks[owner]
    unmatched = mask >> place & 1 == 0
    zone = np.where(mask & (1 << place) - 1 == 0, 0, np.where(mask >> place == 0, 2, 1))
    counts = np.bincount((zone * _LETTERS + letters)[unmatched], minlength=3 * _LETTERS).reshape(3, _LETTERS)
    anywhere = np.bincount(letters, minlength=_LETTERS)
    overall = (counts.sum(axis=0) + 1) / (anywhere + 4)
    costs: Floats = -np.log((counts + overall * 3) / (anywhere + 9)) / 6
    return costs.astype(np.float32)


@compiled
def _cost(codes: Ints, starts: Ints, rows: Ints, masks: Ints, costs: Floats) -> Floats:
    totals = np.zeros(len(rows), np.float32)
    for pair in range(len(rows)):
        start, mask = starts[rows[pair]], masks[pair]
        for place in range(min(starts[rows[pair] + 1] - start, _WINDOW)):
            if not mask >> place & 1:
                zone = 0 if not mask & (1 << place) - 1 else 1 if mask >> place else 2
                totals[pair] = min(totals[pair] + costs[zone, codes[start + place] % _LETTERS], 5)
    return totals


@compiled
def _longest(a: Ints, a_start: int, a_end: int, b: Ints, b_start: int, b_end: int) -> tuple[int, int, int]:
    best_i, best_j, best = a_start, b_start, 0
    for i in range(a_start, a_end):
        for j in range(b_start, b_end):
            if a[i] == b[j]:
                length = 1
                while i + length < a_end and j + length < b_end and a[i + length] == b[j + length]:
                    length += 1
                if length > best:
                    best_i, best_j, best = i, j, length
    return best_i, best_j, best


@compiled
def _change(a: Ints, a_start: int, a_end: int, b: Ints, b_start: int, b_end: int) -> int:
    code = 0
    for i in range(a_start, a_end):
        code = code * 1000003 + a[i]
    for j in range(b_start, b_end):
        code = code * 998244353 - b[j]
    return code


@compiled
def _align(a: Ints, a_starts: Ints, a_rows: Ints, b: Ints, b_starts: Ints, b_rows: Ints) -> Ints:
    """Match the longest shared stretch, then work outwards on both sides in the same way."""
    out = np.zeros((13, len(a_rows)), np.int64)
    for pair in range(len(a_rows)):
        a_start, b_start = a_starts[a_rows[pair]], b_starts[b_rows[pair]]
        a_end = min(a_starts[a_rows[pair] + 1], a_start + _WINDOW)
        b_end = min(b_starts[b_rows[pair] + 1], b_start + _WINDOW)
        i, j, length = _longest(a, a_start, a_end, b, b_start, b_end)
        a_left, b_left, a_right, b_right = i, j, i + length, j + length
        out[3, pair] = _change(a, a_start, a_left, b, b_start, b_left)
        out[4, pair] = _change(a, a_right, a_end, b, b_right, b_end)
        out[5, pair] = length
        while length:
            out[6, pair] += length
            out[7, pair] |= (1 << length) - 1 << i - a_start
            out[8, pair] |= (1 << length) - 1 << j - b_start
            i, j, length = _longest(a, a_start, a_left, b, b_start, b_left)
            if length:
                out[1, pair] = out[1, pair] * 31 + _change(a, i + length, a_left, b, j + length, b_left)
                a_left, b_left = i, j
                continue
            i, j, length = _longest(a, a_right, a_end, b, b_right, b_end)
            if length:
                out[1, pair] = out[1, pair] * 31 + _change(a, a_right, i, b, b_right, j)
                a_right, b_right = i + length, j + length
        out[0, pair] = _change(a, a_start, a_left, b, b_start, b_left)
        out[2, pair] = _change(a, a_right, a_end, b, b_right, b_end)
        out[9, pair], out[10, pair] = (
            _change(a, a_start, a_left, b, b_end, b_end),
            _change(a, a_end, a_end, b, b_start, b_left),
        )
        out[11, pair], out[12, pair] = (
            _change(a, a_right, a_end, b, b_end, b_end),
            _change(a, a_end, a_end, b, b_right, b_end),
        )
    return out


@compiled
def _stretches(a: Ints, a_starts: Ints, b: Ints, b_starts: Ints, found: Ints) -> int:
    count = 0
    for pair in range(len(a_starts) - 1):
        a_start, a_end, b_start, b_end = a_starts[pair], a_starts[pair + 1], b_starts[pair], b_starts[pair + 1]
        for i in range(a_start, min(a_end, a_start + _WINDOW)):
            for j in range(b_start, min(b_end, b_start + _WINDOW)):
                if a[i] == b[j] and (i == a_start or j == b_start or a[i - 1] != b[j - 1]):
                    length = 1
                    while i + length < a_end and j + length < b_end and a[i + length] == b[j + length]:
                        length += 1
                    found[count, 0], found[count, 1] = pair, i - a_start
                    found[count, 2], found[count, 3] = j - b_start, length
                    count += 1
    return count
