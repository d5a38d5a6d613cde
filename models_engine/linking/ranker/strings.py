"""Many strings in one array, with the hash of any substring at hand."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.ranker.arrays import Flags, Ints, compiled, spans
from models_engine.linking.ranker.threads import cached_property

_BASE = 0x5851F42D4C957F2D
_POWERS = np.cumprod(np.array([1] + [_BASE] * 4095, np.int64))
MAX_LENGTH = 2000
"""Letters beyond these are not read."""


@dataclass
class Strings:
    codes: Ints
    starts: Ints

    @classmethod
    def of(cls, texts: Sequence[str]) -> Self:
        lengths = np.fromiter(map(len, texts), np.int64, len(texts))
        if lengths.max(initial=0) > MAX_LENGTH:
            return cls.of([text[:MAX_LENGTH] for text in texts])
        codes = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.int32).copy()
        return cls(codes, np.concatenate([[0], np.cumsum(lengths)]))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, row: int) -> str:
        return self._text[self.starts[row] : self.starts[row + 1]]

    def take(self, rows: Ints, start: Ints | int = 0, end: Ints | None = None) -> "Strings":
        lengths = (self.lengths[rows] if end is None else end) - start
        _, positions = spans(self.starts[rows] + start, lengths)
        return Strings(self.codes[positions], np.concatenate([[0], np.cumsum(lengths)]))

    def __add__(self, other: "Strings") -> "Strings":
        starts = np.concatenate([self.starts, other.starts[1:] + len(self.codes)])
        return Strings(np.concatenate([self.codes, other.codes]), starts)

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def hashes(self) -> Ints:
        return self.part(np.arange(len(self)), 0, self.lengths)

    @cached_property
    def capitalised(self) -> Flags:
        first = np.append(self.codes, 0)[self.starts[:-1]] * (self.lengths > 0)
        return np.isin(first, [code for code in np.unique(first).tolist() if chr(code).isupper()])

    def part(self, rows: Ints, start: Ints | int, end: Ints | int) -> Ints:
        """The hash of `string[start:end]` for each row. The bounds must lie within the string."""
        first: Ints = self.starts[rows] + start
        last: Ints = self.starts[rows] + end
        length: Ints = last - first
        hashes: Ints = self._running[last] - self._running[first] * _POWERS[length]
        return hashes

    def head(self, rows: Ints, length: Ints | int) -> Ints:
        return self.part(rows, 0, np.minimum(length, self.lengths[rows]))

    def tail(self, rows: Ints, length: Ints | int) -> Ints:
        end = self.lengths[rows]
        return self.part(rows, np.maximum(end - length, 0), end)

    def padded(self, before: int) -> tuple[Ints, Ints, Ints]:
        """All the letters with 1s before each string and a 2 after it; whose each is; and its place in the string."""
        owner, place = spans(np.full(len(self), -before), self.lengths + before + 1)
        letters = np.where(place < 0, 1, 2)
        letters[(place >= 0) & (place < self.lengths[owner])] = self.codes
        return letters, owner, place

    @cached_property
    def _running(self) -> Ints:
        return _running_hashes(self.codes)

    @cached_property
    def _text(self) -> str:
        return self.codes.tobytes().decode("utf-32-le", "surrogatepass")


def joined(left: Ints, right: Ints, right_length: Ints) -> Ints:
    """The hash of two strings put together, from theirs."""
    hashes: Ints = left * _POWERS[right_length] + right
    return hashes


@compiled
def _running_hashes(codes: Ints) -> Ints:
    running = np.zeros(len(codes) + 1, np.int64)
    for position in range(len(codes)):
        running[position + 1] = running[position] * _BASE + codes[position] + 1
    return running
