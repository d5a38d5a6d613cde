"""An upload's way in: stored, previewed as often as its options change, then imported."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import partial
from typing import IO, Any, Literal, cast

from django.contrib.auth.models import User
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction

import jobs
from annotate.errors import Conflict
from annotate.models import Project
from annotate.transfer.importing import run
from annotate.transfer.importing.sources import Source
from annotate.transfer.models import Upload
from annotate.transfer.parts import Part, find_parts, input_of
from formats import limits
from formats.detection import Content
from formats.input.inputs import Input
from formats.reading import ReadOptions
from jobs.models import Job, storable
from models_engine.common.errors import InputError

PREVIEW = "preview_upload"
IMPORT_UPLOAD = "import_upload"

Stage = Literal["reading", "ready", "refused", "importing", "failed", "imported"]


def stage_of(upload: Upload) -> Stage:
    job = upload.job
    if upload.imported:
        return "imported"
    if job and not job.is_finished:
        return "importing" if job.kind == IMPORT_UPLOAD else "reading"
    if upload.outcome is None or (job and job.state == Job.State.FAILED):
        return "failed"
    files = upload.outcome["files"]
    return "ready" if files and not any(file["error"] for file in files) else "refused"


def receive(project: Project, author: User, files: Sequence["UploadedFile[bytes]"]) -> Upload:
    for file in files:
        if (file.size or 0) > limits.FILE_BYTES:
            problem = f"The file is larger than {limits.FILE_BYTES // 2**30} GB."
            raise InputError(problem, "Divide it into several files.", file=file.name or "")
    upload = Upload(project=project, author=author, choices=asdict(run.Choices()))
    try:
        for file in files:
            # The name that it came with is only ever shown.
            stored = default_storage.save(f"uploads/{project.pk}/{secrets.token_hex(16)}", file)
            upload.files.append({"name": storable(file.name or "file"), "size": file.size, "stored": stored})
        with transaction.atomic():
            upload.save()
            _ask_for(PREVIEW, upload, author)
    except BaseException:
        delete_files(upload)
        raise
    return upload


@transaction.atomic
def choose(upload: Upload, choices: Mapping[str, Any], parts: Mapping[int, Mapping[str, Any]], author: User) -> Upload:
    """Change how the files are read, and preview them again. `parts` holds changes by each part's place."""
    upload = _still_open(upload)
    if unknown := [place for place in parts if place >= len(upload.parts)]:
        raise InputError(f"The upload has no part {unknown[0]}.", "Wait for its first preview, which lists them.")
    upload.choices |= choices
    for place, changes in parts.items():
        part = upload.parts[place]
        if changes.get("kind", part["kind"]) != part["kind"]:
            # Formats and fields are not the same for a dictionary as for a text.
            shared = {
                name: part["options"][name] for name in ("encoding", "transliteration") if name in part["options"]
            }
            part.update(options=shared, corrects=None, is_guess=False)
        part["options"] |= changes.get("options", {})
        part.update({name: changes[name] for name in ("kind", "corrects") if name in changes})
    _ask_for(PREVIEW, upload, author)
    return upload


@transaction.atomic
def start_import(upload: Upload, author: User) -> Upload:
    upload = Upload.objects.select_for_update().get(pk=upload.pk)
    if stage_of(upload) == "ready":
        _ask_for(IMPORT_UPLOAD, upload, author)
    elif stage_of(upload) not in ("importing", "imported"):
        raise Conflict("Only an upload whose preview is finished, and shows no error, can be imported.")
    return upload


def discard(upload: Upload) -> None:
    with transaction.atomic():
        _still_open(upload).delete()
    delete_files(upload)


def delete_files(upload: Upload) -> None:
    for file in upload.files:
        default_storage.delete(file["stored"])


def _still_open(upload: Upload) -> Upload:
    current = Upload.objects.select_for_update().filter(pk=upload.pk).first()
    if current is None or stage_of(current) in ("importing", "imported"):
        raise Conflict("This upload has been imported or discarded, or is being imported. Reload the page.")
    return current


def _ask_for(kind: str, upload: Upload, author: User) -> None:
    arguments = {"project": upload.project_id, "upload": upload.pk}
    upload.job = jobs.enqueue(kind, upload.project.scope, arguments, requested_by=author, unique=False)
    upload.save()


def preview(job: Job) -> None:
    """A preview whose options have changed again since stores nothing."""
    current = Upload.objects.filter(pk=job.arguments["upload"], job=job)
    if upload := current.select_related("project__dictionary").first():
        files = _inputs(upload)
        upload.parts = upload.parts or find_parts(files)
        outcome = run.preview(upload.project, _sources(upload, files), run.Choices(**upload.choices), job.report)
        current.update(parts=upload.parts, outcome=outcome)


def import_upload(job: Job, project: Project) -> None:
    upload = project.uploads.filter(pk=job.arguments["upload"], imported=False).first()
    if upload is None:
        raise InputError("The upload is no longer there.", "Upload the files again.")

    def finish(outcome: run.Outcome) -> None:
        Upload.objects.filter(pk=upload.pk).update(outcome=outcome, imported=True)
        job.finish()

    files, choices = _inputs(upload), run.Choices(**upload.choices)
    run.import_sources(project, _sources(upload, files), choices, job.report, author=job.requested_by, finish=finish)
    delete_files(upload)


def _inputs(upload: Upload) -> list[Input]:
    for file in upload.files:
        if not default_storage.exists(file["stored"]):
            cure = "Upload it again. If that does not help, the worker does not share the web server’s file storage."
            raise InputError("The uploaded file cannot be found.", cure, file=file["name"])
    return [Input(file["name"], file["size"], partial(_open, file["stored"])) for file in upload.files]


def _open(name: str) -> IO[bytes]:
    return cast(IO[bytes], default_storage.open(name, "rb"))


def _sources(upload: Upload, files: Sequence[Input]) -> list[Source]:
    """The members of a zip can be read for as long as `files` is kept."""
    signs = {"word_signs": upload.project.word_signs}
    parts: list[Part] = [part for part in upload.parts if part["kind"]]
    sources = (
        Source(input_of(p, files), cast(Content, p["kind"]), ReadOptions.from_json(signs | p["options"]), p["corrects"])
        for p in parts
    )
    return [source.in_language(upload.project.language) for source in sources]
