"""The many-to-many aligner (Nicolai 2017, section 2.1), trained by expectation-maximisation.

A pair is explained as a prefix, a run of edits that use up the source, and a suffix. As in the thesis, all copies
share one parameter, and the two affixes belong to the tag and have a length limit of their own. Two departures:
an affix is priced letter by letter, so that a tag seen once still aligns like the others; and a long edit pays once
for each letter, which stops EM from swallowing whole words.
"""

from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np
from numba import njit

from models_engine.transduction.arrays import Floats, Ints, Longs, pack

_TABLE_MASK = (1 << 18) - 1
_COPY_SLOT, _EDIT_TOTAL_SLOT = 0, 1
_COPIED = -1
# NumPy integers, as Numba compiles a function anew for each plain literal that it is called with.
_START, _PREFIX, _SUFFIX = cast("tuple[int, int, int]", (np.int64(0), np.int64(0), np.int64(1)))
_ITERATIONS = 5
_SAMPLE = 3000
"""Pairs that EM sees. The parameters are few, and more pairs change no alignment that matters."""


class Limits(NamedTuple):
    """The most letters on each side of an edit, and in an affix."""

    source: int
    target: int
    affix: int


class Alignment(NamedTuple):
    prefix: str
    edits: tuple[tuple[str, str], ...]
    suffix: str


def align(pairs: Sequence[tuple[str, str]], tags: Sequence[str], limits: Limits) -> list[Alignment | None]:
    """The likeliest alignment of each pair, or None where the limits allow none."""
    sources, source_starts = pack([source for source, _ in pairs])
    targets, target_starts = pack([target for _, target in pairs])
    numbers = {tag: number for number, tag in enumerate(dict.fromkeys(tags), 1)}
    tag_numbers = np.array([numbers[tag] for tag in tags], np.int64)
    data = (sources, source_starts, targets, target_starts, tag_numbers, np.array(limits, np.int64))
    everything = np.arange(len(pairs))
    sample = np.random.default_rng(0).permutation(everything)[:_SAMPLE]
    counts = np.zeros(_TABLE_MASK + 1)
    cuts = np.full(len(sources), -1, np.int32)
    prefixes = np.full(len(pairs), -1, np.int32)
    for _ in range(_ITERATIONS):
        counts = _sweep(*data, sample, counts, False, cuts, prefixes)
    _sweep(*data, everything, counts, True, cuts, prefixes)
    ends, starts = cuts.tolist(), source_starts.tolist()
    return [
        _read_alignment(source, target, prefix, ends[start : start + len(source)]) if prefix >= 0 else None
        for (source, target), prefix, start in zip(pairs, prefixes.tolist(), starts, strict=False)
    ]


def _read_alignment(source: str, target: str, prefix: int, ends: list[int]) -> Alignment:
    edits, read, written = [], 0, prefix
    for position, end in enumerate(ends, 1):
        if end >= 0:
            edits.append((source[read:position], target[written:end]))
            read, written = position, end
    return Alignment(target[:prefix], tuple(edits), target[written:])


@njit(cache=True, nogil=True)
def _mix(key: int, value: int) -> int:
    key = (key ^ value) * 0x2545F4914F6CDD1D
    return key ^ (key >> 29)


@njit(cache=True, nogil=True)
def _slot(key: int) -> int:
    return max(key & _TABLE_MASK, _EDIT_TOTAL_SLOT + 1)


@njit(cache=True, nogil=True)
def _affix(
    target: Ints, start: int, end: int, side: int, tag: int, counts: Floats, found: Floats, share: float
) -> float:
    """The probability of an affix under letter bigrams of its tag, backed off to all tags. Adds `share` to `found`."""
    probability, previous = 1.0, 0
    for position in range(start, end + 1):
        letter = target[position] if position < end else 0
        history = _mix(side + 7, previous)
        own_history = _mix(history, -tag)
        event, own_event = _slot(_mix(history, letter + 1)), _slot(_mix(own_history, letter + 1))
        shared = (counts[event] + 0.15) / (counts[_slot(history)] + 1)
        probability *= min(1.0, (counts[own_event] + 4 * shared) / (counts[_slot(own_history)] + 4))
        if share > 0:
            for slot in (event, own_event, _slot(history), _slot(own_history)):
                found[slot] += share
        previous = letter
    return probability


@njit(cache=True, nogil=True)
def _edit(source: Ints, i: int, read: int, target: Ints, j: int, written: int, counts: Floats) -> tuple[int, float]:
    """The parameter and the weight of one edit; weight 0 if it only wraps a copy in a longer phrase."""
    total = counts[_EDIT_TOTAL_SLOT]
    if read == 1 and written == 1 and source[i] == target[j]:
        return _COPY_SLOT, (counts[_COPY_SLOT] + 0.8) / (total + 1)
    key, new_letters = read, 0
    for position in range(j, j + written):
        copied = target[position] == source[i]
        if read > 1 and (copied or target[position] == source[i + read - 1]):
            return _COPY_SLOT, 0.0
        key = _mix(key, _COPIED if copied else target[position])
        new_letters += not copied
    if new_letters == written:
        for position in range(i, i + read):
            key = _mix(key, -2 - source[position])
    slot = _slot(key)
    first_guess = 0.05 if written == 0 else 0.01 if written == 1 else 0.004
    probability = min(1.0, (counts[slot] + first_guess) / (total + 1))
    weight = probability
    for _ in range(1, max(read, new_letters)):
        weight *= max(probability, 0.02)
    return slot, weight


@njit(cache=True, nogil=True)
def _sweep(
    sources: Ints,
    source_starts: Longs,
    targets: Ints,
    target_starts: Longs,
    tags: Longs,
    limits: Longs,
    chosen: Longs,
    counts: Floats,
    viterbi: bool,
    cuts: Ints,
    prefixes: Ints,
) -> Floats:
    """Forward-backward over the chosen pairs, giving new counts; or, with `viterbi`, fill `cuts` and `prefixes`."""
    found = np.zeros(len(counts))
    for pair in chosen:
        source = sources[source_starts[pair] : source_starts[pair + 1]]
        target = targets[target_starts[pair] : target_starts[pair + 1]]
        n, width, tag = len(source), len(target) + 1, tags[pair]
        forward, backward = np.zeros((n + 1) * width), np.zeros((n + 1) * width)
        came_from = np.zeros((n + 1) * width, np.int64)
        for j in range(min(width, limits[2] + 1)):
            forward[j] = _affix(target, _START, j, _PREFIX, tag, counts, found, 0.0)
        for i in range(n):
            # A cell this far behind the best of its row is on no likely path.
            floor = 0.0
            for j in range(width):
                floor = max(floor, forward[i * width + j] * 1e-11)
            for j in range(width):
                cell = i * width + j
                if forward[cell] <= floor:
                    forward[cell] = 0.0
                    continue
                for read in range(1, min(limits[0], n - i) + 1):
                    for written in range(min(limits[1] + 1, width - j)):
                        mass = forward[cell] * _edit(source, i, read, target, j, written, counts)[1]
                        after = cell + read * width + written
                        if not viterbi:
                            forward[after] += mass
                        elif mass > forward[after] * (1 + 1e-9):
                            forward[after], came_from[after] = mass, cell
        total, best, last = 0.0, 0.0, 0
        for j in range(max(0, width - 1 - limits[2]), width):
            cell = n * width + j
            backward[cell] = _affix(target, j, width - 1, _SUFFIX, tag, counts, found, 0.0)
            total += forward[cell] * backward[cell]
            if forward[cell] * backward[cell] > best:
                best, last = forward[cell] * backward[cell], cell
        if total < 1e-300:
            continue
        if viterbi:
            while last >= width:
                cuts[source_starts[pair] + last // width - 1] = last % width
                last = came_from[last]
            prefixes[pair] = last
            continue
        for cell in range(n * width - 1, -1, -1):
            if forward[cell] == 0:
                continue
            i, j = cell // width, cell % width
            for read in range(1, min(limits[0], n - i) + 1):
                for written in range(min(limits[1] + 1, width - j)):
                    slot, weight = _edit(source, i, read, target, j, written, counts)
                    mass = weight * backward[cell + read * width + written]
                    backward[cell] += mass
                    found[slot] += forward[cell] * mass / total
                    found[_EDIT_TOTAL_SLOT] += forward[cell] * mass / total
        for j in range(width):
            share = forward[j] * backward[j] / total
            if share > 1e-4:
                _affix(target, _START, j, _PREFIX, tag, counts, found, share)
            share = forward[n * width + j] * backward[n * width + j] / total
            if share > 1e-4:
                _affix(target, j, width - 1, _SUFFIX, tag, counts, found, share)
    return found
