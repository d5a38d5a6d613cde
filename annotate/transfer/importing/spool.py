"""Records that wait on disk, so that a file is parsed once and never held in memory."""

import pickle
import tempfile
import weakref
from array import array
from collections.abc import Iterator
from typing import Generic, Self, TypeVar

T = TypeVar("T")


class Spool(Generic[T]):
    """A list that only grows. The file has no name, so nothing but this object's own pickles is ever loaded."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile(prefix="headword-")  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._starts = array("q")
        self._end = 0

    def __len__(self) -> int:
        return len(self._starts)

    def __getitem__(self, index: int) -> T:
        self._file.seek(self._starts[index])
        item: T = pickle.load(self._file)
        return item

    def __iter__(self) -> Iterator[T]:
        return (self[index] for index in range(len(self)))

    def append(self, item: T) -> None:
        if self._file.tell() != self._end:
            self._file.seek(self._end)
        self._starts.append(self._end)
        self._end += self._file.write(pickle.dumps(item, pickle.HIGHEST_PROTOCOL))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._file.close()
