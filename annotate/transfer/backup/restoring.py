"""Restore a backup as a new project, out of sight until it is whole.

Each table gets a block of fresh ids as wide as its old ones, so a new id is the old plus a constant. That needs no
table of ids in memory, keeps their order, and serves too for rows that are gone but that an undo would bring back.
"""

import io
import json
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypedDict

from django.apps import apps
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db import DataError, IntegrityError, connection, models, transaction

from annotate.corpus.positions import close_gaps
from annotate.learning.schedule import schedule_retraining
from annotate.linking.blind_drafts import follow_stages
from annotate.models import Assignment, Project
from annotate.transfer import rekeying, settings
from annotate.transfer.backup import FONT, MANIFEST, VERSION
from annotate.transfer.backup.contents import (
    BACKUP,
    DICTIONARY,
    MEMBERSHIP,
    PROJECT,
    TABLES,
    USER,
    ArchiveKind,
    Table,
    map_inner_ids,
    target_of,
)
from annotate.transfer.importing.pipeline import Pipeline, Rows, batch_size
from annotate.transfer.removal import hidden_slug, purge_project
from annotate.transfer.upgrading import upgrade
from db.bulk import refresh_statistics, reserve_range, update_rows
from db.database import chunks, insert_rows
from jobs.models import Job
from lexicon.indexing import add_search_terms
from lexicon.models import Entry, Sense
from models_engine.common.errors import InputError

RESTORE = "restore"

_WIDEST_BLOCK = 10**11
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, DataError, IntegrityError, ValidationError),
    *(LookupError, ValueError, TypeError, AttributeError, OverflowError, RecursionError),
)
_STORED_AS_TEXT = (models.DateField, models.UUIDField)


class Restored(TypedDict):
    slug: str
    known_users: list[str]
    new_users: list[str]


def restore(job: Job) -> None:
    with loading(job.arguments["path"], job) as restorer:
        slug = checked_slug(job.arguments["slug"] or restorer.manifest["slug"])
        project = restorer.load()
        refresh_statistics()
        with transaction.atomic():
            restorer.publish(project, checked_slug(slug))
            schedule_retraining(project, at_once=True)
            job.finish(Restored(slug=slug, known_users=restorer.known_users, new_users=restorer.new_users))


@contextmanager
def loading(path: str, job: Job, kind: ArchiveKind = BACKUP, name: str = "") -> Iterator["Restorer"]:
    """Inside, all that a damaged file raises becomes one clear error, which calls the file `name`."""
    with _opened(path, kind, name or path) as archive, _refusing_damage(kind, name or path):
        yield Restorer(archive, _manifest(archive, kind, name or path), job)


def clear_unfinished(job: Job) -> None:
    made = job.result or {}
    if project := Project.objects.filter(pk=made.get("project", 0), ready=False).first():
        purge_project(project)
    User.objects.filter(pk__in=made.get("users", ()), last_login=None, memberships=None).delete()


def checked_slug(slug: str) -> str:
    try:
        Project._meta.get_field("slug").run_validators(slug)
    except ValidationError:
        raise InputError(
            f"“{slug}” cannot name a project.", "Use up to 50 Latin letters, digits and hyphens."
        ) from None
    if Project.objects.filter(slug=slug).exists():
        raise InputError(
            f"There is a project “{slug}” already.", "Restore beside it with --as SLUG, or delete it first."
        )
    return slug


def _opened(path: str, kind: ArchiveKind, name: str) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(path)
    except OSError as error:
        raise InputError(f"{error.strerror}.", "Check the path and its permissions.", file=name) from error
    except _DAMAGE as error:
        cure = f"Give a whole file as `headword {kind.command}` wrote it."
        raise InputError(f"This is not a Headword {kind.noun}, or it is cut short.", cure, file=name) from error


@contextmanager
def _refusing_damage(kind: ArchiveKind, name: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        problem = f"The {kind.noun} is damaged ({' '.join(str(error).split())[:120]})."
        raise InputError(
            problem, f"Nothing was stored. Use another copy, or an earlier {kind.noun}.", file=name
        ) from error


def _manifest(archive: zipfile.ZipFile, kind: ArchiveKind, file: str) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads(archive.read(MANIFEST)) if MANIFEST in archive.namelist() else {}
    if manifest.get("format") != kind.format:
        cure = f"Give a file that `headword {kind.command}` wrote."
        raise InputError(f"This is not a Headword {kind.noun}.", cure, file=file)
    known = {table.name: table.fields.keys() for table in kind.tables}
    if manifest["version"] > VERSION or any(
        not set(stored["columns"]) <= known.get(name, set()) for name, stored in manifest["tables"].items()
    ):
        raise InputError(f"A later release of Headword made this {kind.noun}.", "Upgrade, then try again.", file=file)
    if any(manifest["tables"][name]["rows"] != 1 for name in (DICTIONARY, PROJECT)):
        raise ValueError("it does not hold one project")
    return manifest


class Restorer:
    def __init__(self, archive: zipfile.ZipFile, manifest: dict[str, Any], job: Job) -> None:
        self.manifest = manifest
        self.known_users: list[str] = []
        self.new_users: list[str] = []
        self._archive, self._job = archive, job
        self._tables = {table.name: table for table in TABLES if table.name in self.manifest["tables"]}
        self._total, self._done = sum(stored["rows"] for stored in self.manifest["tables"].values()), 0
        self._users: dict[int, int] = {}
        self._blocks: dict[str, tuple[int, int, int]] = {}
        self._is_public = False

    def load(self) -> Project:
        self._reserve_ids()
        with transaction.atomic():
            made = self._find_users()
            for name in (DICTIONARY, PROJECT):
                self._load_table(self._tables.pop(name), insert_rows)
            pk = self._new_id(PROJECT, self.manifest["ids"][PROJECT][0])
            self._job.change(result={"project": pk, "users": made})
        with Pipeline() as pipeline:
            for table in [table for name, table in self._tables.items() if name != MEMBERSHIP]:
                inner = self._load_table(table, lambda *rows: pipeline.insert(Rows(*rows)))
                pipeline.wait()
                for column, pairs in inner.items():
                    for rows in chunks(pairs, 1000):
                        with transaction.atomic():
                            update_rows(table.model, [column], rows)
        project = Project.objects.select_related("dictionary").get(pk=pk)
        for document in project.documents.values_list("pk", flat=True):
            with transaction.atomic():
                close_gaps(document)  # The backup may have caught an edit halfway.
        # Backups of version 1 hold blind drafts as ordinary ones.
        follow_stages(Assignment.objects.filter(document__project=project).values_list("pk", flat=True))
        (rekeying.rebuild_keys if rekeying.is_outdated(project) else self._index)(project)
        upgrade(project.dictionary, is_public=self._is_public)  # Backups of version 1 have no articles.
        if FONT in self._archive.namelist():
            with self._archive.open(FONT) as font:
                settings.set_font(project, ContentFile(font.read(settings.FONT_BYTES + 1), FONT))
        return project

    def publish(self, project: Project, slug: str) -> None:
        self._load_table(self._tables[MEMBERSHIP], insert_rows)
        Project.objects.filter(pk=project.pk).update(slug=slug, ready=True, is_public=self._is_public)

    def _find_users(self) -> list[int]:
        """By name. An account that is missing is made without a password, so that its work keeps its credit."""
        made = []
        for old, name in self.manifest["users"].items():
            if user := User.objects.filter(username=name).first():
                self.known_users.append(name)
            else:
                user = User.objects.create_user(name)
                self.new_users.append(name)
                made.append(user.pk)
            self._users[int(old)] = user.pk
        return made

    def _reserve_ids(self) -> None:
        for name, (lowest, highest) in self.manifest["ids"].items():
            if name not in self.manifest["tables"] or not 0 <= highest - lowest < _WIDEST_BLOCK:
                raise ValueError(f"the ids of {name}")
            block = reserve_range(apps.get_model(name), highest - lowest + 1)
            self._blocks[name] = lowest, highest, block.start - lowest

    def _new_id(self, table: str, old: int) -> int:
        if table == USER:
            return self._users[old]
        lowest, highest, shift = self._blocks[table]
        if not lowest <= old <= highest:  # It would point into another project.
            raise ValueError(f"an id outside {table}")
        return old + shift

    def _load_table(self, table: Table, insert: Callable[..., object]) -> dict[str, list[tuple[int, int]]]:
        """Returns the keys that point within the table, which must wait until all its rows are there."""
        stored, fields = self.manifest["tables"][table.name], table.fields
        columns = list(stored["columns"])
        # Columns that came after this backup was made take their defaults.
        added = {name: f.get_default() for name, f in fields.items() if name not in columns and not f.has_db_default()}
        inner: dict[str, list[tuple[int, int]]] = {}
        count = 0
        with io.TextIOWrapper(self._archive.open(f"{table.name}.jsonl"), "utf-8", newline="\n") as lines:
            for chunk in chunks(lines, batch_size()):
                rows: list[list[Any]] = json.loads(f"[{','.join(chunk)}]")
                map_inner_ids(table, columns, rows, self._new_id)
                cells = dict(zip(columns, zip(*rows, strict=True), strict=True))
                given = {**cells, **{name: [value] * len(rows) for name, value in added.items()}}
                values = {name: self._converted(fields[name], column) for name, column in given.items()}
                for name in [name for name in columns if name != "id" and target_of(fields[name]) == table.name]:
                    inner.setdefault(name, []).extend(p for p in zip(values[name], values["id"], strict=True) if p[0])
                    values[name] = [None] * len(rows)
                if table.name == PROJECT:
                    self._is_public = values["is_public"][0]
                    values |= {"slug": [hidden_slug()], "ready": [False], "is_public": [False], "font": [""]}
                insert(table.model, list(values), list(zip(*values.values(), strict=True)))
                count += len(rows)
                self._job.report(0.9 * (self._done + count) / self._total, "Restoring")
        if count != stored["rows"]:
            raise ValueError(f"{table.name} has {count:,} rows of {stored['rows']:,}")
        self._done += count
        return inner

    def _converted(self, column: "models.Field[Any, Any]", cells: Any) -> Any:
        if target := target_of(column):
            return [None if cell is None else self._new_id(target, cell) for cell in cells]
        if isinstance(column, _STORED_AS_TEXT):
            return [column.get_db_prep_save(column.to_python(cell), connection) for cell in cells]
        return cells

    def _index(self, project: Project) -> None:
        ids = list(project.dictionary.entries.values_list("pk", flat=True))
        for number, chunk in enumerate(chunks(ids, 200)):
            self._job.report(0.9 + 20 * number / len(ids), "Indexing the dictionary")
            entries, senses = (
                list(Entry.objects.filter(pk__in=chunk).only("key")),
                Sense.objects.filter(entry__in=chunk),
            )
            with transaction.atomic():
                add_search_terms(project.dictionary, entries, senses)
