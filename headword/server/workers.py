"""A Celery worker in this process."""

import os
import signal
import socket
import sys
import warnings
from collections.abc import Sequence

from celery.exceptions import SecurityWarning
from celery.worker import state
from django.conf import settings

from headword.celery import app

# Beside one busy process this leaves training a quarter of the core. Idle scheduling would leave it 0.3%.
NICENESS = 5


def run(queues: Sequence[str]) -> None:
    if "imports" not in queues:
        _give_way_to_saves()
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks have just run.
    warnings.simplefilter("ignore", SecurityWarning)  # Its advice for root is an option that this command lacks.
    worker = app.Worker(
        queues=list(queues),
        hostname=f"{os.getpid()}@{socket.gethostname()}",
        loglevel=settings.LOG_LEVEL,
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    )
    worker.install_platform_tweaks = _stop_quietly_on_signals
    worker.start()


def _give_way_to_saves() -> None:
    # On Windows a lower priority gets next to nothing of a busy core.
    if sys.platform != "win32":
        os.nice(NICENESS)


def _stop_quietly_on_signals(worker: object) -> None:
    def stop_after_this_job(number: int, frame: object) -> None:
        state.should_stop = 0
        signal.signal(number, signal.SIG_DFL)  # A second signal ends the job too.

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop_after_this_job)
