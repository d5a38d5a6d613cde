"""Independent pieces of work on several cores. NumPy and the compiled loops let go of the interpreter's lock."""

import functools
import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_MOST_THREADS = 4
"""Each holds the arrays of a fold, so more would cost memory."""


class cached_property(functools.cached_property[_Result]):
    """Without the lock of Python 3.11's, which all instances share, so that threads would take turns."""

    def __init__(self, function: Callable[[Any], _Result]) -> None:
        super().__init__(function)
        vars(self)["lock"] = nullcontext()


def side_by_side(work: Callable[[_Item], _Result], items: Iterable[_Item]) -> list[_Result]:
    """The results in order, the same with any number of threads. OMP_NUM_THREADS limits those."""
    items = list(items)
    threads = min(_allowed_threads(), len(items))
    if threads < 2:
        return [work(item) for item in items]
    pool = ThreadPoolExecutor(threads)
    try:
        return list(pool.map(work, items))
    finally:
        pool.shutdown(cancel_futures=True)


def both(here: Callable[[], _Item], beside: Callable[[], _Result]) -> tuple[_Item, _Result]:
    """The first runs in the calling thread, as a limit on OpenMP holds only there."""
    if _allowed_threads() < 2:
        return here(), beside()
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(beside)
        return here(), other.result()


def _allowed_threads() -> int:
    allowed = os.environ.get("OMP_NUM_THREADS", "")
    return min(int(allowed) if allowed.isdecimal() else os.cpu_count() or 1, _MOST_THREADS)
