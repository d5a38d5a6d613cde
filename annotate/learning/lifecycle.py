"""The one way in which all that a worker learns is scheduled, stored, switched to and loaded.

The linker, the corpus's guesses and the morphology are caches of what people have decided. Each is written whole under
new names, switched to by one change in the database, and made again if a file turns out to be missing or damaged.
"""

import logging
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

from django.db import transaction

import jobs
from annotate.learning import stored
from annotate.models import Project
from db.prepared import Prepared, Slot
from db.snapshot import outside_snapshot
from jobs.models import Job

logger = logging.getLogger(__name__)

T = TypeVar("T")

_folders: set[str] = set()
_runs = Job.objects.filter(scope=Slot("scope"), kind=Slot("kind")).order_by("-pk")
_latest_runs = Prepared(_runs.values_list("state", "error")[:2])


class Pace(NamedTuple):
    """How long a run waits: the longer the last one took, the longer, so that workers are never occupied for good."""

    shortest: float
    for_each_second: float
    longest: float

    def wait_after(self, seconds: float) -> float:
        return min(self.shortest + self.for_each_second * seconds, self.longest)


class Runs(NamedTuple):
    """How the jobs that learn one thing stand."""

    state: str
    """One of running, waiting, failed and idle."""
    error: str

    @property
    def are_coming(self) -> bool:
        return self.state in (Job.State.RUNNING, Job.State.WAITING)


class Lifecycle(ABC):
    """A subclass says how the database records one kind of learned thing. The rest is common to all."""

    def __init__(self, job: str, folder: str, pace: Pace) -> None:
        self.job, self.folder, self.pace = job, folder, pace
        _folders.add(folder)

    @abstractmethod
    def last_seconds(self, project: Project) -> float | None:
        """How much of the last run's time the next should make up for by waiting. None before the first."""

    @abstractmethod
    def files_in_use(self, project: Project) -> Collection[str] | None:
        """The files of the project's folder that must stay. None while a run may have stored one that is not named."""

    @abstractmethod
    def forget(self, project: Project, file: str) -> None:
        """Stop using what was learned with this file."""

    def schedule(self, project: Project, *, at_once: bool = False, **options: object) -> Job:
        """Requests that come before the run has started share it. `options` go to the job."""
        seconds = None if at_once else self.last_seconds(project)
        wait = 0.0 if seconds is None else self.pace.wait_after(seconds)
        with outside_snapshot():  # An export may be the first to find that something is not yet learned.
            return jobs.enqueue(self.job, project.scope, {"project": project.pk, **options}, delay=wait)

    def runs(self, project: Project) -> Runs:
        latest = _latest_runs(scope=project.scope, kind=self.job)
        if any(state == Job.State.RUNNING for state, _ in latest):
            return Runs(Job.State.RUNNING.value, "")
        state, error = next(iter(latest), (Job.State.DONE, ""))
        return Runs("idle" if state == Job.State.DONE else str(state), error if state == Job.State.FAILED else "")

    def store(self, project: Project, name: str, write: Callable[[Path], object]) -> str:
        """Keep a file, under a name that is never used again. No request reads it before a switch names it."""
        return stored.store(f"{self.folder}/{project.pk}/{name}", write)

    @contextmanager
    def switching(self, project: Project, *, spare: Collection[str] = ()) -> Iterator[None]:
        """Name the new files inside. Afterwards, those that are neither in use nor in `spare` are deleted."""
        with transaction.atomic():
            yield
        if (in_use := self.files_in_use(project)) is not None:
            stored.clear_folder(f"{self.folder}/{project.pk}", {*in_use, *spare})

    def load(
        self,
        project: Project,
        file: str,
        read: Callable[[Path], T],
        fetch: Callable[[str, Callable[[Path], T]], T] = stored.fetch,
    ) -> T | None:
        """None if the file is missing, damaged or from another release. It is then made again."""
        try:
            return fetch(file, read)
        except stored.UNREADABLE as error:
            self.discard(project, file, error)
            return None

    def discard(self, project: Project, file: str, error: Exception) -> None:
        logger.warning("The file %s of %s cannot be used and will be trained again. %s", file, project.slug, error)
        with outside_snapshot():
            self.forget(project, file)
        self.schedule(project, at_once=True)


def clear_files_of_deleted_projects() -> None:
    for folder in _folders:
        stored.clear_deleted_projects(folder)
