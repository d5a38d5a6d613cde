"""What a model made of each trusted link while that link was withheld from it."""

import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from annotate.learning.labels import TrainingData, entry_ids
from annotate.learning.stored import UNREADABLE, fetch
from annotate.models import ModelVersion
from models_engine.common.storage import read_model, write_model
from models_engine.linking.data import OutOfFold, Withheld

THRESHOLDS = (0.999, 0.995, 0.99, 0.98, 0.95, 0.9, 0.8)
"""The probabilities from which words can be accepted unseen."""

_KIND, _VERSION = "held-out links", 2


def entry_code(label_entry: str | None) -> int:
    """An entry's id; 0 for a headword that the dictionary lacks, and a number below 0 for a contraction."""
    ids = entry_ids(label_entry)
    return -1 - zlib.crc32(str(ids).encode()) if len(ids) > 1 else next(iter(ids), 0)


class HeldOut(NamedTuple):
    """A row for each link. `linked` and `guessed` hold entry codes."""

    token: NDArray[np.int64]
    linked: NDArray[np.int64]
    guessed: NDArray[np.int64]
    p: NDArray[np.float32]
    hit: NDArray[np.bool_]
    withheld: NDArray[np.int8] | None = None
    """A `Withheld` for each; None for all passages."""

    @classmethod
    def of(cls, data: TrainingData, out_of_fold: OutOfFold, withheld: NDArray[np.int8] | None = None) -> Self:
        labels = [word.label.entry if word.label else None for sentence in data.sentences for word in sentence]
        codes = {entry: entry_code(entry) for entry in set(labels)}
        linked, guesses = np.array([codes[entry] for entry in labels], np.int64), out_of_fold.guesses
        guessed = np.array([entry_code(entry) for entry in guesses.entries], np.int64)[guesses.choice]
        tokens = np.array(data.tokens, np.int64)
        columns: list[NDArray[Any]] = [tokens, linked, guessed, guesses.p, out_of_fold.label_rank == 1]
        own = (linked != 0) & (tokens != 0)
        return cls(*(column[own] for column in columns))._replace(withheld=None if withheld is None else withheld[own])

    @classmethod
    def stored_with(cls, version: ModelVersion | None) -> Self | None:
        if version is None or not version.held_out:
            return None
        try:
            return cls(**fetch(version.held_out, lambda path: read_model(path, {_KIND: _VERSION})).arrays)
        except UNREADABLE:
            return None

    def save(self, path: Path) -> None:
        write_model(path, _KIND, _VERSION, {}, self._asdict() | {"withheld": self._withheld()})

    def paired_with(self, other: "HeldOut") -> tuple[Sequence[bool], Sequence[bool]]:
        """The hits of both on the links that they share, unchanged and withheld in the same way."""
        _, mine, theirs = np.intersect1d(self.token, other.token, return_indices=True)
        same = (self.linked[mine] == other.linked[theirs]) & (self._withheld()[mine] == other._withheld()[theirs])
        return self.hit[mine[same]].tolist(), other.hit[theirs[same]].tolist()

    def by_threshold(self) -> list[dict[str, float]]:
        """How the guesses that could have been accepted unseen have fared, on unseen texts if there were any."""
        on_new_text = self._withheld() != Withheld.PASSAGE
        counted = (self.guessed > 0) & (on_new_text | ~on_new_text.any())
        return [
            {"threshold": threshold, "total": int(sure.sum()), "right": int(self.hit[sure].sum())}
            for threshold in THRESHOLDS
            for sure in [(self.p >= threshold) & counted]
        ]

    def _withheld(self) -> NDArray[np.int8]:
        return np.full(len(self.token), Withheld.PASSAGE, np.int8) if self.withheld is None else self.withheld
