"""Align two forms of a word by their longest shared runs of letters."""

from functools import lru_cache
from typing import NamedTuple


class Run(NamedTuple):
    """Letters that both words have: where they start in each, and how many they are."""

    source: int
    target: int
    length: int


@lru_cache(maxsize=1 << 16)
def shared_runs(source: str, target: str) -> tuple[Run, ...]:
    """The longest shared run and, recursively, those on each side of it: geben, gibt → g, b."""
    start, length = _longest_shared_run(source, target)
    if not length:
        return ()
    position = target.find(source[start : start + length])
    source_end, target_end = start + length, position + length
    after = shared_runs(source[source_end:], target[target_end:])
    return (
        *shared_runs(source[:start], target[:position]),
        Run(start, position, length),
        *(Run(run.source + source_end, run.target + target_end, run.length) for run in after),
    )


def _longest_shared_run(source: str, target: str) -> tuple[int, int]:
    best_start = best_length = start = 0
    while start + best_length < len(source):
        if source[start : start + best_length + 1] in target:
            best_start, best_length = start, best_length + 1
        else:
            start += 1
    return best_start, best_length


def matched_positions(source: str, target: str) -> list[tuple[int, int]]:
    return [(run.source + i, run.target + i) for run in shared_runs(source, target) for i in range(run.length)]
