"""What a project offers for download. An app adds its own with `offer`, in its module `exports`."""

import secrets
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import IO, Protocol

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction

import jobs
from annotate.access import Need
from annotate.errors import Conflict
from annotate.linking.blind import is_at_work
from annotate.models import Project
from annotate.projects import totals
from annotate.transfer.exporting import ExportOptions
from annotate.transfer.models import Export
from db.snapshot import snapshot
from jobs.models import Job
from models_engine.common.errors import InputError

EXPORT = "export"

_ROWS_WRITTEN_AT_ONCE = 20_000
"""Up to this many tokens and entries, a file is made while the browser waits, and needs no worker."""


class FileFormat(Protocol):
    """`formats.Format` is one."""

    @property
    def name(self) -> str: ...
    @property
    def label(self) -> str: ...
    @property
    def extension(self) -> str: ...


@dataclass(frozen=True)
class Download:
    name: str
    label: str
    hint: str
    formats: Sequence[FileFormat]
    write: Callable[[Project, str, ExportOptions, IO[bytes], Callable[[float], object]], object]
    """Called with the project, the format's name, the options, a stream, and a function that takes the share done.

    It runs in a `snapshot`, so it sees one moment and cannot write to the database.
    """
    options: Sequence[str] = ()
    """The fields of `ExportOptions` that it heeds."""
    need: Need = Need.READER
    file_name: Callable[[Project, str], str] | None = None
    """Without its extension; by default the project's slug and `name`."""
    is_quick: bool = False
    """Whether its time goes by the size of the texts and dictionary alone."""
    holds_blind_work: bool = False


DOWNLOADS: dict[str, Download] = {}


def offer(download: Download) -> None:
    DOWNLOADS[download.name] = download


def request_export(project: Project, author: User, download: Download, format: str, options: ExportOptions) -> Export:
    chosen = next((each for each in download.formats if each.name == format), None)
    if chosen is None:
        names = ", ".join(each.name for each in download.formats)
        raise InputError(f"That cannot be written as “{format}”.", f"Choose one of: {names}.")
    if download.holds_blind_work and is_at_work(project, author.pk):
        cure = "Until that work ends, another manager can make it, or an admin on the server."
        raise Conflict(f"This would show you the others’ decisions in your blind passage. {cure}")
    stem = download.file_name(project, format) if download.file_name else f"{project.slug}-{download.name}"
    export = Export(project=project, author=author, content=download.name, format=format, options=asdict(options))
    export.name = stem + chosen.extension
    if download.is_quick and _is_small(project):
        _write(export, lambda fraction: None)
        export.save()
        return export
    with transaction.atomic():
        export.save()
        export.job = jobs.enqueue(EXPORT, project.scope, {"export": export.pk}, requested_by=author)
        export.save()
    return export


def _is_small(project: Project) -> bool:
    room = _ROWS_WRITTEN_AT_ONCE - totals(project)["tokens"]
    return room > 0 and not project.dictionary.entries.all()[room // 2 :].exists()


def write_export(job: Job) -> None:
    waiting = Export.objects.filter(pk=job.arguments["export"], file="", project__ready=True)
    if export := waiting.select_related("project__dictionary").first():
        _write(export, lambda fraction: job.report(fraction, f"Writing {export.name}"))
        waiting.update(file=export.file.name, size=export.size)


def _write(export: Export, report: Callable[[float], object]) -> None:
    with tempfile.TemporaryFile() as stream:
        with snapshot(report) as report:
            DOWNLOADS[export.content].write(
                export.project, export.format, ExportOptions(**export.options), stream, report
            )
        export.size = stream.seek(0, 2)
        export.file.save(f"exports/{export.project_id}/{secrets.token_hex(16)}", File(stream), save=False)
