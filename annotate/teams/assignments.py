"""Give out texts and passages, and take them in again."""

from collections.abc import Sequence
from itertools import product

from django.contrib.auth.models import User
from django.db.models import Q

from annotate.errors import Conflict
from annotate.linking import blind
from annotate.linking.decisions import DECISIONS, counted, isolated, undecided
from annotate.log.recorder import Recorder
from annotate.models import Assignee, Assignment, BlindDecision, Origin, Stage, State
from annotate.teams.passages import words_of
from annotate.teams.settling import end_blind_work
from annotate.teams.stages import HANDINGS_IN, STAGES
from db.database import insert_rows
from models_engine.common.errors import InputError

MOST_BLIND_WORDS = 10_000
"""A blind passage is begun, and later compared, within one transaction."""


def assign(log: Recorder, assignment: Assignment, people: Sequence[User]) -> None:
    """Save a new assignment. It is stored as withdrawn and then begun, so that undo needs to delete nothing."""
    assignment.save()
    assignees = [assignment.assignees.create(user=user) for user in people]
    words = _begin_blind_work(log, assignment, assignees) if assignment.is_blind else None
    log.change(STAGES, {assignment.pk: Stage.WORKING.value})
    *others, last = (user.username for user in people)
    names = f"{', '.join(others)} and {last}" if others else last
    manner = f", to link {counted(words, 'word')} blind" if words else ""
    log.action.summary = f"Assigned {_named(assignment)} to {names}{manner}"
    log.action.result["assignment"] = assignment.pk


def _begin_blind_work(log: Recorder, assignment: Assignment, assignees: Sequence[Assignee]) -> int:
    """Words that a person or an import has decided stay out: everyone has seen them, and so has the linker."""
    if len(assignees) < 2:
        raise InputError("Double annotation takes at least two people.")
    waiting = words_of(assignment).filter(Q(state=State.OPEN) | Q(origin=Origin.UNSEEN))
    words = list(waiting.values_list("pk", flat=True)[: MOST_BLIND_WORDS + 1])
    if not words:
        raise InputError("Every word of this passage is decided already.", "Choose one with open words.")
    if len(words) > MOST_BLIND_WORDS:
        raise InputError(f"A blind passage holds at most {MOST_BLIND_WORDS:,} open words.", "Assign it in parts.")
    if blind.held(words):
        raise Conflict("This overlaps a blind passage that is not yet settled.")
    guessed = waiting.filter(origin=Origin.UNSEEN).values_list("pk", flat=True)
    log.change(DECISIONS, dict.fromkeys(guessed, undecided()))
    pairs = product([assignee.pk for assignee in assignees], words)
    insert_rows(BlindDecision, ["assignee", "token", "state", "links"], ((*p, State.OPEN.value, []) for p in pairs))
    return len(words)


def hand_in(log: Recorder, assignee: Assignee) -> None:
    """The last to hand in ends the work."""
    assignment = assignee.assignment
    log.change(HANDINGS_IN, {assignee.pk: True})
    log.action.summary = f"Handed in {_named(assignment)}"
    if assignment.stage == Stage.WORKING and not assignment.assignees.filter(handed_in=False).exists():
        _end(log, assignment)


def resume(log: Recorder, assignee: Assignee) -> None:
    """Blind work can be taken up again only until the others' decisions are in view."""
    assignment = assignee.assignment
    if assignment.stage == Stage.DONE and not assignment.is_blind:
        log.change(STAGES, {assignment.pk: Stage.WORKING.value})
    log.change(HANDINGS_IN, {assignee.pk: False})
    log.action.summary = f"Took up {_named(assignment)} again"


def end_assignment(log: Recorder, assignment: Assignment) -> None:
    """End the work without waiting for everyone; or end the settling, and free the words that are left."""
    if assignment.stage == Stage.DONE:
        raise Conflict("This assignment has ended already.")
    log.action.summary = f"Ended the {'work on' if assignment.stage == Stage.WORKING else 'settling of'} "
    log.action.summary += _named(assignment)
    _end(log, assignment)


def withdraw(log: Recorder, assignment: Assignment) -> None:
    log.change(STAGES, {assignment.pk: Stage.WITHDRAWN.value})
    log.action.summary = f"Withdrew the assignment of {_named(assignment)}"


def _end(log: Recorder, assignment: Assignment) -> None:
    if assignment.is_blind and assignment.stage == Stage.WORKING:
        agreed, disputed = end_blind_work(log, assignment)
        log.action.summary += f": {counted(agreed, 'word')} agreed, {disputed:,} to settle"
    else:
        log.change(STAGES, {assignment.pk: Stage.DONE.value})


def _named(assignment: Assignment) -> str:
    return f"{isolated(assignment.document.title)} {assignment.passage}".strip()
