"""Sentences as arrays."""

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.data import Label, Sentence
from models_engine.linking.ranker.arrays import Ints
from models_engine.linking.ranker.strings import Strings


@dataclass
class Forms:
    """Words as they are spelled, and as they are matched."""

    raw: Strings
    """Decomposed, so that an accent can move while its letter stays."""
    keys: Strings
    """Folded."""

    @classmethod
    def of(cls, texts: Sequence[str], folding: Folding) -> Self:
        raw = [unicodedata.normalize("NFD", text) for text in texts]
        return cls(Strings.of(raw), Strings.of([folding(text) for text in texts]))

    @classmethod
    def empty(cls) -> Self:
        """One form with no letters."""
        return cls(Strings.of([""]), Strings.of([""]))

    def __len__(self) -> int:
        return len(self.raw)

    def take(self, rows: Ints) -> "Forms":
        return Forms(self.raw.take(rows), self.keys.take(rows))

    def __add__(self, other: "Forms") -> "Forms":
        return Forms(self.raw + other.raw, self.keys + other.keys)


@dataclass
class Text:
    """Words in reading order, as numbers of their forms and labels."""

    spelled: list[str]
    forms: Forms
    """The distinct forms, beside `spelled`."""
    labels: list[Label]
    form: Ints
    """Like `label` and `sentence`, a number for each word."""
    label: Ints
    """-1 for none."""
    sentence: Ints

    @classmethod
    def of(cls, sentences: Sequence[Sentence], folding: Folding) -> Self:
        forms: dict[str, int] = {}
        labels: dict[Label, int] = {}
        words = [word for sentence in sentences for word in sentence]
        form = [forms.setdefault(word.form, len(forms)) for word in words]
        label = [-1 if word.label is None else labels.setdefault(word.label, len(labels)) for word in words]
        sentence = np.repeat(np.arange(len(sentences)), np.array([len(words) for words in sentences], np.int64))
        spelled = list(forms)
        numbers = np.array(form, np.int64), np.array(label, np.int64)
        return cls(spelled, Forms.of(spelled, folding), list(labels), *numbers, sentence)

    def __len__(self) -> int:
        return len(self.form)

    def neighbour(self, values: Ints, distance: int) -> Ints:
        """For each word, the value of the word so far on in its sentence, or 0."""
        other = np.arange(len(self)) + distance
        clipped = np.clip(other, 0, len(self) - 1)
        return np.where((other == clipped) & (self.sentence[clipped] == self.sentence), values[clipped], 0)
