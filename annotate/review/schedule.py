"""When the corpus is scored, and what a page can say about it."""

import logging
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path
from typing import TypedDict, TypeVar

from django.utils import timezone

import jobs
from annotate.learning.current_model import current_version
from annotate.learning.schedule import RETRAIN, schedule_retraining
from annotate.learning.stored import UNREADABLE, fetch
from annotate.models import Document, Project
from annotate.review.models import Sheet, Survey
from jobs.models import Job

logger = logging.getLogger(__name__)

T = TypeVar("T")

PLAN, SCORE, GATHER = "plan-scoring", "score", "gather-scores"

_LONGEST_REST = timedelta(minutes=30)


class ScoringStatus(TypedDict):
    scored_at: datetime | None
    scoring: bool
    """Whether a pass is under way or due."""
    complete: bool
    """Whether every text has been scored at least once."""
    worker: bool


def schedule_scoring(project: Project) -> None:
    """The workers rest for as long as the last pass took, so that a large corpus does not occupy them for good."""
    started, finished = Survey.objects.filter(project=project).values_list("started", "finished").first() or (
        None,
        None,
    )
    rest = finished + min(finished - started, _LONGEST_REST) - timezone.now() if started and finished else timedelta()
    jobs.enqueue(PLAN, project.scope, {"project": project.pk}, delay=max(rest, timedelta()))


def scoring_status(project: Project) -> ScoringStatus:
    """Texts that have never been scored, and are not about to be, are put in line."""
    finished = Survey.objects.filter(project=project).values_list("finished", flat=True).first()
    unfinished = Job.objects.filter(scope=project.scope, state__in=(Job.State.WAITING, Job.State.RUNNING))
    coming = unfinished.filter(kind__in=(RETRAIN, PLAN, GATHER)).exists()
    sheets = Sheet.objects.filter(project=project)
    coming = coming or sheets.filter(due=True).exists()
    texts = Document.objects.of(project).filter(token_count__gt=0)
    complete = bool(finished) and not (
        sheets.filter(file="").exists() or texts.exclude(pk__in=sheets.values("document")).exists()
    )
    if not (complete or coming):
        if current_version(project):
            schedule_scoring(project)
        else:
            schedule_retraining(project)
    worker = jobs.worker_is_alive("linker")
    return ScoringStatus(scored_at=finished, scoring=coming or not complete, complete=complete, worker=worker)


def fetch_or_rescore(project: Project, name: str, read: Callable[[Path], T]) -> T | None:
    try:
        return fetch(name, read)
    except UNREADABLE as error:
        logger.warning("Some guesses for %s cannot be read and will be made again. %s", project.slug, error)
        schedule_scoring(project)
        return None
