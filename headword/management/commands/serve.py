import argparse
import gc
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.db import Error as DatabaseError
from filelock import FileLock, Timeout

from headword.server import standby, web, workers
from headword.server.supervisor import Supervisor
from headword.server.upgrade import upgrade_before_forking
from jobs import registry, runner
from jobs.models import Worker
from models_engine.common.errors import InputError

SECONDS_TO_START = 120


class Command(BaseCommand):
    help = "Migrate, then run the web server, the Celery workers and their schedule until stopped."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        web.add_arguments(parser)

    def handle(self, *args: Any, host: str, port: int, processes: int, **options: Any) -> None:
        with _only_server_of_the_data_folder():
            address = web.free_address(host, port)
            upgrade_before_forking()
            greeting = web.greeting(address)
            duties: dict[str, Callable[[], None]] = {"web server": partial(web.run, address, processes)}
            duties["imports worker"] = partial(workers.run, ["imports"])
            duties |= {f"{queue} worker": partial(standby.work_until_idle, queue) for queue in standby.QUEUES}
            on_demand = {f"{queue} worker": standby.Standby(queue).is_needed for queue in standby.QUEUES}
            registry.discover()
            gc.freeze()  # The children then share what is loaded, instead of copying it as they collect garbage.
            with Supervisor(duties, on_demand) as supervisor:
                _wait_for_web_server(supervisor, address)
                print(greeting, flush=True)
                supervisor.watch()
            with suppress(DatabaseError):  # A worker that was cut short has not signed off.
                names = [runner.process_name(child.pid) for child in supervisor.children.values()]
                Worker.objects.filter(name__in=[*names, runner.process_name()]).delete()
        print("Headword has stopped.", file=sys.stderr)


@contextmanager
def _only_server_of_the_data_folder() -> Iterator[None]:
    lock = FileLock(settings.HEADWORD_HOME / "serve.lock")
    try:
        lock.acquire(timeout=1)
    except Timeout:
        raise InputError(
            "Headword is already running on this data folder.",
            "Use that server, stop it, or set HEADWORD_HOME to another folder.",
            file=str(settings.HEADWORD_HOME),
        ) from None
    try:
        yield
    finally:
        lock.release()


def _wait_for_web_server(supervisor: Supervisor, address: web.Address) -> None:
    deadline = time.monotonic() + SECONDS_TO_START
    while not supervisor.stopping and not address.answers():
        if not supervisor.children["web server"].is_alive() or time.monotonic() > deadline:
            raise InputError("The web server did not start.", "Its own message, above, says why.")
        time.sleep(0.05)
