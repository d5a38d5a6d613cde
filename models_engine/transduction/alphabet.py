"""A model's letters, and what can be told about them without knowing the language."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from models_engine.common.vowels import find_vowels
from models_engine.transduction import kernels as k
from models_engine.transduction.arrays import Ints

START_SYMBOL, END_SYMBOL, FIRST_LETTER_SYMBOL = 1, 2, 3
_VOWEL_SAMPLE = 5000


@dataclass(frozen=True)
class Alphabet:
    """`letters` are in lower case: a capital shares its small letter's features, so compounds resemble their heads."""

    letters: str
    vowels: str

    @classmethod
    def learn(cls, words: Sequence[str]) -> Self:
        letters = "".join(sorted({_small(letter) for letter in set("".join(words))}))
        distinct = list(dict.fromkeys(words))
        return cls(letters, find_vowels(word.lower() for word in distinct[:: len(distinct) // _VOWEL_SAMPLE + 1]))

    def __len__(self) -> int:
        return FIRST_LETTER_SYMBOL + len(self.letters)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        numbers = {letter: number for number, letter in enumerate(self.letters, FIRST_LETTER_SYMBOL)}
        return {letter.upper(): number for letter, number in numbers.items() if len(letter.upper()) == 1} | numbers

    def symbol(self, letter: str) -> int:
        return self._numbers.get(letter, 0)

    def table(self) -> Ints:
        """The array `Model.symbols`."""
        table = np.zeros(k.END + 1, np.int32)
        table[k.START], table[k.END] = START_SYMBOL << 3 | k.OTHER, END_SYMBOL << 3 | k.OTHER
        for letter, number in self._numbers.items():
            if _is_mark(letter):
                kind = k.MARK
            elif _small(letter) in self.vowels:
                kind = k.VOWEL
            else:
                kind = k.CONSONANT if letter.isalpha() else k.OTHER
            table[ord(letter)] = number << 3 | kind | k.CAPITAL * letter.isupper()
        return table


def is_composed(words: Sequence[str]) -> bool:
    """Whether these words, but for a stray few, would come back unchanged from being decomposed and composed."""
    return sum(not unicodedata.is_normalized("NFC", word) for word in words) <= len(words) // 200


def _small(letter: str) -> str:
    small = letter.lower()
    return small if len(small) == 1 and small.upper() == letter else letter


def _is_mark(letter: str) -> bool:
    return unicodedata.category(letter).startswith("M")
