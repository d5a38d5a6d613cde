"""The lifecycle of the morphological models. A `Lesson` is the last training on one topic."""

import hashlib
import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, TypedDict, TypeVar

from django.utils import timezone

import jobs
from annotate.learning.lifecycle import Lifecycle, Pace
from annotate.learning.stored import fetch
from annotate.models import Project
from annotate.morphology.models import Lesson, Topic
from models_engine.common.storage import read_model, write_model

T = TypeVar("T")

FOLDER = "morphology"
_JSON_FILE = {"morphology": 1}


@dataclass(frozen=True)
class Learned:
    files: Mapping[str, Callable[[Path], object]]
    """Each file's name, and the function that writes it."""
    report: dict[str, Any]


class LessonStatus(TypedDict):
    learned_at: datetime | None
    learning: bool
    error: str
    worker: bool


def job_kind(topic: Topic) -> str:
    return f"learn-{topic.value}"


class _TopicLifecycle(Lifecycle):
    def __init__(self, topic: Topic) -> None:
        super().__init__(job_kind(topic), FOLDER, Pace(shortest=5, for_each_second=10, longest=3600))
        self._topic = topic

    def last_seconds(self, project: Project) -> float | None:
        return Lesson.objects.filter(project=project, topic=self._topic).values_list("seconds", flat=True).first()

    def files_in_use(self, project: Project) -> Collection[str]:
        """Of all topics, as they share a folder."""
        lessons = Lesson.objects.filter(project=project).values_list("files", flat=True)
        return [name for files in lessons for name in files.values()]

    def forget(self, project: Project, file: str) -> None:
        if (lesson := lesson_on(project, self._topic)) and file in lesson.files.values():
            Lesson.objects.filter(pk=lesson.pk, fingerprint=lesson.fingerprint).delete()


_LIFECYCLES = {topic: _TopicLifecycle(topic) for topic in Topic}


def schedule(project: Project, topic: Topic, *, at_once: bool = False) -> None:
    _LIFECYCLES[topic].schedule(project, at_once=at_once)


def schedule_all(project: Project, *, at_once: bool = False) -> None:
    for topic in Topic:
        if topic != Topic.ROOTS or project.uses_roots:
            schedule(project, topic, at_once=at_once)


def learn(project: Project, topic: Topic, material: T, learner: Callable[[T], Learned]) -> None:
    """Switch to what `learner` makes of `material`, unless the last training had the same."""
    fingerprint = hashlib.blake2b(repr(material).encode(), digest_size=16).hexdigest()
    last = lesson_on(project, topic)
    if last and last.fingerprint == fingerprint:
        return
    started, lifecycle = time.monotonic(), _LIFECYCLES[topic]
    learned = learner(material)
    files = {name: lifecycle.store(project, name, write) for name, write in learned.files.items()}
    fields = {"files": files, "report": learned.report, "fingerprint": fingerprint, "finished": timezone.now()}
    # A request may be about to read the files of the training before.
    with lifecycle.switching(project, spare=last.files.values() if last else ()):
        Lesson.objects.update_or_create(
            project=project, topic=topic, defaults={**fields, "seconds": time.monotonic() - started}
        )


def lesson_on(project: Project, topic: Topic) -> Lesson | None:
    return Lesson.objects.filter(project=project, topic=topic).first()


def recall(project: Project, lesson: Lesson | None, name: str, read: Callable[[Path], T]) -> T | None:
    """One of a training's files, read once for each process. If it cannot be read, it is trained again."""
    if lesson is None or name not in lesson.files:
        return None
    return _LIFECYCLES[Topic(lesson.topic)].load(project, lesson.files[name], read, _fetch_once)


@lru_cache(maxsize=12)
def _fetch_once(name: str, read: Callable[[Path], Any]) -> Any:
    return fetch(name, read)


def json_writer(content: Any) -> Callable[[Path], None]:
    return lambda path: write_model(path, *next(iter(_JSON_FILE.items())), {"content": content}, {})


def read_json(path: Path) -> Any:
    return read_model(path, _JSON_FILE).meta["content"]


def status(project: Project, topic: Topic) -> LessonStatus:
    """A topic that has never been learned, and is not about to be, is put in line."""
    finished = Lesson.objects.filter(project=project, topic=topic).values_list("finished", flat=True).first()
    runs = _LIFECYCLES[topic].runs(project)
    is_missing = not (finished or runs.are_coming or runs.error)
    if is_missing:
        schedule(project, topic, at_once=True)
    worker = jobs.worker_is_alive("morphology")
    return LessonStatus(learned_at=finished, learning=runs.are_coming or is_missing, error=runs.error, worker=worker)
