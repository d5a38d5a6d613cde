"""Array idioms: hashing, and rows in groups."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Ints = NDArray[Any]
Floats = NDArray[Any]
Flags = NDArray[np.bool_]
_Function = TypeVar("_Function", bound=Callable[..., Any])

_ROWS_IN_CACHE = 2048
_GOLDEN_RATIO = np.int64(-7046029254386353131)
"""As a signed fraction of 2⁶⁴: the usual multiplier for hashing."""


def compiled(function: _Function) -> _Function:
    """Compile on first use and cache on disk.

    Numba notices a change only in a function's own file, so compiled functions never call across files.
    """
    options: dict[str, Any] = {"cache": True, "nogil": True, "error_model": "numpy"}
    return cast(_Function, numba.njit(fastmath={"reassoc", "contract", "arcp"}, **options)(function))


def mix(first: Ints, *others: Ints | int) -> Ints:
    """One 64-bit hash for each row of the given columns."""
    mixed = first.astype(np.int64)
    for other in others:
        mixed *= _GOLDEN_RATIO
        mixed ^= mixed >> 29
        mixed += other
    return mixed


def spans(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Every position in the given spans, and before it the number of its span."""
    owner = np.repeat(np.arange(len(starts)), lengths)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(lengths) + lengths)[owner]


def bounds(group: Ints, groups: int) -> Ints:
    """Where each group starts in the sorted `group`, and where the last ends."""
    return np.concatenate([[0], np.cumsum(np.bincount(group, minlength=groups))])


def ranks(group: Ints, score: Floats) -> Ints:
    """Each row's place in its group, from 0 for the highest score. The earlier row wins a tie."""
    return _ranks(group.astype(np.int64, copy=False), score.astype(np.float64), bounds(group, 0))


@compiled
def _ranks(group: Ints, score: Floats, starts: Ints) -> Ints:
    order, filled = np.empty(len(group), np.int64), starts.copy()
    for row in range(len(group)):
        order[filled[group[row]]] = row
        filled[group[row]] += 1
    places = np.empty(len(group), np.int64)
    for number in range(len(starts) - 1):
        start, end, gap = starts[number], starts[number + 1], 1
        while gap < (end - start) // 9:
            gap = 3 * gap + 1
        # Shell sort: most groups are tiny, and a few are huge.
        while gap:
            for at in range(start + gap, end):
                row = order[at]
                while at - gap >= start and (score[order[at - gap]], row) < (score[row], order[at - gap]):
                    order[at] = order[at - gap]
                    at -= gap
                order[at] = row
            gap //= 3
        for at in range(start, end):
            places[order[at]] = at - start
    return places


def group_max(values: Floats, starts: Ints) -> Floats:
    """The highest value of each row's group. `starts` are the `bounds` of groups that are never empty."""
    return np.repeat(np.maximum.reduceat(values, starts[:-1]), np.diff(starts), axis=0)


def group_sum(values: Floats, starts: Ints) -> Floats:
    return np.repeat(np.add.reduceat(values, starts[:-1]), np.diff(starts), axis=0)


def log_softmax(scores: Floats, starts: Ints) -> Floats:
    shifted = scores - group_max(scores, starts)
    logs: Floats = shifted - np.log(group_sum(np.exp(shifted), starts))
    return logs


def first_best(scores: Floats, starts: Ints) -> Ints:
    """The row with the highest score in each group."""
    rows = np.flatnonzero(scores == group_max(scores, starts))
    return rows[np.searchsorted(rows, starts[:-1])]


def distinct(keys: Ints) -> tuple[Ints, Ints]:
    """The first row with each key, in order of key, and each row's place among those."""
    _, first, place = np.unique(keys, return_index=True, return_inverse=True)
    return first, place


def columns(values: list[Any], dtype: type = np.float32) -> NDArray[Any]:
    """A row-major matrix of the given columns."""
    matrix: NDArray[Any] = np.empty((len(values[0]), len(values)), dtype)
    for start in range(0, len(matrix), _ROWS_IN_CACHE):
        block = matrix[start : start + _ROWS_IN_CACHE]
        for number, column in enumerate(values):
            block[:, number] = column[start : start + _ROWS_IN_CACHE]
    return matrix
