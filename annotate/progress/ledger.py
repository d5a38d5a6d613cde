"""Sum the action log into hours of work."""

from datetime import UTC, datetime
from typing import NamedTuple

from django.db.models import Q

from annotate.models import Action, Project
from annotate.progress.models import Ledger

LONGEST_PAUSE = 300
"""Seconds between one person's decisions. A longer gap is a break, and not time at work."""

WITH_SUGGESTIONS = ("link", "link_each")
_BY_HAND = (*WITH_SUGGESTIONS, "skip", "link_found")
_UNSEEN = "accept_sure"


class Work(NamedTuple):
    """Whatever has been undone is taken off the hour in which it was done."""

    words: int = 0
    """Decided by people."""
    offered: int = 0
    """Those of them that were linked with suggestions on the screen."""
    accepted: int = 0
    """Those of the offered that took the first suggestion."""
    unseen: int = 0
    seconds: int = 0

    def plus(self, other: "Work", times: float = 1) -> "Work":
        return Work(*(mine + round(times * theirs) for mine, theirs in zip(self, other, strict=True)))


def hours_of_work(project: Project) -> dict[datetime, Work]:
    hours = _up_to_date(project).hours
    return {datetime.fromtimestamp(3600 * int(hour), UTC): Work(*hours[hour]) for hour in sorted(hours, key=int)}


def save_ledger(project: Project) -> None:
    _up_to_date(project).save()


def _up_to_date(project: Project) -> Ledger:
    ledger = Ledger.objects.filter(project=project).first() or Ledger(project=project)
    counted = Q(kind__in=(*_BY_HAND, _UNSEEN), words__gt=0) | Q(undoes__isnull=False)
    actions = project.actions.filter(counted, pk__gt=ledger.last_action).order_by("pk")
    columns = ("pk", "author", "created", "undoes", "kind", "words", "accepted")
    for pk, author, created, undoes, kind, words, accepted in actions.values_list(*columns).iterator(5000):
        if undoes:
            _take_back(ledger, Action.objects.select_related("undoes").get(pk=pk))
        else:
            now = int(created.timestamp())
            pause = now - ledger.last_seen.get(str(author), 0)
            ledger.last_seen[str(author)] = now
            _add(
                ledger,
                created,
                _work(kind, words, accepted)._replace(seconds=pause if 0 < pause <= LONGEST_PAUSE else 0),
            )
        ledger.last_action = pk
    return ledger


def _work(kind: str, words: int, accepted: int) -> Work:
    if kind in WITH_SUGGESTIONS:
        return Work(words, words, accepted)
    return Work(words=words * (kind in _BY_HAND), unseen=words * (kind == _UNSEEN))


def _take_back(ledger: Ledger, undo: Action) -> None:
    """An undo may have left some words as they were, and the undo of an undo gives the work back."""
    original, sign = undo, 1
    while original.undoes:
        original, sign = original.undoes, -sign
    if original.words and any(work := _work(original.kind, original.words, original.accepted)):
        _add(ledger, original.created, work, sign * min(1, undo.result.get("restored", 0) / original.words))


def _add(ledger: Ledger, time: datetime, work: Work, times: float = 1) -> None:
    hour = str(int(time.timestamp()) // 3600)
    ledger.hours[hour] = Work(*ledger.hours.get(hour, ())).plus(work, times)
