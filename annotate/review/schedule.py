"""When the corpus is scored, and what a page can say about it."""

from collections.abc import Callable, Collection
from datetime import datetime
from pathlib import Path
from typing import TypedDict, TypeVar

from django.utils import timezone

import jobs
from annotate.learning.current_model import current_version
from annotate.learning.lifecycle import Lifecycle, Pace
from annotate.learning.schedule import RETRAIN, schedule_retraining
from annotate.models import Document, Project
from annotate.review.guesses import FOLDER
from annotate.review.models import Sheet, Survey
from jobs.models import Job

T = TypeVar("T")

PLAN, SCORE, GATHER = "plan-scoring", "score", "gather-scores"


class _GuessesLifecycle(Lifecycle):
    def last_seconds(self, project: Project) -> float | None:
        """The workers rest for as long as the last pass took, counted from its end."""
        survey = Survey.objects.filter(project=project).only("started", "finished").first()
        if survey is None or survey.finished is None:
            return None
        took, rested = survey.finished - survey.started, timezone.now() - survey.finished
        return max(0.0, min(took.total_seconds(), self.pace.longest) - rested.total_seconds())

    def files_in_use(self, project: Project) -> Collection[str] | None:
        sheets = dict(Sheet.objects.filter(project=project).values_list("file", "due").order_by("due"))
        shards = Survey.objects.filter(project=project).values_list("shards", flat=True).first() or []
        return None if any(sheets.values()) else [*sheets, *shards]

    def forget(self, project: Project, file: str) -> None:
        """The next pass replaces every file, and until then the others still serve."""


GUESSES = _GuessesLifecycle(PLAN, FOLDER, Pace(shortest=0, for_each_second=1, longest=1800))


class ScoringStatus(TypedDict):
    scored_at: datetime | None
    scoring: bool
    """Whether a pass is under way or due."""
    complete: bool
    """Whether every text has been scored at least once."""
    worker: bool


def schedule_scoring(project: Project) -> None:
    GUESSES.schedule(project)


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
    return GUESSES.load(project, name, read)
