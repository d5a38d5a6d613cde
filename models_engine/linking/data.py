"""What a linker learns from, and what it answers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Segmentation(NamedTuple):
    """The three parts, joined, spell the word."""

    prefix: str
    stem: str
    suffix: str


class ListedForm(NamedTuple):
    """A variant or inflected form that the dictionary or an inflection table gives for an entry."""

    form: str
    tags: str = ""


class Sense(NamedTuple):
    id: str
    gloss: str = ""
    """With its definition and examples, if it has any."""


@dataclass(frozen=True, slots=True)
class Lexeme:
    """A dictionary entry, as far as a linker needs it."""

    id: str
    headword: str
    homograph: int | None = None
    pos: str = ""
    root: str = ""
    forms: tuple[ListedForm, ...] = ()
    gloss: str = ""
    """All its meanings, parted by semicolons or commas."""
    added: bool = False
    """Made during the work, and so an example of what the dictionary lacks."""
    senses: tuple[Sense, ...] = ()


@dataclass(frozen=True, slots=True)
class Label:
    """A trusted link. `entry` is a `Lexeme.id`, or None where only the lemma is known."""

    entry: str | None
    lemma: str
    pos: str = ""
    tags: str = ""
    segmentation: Segmentation | None = None
    sense: str = ""
    """A `Sense.id`."""
    parts: tuple["Word", ...] = ()
    """Of a word with several links, each link in order. A part's form is empty where nobody gave the cut."""


class Word(NamedTuple):
    """A word without a label is context only."""

    form: str
    label: Label | None = None


Sentence = Sequence[Word]


@dataclass(frozen=True, slots=True)
class Candidate:
    """One reading of a word. `entry` is None for a headword that the dictionary lacks."""

    entry: str | None
    lemma: str
    p: float
    reason: str = ""
    """For the reader: "linked so 41 times", "spelled like the headword"."""
    pos: str = ""
    tags: str = ""
    segmentation: Segmentation | None = None
    seen: int = 0
    """How many links of this form to this reading the model learned from."""

    def with_p(self, p: float) -> "Candidate":
        """As `dataclasses.replace`, which is slow for the thousands on a page."""
        return Candidate(self.entry, self.lemma, p, self.reason, self.pos, self.tags, self.segmentation, self.seen)


class Ranking(NamedTuple):
    """The candidates of many words without an object for each."""

    readings: Sequence[Candidate]
    """The distinct candidates, whose own `p` means nothing."""
    choice: NDArray[np.int32]
    """A row for each word: places in `readings`, best first, then -1."""
    p: NDArray[np.float32]

    def candidates(self) -> Iterator[list[Candidate]]:
        for places, probabilities in zip(self.choice.tolist(), self.p.tolist(), strict=True):
            found = ((self.readings[place], p) for place, p in zip(places, probabilities, strict=True) if place >= 0)
            yield [Candidate(c.entry, c.lemma, p, c.reason, c.pos, c.tags, c.segmentation, c.seen) for c, p in found]


class Guesses(NamedTuple):
    """The first suggestion for every word, in reading order across the sentences."""

    entries: Sequence[str | None]
    """`Lexeme.id`s. None stands for a headword that the dictionary lacks."""
    lemmas: Sequence[str]
    """The headword beside each of `entries`."""
    choice: NDArray[np.int32]
    """For each word, its place in `entries` and `lemmas`."""
    p: NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Survey:
    """What one fitted linker gathered from the unlinked text of a whole document. It means nothing to another."""

    arrays: dict[str, NDArray[Any]] = field(default_factory=dict)
    """Plain arrays, so that `write_model` can store them."""


class Withheld(IntEnum):
    """How much of a word's document was kept from the model that made its out-of-fold guess."""

    PASSAGE = 0
    """Its own passage. The figure is that of a text that the model knows."""
    STRETCH = 1
    """A long stretch, which stands in for another work where only one has links."""
    DOCUMENT = 2
    """All of it. The figure is that of a text that the model has not seen."""


class OutOfFold(NamedTuple):
    """What a linker made of each word it was trained on, with the links of that word's fold withheld."""

    guesses: Guesses
    fold: NDArray[np.int8]
    label_rank: NDArray[np.int8]
    """Where the word's own label came: 1 for first, 0 if it was not offered or there is none."""
    label_p: NDArray[np.float32]

    def spread(self, taught: NDArray[np.bool_]) -> "OutOfFold":
        """With a row of zeros for each word that is not `taught`."""

        def padded(values: NDArray[Any]) -> NDArray[Any]:
            whole = np.zeros(len(taught), values.dtype)
            whole[taught] = values
            return whole

        guesses = self.guesses._replace(choice=padded(self.guesses.choice), p=padded(self.guesses.p))
        return OutOfFold(guesses, padded(self.fold), padded(self.label_rank), padded(self.label_p))
