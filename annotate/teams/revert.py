"""Take back all that one person did in a span of time, as one action."""

from collections.abc import Sequence
from datetime import datetime
from itertools import groupby

from django.contrib.auth.models import User
from django.db import transaction

from annotate.access import Need
from annotate.api.actions import need_to_undo
from annotate.errors import Conflict
from annotate.linking.blind import BLIND_DECISIONS
from annotate.linking.decisions import DECISIONS, counted
from annotate.log.recorder import Recorder
from annotate.log.undo import reverse_changes
from annotate.models import Action, Change
from annotate.teams.stages import HANDINGS_IN, STAGES
from db.database import chunks
from models_engine.common.errors import InputError

MOST_ACTIONS = 10_000
"""Everyone else in the project waits while a revert is written."""

_WORD_SUBJECTS = {DECISIONS.name, BLIND_DECISIONS.name}
_NOT_WORK = {STAGES.name, HANDINGS_IN.name}


def revert(log: Recorder, person: User, since: datetime | None, until: datetime | None) -> None:
    """Whatever has been changed again since, by them or by anyone, stays."""
    actions = _standing_actions(log, person, since, until)
    subjects: dict[int, set[str]] = {action.pk: set() for action in actions}
    for ids in chunks(subjects):
        for pk, subject in Change.objects.filter(action__in=ids).values_list("action", "subject").distinct():
            subjects[pk].add(subject)
    work = [pk for pk, touched in subjects.items() if touched and not touched <= _NOT_WORK]
    restored = kept = 0
    # Most actions only decide words. Runs of those are taken back together, which is many times as fast.
    for _, run in groupby(work, key=lambda pk: None if subjects[pk] <= _WORD_SUBJECTS else pk):
        for ids in chunks(run):
            more_restored, more_kept = _reverse(log, ids)
            restored, kept = restored + more_restored, kept + more_kept
    if not restored:
        reason = "has been changed again or handed in since" if work else "can be taken back"
        raise Conflict(f"{'All' if work else 'Nothing'} that {person} did in this span {reason}.")
    words = log.action.changes.filter(subject__in=_WORD_SUBJECTS).values("subject", "subject_id").distinct().count()
    log.action.summary = f"Reverted the work of {person}: {counted(restored, 'change')}, on {counted(words, 'word')}"
    log.action.result.update(actions=len(work), words=words, restored=restored, kept=kept)


def _standing_actions(log: Recorder, person: User, since: datetime | None, until: datetime | None) -> list[Action]:
    """Newest first, without those that are final, are a manager's business, or have been undone and stayed so."""
    span = log.project.actions.filter(author=person, pk__lt=log.action.pk)
    if since:
        span = span.filter(created__gte=since)
    if until:
        span = span.filter(created__lte=until)
    actions = list(span.select_related("undone_by", "undoes").order_by("-pk")[: MOST_ACTIONS + 1])
    if len(actions) > MOST_ACTIONS:
        raise InputError(f"This span holds over {MOST_ACTIONS:,} actions.", "Revert it in parts, the latest first.")
    within = {action.pk for action in actions}
    return [
        action
        for action in actions
        if not action.result.get("final") and need_to_undo(action) <= Need.CURATOR and not _is_void(action, within)
    ]


def _is_void(action: Action, within: set[int]) -> bool:
    """An undo within the span is itself taken back, so only those from outside it count."""
    undos = 0
    while (undo := getattr(action, "undone_by", None)) and (undos or undo.pk not in within):
        action, undos = undo, undos + 1
    return undos % 2 == 1


def _reverse(log: Recorder, actions: Sequence[int]) -> tuple[int, int]:
    changes = Change.objects.filter(action__in=actions).order_by("-pk")
    try:
        with transaction.atomic():
            restored, kept = reverse_changes(log, changes)
    except Conflict:
        # Some things, such as a split word, are taken back whole or not at all.
        return 0, changes.count()
    return restored, len(kept)
