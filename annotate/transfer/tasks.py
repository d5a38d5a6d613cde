from collections.abc import Callable
from datetime import timedelta
from functools import wraps
from typing import Any

from django.db import transaction
from django.db.models import Max

import jobs
from annotate.corpus import positions
from annotate.corpus.spellings import refold_forms
from annotate.learning.schedule import schedule_retraining
from annotate.log.recorder import lock_project
from annotate.models import Form, Project
from annotate.transfer import clearing, downloads, removal, sample, settings, starting, uploads
from annotate.transfer.backup import restoring
from annotate.transfer.importing import paths, run
from jobs.models import Job
from lexicon.indexing import reindex
from models_engine.common.errors import InputError

Work = Callable[[Job, Project], Any]


def _project_of(job: Job) -> Project | None:
    return Project.objects.select_related("dictionary").filter(pk=job.arguments["project"]).first()


def _clear_leftovers(job: Job) -> None:
    if project := _project_of(job):
        removal.clear_leftovers(project, forms_after=(job.result or {}).get("forms_after"))


def import_job(kind: str) -> Callable[[Work], Callable[[Job], Any]]:
    """A project's imports take turns, so whatever is unpublished between two of them is left over."""

    def register(work: Work) -> Callable[[Job], Any]:
        @wraps(work)
        def handle(job: Job) -> Any:
            project = _project_of(job)
            if project is None or not project.ready:
                raise InputError("The project has been deleted.")
            removal.clear_leftovers(project)
            job.change(result={"forms_after": Form.objects.aggregate(last=Max("pk", default=0))["last"]})
            return work(job, project)

        return jobs.handler(kind, queue="imports", group="import", clean_up=_clear_leftovers)(handle)

    return register


@import_job(paths.IMPORT_PATHS)
def import_paths(job: Job, project: Project) -> None:
    sources, choices = paths.sources_and_choices(project, job.arguments)
    run.import_sources(project, sources, choices, job.report, finish=job.finish)


@jobs.handler(removal.PURGE, queue="imports", group="import")
def purge(job: Job) -> None:
    if project := _project_of(job):
        (removal.clear_leftovers if project.ready else removal.purge_project)(project)


@import_job(uploads.IMPORT_UPLOAD)
def import_upload(job: Job, project: Project) -> None:
    uploads.import_upload(job, project)


@import_job(sample.IMPORT_SAMPLE)
def import_sample(job: Job, project: Project) -> None:
    sources, choices = sample.sample_sources(), run.Choices(source="Sample glossary", publishable=True)
    run.import_sources(project, sources, choices, job.report, author=job.requested_by, finish=lambda _: job.finish())


@jobs.handler(uploads.PREVIEW, queue="imports")
def preview_upload(job: Job) -> None:
    uploads.preview(job)


@jobs.handler(downloads.EXPORT, queue="imports")
def export(job: Job) -> None:
    downloads.write_export(job)


@jobs.handler(settings.REFOLD, queue="imports", group="import")
def refold(job: Job) -> None:
    if project := _project_of(job):
        job.report(0.1, "Sorting the dictionary")
        reindex(project.dictionary)
        job.report(0.7, "Matching the words of the texts")
        refold_forms(project)
        schedule_retraining(project, at_once=True)


@jobs.handler(restoring.RESTORE, queue="imports", clean_up=restoring.clear_unfinished)
def restore(job: Job) -> None:
    restoring.restore(job)


@jobs.handler(starting.START, queue="imports", clean_up=restoring.clear_unfinished)
def start_project(job: Job) -> None:
    starting.start(job)


@jobs.handler(positions.CLOSE_GAPS, queue="imports")
def close_gaps(job: Job) -> None:
    if project := _project_of(job):
        with transaction.atomic():
            lock_project(project)
            positions.close_gaps(job.arguments["document"])


@jobs.periodic(every=timedelta(hours=6))
def clear_old_files() -> None:
    clearing.clear_old_files()
