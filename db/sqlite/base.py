"""Django's SQLite backend, with checkpoints that are safe from the WAL-reset bug.

In SQLite before 3.51.3, a checkpoint that starts while another connection's commit resets the write-ahead log can mark
pages as copied that never were, and a confirmed transaction is then lost (sqlite.org/wal.html, "The WAL-Reset Bug").
Python brings whichever SQLite the system has, and our processes write side by side. So automatic checkpoints are off,
and ours run beside an open read transaction. That rules the race out, and holds up no writer:

- a reader that uses the log keeps it from being reset;
- a reader that does not, because all of the log has been copied, keeps the checkpoint from copying or marking anything.
"""

import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from django.db.backends.sqlite3 import base

# About the 1,000 pages at which SQLite itself would make a checkpoint.
LOG_BYTES = 4 * 2**20


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> sqlite3.Connection:
        connection: sqlite3.Connection = super().get_new_connection(conn_params)
        connection.execute("PRAGMA wal_autocheckpoint = 0")
        # A log that is reset is cut back to this, so a longer file means a longer log.
        connection.execute(f"PRAGMA journal_size_limit = {LOG_BYTES}")
        return connection

    def commit(self) -> None:
        super().commit()
        database = self.settings_dict["NAME"]
        # The commit stands whatever happens here, and the next one tries again.
        with suppress(OSError, sqlite3.Error):
            if self.connection is not None and Path(f"{database}-wal").stat().st_size > LOG_BYTES:
                checkpoint(self.connection, database)


def checkpoint(connection: sqlite3.Connection, database: str | Path) -> None:
    """Copy the log into the database, as far as can be done without waiting for anyone."""
    with closing(sqlite3.connect(database, timeout=0)) as reader:
        reader.execute("BEGIN")
        reader.execute("PRAGMA schema_version").fetchall()  # The transaction begins at its first read.
        connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchall()
