"""Values gathered under keys, on disk, for formats that scatter an entry over a file or over several."""

import json
import sqlite3
import weakref
from collections.abc import Iterable, Iterator
from typing import Any


class Multimap:
    """Values are JSON, and come back in the order in which they were added."""

    def __init__(self, pairs: Iterable[tuple[str, Any]]) -> None:
        # An empty name gives a temporary file, which SQLite writes only when its small cache is full.
        self._database = sqlite3.connect("", check_same_thread=False)
        weakref.finalize(self, self._database.close)
        self._database.executescript("PRAGMA journal_mode = OFF; CREATE TABLE pair (key, value)")
        self._database.executemany("INSERT INTO pair VALUES (?, ?)", ((key, json.dumps(value)) for key, value in pairs))
        self._database.execute("CREATE INDEX by_key ON pair (key)")

    def __getitem__(self, key: str) -> list[Any]:
        rows = self._database.execute("SELECT value FROM pair WHERE key = ? ORDER BY rowid", (key,))
        return [json.loads(value) for (value,) in rows]

    def __iter__(self) -> Iterator[str]:
        """The keys, as they first came."""
        return (key for (key,) in self._database.execute("SELECT key FROM pair GROUP BY key ORDER BY min(rowid)"))
