"""Asking for background work."""

from collections.abc import Mapping
from datetime import timedelta
from functools import partial
from typing import Any

from django.contrib.auth.models import User
from django.db import connection, transaction
from django.utils import timezone

from db.prepared import Prepared, Slot
from jobs import broker
from jobs.models import Job, Worker
from jobs.registry import Queue, handler_for


def enqueue(
    kind: str,
    scope: str,
    arguments: Mapping[str, Any] | None = None,
    *,
    delay: float | timedelta = 0,
    requested_by: User | None = None,
    unique: bool = True,
) -> Job:
    """Ask for a job to start after `delay` (seconds), as part of the caller's transaction.

    With `unique`, a waiting job of the same kind, scope and arguments stands for this one too, and starts at the
    earlier of the two times. A running one does not, as it may have read its data already.
    """
    job = new_job(kind, scope, arguments, requested_by)
    job.not_before += delay if isinstance(delay, timedelta) else timedelta(seconds=delay)
    if unique and (twin := _waiting_twin(job)):
        if twin.not_before <= job.not_before:
            return twin if _held_back("id = %s", twin.pk) else _store(job, wake=not delay)
        if Job.objects.filter(pk=twin.pk, state=Job.State.WAITING).update(not_before=job.not_before):
            twin.not_before = job.not_before
            if not delay:
                _wake_on_commit(twin)
            return twin
    return _store(job, wake=not delay)


def stays_waiting(kind: str, scope: str) -> bool:
    """Whether such a job is waiting. If so, no worker starts it before the caller's transaction has ended."""
    return _held_back("kind = %s AND scope = %s", kind, scope)


def retry(job: Job) -> None:
    """Give a failed job another attempt."""
    failed = Job.objects.filter(pk=job.pk, state=Job.State.FAILED)
    if failed.update(
        state=Job.State.WAITING, max_attempts=job.attempts + 1, not_before=timezone.now(), finished_at=None
    ):
        _wake_on_commit(job)


_beating = Worker.objects.filter(heartbeat__gte=Slot("since", Worker._meta.get_field("heartbeat")))
_queues_served = Prepared(_beating.values_list("queue"))


def worker_is_alive(queue: Queue | None = None) -> bool:
    """Every open reader asks this every few seconds."""
    served = _queues_served(since=timezone.now() - Worker.PRESUMED_DEAD_AFTER)
    return any(queue in (None, each) for (each,) in served)


def new_job(kind: str, scope: str, arguments: Mapping[str, Any] | None, requested_by: User | None) -> Job:
    handler = handler_for(kind)
    return Job(
        kind=kind,
        scope=scope,
        queue=handler.queue,
        lock=f"{handler.group} {scope}",
        arguments=dict(arguments or {}),
        requested_by=requested_by,
    )


def _waiting_twin(job: Job) -> Job | None:
    waiting = Job.objects.filter(scope=job.scope, kind=job.kind, state=Job.State.WAITING).order_by("not_before")
    return next((twin for twin in waiting if twin.arguments == job.arguments), None)


def _held_back(condition: str, *values: str | int) -> bool:
    """Keep workers from starting these jobs before they can see what the caller's transaction has changed."""
    # A shared lock, which the ORM cannot ask for, lets many annotators lean on one job without queueing up.
    # SQLite needs none: it has one writer at a time, and starting a job is a write.
    lock = "FOR SHARE" if connection.vendor == "postgresql" else ""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM jobs_job WHERE {condition} AND state = %s {lock}", [*values, Job.State.WAITING])
        return cursor.fetchone() is not None


def _store(job: Job, *, wake: bool) -> Job:
    job.save()
    if wake:
        _wake_on_commit(job)
    return job


def _wake_on_commit(job: Job) -> None:
    transaction.on_commit(partial(broker.wake_soon, job.queue))
