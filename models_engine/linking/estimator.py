"""What the models beside the linker share: the tagger, the model of senses and the splitter."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from models_engine.common.folding import Folding
from models_engine.common.storage import Arrays
from models_engine.linking.base import State
from models_engine.linking.data import Label, Lexeme, Sentence, Word
from models_engine.linking.ranker.arrays import Flags, Ints
from models_engine.linking.ranker.packing import pack, unpack
from models_engine.linking.ranker.strings import Strings

_Item = TypeVar("_Item")
_FOLDS = 8
_WORDS_AT_ONCE = 20_000


class Estimator(ABC):
    """Options go to the constructor; then `fit`, then `rank`. Threads may share a fitted one."""

    learned_class: ClassVar[type]
    """A dataclass of arrays and JSON."""
    _learned: Any

    def __init__(self, folding: Folding | None = None) -> None:
        self.folding = folding or Folding()

    @abstractmethod
    def fit(self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = ()) -> Self:
        """Learn from the labelled words. The others are context."""

    def state(self) -> State:
        arrays: Arrays = {}
        return pack(self._learned, arrays), arrays

    def restore(self, meta: dict[str, Any], arrays: Arrays) -> Self:
        self._learned = unpack(self.learned_class, meta, arrays)
        return self


def identity(label: Label | None) -> str:
    """The entry, or where there is none, the lemma."""
    return "" if label is None else f"={label.lemma}" if label.entry is None else label.entry


@dataclass
class LinkedWords:
    """Sentences as arrays. A reading is a distinct pair of form and entry."""

    readings: list[Word]
    forms: Strings
    """Like `keys` and `entries`, a row for each reading."""
    keys: Strings
    entries: Ints
    """Hashes, with 0 for an unlinked word."""
    reading: Ints
    """Like `sentence`, a number for each word."""
    sentence: Ints

    @classmethod
    def of(cls, sentences: Sequence[Sentence], folding: Folding) -> Self:
        words = [word for sentence in sentences for word in sentence]
        numbers: dict[tuple[str, str], int] = {}
        reading = np.array([numbers.setdefault((form, identity(label)), len(numbers)) for form, label in words], int)
        return cls(
            [words[first] for first in np.unique(reading, return_index=True)[1].tolist()],
            Strings.of([form for form, _ in numbers]),
            Strings.of([folding(form) for form, _ in numbers]),
            Strings.of([entry for _, entry in numbers]).hashes,
            reading,
            np.repeat(np.arange(len(sentences)), np.array([len(sentence) for sentence in sentences], int)),
        )

    def neighbour(self, of_reading: Ints, distance: int, words: Ints) -> Ints:
        """For each of `words`, the value of the word so far on in its sentence, or 0."""
        other = np.clip(words + distance, 0, len(self.reading) - 1)
        beside = (other == words + distance) & (self.sentence[other] == self.sentence[words])
        return np.where(beside, of_reading[self.reading[other]], 0)


def passages(sentence: Ints) -> Iterator[Flags]:
    """The words in a few runs of whole sentences. Each is described by the others' links, as a new text will be."""
    fold = np.searchsorted(sentence, sentence) * _FOLDS // max(len(sentence), 1)
    return (fold == number for number in np.unique(fold))


def in_batches(sentences: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    """A lattice of a whole corpus would not fit in memory."""
    start = words = 0
    for end, sentence in enumerate(sentences, 1):
        words += len(sentence)
        if words >= _WORDS_AT_ONCE or (words and end == len(sentences)):
            yield sentences[start:end]
            start, words = end, 0


def by_sentence(items: Iterable[_Item], sentences: Sequence[Sentence]) -> list[list[_Item]]:
    each = iter(items)
    return [[next(each) for _ in sentence] for sentence in sentences]
