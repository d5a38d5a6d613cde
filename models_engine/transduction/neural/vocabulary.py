"""Letters and parts of tags as numbers, and batches of them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from models_engine.common.tags import tag_parts
from models_engine.common.vowels import find_vowels

Numbers = NDArray[np.int64]
EDGE, UNKNOWN = 0, 1
"""The numbers before the first letter's."""
_EDGE_CLASS, _CONSONANT, _VOWEL, _OTHER = range(4)
CLASSES = 4


class Words(NamedTuple):
    """Words side by side, as position × word, filled up with `EDGE`."""

    letters: Numbers
    classes: Numbers
    lengths: Numbers

    def take(self, words: Numbers) -> "Words":
        positions = self.lengths[words].max() + 1
        letters = np.ascontiguousarray(self.letters[:positions, words])
        return Words(letters, self.classes[:positions, words], self.lengths[words])


class Vocabulary:
    def __init__(self, letters: str, vowels: str, parts: Sequence[str]) -> None:
        self.letters, self.vowels, self.parts = letters, vowels, list(parts)
        self.size = UNKNOWN + 1 + len(letters)
        self._part_numbers = {part: number for number, part in enumerate(parts)}

    @classmethod
    def learn(cls, words: Sequence[str], tags: Iterable[str]) -> Self:
        parts = sorted({part for cell in set(tags) for part in tag_parts(cell)})
        return cls("".join(sorted(set("".join(words)))), find_vowels(words), parts)

    def with_letters_of(self, words: Iterable[str]) -> "Vocabulary":
        """A letter never seen gets a number after the known ones, so that it can be copied."""
        unseen = sorted(set("".join(words)) - set(self.letters))
        return Vocabulary(self.letters + "".join(unseen), self.vowels, self.parts)

    def letter_classes(self) -> Numbers:
        return np.array([_EDGE_CLASS, _OTHER, *map(self._class_of, self.letters)], np.int64)

    def _class_of(self, letter: str) -> int:
        return _VOWEL if letter in self.vowels else _CONSONANT if letter.isalpha() else _OTHER

    def encode(self, words: Sequence[str]) -> Words:
        """Each word is followed by at least one `EDGE`."""
        numbers = {letter: number for number, letter in enumerate(self.letters, UNKNOWN + 1)}
        lengths = np.array([len(word) for word in words], np.int64)
        letters = np.full((lengths.max() + 1, len(words)), EDGE, np.int64)
        for column, word in enumerate(words):
            letters[: len(word), column] = [numbers[letter] for letter in word]
        return Words(letters, self.letter_classes()[letters], lengths)

    def spell(self, numbers: Iterable[int]) -> str:
        return "".join(self.letters[number - UNKNOWN - 1] for number in numbers if number != EDGE)

    def encode_tags(self, tags: Sequence[str]) -> NDArray[np.float32]:
        """A row for each, with 1 for the known parts that it has, and a last 1 that stands for a bias."""
        rows = np.zeros((len(tags), len(self.parts) + 1), np.float32)
        rows[:, -1] = 1
        for row, cell in zip(rows, tags, strict=True):
            row[[self._part_numbers[part] for part in tag_parts(cell) if part in self._part_numbers]] = 1
        return rows
