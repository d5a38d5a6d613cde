"""When the linker is trained again."""

from collections.abc import Callable

import jobs
from annotate.models import ModelVersion, Project
from jobs.models import Job

RETRAIN = "retrain"

_SHORTEST_WAIT = 3.0
_LONGEST_WAIT = 1800.0
_WAIT_FOR_EACH_SECOND_OF_TRAINING = 4.0


def schedule_retraining(project: Project, *, at_once: bool = False, force: bool = False) -> Job:
    """Soon while the project is small, and less often as training takes longer. Requests in between share one run."""
    versions = ModelVersion.objects.filter(project=project).order_by("-number")
    seconds = None if at_once else versions.values_list("seconds", flat=True).first()
    wait = 0.0 if seconds is None else min(_SHORTEST_WAIT + _WAIT_FOR_EACH_SECOND_OF_TRAINING * seconds, _LONGEST_WAIT)
    return jobs.enqueue(RETRAIN, project.scope, _arguments(project, force=force), delay=wait)


def retrain_here(project: Project, on_progress: Callable[[float, str], object], *, force: bool = False) -> ModelVersion:
    """In this process, and in place of a run that is waiting."""
    waiting = Job.objects.filter(kind=RETRAIN, scope=project.scope, state=Job.State.WAITING)
    was_due = waiting.filter(arguments=_arguments(project, force=False)).delete()[0]
    try:
        job = jobs.run_now(RETRAIN, project.scope, _arguments(project, force=force), on_progress=on_progress)
    except BaseException:
        if was_due:
            schedule_retraining(project)
        raise
    return project.model_versions.get(number=job.result["version"])


def _arguments(project: Project, *, force: bool) -> dict[str, int]:
    return {"project": project.pk, "force": True} if force else {"project": project.pk}
