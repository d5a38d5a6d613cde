"""Write a backup of one moment, while people go on working."""

import json
import shutil
import zipfile
from collections.abc import Callable, Iterable
from datetime import date
from typing import IO, Any

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from annotate.models import Project
from annotate.projects import totals
from annotate.transfer.backup import FONT, MANIFEST, VERSION
from annotate.transfer.backup.contents import BACKUP, USER, ArchiveKind, Table, map_inner_ids, target_of
from db.database import chunks
from db.snapshot import snapshot

_ROWS_AT_ONCE = 2000


def write_backup(project: Project, stream: IO[bytes], report: Callable[[float], object] = lambda _: None) -> None:
    write_archive(project, stream, report, BACKUP, _rows)


def write_archive(
    project: Project,
    stream: IO[bytes],
    report: Callable[[float], object],
    kind: ArchiveKind,
    rows_of: Callable[[Table, Project], Iterable[list[Any]]],
) -> None:
    counts = totals(project)
    expected = 1.2 * (counts["tokens"] + counts["linked"]) + 4 * project.dictionary.entries.count() + 1
    ids, tables, done = _Ids(), {}, 0
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        with snapshot(report) as report:
            for table in kind.tables:
                count = 0
                with archive.open(f"{table.name}.jsonl", "w", force_zip64=True) as member:
                    for rows in chunks(rows_of(table, project), _ROWS_AT_ONCE):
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
        created = timezone.now().isoformat()
        manifest = {"format": kind.format, "version": VERSION, "created": created, "slug": project.slug}
        contents = {"users": users, "tables": tables, "ids": ids.ranges}
        archive.writestr(MANIFEST, json.dumps(manifest | contents, ensure_ascii=False, indent=1))


def _as_text(value: object) -> str:
    return value.isoformat() if isinstance(value, date) else str(value)


_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_as_text).encode


def _rows(table: Table, project: Project) -> Iterable[list[Any]]:
    return map(list, table.rows_of(project).values_list(*table.fields).iterator(_ROWS_AT_ONCE))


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
