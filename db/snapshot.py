"""Read the database as it was at one moment, for however long, while others go on writing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

T = TypeVar("T")

Report = Callable[[float], object]

_READ_ONLY = {
    "sqlite": "PRAGMA query_only = ON",
    "postgresql": "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
}


@contextmanager
def snapshot(report: Report = lambda fraction: None) -> Iterator[Report]:
    """Inside, every query of this thread sees one state of the database, holds up no writer, and may not write.

    It yields `report` in a form that may still write, as a job's progress does. Within a transaction, or within
    another snapshot, it changes nothing.
    """
    if connection.in_atomic_block:
        yield report
        return

    def report_outside(fraction: float) -> object:
        with outside_snapshot():
            return report(fraction)

    with _reader() as reader, _as_default(reader):
        yield report_outside


@contextmanager
def outside_snapshot() -> Iterator[None]:
    """For what may write as it is read, such as a cache. Where there is no snapshot, it changes nothing."""
    with _as_default(getattr(connection, "stands_in_for", connections[DEFAULT_DB_ALIAS])):
        yield


def in_one_snapshot(items: Iterable[T]) -> Iterator[T]:
    """The same for a lazy iterable, such as the body of a streamed response. Between items, queries are as usual."""
    if connection.in_atomic_block:
        yield from items
        return
    with _reader() as reader:
        iterator = iter(items)
        while True:
            with _as_default(reader):
                try:
                    item = next(iterator)
                except StopIteration:
                    return
            yield item


@contextmanager
def _reader() -> Iterator[BaseDatabaseWrapper]:
    """A connection of its own, in a read-only transaction."""
    reader = connections.create_connection(DEFAULT_DB_ALIAS)
    vars(reader)["stands_in_for"] = connections[DEFAULT_DB_ALIAS]
    reader.inc_thread_sharing()  # A server may take each part of a response on another thread.
    try:
        with _as_default(reader), reader.cursor() as cursor:
            if reader.vendor == "sqlite":
                # Our other transactions are immediate: they take the one lock for writing as they begin.
                vars(reader)["transaction_mode"] = "DEFERRED"
            transaction.atomic().__enter__()
            cursor.execute(_READ_ONLY[reader.vendor])
            # Both databases fix the moment at the first read, and not at BEGIN.
            cursor.execute("SELECT 1 FROM django_migrations LIMIT 1")
        yield reader
    finally:
        reader.close()  # Which ends the transaction.


@contextmanager
def _as_default(database: BaseDatabaseWrapper) -> Iterator[None]:
    before = connections[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = database
    try:
        yield
    finally:
        connections[DEFAULT_DB_ALIAS] = before
