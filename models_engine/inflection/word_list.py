"""What a list of raw words says about a candidate (Nicolai 2017, section 4.2.2): is it there, and does it look so?"""

import math
from collections import Counter
from collections.abc import Iterable
from functools import cached_property

_ORDER = 4
_EDGE = "\n"


class WordList:
    """Case is ignored, since a corpus capitalises its sentences."""

    def __init__(self, words: Iterable[str] = ()) -> None:
        self._words = dict.fromkeys(word.lower() for word in words)
        self._log_probabilities: dict[str, float] = {}

    def __contains__(self, word: str) -> bool:
        return word.lower() in self._words

    def to_json(self) -> list[str]:
        return list(self._words)

    def log_likelihood(self, word: str) -> float:
        """Under a character 4-gram model with Witten-Bell smoothing; 0 if the list is empty."""
        if not self._words:
            return 0.0
        known, total = self._log_probabilities, 0.0
        for gram in _grams(word.lower()):
            if gram not in known:
                known[gram] = math.log(self._probability(gram))
            total += known[gram]
        return total

    def mean_log_likelihood(self, word: str) -> float:
        return self.log_likelihood(word) / (len(word) + 1)

    @cached_property
    def _counts(self) -> tuple[Counter[str], Counter[str], Counter[str]]:
        """Of each n-gram, of each history, and of the distinct letters after each history."""
        grams: Counter[str] = Counter()
        for gram, count in Counter(gram for word in self._words for gram in _grams(word)).items():
            for start in range(_ORDER):
                grams[gram[start:]] += count
        histories: Counter[str] = Counter()
        for gram, count in grams.items():
            histories[gram[:-1]] += count
        return grams, histories, Counter(gram[:-1] for gram in grams)

    def _probability(self, gram: str) -> float:
        grams, histories, followers = self._counts
        probability = 1 / (followers[""] + 1)
        for start in reversed(range(_ORDER)):
            if distinct := followers[gram[start:-1]]:
                probability = (grams[gram[start:]] + distinct * probability) / (histories[gram[start:-1]] + distinct)
        return probability


def _grams(word: str) -> list[str]:
    padded = _EDGE * (_ORDER - 1) + word + _EDGE
    return [padded[start : start + _ORDER] for start in range(len(word) + 1)]
