"""Group commit: threads that want the same lock hand their requests to the one that gets it.

The longer the wait for the lock, the more requests share its statements and the commit's write to disk.
"""

import threading
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from django.db import connection, transaction

Request = TypeVar("Request")
Answer = TypeVar("Answer")


@dataclass(eq=False)
class _Ticket(Generic[Request, Answer]):
    request: Request
    answer: Answer | None = None
    is_done: bool = False


class GroupCommit(Generic[Request, Answer]):
    """`lock` opens the transaction. `work` then answers each request, with None where it has stored nothing."""

    def __init__(
        self, lock: Callable[[Request], None], work: Callable[[Sequence[Request]], Sequence[Answer | None]]
    ) -> None:
        self._lock, self._work = lock, work
        self._waiting: defaultdict[Hashable, list[_Ticket[Request, Answer]]] = defaultdict(list)
        self._led: set[Hashable] = set()
        self._changed = threading.Condition()

    def submit(self, key: Hashable, request: Request) -> Answer | None:
        """Returns after the commit. Requests with one `key` take the same lock.

        If a transaction fails, the thread that led it gets the error, and the others get None.
        """
        if connection.in_atomic_block:  # It may yet be rolled back, so it cannot carry others' work.
            with transaction.atomic(savepoint=False):
                self._lock(request)
                return self._work([request])[0]
        own = _Ticket[Request, Answer](request)
        with self._changed:
            self._waiting[key].append(own)
            self._changed.wait_for(lambda: own.is_done or key not in self._led)
            if own.is_done:
                return own.answer
            self._led.add(key)
        self._lead(key, own)
        return own.answer

    def _lead(self, key: Hashable, own: _Ticket[Request, Answer]) -> None:
        group: list[_Ticket[Request, Answer]] = []
        try:
            with transaction.atomic():
                self._lock(own.request)
                with self._changed:
                    group = self._waiting.pop(key)
                answers = self._work([ticket.request for ticket in group])
            for ticket, answer in zip(group, answers, strict=True):
                ticket.answer = answer
        finally:
            with self._changed:
                if not group:
                    self._waiting[key].remove(own)
                for ticket in group:
                    ticket.is_done = True
                self._led.remove(key)
                self._changed.notify_all()
