"""Background jobs. They live in the database; the broker only wakes a worker.

An app declares its work in its `tasks.py`:

    @jobs.handler("retrain", queue="linker")
    def retrain(job: Job) -> dict[str, int]:
        job.report(0.5, "Training the ranker")
        return {"version": 7}

and asks for it with `jobs.enqueue("retrain", "project:3")`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

import moved  # noqa: F401 (installs the old import paths)
from jobs.registry import handler, periodic, warm_up

if TYPE_CHECKING:
    from jobs.runner import run_now
    from jobs.services import enqueue, stays_waiting, worker_is_alive

__all__ = ["enqueue", "handler", "periodic", "run_now", "stays_waiting", "warm_up", "worker_is_alive"]

# Django imports this package before models may be defined, so what needs them is fetched on first use.
_MODULES = {"run_now": "jobs.runner"} | dict.fromkeys(["enqueue", "stays_waiting", "worker_is_alive"], "jobs.services")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module 'jobs' has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)
