"""Undo is a new action that writes back what an earlier one found. It never takes away a later decision."""

from collections.abc import Iterable
from itertools import groupby

from django.contrib.auth.models import User
from django.db import transaction

from annotate.errors import Conflict
from annotate.log.recorder import Recorder, lock_project, recording
from annotate.log.subjects import SUBJECTS
from annotate.models import Action, Change
from db.database import chunks

_CHANGED_SINCE = "It has been changed again since."
_FINAL = (
    "A change of settings or of the team, the end of blind work and emptying the bin are final. "
    "An import is taken back on the Files page."
)


def undo(action: Action, author: User | None) -> Action:
    """Undoing twice gives the first undo again; undoing an undo is a redo."""
    with transaction.atomic():
        lock_project(action.project)
        if done := Action.objects.filter(undoes=action).first():
            return done
        with recording(action.project, author, "undo") as log:
            restored, kept = take_back(log, action)
            if kept and not restored:
                raise Conflict(f"This cannot be undone. {kept[0]}")
            log.action.undoes = action
            log.action.summary = f"Undid: {action}"
            log.action.result = {"restored": restored, "kept": len(kept)}
        return log.action


def take_back(log: Recorder, action: Action) -> tuple[int, list[str]]:
    """Reverse an action's changes within `log`. Gives the number restored, and a reason for each that is kept."""
    if action.result.get("final"):
        return 0, [_FINAL]
    return reverse_changes(log, action.changes.order_by("-pk"))


def reverse_changes(log: Recorder, newest_first: Iterable[Change]) -> tuple[int, list[str]]:
    restored, kept = 0, []
    for name, run in groupby(newest_first, key=lambda change: change.subject):
        subject = SUBJECTS[name]
        for changes in chunks(net_changes(run)):
            unreachable = subject.out_of_reach([change.subject_id for change in changes])
            reached = [change for change in changes if change.subject_id not in unreachable]
            current = subject.read([change.subject_id for change in reached])
            states = {c.subject_id: c.before for c in reached if current.get(c.subject_id) == c.after}
            obstacles = subject.obstacles(states)
            reasons = [*unreachable.values(), *obstacles.values(), *[_CHANGED_SINCE] * (len(reached) - len(states))]
            if reasons and not subject.undone_in_part:
                raise Conflict(f"This cannot be undone. {reasons[0]}", reason=reasons[0])
            restored += log.change(subject, {pk: state for pk, state in states.items() if pk not in obstacles})
            kept += reasons
    return restored, kept


def net_changes(newest_first: Iterable[Change]) -> list[Change]:
    """One change for each thing, back to its first state or to where someone else has had a hand in it."""
    net: dict[tuple[str, int], Change] = {}
    for change in newest_first:
        later = net.setdefault((change.subject, change.subject_id), change)
        if later is not change and later.before == change.after:
            later.before = change.before
    return list(net.values())
