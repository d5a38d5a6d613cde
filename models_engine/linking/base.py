"""The interface that every linker shares."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from models_engine.common.folding import Folding
from models_engine.common.storage import Arrays, nest, write_model
from models_engine.linking.data import Candidate, Guesses, Lexeme, OutOfFold, Ranking, Sentence, Survey

State = tuple[dict[str, Any], Arrays]
FILE_VERSION = 5
"""Raise it whenever a saved linker would be read differently."""
READABLE_VERSIONS = (4, FILE_VERSION)
"""Every version that a release has written. A file from `train --out` is the user's own, and keeps working."""


class Linker(ABC):
    """Options go to the constructor; then `fit`, then `rank`. Threads may share a fitted linker."""

    name: ClassVar[str]
    out_of_fold: OutOfFold | None = None
    """Left by the `fit` of a model that jackknifes, given enough links. It is not saved."""
    withheld: NDArray[np.int8] | None = None
    """Beside `out_of_fold`: a `Withheld` for each word."""

    def __init__(self, folding: Folding | None = None) -> None:
        self.folding = folding or Folding()
        self.attachments: dict[str, State] = {}
        """The models that a `Pipeline` has fitted beside this one, by name. They share its file."""

    @abstractmethod
    def fit(
        self, sentences: Sequence[Sentence], dictionary: Sequence[Lexeme] = (), documents: Sequence[str] = ()
    ) -> Self:
        """Learn from the labelled words. The others are unlinked text of the same corpus.

        `documents` names the document of each sentence. Without it, the sentences are one document.
        """

    def survey(self, forms: Mapping[str, int], document: str | None = None) -> Survey:
        """Gather the evidence of a whole document, from how often each form occurs in it.

        If `document` is a name that `fit` was given, the links made there count for more than the others.
        """
        return Survey()

    @abstractmethod
    def rank(
        self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None
    ) -> list[list[list[Candidate]]]:
        """For each word of each sentence, at least one candidate, best first. A word's own label is no evidence.

        With the `survey` of their document, a few sentences get the same answer as they do within the whole.
        Without one, they are taken for the whole of a new document.
        """

    def ranking(self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None) -> Ranking:
        """What `rank` gives, as arrays."""
        words = [candidates for sentence in self.rank(sentences, limit) for candidates in sentence]
        places: dict[Candidate, int] = {}
        choice, p = np.full((len(words), limit), -1, np.int32), np.zeros((len(words), limit), np.float32)
        for word, candidates in enumerate(words):
            choice[word, : len(candidates)] = [places.setdefault(candidate, len(places)) for candidate in candidates]
            p[word, : len(candidates)] = [candidate.p for candidate in candidates]
        return Ranking(list(places), choice, p)

    def best(self, sentences: Sequence[Sentence], survey: Survey | None = None) -> Guesses:
        """The first candidate of `rank` for every word, as arrays."""
        firsts = [candidates[0] for sentence in self.rank(sentences, limit=1) for candidates in sentence]
        places: dict[tuple[str | None, str], int] = {}
        choice = [places.setdefault((first.entry, first.lemma), len(places)) for first in firsts]
        return Guesses(
            entries=[entry for entry, _ in places],
            lemmas=[lemma for _, lemma in places],
            choice=np.array(choice, np.int32),
            p=np.array([first.p for first in firsts], np.float32),
        )

    def save(self, path: Path | str) -> None:
        state, arrays = self._state()
        meta: dict[str, Any] = {
            "model": self.name,
            "folding": self.folding.to_json(),
            "state": state,
            "attachments": {},
        }
        for name, (attached, its_arrays) in self.attachments.items():
            meta["attachments"][name] = attached
            arrays = arrays | nest(f"attachments/{name}", its_arrays)
        write_model(path, "linker", FILE_VERSION, meta, arrays)

    @abstractmethod
    def _state(self) -> State:
        """All that was learned, as JSON and arrays."""

    @abstractmethod
    def _restore(self, meta: dict[str, Any], arrays: Arrays) -> None:
        """The reverse of `_state`."""


def linked_so(count: int) -> str:
    return "linked so once" if count == 1 else f"linked so {count:,} times"


NEW_HEADWORD = "not in the dictionary"
