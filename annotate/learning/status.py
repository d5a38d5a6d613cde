"""How a project's learning stands, for any page that wants to say so."""

from datetime import datetime
from typing import TypedDict

import jobs
from annotate.learning.current_model import current_version, is_compiling
from annotate.learning.schedule import LINKER
from annotate.models import Project


class LearningStatus(TypedDict):
    model_version: int | None
    trained_at: datetime | None
    training: str
    """One of running, waiting, failed and idle."""
    worker: bool


def learning_status(project: Project) -> LearningStatus:
    # A page fetches its suggestions again when the version changes, so one that cannot be used yet is not named.
    version = None if is_compiling(project) else current_version(project)
    return LearningStatus(
        model_version=version.number if version else None,
        trained_at=version.created if version else None,
        training=LINKER.runs(project).state,
        worker=jobs.worker_is_alive("linker"),
    )
