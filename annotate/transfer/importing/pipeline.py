"""Insert batches of rows while the next ones are being read."""

from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple, Self

from django.db import connection, connections, models, transaction

from db.database import insert_rows

_CONNECTIONS = 2


class Rows(NamedTuple):
    model: type[models.Model]
    fields: Sequence[str]
    rows: Sequence[Sequence[Any]]


def batch_size() -> int:
    """SQLite has one writer, and an annotator's save waits for the batch in hand."""
    return 6000 if connection.vendor == "postgresql" else 2500


class Pipeline:
    """PostgreSQL takes twice as long to check and index a batch as we take to read one, so two connections wait for it.

    SQLite has one writer, and another connection cannot see into an open transaction: there, inserts are direct.
    """

    def __init__(self) -> None:
        overlaps = connection.vendor == "postgresql" and not connection.in_atomic_block
        self._threads = deque(ThreadPoolExecutor(1, "import") for _ in range(_CONNECTIONS if overlaps else 0))
        self._running: deque[Future[None]] = deque()

    def __enter__(self) -> Self:
        _keep_statement_journals("MEMORY")
        return self

    def __exit__(self, *error: object) -> None:
        _keep_statement_journals("DEFAULT")
        for thread in self._threads:
            thread.submit(connections.close_all)
            thread.shutdown()

    def insert(self, *tables: Rows) -> None:
        """In one transaction, which must not need the one before. A later call, or `wait`, raises its failure."""
        if not self._threads:
            return _insert(tables)
        if len(self._running) == len(self._threads):
            self._running.popleft().result()
        self._threads.rotate()
        self._running.append(self._threads[0].submit(_insert, tables))

    def wait(self) -> None:
        while self._running:
            self._running.popleft().result()


def _keep_statement_journals(where: str) -> None:
    """SQLite journals each statement of many rows, by default in a file. Large sorts should go there, but not these."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            cursor.execute(f"PRAGMA temp_store={where}")


@transaction.atomic
def _insert(tables: Sequence[Rows]) -> None:
    for table in tables:
        if table.rows:
            insert_rows(*table)
