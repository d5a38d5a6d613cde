"""How a project's learning stands, for any page that wants to say so."""

from datetime import datetime
from typing import TypedDict

import jobs
from annotate.learning.current_model import current_version, is_compiling
from annotate.learning.schedule import RETRAIN
from annotate.models import Project
from jobs.models import Job


class LearningStatus(TypedDict):
    model_version: int | None
    trained_at: datetime | None
    training: str
    """One of running, waiting, failed and idle."""
    worker: bool


def learning_status(project: Project) -> LearningStatus:
    # A page fetches its suggestions again when the version changes, so one that cannot be used yet is not named.
    version = None if is_compiling(project) else current_version(project)
    runs = Job.objects.filter(scope=project.scope, kind=RETRAIN).order_by("-pk")
    states = list(runs.values_list("state", flat=True)[:2])
    training = Job.State.RUNNING if Job.State.RUNNING in states else next(iter(states), Job.State.DONE)
    return LearningStatus(
        model_version=version.number if version else None,
        trained_at=version.created if version else None,
        training="idle" if training == Job.State.DONE else str(training),
        worker=jobs.worker_is_alive("linker"),
    )
