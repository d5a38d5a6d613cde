"""The sample project. Its Latin was written, and its links were chosen, by a language model."""

from pathlib import Path

from django.contrib.auth.models import User

import jobs
from annotate.learning.current_model import current_version
from annotate.learning.schedule import RETRAIN, retrain_here, schedule_retraining
from annotate.models import Document, Project
from annotate.projects import create_project
from annotate.transfer.importing.sources import Source
from formats.input.inputs import open_input
from formats.reading import ReadOptions
from jobs.models import Job

IMPORT_SAMPLE = "import_sample"

_SLUG = "sample"
_NAME = "Latin sample"
_DESCRIPTION = (
    "Four short pieces of new Latin prose with their dictionary, model-written and model-labelled: they are no ancient "
    "text and no scholar’s work. Two are linked. Try the other two, and watch for liber, malum and populus. "
    "Two words are missing from the dictionary, for you to add."
)
_FOLDER = Path(__file__).parent


def open_sample(user: User) -> Project:
    """The sample as it was left, or a new one. It is small enough to import while the browser waits."""
    slug, number = _SLUG, 1
    while (project := Project.objects.filter(slug=slug).first()) and not _is_sample(project):
        number += 1
        slug = f"{_SLUG}-{number}"
    if project is None:
        project = create_project(
            slug,
            _NAME,
            manager=user,
            description=_DESCRIPTION,
            language="la",
            records_grammar=True,
            records_senses=True,
        )
    if not Document.objects.of(project).exists():
        jobs.run_now(IMPORT_SAMPLE, project.scope, {"project": project.pk}, requested_by=user)
    return project


def first_training(project: Project) -> Job | None:
    """The run to wait for before the sample is shown, as guesses from spelling alone would misrepresent the linker.

    None if there is a model. Where no worker would train one, it is trained here.
    """
    if current_version(project):
        return None
    if not jobs.worker_is_alive("linker"):
        retrain_here(project, lambda *_: None)
        return None
    running = Job.objects.filter(kind=RETRAIN, scope=project.scope, state=Job.State.RUNNING).first()
    return running or schedule_retraining(project, at_once=True)


def _is_sample(project: Project) -> bool:
    return project.name == _NAME or project.description == _DESCRIPTION


def sample_sources() -> list[Source]:
    return [
        Source(open_input(_FOLDER / "dictionary.tsv", "the sample’s dictionary"), "dictionary", ReadOptions()),
        Source(open_input(_FOLDER / "texts.conllu", "the sample’s texts"), "corpus", ReadOptions()),
    ]
