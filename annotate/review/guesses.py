"""Words' best guesses as arrays, and their files."""

import json
from collections.abc import Sequence
from enum import IntEnum
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from models_engine.common.storage import Arrays, read_model, write_model
from models_engine.linking.data import Candidate, Segmentation
from models_engine.linking.whole_readings import Piece, parts_of, whole_reading

FOLDER = "guesses"

_VERSION = 1
_BY_FORM, _BY_DOCUMENT = "guesses by form", "guesses by document"


def encoded(reading: Candidate) -> bytes:
    fields = [reading.entry, reading.lemma, reading.reason, reading.pos, reading.tags, reading.segmentation]
    parts = [(letters, own[0].entry, own[0].lemma) for letters, own in parts_of(reading)]
    return json.dumps([*fields, reading.seen, *parts], ensure_ascii=False, separators=(",", ":")).encode()


class Guesses(NamedTuple):
    """A row for each word."""

    token: NDArray[np.int64]
    form: NDArray[np.int64]
    p: NDArray[np.float32]
    reading: NDArray[np.int32]
    """Its place in `readings`."""
    readings: Sequence[bytes]
    """Each is decoded only when it is wanted, as a page wants few of many thousands."""

    def candidate(self, reading: int, p: float = 0.0) -> Candidate:
        entry, lemma, reason, pos, tags, cut, seen, *parts = json.loads(self.readings[reading])
        if parts:
            return whole_reading([Piece(letters, (Candidate(pk, name, 1.0),)) for letters, pk, name in parts], p)
        return Candidate(entry, lemma, p, reason, pos, tags, cut and Segmentation(*cut), seen)

    def take(self, rows: NDArray[Any]) -> "Guesses":
        used, reading = np.unique(self.reading[rows], return_inverse=True)
        readings = [self.readings[place] for place in used.tolist()]
        return Guesses(self.token[rows], self.form[rows], self.p[rows], reading.astype(np.int32), readings)

    @classmethod
    def joined(cls, parts: Sequence["Guesses"]) -> Self:
        places: dict[bytes, int] = {}
        readings = [
            np.array([places.setdefault(reading, len(places)) for reading in part.readings], np.int32)[part.reading]
            for part in parts
        ]
        return cls(
            np.concatenate([np.zeros(0, np.int64), *(part.token for part in parts)]),
            np.concatenate([np.zeros(0, np.int64), *(part.form for part in parts)]),
            np.concatenate([np.zeros(0, np.float32), *(part.p for part in parts)]),
            np.concatenate([np.zeros(0, np.int32), *readings]),
            list(places),
        )

    def arrays(self) -> Arrays:
        return self._asdict() | {"readings": np.frombuffer(b"\n".join(self.readings), np.uint8)}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> Self:
        readings = arrays["readings"].tobytes().split(b"\n")
        return cls(arrays["token"], arrays["form"], arrays["p"], arrays["reading"], readings)

    def save(self, path: Path) -> None:
        write_model(path, _BY_FORM, _VERSION, {}, self.arrays())

    @classmethod
    def load(cls, path: Path) -> Self:
        return cls.from_arrays(read_model(path, {_BY_FORM: _VERSION}).arrays)


class Standing(IntEnum):
    OPEN = 0
    TRUSTED = 1
    UNSEEN = 2
    SKIPPED = 3


class Scored(NamedTuple):
    """All the words of a sheet, as they stood when it was scored. Entries are given by `held_out.entry_code`."""

    guesses: Guesses
    guessed: NDArray[np.int64]
    linked: NDArray[np.int64]
    standing: NDArray[np.int8]
    context: NDArray[np.int64]
    """A hash of the folded words on either side, or 0 for a word that is a sentence by itself."""

    @property
    def acceptable(self) -> NDArray[np.bool_]:
        """A new headword or a contraction always needs a person."""
        rows: NDArray[np.bool_] = (self.standing == Standing.OPEN) & (self.guessed > 0)
        return rows

    def save(self, path: Path) -> None:
        own = {name: getattr(self, name) for name in self._fields[1:]}
        write_model(path, _BY_DOCUMENT, _VERSION, {}, self.guesses.arrays() | own)

    @classmethod
    def load(cls, path: Path) -> Self:
        arrays = read_model(path, {_BY_DOCUMENT: _VERSION}).arrays
        return cls(Guesses.from_arrays(arrays), *(arrays[name] for name in cls._fields[1:]))
