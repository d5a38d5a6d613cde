"""Find the places in a sentence where the lemmas of an expression meet."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

USUAL_GAP = 3
"""Other words that may stand within an expression, unless one of its occurrences has more."""

_MOST_TRIALS = 2000
"""A sentence that repeats an expression's words many times has too many ways to choose among them."""


class Word(NamedTuple):
    """A word of a text or of an expression. Two are alike if they share an entry or are spelled alike."""

    key: str
    entries: frozenset[int]

    def is_like(self, other: "Word") -> bool:
        return self.key == other.key or not self.entries.isdisjoint(other.entries)


class Pattern(NamedTuple):
    entry: int
    words: tuple[Word, ...]
    gap: int = USUAL_GAP


def occurrences(pattern: Pattern, sentence: Sequence[Word]) -> list[tuple[int, ...]]:
    """The places of the words of each occurrence, in any order. No two share a word, and the closest come first."""
    places = [[at for at, word in enumerate(sentence) if word.is_like(wanted)] for wanted in pattern.words]
    if not all(places):
        return []
    trials = zip(range(_MOST_TRIALS), _choices(places, len(places) + pattern.gap, ()), strict=False)
    found, used = [], set[int]()
    for _, choice in sorted(trials, key=lambda trial: (_span(trial[1]), list(trial[1]) != sorted(trial[1]), trial[0])):
        if used.isdisjoint(choice):
            used.update(choice)
            found.append(tuple(sorted(choice)))
    return found


def _choices(places: Sequence[Sequence[int]], widest: int, chosen: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    if len(chosen) == len(places):
        yield chosen
        return
    # Like words are taken from left to right, so that their orders are not all tried.
    after = max((at for at, own in zip(chosen, places, strict=False) if own == places[len(chosen)]), default=-1)
    for at in places[len(chosen)]:
        if at > after and at not in chosen and _span((*chosen, at)) <= widest:
            yield from _choices(places, widest, (*chosen, at))


def _span(choice: Sequence[int]) -> int:
    return max(choice) - min(choice) + 1
