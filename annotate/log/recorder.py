"""Write changes and their record in one transaction."""

import uuid
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.contrib.auth.models import User
from django.db import connection, models, transaction

import jobs
from annotate.errors import Conflict
from annotate.learning.schedule import RETRAIN, schedule_retraining
from annotate.log.subjects import RowSubject, S, Subject
from annotate.models import Action, Change, Project
from db.database import chunks, insert_in_order, insert_rows


class Recorder:
    """Services change things through this, and describe what they did on `action`."""

    def __init__(self, action: Action) -> None:
        self.action, self.project, self.author = action, action.project, action.author
        self.teaches = False

    def change(self, subject: Subject[S], states: Mapping[int, S]) -> int:
        """Give things these states, and return how many were not so already."""
        changed = 0
        for ids in chunks(states):
            before = subject.read(ids)
            wanted = {pk: states[pk] for pk in ids if states[pk] != before[pk]}
            if not wanted:
                continue
            if obstacles := subject.obstacles(wanted):
                raise Conflict(next(iter(obstacles.values())))
            subject.write(self.project, wanted)
            self.record(subject, before, wanted if subject.stored_as_given else subject.read(wanted))
            changed += len(wanted)
        return changed

    def add(self, subject: RowSubject, *rows: models.Model) -> None:
        """Save new rows."""
        for row in rows:
            row.save()
        ids = [row.pk for row in rows]
        self.record(subject, dict.fromkeys(ids), subject.read(ids))

    @contextmanager
    def watching(self, subject: Subject[S], ids: Collection[int]) -> Iterator[None]:
        """Record what the code inside does to these things, for bulk work that has its own way to write them."""
        befores = [subject.read(chunk) for chunk in chunks(ids)]
        yield
        for before in befores:
            self.record(subject, before, {pk: now for pk, now in subject.read(before).items() if now != before[pk]})

    def record(self, subject: Subject[S], before: Mapping[int, Any], after: Mapping[int, S]) -> None:
        """Note changes that have been written already."""
        if not after:
            return
        rows = [(self.action.pk, subject.name, pk, before[pk], state) for pk, state in after.items()]
        store_changes(rows)
        self.teaches |= subject.teaches


def store_changes(rows: Iterable[tuple[int | None, str, int, Any, Any]]) -> None:
    """Each is an action's id, a subject's name and id, and its states before and after."""
    insert_rows(Change, ["action", "subject", "subject_id", "before", "after"], rows)


def lock_project(project: Project) -> None:
    """Take the project's turn to write, until the transaction ends. On SQLite, any transaction is such a turn."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1 FROM annotate_project WHERE id = %s FOR NO KEY UPDATE", [project.pk])


def ask_for_retraining(project: Project) -> None:
    if not jobs.stays_waiting(RETRAIN, project.scope):
        schedule_retraining(project)


@contextmanager
def recording(project: Project, author: User | None, kind: str, key: uuid.UUID | None = None) -> Iterator[Recorder]:
    """One action: all that is changed inside is kept together, or not at all."""
    with transaction.atomic():
        lock_project(project)
        with _action(project, author, kind, key) as log:
            yield log


def perform_once(
    project: Project,
    author: User | None,
    kind: str,
    key: uuid.UUID | None,
    work: Callable[[Recorder], object],
    tab: str = "",
) -> Action:
    """Record `work` as an action, unless the action with this key is there already."""
    with transaction.atomic():
        lock_project(project)
        if key and (done := project.actions.filter(key=key).first()):
            if done.author != author:
                raise Conflict("Someone else's action has this key. Send a new UUID with each action.")
            return done
        with _action(project, author, kind, key, tab) as log:
            work(log)
        return log.action


@contextmanager
def _action(
    project: Project, author: User | None, kind: str, key: uuid.UUID | None, tab: str = ""
) -> Iterator[Recorder]:
    action = Action(project=project, author=author, kind=kind, key=key or uuid.uuid4(), tab=tab)
    insert_in_order([action])
    log = Recorder(action)
    yield log
    log.action.save()
    if log.teaches:
        ask_for_retraining(project)
