"""A Celery worker's side of the queue: its one task, and the threads that keep time beside it.

The schedule lives in the database and every worker follows it, so there is no single scheduler to keep alive.
"""

import logging
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
from typing import Any

from celery import signals
from celery.worker import state as celery_state
from django.db import Error as DatabaseError
from django.db import connection
from django.utils import timezone

from jobs import broker, registry, runner, schedule
from jobs.models import Job, Worker
from jobs.registry import QUEUES

log = logging.getLogger(__name__)

SECONDS_BETWEEN_SWEEPS = 0.5
SECONDS_BETWEEN_RECOVERIES = 3
WARMING_UP = "Getting ready, which can take a minute the first time"

_busy = threading.Lock()
_stopping = threading.Event()
_warm: set[str] = set()


@broker.app.task(name=broker.WORK)  # type: ignore[untyped-decorator]
def work(queue: str) -> None:
    """Run the queue's jobs until none is due."""
    with _busy:
        try:
            if queue not in _warm and runner.due([queue]).update(message=WARMING_UP):
                _call_warm_ups(queue)
                Job.objects.filter(queue=queue, message=WARMING_UP).update(message="")
            while not _is_stopping() and runner.run_next([queue]):
                pass
        except DatabaseError as error:
            log.warning("The %s queue waits for the database: %s", queue, _one_line(error))
        finally:
            connection.close()


def sweep(queues: Collection[str]) -> None:
    """Start what no message announced: a delayed job, a retry, or one whose message was lost."""
    for queue in queues:
        if not _busy.locked() and runner.due([queue]).exists() and not broker.wake(queue):
            work(queue)  # The broker is down, and the job need not wait for it.


def beat(queues: Collection[str]) -> None:
    status = {"heartbeat": timezone.now(), "reaches_broker": broker.is_reachable()}
    for queue in queues:
        if not Worker.objects.filter(name=runner.process_name(), queue=queue).update(**status):
            Worker.objects.create(name=runner.process_name(), queue=queue, **status)


def warm_up(queues: Collection[str]) -> None:
    """Load the libraries of these queues now, and not when their first job comes."""
    with _busy:
        for queue in queues:
            _call_warm_ups(queue)


def _call_warm_ups(queue: str) -> None:
    _warm.add(queue)
    for run in [run for its_queue, run in registry.warm_ups if its_queue == queue]:
        try:
            run()
        except Exception:  # If the fault lasts, the job meets it too, and it is reported there.
            log.exception("The %s worker could not prepare for its work.", queue)


@signals.celeryd_after_setup.connect  # type: ignore[untyped-decorator]
def _start_threads(instance: Any, **_: Any) -> None:
    registry.discover()
    queues = [queue for queue in QUEUES if queue in instance.app.amqp.queues.consume_from]
    duties: dict[str, tuple[Callable[[], object], float]] = {
        "heartbeat": (partial(beat, queues), Worker.BEATS_EVERY.total_seconds()),
        "sweep": (partial(sweep, queues), SECONDS_BETWEEN_SWEEPS),
        "recovery": (partial(runner.recover_interrupted, queues), SECONDS_BETWEEN_RECOVERIES),
    }
    if "imports" in queues:  # Training can keep other threads from running for a long while.
        duties["schedule"] = (schedule.run_due, 1)
    for name, (duty, seconds) in duties.items():
        threading.Thread(target=_repeat, args=[name, duty, seconds], name=name, daemon=True).start()


@signals.worker_shutdown.connect  # type: ignore[untyped-decorator]
def _sign_off(**_: Any) -> None:
    _stopping.set()
    with suppress(DatabaseError):
        Worker.objects.filter(name=runner.process_name()).delete()


def _repeat(name: str, duty: Callable[[], object], seconds: float) -> None:
    """Do a duty until the worker stops. An outage is logged when it begins and when it ends."""
    failing = False
    while not _stopping.is_set():
        try:
            duty()
        except Exception as error:
            if not failing:
                unforeseen = not isinstance(error, DatabaseError)
                log.warning("The worker's %s is held up: %s", name, _one_line(error), exc_info=unforeseen)
            failing = True
            connection.close()
        else:
            if failing:
                log.warning("The worker's %s goes on.", name)
            failing = False
        time.sleep(seconds)


def _is_stopping() -> bool:
    return _stopping.is_set() or celery_state.should_stop is not None


def _one_line(error: Exception) -> str:
    return " ".join(str(error).split())
