"""What a reader must remember of a whole file, kept on disk so that memory stays flat."""

import sqlite3
import tempfile
import weakref
from array import array
from collections.abc import Iterable


class Seen:
    """A set of strings."""

    def __init__(self) -> None:
        # An empty name gives a temporary file, which SQLite writes only when its small cache is full.
        self._database = sqlite3.connect("", check_same_thread=False)
        weakref.finalize(self, self._database.close)
        self._database.executescript("PRAGMA journal_mode = OFF; CREATE TABLE seen (text PRIMARY KEY) WITHOUT ROWID")

    def add(self, text: str) -> bool:
        """False if it was there already."""
        return self._database.execute("INSERT OR IGNORE INTO seen VALUES (?)", (text,)).rowcount == 1


class Strings:
    """A list of strings."""

    def __init__(self, strings: Iterable[str]) -> None:
        self._file = tempfile.SpooledTemporaryFile(2**22)  # noqa: SIM115
        weakref.finalize(self, self._file.close)
        self._ends = array("Q", [0])
        for text in strings:
            self._ends.append(self._ends[-1] + self._file.write(text.encode()))

    def __getitem__(self, place: int) -> str:
        if place < 0:
            raise IndexError(place)
        start, end = self._ends[place], self._ends[place + 1]
        self._file.seek(start)
        return self._file.read(end - start).decode()
