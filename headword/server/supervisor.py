"""Keeping child processes alive for exactly as long as their parent."""

import ctypes
import logging
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Mapping
from multiprocessing.process import BaseProcess
from types import FrameType

import django
from django.db import connections

log = logging.getLogger(__name__)

# A job or a request that needs longer is cut short, which is safe: jobs start again, and pages send again.
SECONDS_TO_STOP = 3
SECONDS_BETWEEN_STARTS = 5
STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
PR_SET_PDEATHSIG = 1


class Supervisor:
    """Runs each function in a process of its own, and starts it again if it ends.

    One that is named in `on_demand` may return. It then starts again when its function there says that it is needed.
    """

    def __init__(
        self, duties: Mapping[str, Callable[[], None]], on_demand: Mapping[str, Callable[[], bool]] | None = None
    ) -> None:
        self.duties, self.on_demand = duties, on_demand or {}
        self.children: dict[str, BaseProcess] = {}
        self.stopping = False
        self._started_at: dict[str, float] = {}

    def __enter__(self) -> "Supervisor":
        for number in STOP_SIGNALS:
            if number == signal.SIGINT or signal.getsignal(number) != signal.SIG_IGN:  # `nohup` is obeyed.
                signal.signal(number, self._ask_to_stop)
        for name in self.duties:
            self._start(name)
        return self

    def __exit__(self, *exception: object) -> None:
        for child in self.children.values():
            child.terminate()
        deadline = time.monotonic() + SECONDS_TO_STOP
        for child in self.children.values():
            child.join(max(0, deadline - time.monotonic()))
            child.kill()
            child.join()

    def watch(self) -> None:
        """Return when a signal asks for a stop."""
        while not self.stopping:
            for name, child in self.children.items():
                if child.is_alive() or time.monotonic() - self._started_at[name] < SECONDS_BETWEEN_STARTS:
                    continue
                if child.exitcode == 0 and name in self.on_demand:
                    if self.on_demand[name]():
                        self._start(name)
                elif not self.stopping:  # On Windows, Ctrl+C reaches the children too.
                    log.warning("The %s ended with status %s, and starts again.", name, child.exitcode)
                    self._start(name)
            time.sleep(0.2)

    def _ask_to_stop(self, number: int, frame: FrameType | None) -> None:
        self.stopping = True

    def _start(self, name: str) -> None:
        connections.close_all()  # A connection must not cross a fork.
        # A spawned child would unpickle its arguments, and so import models, before it had set Django up.
        duty = pickle.dumps(self.duties[name])
        context = multiprocessing.get_context(start_method())
        child = context.Process(target=_run_child, args=[duty], name=name)  # type: ignore[attr-defined]
        child.start()
        self.children[name], self._started_at[name] = child, time.monotonic()


def start_method() -> str:
    """Forked children share the code that is already loaded, but only Linux forks safely."""
    is_asked_to_spawn = multiprocessing.get_start_method(allow_none=True) == "spawn"
    return "fork" if sys.platform == "linux" and not is_asked_to_spawn else "spawn"


def die_with_parent() -> None:
    """Called in a child of `multiprocessing`, so that it does not outlive a parent that was killed outright."""
    parent = multiprocessing.parent_process()
    if parent is None:
        return
    # A forked child's siblings inherit the pipe by which it would notice, so it asks the kernel.
    if sys.platform == "linux" and start_method() == "fork":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent.pid:
            os._exit(1)
    else:
        threading.Thread(target=_exit_after, args=[parent], daemon=True).start()


def _exit_after(parent: BaseProcess) -> None:
    parent.join()
    os._exit(1)


def _run_child(duty: bytes) -> None:
    if sys.platform != "win32":
        os.setpgid(0, 0)  # Ctrl+C reaches the parent alone, which stops its children in good order.
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    die_with_parent()
    django.setup()
    pickle.loads(duty)()
