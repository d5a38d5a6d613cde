"""The public face of root finding."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from models_engine.common.errors import InputError
from models_engine.discovery.roots import contrastive, expectation
from models_engine.discovery.roots.analyses import SLOT, Analyses, Core, Floats, irregular_cores

_FORMAT = 1
_KEPT_ROOTS = 5
_LEAST_PROBABILITY = 0.002
_LONGEST_INFIX = 2
_BETWEEN_RADICALS = str.maketrans("", "", "√-‐–־ .·")


class RootAnalysis(NamedTuple):
    root: str
    pattern: str
    """The word with a hyphen for each radical: `y---` for yErf."""
    p: float
    """The root's share of the word's score. A probability under `em`; under `paper` it only orders the roots."""


class RootFinder:
    """Finds the root and pattern of each word.

    `method="paper"` is contrastive scoring with so many `rescorings` and `refinements`; `"em"` is more accurate.
    `single_infix` allows at most one letter between radicals, which suits unvowelled text.
    """

    def __init__(
        self,
        *,
        method: Literal["em", "paper"] = "em",
        single_infix: bool = False,
        rescorings: int = 5,
        refinements: int = 5,
    ) -> None:
        if method not in ("em", "paper"):
            raise InputError(f"There is no method {method!r}.", "Choose em or paper.")
        self.method, self.single_infix = method, single_infix
        self.rescorings, self.refinements = rescorings, refinements
        self._cores: list[Core] = []
        self._scores: dict[str, dict[str, float]] = {}
        self._learned: dict[str, list[RootAnalysis]] = {}
        self._spellings: dict[str, str] = {}

    def fit(self, words: Iterable[str], known: Mapping[str, str] | None = None) -> Self:
        """Learn from word types. `known` gives the roots of some words; `k-t-b` and `√ktb` are read as ktb."""
        given = {word: root for word, root in sorted((known or {}).items()) if root.translate(_BETWEEN_RADICALS)}
        bare = {word: root.translate(_BETWEEN_RADICALS) for word, root in given.items()}
        self._spellings = {bare[word]: root for word, root in given.items() if bare[word] != root}
        self._cores = irregular_cores(bare) if self.method == "em" else []
        analyses = self._analyses(sorted({*words, *bare}))
        self._scores, scores = {}, np.zeros(0)
        if len(analyses.word) and self.method == "em":
            self._scores, scores = expectation.learn(analyses, bare)
        elif len(analyses.word):
            self._scores, scores = contrastive.learn(analyses, bare, self.rescorings, self.refinements)
        self._learned = self._ranked(analyses, scores)
        for word, root in given.items():
            pattern = self._learned[word][0].pattern if self._learned[word] else _pattern_around(word, bare[word])
            self._learned[word] = [RootAnalysis(root, pattern, 1.0)]
        return self

    def predict(self, words: Iterable[str]) -> list[RootAnalysis | None]:
        """The best analysis of each word; None for one too short or too long to have any."""
        return [ranked[0] if ranked else None for ranked in self._rank_all(list(words))]

    def rank(self, word: str, limit: int = 3) -> list[RootAnalysis]:
        """The word's likeliest roots, each with its best pattern."""
        return self._rank_all([word])[0][:limit]

    def to_json(self) -> dict[str, Any]:
        return {
            "format": _FORMAT,
            "options": {name: getattr(self, name) for name in ("method", "single_infix", "rescorings", "refinements")},
            "cores": [[list(core.infixes), list(core.recipe)] for core in self._cores],
            "scores": self._scores,
            "learned": {word: [list(analysis) for analysis in ranked] for word, ranked in self._learned.items()},
            "spellings": self._spellings,
        }

    @classmethod
    def from_json(cls, saved: Mapping[str, Any]) -> Self:
        if saved.get("format") != _FORMAT:
            raise InputError("These roots were saved by another release.", "Train them again.")
        finder = cls(**saved["options"])
        finder._cores = [Core(tuple(infixes), tuple(recipe)) for infixes, recipe in saved["cores"]]
        finder._scores, finder._spellings = saved["scores"], saved["spellings"]
        finder._learned = {word: [RootAnalysis(*row) for row in rows] for word, rows in saved["learned"].items()}
        return finder

    def _analyses(self, words: list[str]) -> Analyses:
        longest_infix = 1 if self.single_infix else _LONGEST_INFIX if self.method == "em" else None
        return Analyses(words, longest_infix, self._cores)

    def _rank_all(self, words: list[str]) -> list[list[RootAnalysis]]:
        analyses = self._analyses(sorted({word for word in words if word not in self._learned}))
        new = {}
        if len(analyses.word) and self._scores:
            score = expectation.score if self.method == "em" else contrastive.score
            new = self._ranked(analyses, score(analyses, self._scores))
        return [self._learned.get(word) or new.get(word, []) for word in words]

    def _ranked(self, analyses: Analyses, scores: Floats) -> dict[str, list[RootAnalysis]]:
        probabilities = analyses.normalised(scores) if len(scores) else scores
        rows = np.flatnonzero(probabilities >= _LEAST_PROBABILITY)
        found: dict[str, dict[str, RootAnalysis]] = {word: {} for word in analyses.words}
        for row in rows[np.argsort(-probabilities[rows], kind="stable")]:
            by_root, root = found[analyses.words[analyses.word[row]]], analyses.roots[analyses.root[row]]
            if root not in by_root:
                pattern = str(analyses.pattern_at(analyses.pattern[row]))
                by_root[root] = RootAnalysis(self._spellings.get(root, root), pattern, float(probabilities[row]))
            elif self.method == "em":
                by_root[root] = by_root[root]._replace(p=min(1.0, by_root[root].p + float(probabilities[row])))
        return {
            word: sorted(by_root.values(), key=lambda analysis: -analysis.p)[:_KEPT_ROOTS]
            for word, by_root in found.items()
        }


def _pattern_around(word: str, root: str) -> str:
    """The word with slots for as many of the radicals as it shows, in order."""
    letters, start = list(word), 0
    for radical in root:
        if (position := word.find(radical, start)) >= 0:
            letters[position], start = SLOT, position + 1
    return "".join(letters)
