"""The change from one form to another, in two halves that are learned and applied apart."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from models_engine.common.alignment import shared_runs


class Edit(NamedTuple):
    """A change to the end of a word. Changes to the start are written for the reversed word."""

    old: str
    new: str
    inner: tuple[tuple[int, str, str], ...] = ()
    """Changes further in, from the end: letters to pass first (-1: up to the next `old`), old, new."""

    def apply(self, word: str) -> tuple[int, str] | None:
        """How many letters stay untouched and what follows them, or None if the change does not fit."""
        if not word.endswith(self.old):
            return None
        kept, changed = len(word) - len(self.old), self.new
        for distance, old, new in self.inner:
            start = word.rfind(old, 0, max(kept - 1, 0)) if distance < 0 else kept - distance - len(old)
            if start < 0 or not word.startswith(old, start):
                return None
            kept, changed = start, new + word[start + len(old) : kept] + changed
        return kept, changed


@lru_cache(maxsize=1 << 17)
def edits_between(source: str, target: str) -> tuple[Edit, Edit]:
    """The changes at the start and at the end: sprechen → gesprochen adds ge, and turns the inner e to o."""
    runs = shared_runs(source, target)
    if not runs:
        return Edit("", ""), Edit(source, target)
    source_ends = [run.source + run.length for run in runs]
    gaps = [
        (left.source + left.length, right.source, target[left.target + left.length : right.target])
        for left, right in pairwise(runs)
    ]
    # An insertion has no letter to be found by, so it is counted from the nearer end of the stem.
    middle = (runs[0].source + source_ends[-1]) / 2
    early = max((i + 1 for i, (start, end, _) in enumerate(gaps) if start == end < middle), default=0)
    size = len(source)
    mirrored = [(size - end, size - start, new[::-1]) for start, end, new in gaps[:early]]
    return (
        _edit(source[::-1], size - runs[0].source, target[: runs[0].target][::-1], mirrored),
        _edit(source, source_ends[-1], target[runs[-1].target + runs[-1].length :], reversed(gaps[early:])),
    )


def by_analogy(source: str, target: str, word: str) -> str | None:
    """What `word` becomes by the change from `source` to `target`, or None if that change does not fit it."""
    at_start, at_end = edits_between(source, target)
    start, end = at_start.apply(word[::-1]), at_end.apply(word)
    if start is None or end is None or len(word) - start[0] > end[0]:
        return None
    return start[1][::-1] + word[len(word) - start[0] : end[0]] + end[1]


def _edit(word: str, kept: int, ending: str, gaps: Iterable[tuple[int, int, str]]) -> Edit:
    old_ending, inner = word[kept:], []
    for start, end, new in gaps:
        old = word[start:end]
        findable = old and word.rfind(old, 0, kept - 1) == start
        inner.append((-1 if findable else kept - end, old, new))
        kept = start
    return Edit(old_ending, ending, tuple(inner))
