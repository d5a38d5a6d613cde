"""The learning curve. Versions give its points; where an import has leapt ahead, trials fill in what came before."""

from collections.abc import Sequence
from typing import Any

import jobs
from annotate.learning.labels import training_data
from annotate.learning.training import fitted_linker
from annotate.models import Project
from annotate.progress.models import Trial
from annotate.progress.versions import VersionView
from lexicon.selectors import lexemes
from models_engine.evaluation import out_of_fold_report

TRIAL = "learning-curve"

_SIZES = (500, 2000, 8000, 32_000)
_DELAY = 60
"""Seconds. Scoring the corpus is more pressing."""


def schedule_trial(project: Project) -> None:
    if _missing_size(project):
        jobs.enqueue(TRIAL, project.scope, {"project": project.pk}, delay=_DELAY)


def run_trial(project: Project) -> None:
    """One to a job, so that a retraining never waits long."""
    if size := _missing_size(project):
        data = training_data(project, most_links=size)
        measured = out_of_fold_report(fitted_linker(project, data, lexemes(project.dictionary)), data.sentences)
        Trial.objects.create(project=project, size=size, report=measured.to_json(confusions=0) if measured else {})
        schedule_trial(project)


def curve(project: Project, versions: Sequence[VersionView]) -> list[dict[str, Any]]:
    """Reports by rising number of links. Of several with the same number, the newest."""
    trials = Trial.objects.filter(project=project).values_list("report", flat=True)
    reports = [*trials, *(version["report"] for version in reversed(versions))]
    by_links = {report["all"]["total"]: report for report in reports if report}
    return [by_links[links] for links in sorted(by_links)]


def _missing_size(project: Project) -> int | None:
    """The first size that the project is well past, with no point within a factor of two."""
    links = list(project.model_versions.order_by("-number").values_list("links", flat=True))
    points = [*links, *Trial.objects.filter(project=project).values_list("size", flat=True)]
    passed = [size for size in _SIZES if links and links[0] > 2 * size]
    return next((size for size in passed if not any(size / 2 <= point <= 2 * size for point in points)), None)
