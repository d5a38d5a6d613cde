"""When the linker is trained again, and which of its files are kept."""

from collections.abc import Callable, Collection

import jobs
from annotate.learning.lifecycle import Lifecycle, Pace
from annotate.learning.stored import files_in
from annotate.models import ModelVersion, Project
from jobs.models import Job

RETRAIN = "retrain"


class _LinkerLifecycle(Lifecycle):
    def last_seconds(self, project: Project) -> float | None:
        return project.model_versions.order_by("-number").values_list("seconds", flat=True).first()

    def files_in_use(self, project: Project) -> Collection[str]:
        versions = list(project.model_versions.order_by("number").values_list("file", "held_out"))
        newest = tuple(file for file, _ in versions if file)[-1:]
        surveys = [name for name in files_in(f"{self.folder}/{project.pk}") if name.startswith(newest)]
        return [*(name for names in versions for name in names), *surveys]

    def forget(self, project: Project, file: str) -> None:
        project.model_versions.filter(file=file).update(file="")


LINKER = _LinkerLifecycle(RETRAIN, "models", Pace(shortest=3, for_each_second=4, longest=1800))


def schedule_retraining(project: Project, *, at_once: bool = False, force: bool = False) -> Job:
    """Soon while the project is small, and less often as training takes longer. Requests in between share one run."""
    return LINKER.schedule(project, at_once=at_once, **_options(force=force))


def retrain_here(project: Project, on_progress: Callable[[float, str], object], *, force: bool = False) -> ModelVersion:
    """In this process, and in place of a run that is waiting."""
    arguments = {"project": project.pk}
    waiting = Job.objects.filter(kind=RETRAIN, scope=project.scope, state=Job.State.WAITING)
    was_due = waiting.filter(arguments=arguments).delete()[0]
    try:
        job = jobs.run_now(RETRAIN, project.scope, arguments | _options(force=force), on_progress=on_progress)
    except BaseException:
        if was_due:
            schedule_retraining(project)
        raise
    return project.model_versions.get(number=job.result["version"])


def _options(*, force: bool) -> dict[str, bool]:
    return {"force": True} if force else {}
