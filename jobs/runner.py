"""Running jobs: each under its lock, to an end that is recorded whatever happens."""

import logging
import os
import socket
import traceback
from collections.abc import Callable, Iterable, Mapping
from datetime import timedelta
from typing import Any

from django.contrib.auth.models import User
from django.db import Error as DatabaseError
from django.db.models import QuerySet
from django.utils import timezone

from jobs import locks, registry
from jobs.faults import DISK_FULL, is_disk_full
from jobs.models import Job, storable
from jobs.services import new_job
from models_engine.common.errors import InputError

log = logging.getLogger(__name__)

PAUSE_BEFORE_RETRY = timedelta(seconds=5)
INTERRUPTED = "The work was interrupted: its process was stopped, ran out of memory or lost the database."


def process_name(pid: int | None = None) -> str:
    return f"{socket.gethostname()}:{pid or os.getpid()}"


def due(queues: Iterable[str]) -> QuerySet[Job]:
    """The jobs that could start now, oldest first."""
    busy = Job.objects.filter(state=Job.State.RUNNING).values("lock")
    waiting = Job.objects.filter(state=Job.State.WAITING, queue__in=queues, not_before__lte=timezone.now())
    return waiting.exclude(lock__in=busy).order_by("pk")


def run_next(queues: Iterable[str]) -> Job | None:
    """Run the oldest job that no one else is at, if there is one. A failure is recorded on the job, not raised."""
    for job in due(queues)[:50]:
        with locks.holding(job.lock) as is_held:
            if is_held() and _claim(job):
                _attempt(job, is_held)
                return job
    return None


def run_now(
    kind: str,
    scope: str,
    arguments: Mapping[str, Any] | None = None,
    *,
    requested_by: User | None = None,
    on_progress: Callable[[float, str], object] | None = None,
) -> Job:
    """Run a job in this process, once, after any run that holds its lock. A failure is recorded and raised."""
    job = new_job(kind, scope, arguments, requested_by)
    job.on_progress = on_progress
    with locks.holding(job.lock, wait=True) as is_held:
        _recover(job.lock)
        job.state, job.worker = Job.State.RUNNING, process_name()
        job.attempts = job.max_attempts = 1
        job.started_at = job.heartbeat = timezone.now()
        job.save()
        if error := _attempt(job, is_held):
            raise error
    return job


def recover_interrupted(queues: Iterable[str]) -> None:
    """Clean up after each running job whose process is gone, and let it start again or fail."""
    for lock in list(Job.objects.filter(state=Job.State.RUNNING, queue__in=queues).values_list("lock", flat=True)):
        with locks.holding(lock) as is_held:
            if is_held():
                _recover(lock)


def _recover(lock: str) -> None:
    for job in Job.objects.filter(state=Job.State.RUNNING, lock=lock):
        log.warning("Job %s (%s) was interrupted.", job.pk, job)
        _give_up_attempt(job, INTERRUPTED, retry_after=timedelta())


def _claim(job: Job) -> bool:
    _recover(job.lock)
    now = timezone.now()
    claimed = Job.objects.filter(pk=job.pk, state=Job.State.WAITING, attempts=job.attempts).update(
        state=Job.State.RUNNING, attempts=job.attempts + 1, worker=process_name(), started_at=now, heartbeat=now
    )
    if claimed:
        job.refresh_from_db()
    return bool(claimed)


def _attempt(job: Job, is_held: locks.IsHeld) -> BaseException | None:
    log.info("Job %s (%s) starts.", job.pk, job)
    try:
        result = registry.handler_for(job.kind).run(job)
        if job.state != Job.State.DONE or result is not None:
            job.finish(result)
    except BaseException as error:
        if not is_held():
            raise  # The database has gone, and the lock with it. The sweep takes it from here.
        _record_failure(job, error)
        if not isinstance(error, Exception):
            raise
        return error
    log.info("Job %s (%s) is done.", job.pk, job)
    return None


def _record_failure(job: Job, error: BaseException) -> None:
    pause = PAUSE_BEFORE_RETRY * job.attempts**2
    if not Job.objects.filter(pk=job.pk, state=Job.State.RUNNING).exists():
        log.error("Job %s (%s) met an error after its work was done.", job.pk, job, exc_info=error)
    elif isinstance(error, InputError):
        _give_up_attempt(job, str(error), retry_after=None)
    elif not isinstance(error, Exception):
        _give_up_attempt(job, INTERRUPTED, retry_after=timedelta())
    elif is_disk_full(error):
        log.error("Job %s (%s): %s", job.pk, job, DISK_FULL)
        _give_up_attempt(job, DISK_FULL, retry_after=pause)
    else:
        log.error("Job %s (%s) failed.", job.pk, job, exc_info=error)
        message = f"The work failed unexpectedly ({type(error).__name__}). An administrator can see the details."
        _give_up_attempt(job, message, retry_after=pause, details="".join(traceback.format_exception(error)))


def _give_up_attempt(job: Job, error: str, *, retry_after: timedelta | None, details: str = "") -> None:
    """Take away what the attempt left. If the database fails meanwhile, the job stays running for the next sweep."""
    again = retry_after is not None and job.attempts < job.max_attempts
    # The hook can tell from the state whether another attempt will need the job's files.
    job.state = Job.State.WAITING if again else Job.State.FAILED
    registry.discover()
    handler = registry.handlers.get(job.kind)
    try:
        if handler and handler.clean_up:
            handler.clean_up(job)
    except DatabaseError:
        raise
    except Exception:
        log.exception("Job %s (%s) could not be cleaned up.", job.pk, job)
        again, details = False, details + traceback.format_exc()
    outcome = {"error": storable(error), "traceback": storable(details)}
    if again and retry_after is not None:
        not_before = timezone.now() + retry_after
        job.change(**outcome, state=Job.State.WAITING, progress=0, message="Starting again", not_before=not_before)
    else:
        job.change(**outcome, state=Job.State.FAILED, message="", finished_at=timezone.now())
