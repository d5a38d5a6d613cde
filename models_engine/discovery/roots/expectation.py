"""Roots and patterns by expectation-maximisation, with each word's own share left out of the counts.

A word is a root and a pattern drawn apart. A root that no other word has is as likely as its letters are in their
places, so the letters that make up affixes come to be poor radicals. A pattern that no other word has is as likely
as its prefix, core and suffix are, and a new one of those as likely as its letters.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from models_engine.discovery.roots.analyses import Analyses, Floats, Indices, numbered

Counts = dict[str, dict[str, float]]

_ROUNDS = 12
_NEW_ROOT = 0.5
"""The weight of the backoff for an unseen root; the next is that for an unseen pattern."""
_NEW_PATTERN = 0.15
_NEW_PART = 10.0
"""Pseudo-counts for a part that is known only by its letters."""
_FEW_ROOTS = 1000
"""Added to the count of roots, so that a short list leans on the backoff."""
_KNOWN_WEIGHT = 20.0
"""A root that a scholar gave counts as so many words."""
_SMALLEST_KEPT_COUNT = 0.01

_ROOT_PARTS: dict[str, Callable[[str], str]] = {
    "root": lambda root: root,
    "size": lambda root: str(len(root)),
    "first": lambda root: root[0],
    "middle": lambda root: root[1:-1][:1],
    "last": lambda root: root[-1],
}


class _Part(NamedTuple):
    """One way to classify the analyses: by root, by first radical, by prefix and so on."""

    of_row: Indices
    size: int
    name: Callable[[int], str]
    spelling: Floats
    """For each value, the probability of its letters. Whole patterns need none."""


class _Model:
    def __init__(self, analyses: Analyses, letters: Mapping[str, float]) -> None:
        total = sum(letters.values()) + 1

        def spelled(texts: Iterable[str]) -> Floats:
            return np.array([math.prod(letters.get(letter, 1) / total for letter in text) for text in texts], float)

        def pattern_name(number: int) -> str:
            pattern = analyses.pattern_at(number)
            return f"{pattern} {pattern.core.recipe}"

        self._root = analyses.root
        self._has_middle = np.array([len(root) > 2 for root in analyses.roots])
        self._further_radicals = spelled(root[2:-1] for root in analyses.roots)
        self.parts = {"pattern": _Part(analyses.pattern, len(analyses.core), pattern_name, np.zeros(0))}
        for name, of_root in _ROOT_PARTS.items():
            numbers: dict[str, int] = {}
            of_row = numbered(map(of_root, analyses.roots), numbers)[analyses.root]
            self.parts[name] = _Part(of_row, len(numbers), list(numbers).__getitem__, spelled(numbers))
        affixes, cores = spelled(analyses.affixes), spelled("".join(core.infixes) for core in analyses.cores)
        for name, of_pattern in (("prefix", analyses.prefix), ("suffix", analyses.suffix)):
            self.parts[name] = _Part(of_pattern[analyses.pattern], len(affixes), analyses.affixes.__getitem__, affixes)
        core_names = [f"{core.infixes} {core.recipe}" for core in analyses.cores]
        self.parts["core"] = _Part(analyses.core[analyses.pattern], len(cores), core_names.__getitem__, cores)

    def likelihood(self, count: Callable[[str], Floats], total: float) -> Floats:
        """`count` gives, for the name of a part, how often each analysis's value of it was seen."""

        def share(name: str) -> Floats:
            part = self.parts[name]
            return (count(name) + _NEW_PART * part.spelling[part.of_row]) / (total + _NEW_PART)

        new_root = share("first") * share("last") * self._further_radicals[self._root]
        new_root *= np.where(self._has_middle[self._root], share("middle"), 1.0)
        # The pattern has settled the root's size, so a root competes only with those of its own.
        roots = count("root") / (count("size") + _FEW_ROOTS) + _NEW_ROOT * new_root
        new_pattern = share("prefix") * share("core") * share("suffix")
        return np.asarray(roots * (count("pattern") / (total + 1) + _NEW_PATTERN * new_pattern))


def learn(analyses: Analyses, known: Mapping[str, str]) -> tuple[Counts, Floats]:
    """The expected counts of all parts, and the probability of each analysis."""
    letters = Counter("".join(analyses.words))
    model, allowed = _Model(analyses, letters), analyses.agreeing_with(known)
    weight = np.array([_KNOWN_WEIGHT if word in known else 1.0 for word in analyses.words])
    # A word may have one root in several ways; all of them are its own share.
    same_root = np.unique(analyses.word.astype(np.int64) << 32 | analyses.root, return_inverse=True)[1]
    unexplained = _unexplained_roots(analyses, known, allowed)

    def among_other_words(shares: Floats, name: str) -> Floats:
        rows = model.parts[name].of_row
        counts = np.bincount(rows, shares) + (unexplained if name == "root" else 0.0)
        own = np.bincount(same_root, shares)[same_root] if name == "root" else shares
        return np.maximum(counts[rows] - own, 0.0)

    probabilities = analyses.normalised(allowed.astype(float))
    for _ in range(_ROUNDS):
        shares = probabilities * weight[analyses.word]
        probabilities = analyses.normalised(
            model.likelihood(partial(among_other_words, shares), shares.sum()) * allowed
        )
    counts = {name: _kept(part, probabilities * weight[analyses.word]) for name, part in model.parts.items()}
    for root in known.values():
        counts["root"].setdefault(root, _KNOWN_WEIGHT)
    return counts | {"letter": dict(letters)}, probabilities


def score(analyses: Analyses, counts: Counts) -> Floats:
    """The likelihood of each analysis, for words that were not learned from."""
    model = _Model(analyses, counts["letter"])

    def count(name: str) -> Floats:
        part = model.parts[name]
        return np.array([counts[name].get(part.name(value), 0.0) for value in range(part.size)], float)[part.of_row]

    return model.likelihood(count, sum(counts["size"].values()))


def _unexplained_roots(analyses: Analyses, known: Mapping[str, str], allowed: np.ndarray) -> Floats:
    """A dictionary's root is evidence even where no analysis of its own headword reaches it."""
    explained = {analyses.words[word] for word in np.unique(analyses.word[allowed])}
    roots = {root for word, root in known.items() if word not in explained}
    return np.array([_KNOWN_WEIGHT * (root in roots) for root in analyses.roots])


def _kept(part: _Part, shares: Floats) -> dict[str, float]:
    counts = np.bincount(part.of_row, shares)
    return {part.name(i): round(float(counts[i]), 4) for i in np.flatnonzero(counts >= _SMALLEST_KEPT_COUNT).tolist()}
