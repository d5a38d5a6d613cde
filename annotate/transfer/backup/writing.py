"""Write a backup of one moment, while people go on working."""

import json
import shutil
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import IO, Any

from django.contrib.auth.models import User
from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils import timezone

from annotate.models import Project
from annotate.projects import totals
from annotate.transfer.backup import FONT, FORMAT, MANIFEST, VERSION
from annotate.transfer.backup.contents import TABLES, USER, Table, map_inner_ids, target_of
from db.database import chunks

_ROWS_AT_ONCE = 2000


def write_backup(project: Project, stream: IO[bytes], report: Callable[[float], object] = lambda _: None) -> None:
    counts = totals(project)
    expected = 1.2 * (counts["tokens"] + counts["linked"]) + 4 * project.dictionary.entries.count() + 1
    ids, tables, done = _Ids(), {}, 0
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        with _snapshot() as database:
            for table in TABLES:
                count = 0
                with archive.open(f"{table.name}.jsonl", "w", force_zip64=True) as member:
                    for rows in _rows(table, project, database):
                        ids.note_rows(table, rows)
                        member.write("".join([f"{_encode(row)}\n" for row in rows]).encode())
                        count += len(rows)
                        report(min(0.99, (done + count) / expected))
                tables[table.name] = {"columns": list(table.fields), "rows": count}
                done += count
        if project.font and project.font.storage.exists(project.font.name or ""):
            with project.font.open("rb") as font, archive.open(FONT, "w") as member:
                shutil.copyfileobj(font, member)
        users = {pk: name for pk, name in User.objects.values_list("pk", "username") if pk in ids.users}
        manifest = {"format": FORMAT, "version": VERSION, "created": timezone.now().isoformat(), "slug": project.slug}
        contents = {"users": users, "tables": tables, "ids": ids.ranges}
        archive.writestr(MANIFEST, json.dumps(manifest | contents, ensure_ascii=False, indent=1))


def _as_text(value: object) -> str:
    return value.isoformat() if isinstance(value, date) else str(value)


_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_text).encode


@contextmanager
def _snapshot() -> Iterator[BaseDatabaseWrapper]:
    """A connection of its own sees one state throughout, holds up no writer, and leaves ours free to report."""
    if connection.in_atomic_block:
        yield connections[DEFAULT_DB_ALIAS]
        return
    database = connections.create_connection(DEFAULT_DB_ALIAS)
    try:
        with database.cursor() as cursor:
            is_postgresql = database.vendor == "postgresql"
            cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY" if is_postgresql else "BEGIN DEFERRED")
        yield database
    finally:
        database.close()


def _rows(table: Table, project: Project, database: BaseDatabaseWrapper) -> Iterator[list[list[Any]]]:
    compiler = table.rows_of(project).values_list(*table.fields).query.get_compiler(connection=database)
    return chunks(map(list, compiler.results_iter(chunked_fetch=True, chunk_size=_ROWS_AT_ONCE)), _ROWS_AT_ONCE)


class _Ids:
    """The lowest and highest id of each table, with those of rows that only the log still names."""

    def __init__(self) -> None:
        self.ranges: dict[str, tuple[int, int]] = {}
        self.users: set[int] = set()

    def note(self, table: str, pk: int) -> int:
        if table == USER:
            self.users.add(pk)
        else:
            lowest, highest = self.ranges.get(table, (pk, pk))
            self.ranges[table] = min(lowest, pk), max(highest, pk)
        return pk

    def note_rows(self, table: Table, rows: list[list[Any]]) -> None:
        map_inner_ids(table, list(table.fields), rows, self.note)
        for place, column in enumerate(table.fields.values()):
            if target_of(column) == USER:
                self.users.update(row[place] for row in rows)
            elif isinstance(column, models.AutoField):
                self.note(table.name, min(row[place] for row in rows))
                self.note(table.name, max(row[place] for row in rows))
