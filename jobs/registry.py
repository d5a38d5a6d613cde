"""What the apps declare in their `tasks.py`: job handlers, periodic functions and warm-ups."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from functools import cache
from typing import TYPE_CHECKING, Any, Literal, TypeVar, get_args

from django.utils.module_loading import autodiscover_modules

if TYPE_CHECKING:
    from jobs.models import Job

# Each queue has workers of its own, so that work in one never waits behind work in another.
Queue = Literal["imports", "linker", "morphology"]
QUEUES: tuple[Queue, ...] = get_args(Queue)
Run = TypeVar("Run", bound=Callable[["Job"], Any])
Chore = TypeVar("Chore", bound=Callable[[], object])


@dataclass(frozen=True)
class Handler:
    run: Callable[["Job"], Any]
    queue: Queue
    group: str
    clean_up: Callable[["Job"], object] | None


@dataclass(frozen=True)
class Periodic:
    run: Callable[[], object]
    every: timedelta


handlers: dict[str, Handler] = {}
periodics: dict[str, Periodic] = {}
warm_ups: list[tuple[Queue, Callable[[], object]]] = []


def handler(
    kind: str, *, queue: Queue, group: str = "", clean_up: Callable[["Job"], object] | None = None
) -> Callable[[Run], Run]:
    """Declare the function that does jobs of this kind. What it returns is stored, as JSON, in `job.result`.

    An `InputError` fails the job with its message. After any other error, or the death of the worker, the job starts
    again. `clean_up` takes away what an unfinished attempt left, and must be safe to repeat.
    In one scope, jobs of one `group` run one at a time; by default each kind is its own group.
    """

    def register(run: Run) -> Run:
        handlers[kind] = Handler(run, queue, group or kind, clean_up)
        return run

    return register


def periodic(*, every: timedelta) -> Callable[[Chore], Chore]:
    """Have one worker call this function so often. The last call is remembered across restarts."""

    def register(run: Chore) -> Chore:
        periodics[f"{run.__module__}.{run.__name__}"] = Periodic(run, every)
        return run

    return register


def warm_up(*, queue: Queue) -> Callable[[Chore], Chore]:
    """Have each worker of this queue call the function before its first job, to compile what web processes need too."""

    def register(run: Chore) -> Chore:
        warm_ups.append((queue, run))
        return run

    return register


@cache
def discover() -> None:
    autodiscover_modules("tasks")


def handler_for(kind: str) -> Handler:
    discover()
    if kind not in handlers:
        raise LookupError(f"No tasks.py declares a handler for jobs of kind {kind!r}.")
    return handlers[kind]
