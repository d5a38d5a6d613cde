"""Start a project from another, or from the starter file that a colleague has exported.

A starter is a backup of a few tables: the settings, the dictionary and the counts that training needs. It has no texts,
no history and no people.
"""

import shutil
import tempfile
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, TypedDict

from django.contrib.auth.models import User
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import models, transaction
from django.db.models import Q
from django.utils import timezone

import jobs
from annotate.access import Need, standing
from annotate.learning.inheritance import bequest, check_inheritance
from annotate.learning.schedule import schedule_retraining
from annotate.linking.decisions import isolated
from annotate.log.recorder import recording
from annotate.models import InheritedWork, Membership, Project, Role
from annotate.transfer.backup.contents import ENTRY, PROJECT, TABLES, ArchiveKind, Table, target_of
from annotate.transfer.backup.restoring import checked_slug, loading
from annotate.transfer.backup.writing import write_archive
from db.among import among
from db.database import chunks
from jobs.models import Job
from lexicon.models import LIVE, Entry
from lexicon.selectors import surviving_entries
from models_engine.common.errors import InputError

START = "start_project"
REVEALS = (
    "It holds the settings and the whole dictionary. Of the texts it reveals each linked form with its entries, "
    "grammar and senses, how often it occurs, and which two words stand side by side more than once, so that common "
    "phrases can be made out. It has no sentences, titles, references, unlinked words, notes, history or names of "
    "people."
)

_APPS_CARRIED = ("lexicon", "grammar")
_ALSO_CARRIED = (
    PROJECT,
    "annotate.InheritedWork",
    "morphology.Guidance",
    "morphology.Correction",
    "morphology.Placement",
    "transfer.Imprint",
)
_TABLES = [table for table in TABLES if table.name in _ALSO_CARRIED or table.name.partition(".")[0] in _APPS_CARRIED]

STARTER = ArchiveKind("headword-starter", "starter file", "export_starter", _TABLES)


class Origin(TypedDict, total=False):
    """One of these says what a project starts from."""

    project: int
    path: str
    upload: str
    """A name in the file storage. It is deleted when the project is made, or else with other stale uploads."""
    upload_name: str


def write_starter(project: Project, stream: IO[bytes], report: Callable[[float], object] = lambda _: None) -> None:
    write_archive(project, stream, report, STARTER, _rows)


def _rows(table: Table, project: Project) -> Iterable[list[Any]]:
    if table.model is InheritedWork:
        yield from ([column.value_from_object(work) for column in table.fields.values()] for work in bequest(project))
        return
    gone = _left_out(project)
    rows = _without_entries(table, table.rows_of(project), gone)
    carried = {None, *(each.name for each in _TABLES)}
    # What points to a person, a text or the log is left empty, and so is what speaks of the project's texts.
    blanks: dict[str, Any] = {name: None for name, column in table.fields.items() if target_of(column) not in carried}
    blanks |= {"description": "", "is_public": False} if table.name == PROJECT else {}
    for row in rows.values_list(*table.fields).iterator():
        cells = dict(zip(table.fields, row, strict=True))
        is_orphan = table.name == ENTRY and cells["parent"] in gone
        yield list((cells | blanks | ({"parent": None} if is_orphan else {})).values())


def _left_out(project: Project) -> set[int]:
    """Removed entries, and the drafts of blind passages. One that was merged stays, as its heir has its articles."""
    others = set(project.dictionary.entries.exclude(status__in=LIVE).values_list("pk", flat=True))
    return others.difference(*map(surviving_entries, chunks(others)))


def _without_entries(table: Table, rows: models.QuerySet[Any], gone: set[int]) -> models.QuerySet[Any]:
    """Without these entries and all that belongs to them."""
    paths = {"pk"} if table.model is Entry else {name for name, key in table.fields.items() if target_of(key) == ENTRY}
    if "entry__" in table.path:
        paths.add(table.path.partition("entry__")[0] + "entry")
    return rows.filter(*(~among(path, gone) | Q(**{f"{path}__isnull": True}) for path in paths if gone))


def origin_in_project(slug: str, user: User | None) -> Origin:
    """`user` is None for a command. To anyone else, a project that they may not read is one that does not exist."""
    project = Project.objects.filter(slug=slug, ready=True).first()
    if project is None or (user and standing(user, project) < Need.READER):
        raise InputError(f"There is no project “{slug}” to start from.", "Name one of which you are a member.")
    return Origin(project=project.pk)


def origin_of(slug: str, upload: "File[bytes] | None", user: User) -> Origin | None:
    """From the two fields of a request for a new project. None where it is to start empty."""
    if upload:
        stored = default_storage.save(f"uploads/starters/{uuid.uuid4().hex}", upload)
        return Origin(upload=stored, upload_name=upload.name or "")
    return origin_in_project(slug, user) if slug else None


def ask_to_start(origin: Origin, details: Mapping[str, Any], manager: User) -> Job:
    """Have a worker make the project. `details` has its `slug`, and any fields that are not to be as in the origin."""
    return jobs.enqueue(START, "installation", _arguments(origin, details), requested_by=manager)


def start_here(
    origin: Origin,
    details: Mapping[str, Any],
    manager: User | None,
    on_progress: Callable[[float, str], object] | None = None,
) -> Project:
    """The same, in this process."""
    job = jobs.run_now(
        START, "installation", _arguments(origin, details), requested_by=manager, on_progress=on_progress
    )
    return Project.objects.get(pk=job.result["started"])


def _arguments(origin: Origin, details: Mapping[str, Any]) -> dict[str, Any]:
    return {"origin": origin, "details": {name: value for name, value in details.items() if value}}


def start(job: Job) -> None:
    """The project stays out of sight until it is whole."""
    origin, details = job.arguments["origin"], job.arguments["details"]
    checked_slug(details["slug"])
    with _starter_file(origin, job) as (path, name), loading(path, job, STARTER, name) as restorer:
        if restorer.manifest["users"]:
            raise ValueError("it names people")
        project = restorer.load()
        check_inheritance(project)
        _publish(project, job)
    if "upload" in origin:
        default_storage.delete(origin["upload"])


@contextmanager
def _starter_file(origin: Origin, job: Job) -> Iterator[tuple[str, str]]:
    """Its path, and what to call it in a message."""
    if "path" in origin:
        yield origin["path"], origin["path"]
        return
    with tempfile.TemporaryDirectory() as folder:
        with (path := Path(folder) / "starter").open("wb") as stream:
            if "upload" in origin:
                with default_storage.open(origin["upload"], "rb") as upload:
                    shutil.copyfileobj(upload, stream)
            else:
                write_starter(_source(origin, job), stream, lambda _: job.report(0, "Gathering what was learned"))
        yield str(path), origin.get("upload_name", "")


def _source(origin: Origin, job: Job) -> Project:
    """The right to read it is checked again, as the job may have waited."""
    project = Project.objects.select_related("dictionary").filter(pk=origin["project"], ready=True).first()
    if project is None or (job.requested_by and standing(job.requested_by, project) < Need.READER):
        raise InputError("The project to start from is no longer there.")
    return project


@transaction.atomic
def _publish(project: Project, job: Job) -> None:
    details, source = job.arguments["details"], project.name
    checked_slug(details["slug"])
    fields = {"name": details["slug"], "description": "", **details, "ready": True, "created": timezone.now()}
    Project.objects.filter(pk=project.pk).update(**fields)
    if job.requested_by:
        Membership.objects.create(project=project, user=job.requested_by, role=Role.MANAGER)
    with recording(project, job.requested_by, START) as log:
        log.action.summary = f"Started from {isolated(source)}"
        log.action.result = {"final": True}
    schedule_retraining(project, at_once=True)
    job.finish({"started": project.pk})
