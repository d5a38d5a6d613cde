"""Renumber the rest of a long text after a word is split or joined, without keeping everyone else waiting.

Positions always rise in reading order, and at rest they run from 0 without gaps. To add a token, a gap is first
moved in short transactions from the end of the text to where it is needed. To remove one, the gap that it leaves is
moved to the end afterwards. So a reader may meet one gap for a few seconds, and never a wrong order.

An edit that finds another's gap closes it in one step, and its mover stops. A job does the same after a crash.
"""

import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

from django.db import connection, transaction
from django.db.models import F, Max, Min, QuerySet

import jobs
from annotate.log.recorder import lock_project
from annotate.models import Document, Project, Token
from db.bulk import update_rows

T = TypeVar("T")

CLOSE_GAPS = "close_gaps"
TOKENS_IN_A_STEP = 2000
"""Renumbering so many holds the project's lock for some tens of milliseconds."""
_GAP_PRESUMED_ABANDONED_SECONDS = 120

_can_retry = ContextVar("can_retry", default=False)


class _Gap(NamedTuple):
    project: Project
    document: int
    start: int
    size: int


class _NoRoom(Exception):
    def __init__(self, needed: _Gap) -> None:
        self.needed = needed


def making_room(action: Callable[[], T]) -> T:
    """Do an action. If it needs room in a long text, it is rolled back, the room is made, and it is done again."""
    _can_retry.set(not connection.in_atomic_block)
    try:
        return action()
    except _NoRoom as lack:
        needed = lack.needed
    finally:
        _can_retry.set(False)
    _open(needed)
    try:
        return action()
    finally:
        _close(needed)  # It is still there only if the action has not used it.


def resize(project: Project, document: int, sentences: Collection[int], size: int) -> None:
    """See to it that these neighbouring sentences can be given `size` tokens, from their first position on."""
    positions = _positions_in(sentences)
    end, growth = max(positions) + 1, size - len(positions)
    is_unbroken = end - min(positions) == len(positions)
    if is_unbroken and (not growth or (growth > 0 and _stands(_Gap(project, document, end, growth)))):
        return
    if is_contested := bool(_excess(document)):
        close_gaps(document)
        end = max(_positions_in(sentences)) + 1
    is_far_from_the_end = _token_count(document) - end > TOKENS_IN_A_STEP
    if is_far_from_the_end and growth > 0 and _can_retry.get() and not is_contested:
        raise _NoRoom(_Gap(project, document, end, growth))
    if is_far_from_the_end and growth < 0:
        _insure(project, document)
        transaction.on_commit(lambda: _close(_Gap(project, document, end + growth, -growth)), robust=True)
    elif growth:
        _tokens(document).filter(position__gte=end).update(position=F("position") + growth)


def close_gaps(document: int) -> None:
    """In one step. Call it under the project's lock."""
    if _excess(document):
        rows = enumerate(_tokens(document).order_by("position").values_list("position", "pk"))
        update_rows(Token, ["position"], [(wanted, pk) for wanted, (position, pk) in rows if position != wanted])


def _open(needed: _Gap) -> None:
    with _turn(needed.project):
        if _excess(needed.document):
            return
        _insure(needed.project, needed.document)
        gap = _moved(needed._replace(start=_token_count(needed.document)), needed.start)
    while gap.start > needed.start:
        with _turn(gap.project):
            if not _stands(gap):
                return
            gap = _moved(gap, needed.start)


def _close(gap: _Gap) -> None:
    while True:
        with _turn(gap.project):
            if not _stands(gap):
                return
            gap = _moved(gap, _token_count(gap.document))


def _moved(gap: _Gap, towards: int) -> _Gap:
    """Move the gap by one step."""
    start = min(max(towards, gap.start - TOKENS_IN_A_STEP), gap.start + TOKENS_IN_A_STEP)
    tokens = _tokens(gap.document)
    if start < gap.start:
        tokens.filter(position__range=(start, gap.start - 1)).update(position=F("position") + gap.size)
    else:
        tokens.filter(position__range=(gap.start, start + gap.size - 1)).update(position=F("position") - gap.size)
    return gap._replace(start=start)


def _stands(gap: _Gap) -> bool:
    """Whether this is the text's one gap."""
    following = _tokens(gap.document).filter(position__gte=gap.start).aggregate(first=Min("position"))["first"]
    return bool(following == gap.start + gap.size and _excess(gap.document) == gap.size)


@contextmanager
def _turn(project: Project) -> Iterator[None]:
    with transaction.atomic():
        lock_project(project)
        began = time.monotonic()
        yield
    if connection.vendor == "sqlite":
        time.sleep(time.monotonic() - began)  # Its writers do not queue, but look now and then whether it is free.


def _insure(project: Project, document: int) -> None:
    arguments = {"project": project.pk, "document": document}
    jobs.enqueue(CLOSE_GAPS, project.scope, arguments, delay=_GAP_PRESUMED_ABANDONED_SECONDS)


def _tokens(document: int) -> QuerySet[Token]:
    return Token.objects.filter(document=document, position__isnull=False)


def _positions_in(sentences: Collection[int]) -> list[int]:
    positions = Token.objects.filter(sentence__in=sentences).values_list("position", flat=True)
    return [position for position in positions if position is not None]


def _token_count(document: int) -> int:
    return Document.objects.filter(pk=document).values_list("token_count", flat=True).first() or 0


def _excess(document: int) -> int:
    """How many positions lie in gaps."""
    return int(_tokens(document).aggregate(last=Max("position", default=-1))["last"]) + 1 - _token_count(document)
