"""Keep what is learned, read it back, and know when to learn it again."""

import hashlib
import logging
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from pathlib import Path
from typing import Any, TypedDict, TypeVar

from django.utils import timezone

import jobs
from annotate.learning.stored import UNREADABLE, clear_folder, fetch, store
from annotate.models import Project
from annotate.morphology.models import Lesson, Topic
from jobs.models import Job
from models_engine.common.storage import read_model, write_model

logger = logging.getLogger(__name__)

T = TypeVar("T")

FOLDER = "morphology"
_JSON_FILE = {"morphology": 1}
_SHORTEST_WAIT, _LONGEST_WAIT = 5.0, 3600.0
_WAIT_FOR_EACH_SECOND_OF_LEARNING = 10.0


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


def schedule(project: Project, topic: Topic, *, at_once: bool = False) -> None:
    seconds = None if at_once else Lesson.objects.filter(project=project, topic=topic).values_list("seconds").first()
    wait = min(_SHORTEST_WAIT + _WAIT_FOR_EACH_SECOND_OF_LEARNING * seconds[0], _LONGEST_WAIT) if seconds else 0.0
    jobs.enqueue(job_kind(topic), project.scope, {"project": project.pk}, delay=wait)


def schedule_all(project: Project, *, at_once: bool = False) -> None:
    for topic in Topic:
        if topic != Topic.ROOTS or project.uses_roots:
            schedule(project, topic, at_once=at_once)


def learn(project: Project, topic: Topic, material: T, learner: Callable[[T], Learned]) -> None:
    """Switch to what `learner` makes of `material`, unless that is what the last lesson came from."""
    fingerprint = hashlib.blake2b(repr(material).encode(), digest_size=16).hexdigest()
    last = lesson_on(project, topic)
    if last and last.fingerprint == fingerprint:
        return
    started, folder = time.monotonic(), f"{FOLDER}/{project.pk}"
    learned = learner(material)
    files = {name: store(f"{folder}/{name}", write) for name, write in learned.files.items()}
    fields = {"files": files, "report": learned.report, "fingerprint": fingerprint, "finished": timezone.now()}
    Lesson.objects.update_or_create(
        project=project, topic=topic, defaults={**fields, "seconds": time.monotonic() - started}
    )
    # A request may be about to read the files of the lesson before.
    kept: list[dict[str, str]] = [
        *Lesson.objects.filter(project=project).values_list("files", flat=True),
        last.files if last else {},
    ]
    clear_folder(folder, keep=[name for files in kept for name in files.values()])


def lesson_on(project: Project, topic: Topic) -> Lesson | None:
    return Lesson.objects.filter(project=project, topic=topic).first()


def recall(project: Project, lesson: Lesson | None, name: str, read: Callable[[Path], T]) -> T | None:
    """One of a lesson's files, read once for each process. If it cannot be read, the lesson is learned again."""
    if lesson is None or name not in lesson.files:
        return None
    try:
        loaded: T = _load(lesson.files[name], read)
    except UNREADABLE as error:
        logger.warning("What was learned of %s cannot be read and will be learned again. %s", lesson, error)
        Lesson.objects.filter(pk=lesson.pk, fingerprint=lesson.fingerprint).delete()
        schedule(project, Topic(lesson.topic), at_once=True)
        return None
    return loaded


@lru_cache(maxsize=12)
def _load(name: str, read: Callable[[Path], Any]) -> Any:
    return fetch(name, read)


def json_writer(content: Any) -> Callable[[Path], None]:
    return lambda path: write_model(path, *next(iter(_JSON_FILE.items())), {"content": content}, {})


def read_json(path: Path) -> Any:
    return read_model(path, _JSON_FILE).meta["content"]


def status(project: Project, topic: Topic) -> LessonStatus:
    """A topic that has never been learned, and is not about to be, is put in line."""
    finished = Lesson.objects.filter(project=project, topic=topic).values_list("finished", flat=True).first()
    job = Job.objects.filter(scope=project.scope, kind=job_kind(topic)).order_by("-pk").first()
    error = job.error if job and job.state == Job.State.FAILED else ""
    is_coming = job is not None and not job.is_finished
    if not (finished or is_coming or error):
        schedule(project, topic, at_once=True)
        is_coming = True
    return LessonStatus(learned_at=finished, learning=is_coming, error=error, worker=jobs.worker_is_alive("morphology"))
