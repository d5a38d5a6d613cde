"""Workers of `serve` that have a process only while there is work.

Python cannot unload Numba, SciPy or scikit-learn, which take more memory than all the rest. So a worker that learns
ends when it has been idle for a while, and `serve` stands by in its place until the next job comes. The two hand one
row of the workers' table back and forth, so the queue never seems to lack a worker.
"""

import math
import os
import threading
import time
from contextlib import suppress
from datetime import timedelta

from celery.worker import state
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import Q
from django.utils import timezone

from headword.server import workers
from jobs import runner, worker
from jobs.models import Job, Worker
from jobs.registry import Queue

# The worker of the imports also follows the schedule, and people wait for its jobs, so it always runs.
QUEUES: tuple[Queue, ...] = ("linker", "morphology")
# Starting again costs a few seconds, which is not worth it between two decisions, or shortly before a delayed job.
IDLE_BEFORE_RESTING = timedelta(seconds=15)
STAYS_FOR_JOBS_WITHIN = timedelta(seconds=45)
STARTS_FOR_JOBS_WITHIN = timedelta(seconds=1)


class Standby:
    """The side of `serve`, while the queue's worker rests."""

    def __init__(self, queue: Queue) -> None:
        self.queue = queue
        self._last_beat = -math.inf

    def is_needed(self) -> bool:
        try:
            if time.monotonic() - self._last_beat >= Worker.BEATS_EVERY.total_seconds():
                self._last_beat = time.monotonic()
                worker.beat([self.queue])
            return _has_jobs(self.queue, STARTS_FOR_JOBS_WITHIN)
        except DatabaseError:
            connection.close()  # The worker of the imports reports the outage.
            return False


def work_until_idle(queue: Queue) -> None:
    """The worker's side."""
    _hand_over(queue, os.getppid(), os.getpid())
    threading.Thread(target=_stop_when_idle, args=[queue], name="idleness", daemon=True).start()
    workers.run([queue])


def _stop_when_idle(queue: Queue) -> None:
    last_needed = time.monotonic()
    while time.monotonic() - last_needed < IDLE_BEFORE_RESTING.total_seconds():
        time.sleep(1)
        try:
            if _has_jobs(queue, STAYS_FOR_JOBS_WITHIN):
                last_needed = time.monotonic()
        except DatabaseError:
            connection.close()
    _hand_over(queue, os.getpid(), os.getppid())
    state.should_stop = 0  # A job that has begun meanwhile is finished first.


def _has_jobs(queue: Queue, within: timedelta) -> bool:
    """A running job counts, as its process may have died, and then a worker must clean up after it."""
    soon = Q(state=Job.State.WAITING, not_before__lte=timezone.now() + within)
    return Job.objects.filter(soon | Q(state=Job.State.RUNNING), queue=queue).exists()


def _hand_over(queue: Queue, from_pid: int, to_pid: int) -> None:
    with suppress(DatabaseError):  # The next heartbeat makes a row.
        Worker.objects.filter(name=runner.process_name(from_pid), queue=queue).update(name=runner.process_name(to_pid))
