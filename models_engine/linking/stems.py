"""Recognise a stem under other prefixes and endings, so that one correction counts on all the forms of its word."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import lru_cache
from typing import Any, Generic, NamedTuple, Self, TypeVar

from models_engine.common.folding import Folding
from models_engine.linking.data import Sentence

T = TypeVar("T")

_SHORTEST_STEM = 2
_LONGEST_AFFIX = 6
_LONGEST_WORD = 40
_LETTERS = 12
"""How many ways a word may go on at each letter: the perplexity of a letter in running text."""
_RECURRENCE = 0.003
"""The share of the words to come that belong to an entry that has just been needed."""
_PRIOR_FORMS = 20
"""Affixes are thought likely by their shortness alone until about so many linked forms have shown which exist."""


class _Alignment(NamedTuple):
    """A form is `prefix` + stem + `ending`, and its headword ends in that stem + `dropped`."""

    prefix: str
    ending: str
    dropped: str


@lru_cache(maxsize=4096)
def _align(form: str, headword: str) -> _Alignment | None:
    if max(len(form), len(headword)) > _LONGEST_WORD:
        return None
    start, place, size = SequenceMatcher(None, form, headword, autojunk=False).find_longest_match()
    if size < _SHORTEST_STEM or place:
        return None
    return _Alignment(form[:start], form[start + size :], headword[size:])


@dataclass(frozen=True)
class Affixes:
    """How many linked forms have each prefix and each ending, and each piece dropped from the end of their headword."""

    prefixes: Counter[str] = field(default_factory=Counter)
    endings: Counter[str] = field(default_factory=Counter)
    dropped: Counter[str] = field(default_factory=Counter)
    forms: int = 0

    @classmethod
    def learn(cls, sentences: Iterable[Sentence], folding: Folding) -> Self:
        pairs = {(form, label.lemma) for sentence in sentences for form, label in sentence if label}
        found = [each for form, lemma in pairs if (each := _align(folding(form), folding(lemma)))]
        prefixes, endings, dropped = (Counter(each[part] for each in found) for part in range(3))
        return cls(prefixes, endings, dropped, len(found))

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls(Counter(stored["prefixes"]), Counter(stored["endings"]), Counter(stored["dropped"]), stored["forms"])

    def probability(self, counts: Counter[str], affix: str) -> float:
        by_length = 0.5 * (2 * _LETTERS) ** -len(affix)
        return float((counts[affix] + _PRIOR_FORMS * by_length) / (self.forms + _PRIOR_FORMS))


class StemIndex(Generic[T]):
    """Readings by their stems. All words are given as folded keys."""

    def __init__(self, affixes: Affixes) -> None:
        self._affixes = affixes
        self._stems: dict[str, dict[T, float]] = defaultdict(dict)

    def __bool__(self) -> bool:
        return bool(self._stems)

    def add(self, reading: T, form: str, headword: str) -> None:
        """The linked form gives stems too, as it may be spelled otherwise than its headword."""
        affixes = self._affixes
        self._add_stems(reading, headword, affixes.dropped)
        if not (aligned := _align(form, headword)):
            self._add_stems(reading, form, affixes.endings)
        elif len(aligned.ending) > 1:
            self._add_stems(reading, form[len(aligned.prefix) :], affixes.endings)

    def _add_stems(self, reading: T, word: str, ends: Counter[str]) -> None:
        for size in range(max(_SHORTEST_STEM, len(word) - _LONGEST_AFFIX), len(word) + 1):
            readings = self._stems[word[:size]]
            readings[reading] = max(readings.get(reading, 0.0), self._affixes.probability(ends, word[size:]))

    def match(self, word: str) -> dict[T, float]:
        """For each reading with a stem in `word`, the probability that this is no coincidence."""
        affixes, odds = self._affixes, defaultdict[T, float](float)
        for start, end in _cuts(len(word)):
            if readings := self._stems.get(word[start:end]):
                p_word = affixes.probability(affixes.prefixes, word[:start])
                p_word *= affixes.probability(affixes.endings, word[end:])
                for reading, p_stem in readings.items():
                    odds[reading] += _RECURRENCE * p_stem * p_word * _LETTERS ** len(word)
        return {reading: each / (1 + each) for reading, each in odds.items()}


@lru_cache(maxsize=_LONGEST_WORD)
def _cuts(length: int) -> list[tuple[int, int]]:
    """Where the stem of a word of this length may start and end."""
    starts = range(min(_LONGEST_AFFIX, length - _SHORTEST_STEM) + 1 if length <= _LONGEST_WORD else 0)
    return [(a, b) for a in starts for b in range(max(a + _SHORTEST_STEM, length - _LONGEST_AFFIX), length + 1)]
