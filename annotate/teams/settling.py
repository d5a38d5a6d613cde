"""From blind decisions to links."""

from collections.abc import Collection, Mapping, Sequence

from django.contrib.auth.models import User

from annotate.errors import Conflict
from annotate.linking.blind import BLIND_DECISIONS, up_to_date
from annotate.linking.decisions import DECISIONS, Decision, decide_openly, decision
from annotate.log.recorder import Recorder
from annotate.models import Assignment, BlindDecision, Stage, State
from annotate.teams.comparison import agreement, words_compared
from annotate.teams.drafts import makers_of_drafts, unite_twins
from annotate.teams.stages import STAGES
from db.database import chunks
from models_engine.common.errors import InputError


def end_blind_work(log: Recorder, assignment: Assignment) -> tuple[int, int]:
    """Measure the agreement and link the agreed words. Gives their number, and the number left for a curator.

    Not a word passes earlier: an annotator who saw one pass, or fail to, would know what the other had chosen.
    """
    makers = makers_of_drafts(assignment)
    log.change(STAGES, {assignment.pk: Stage.SETTLING.value})
    unite_twins(log, makers)
    words = words_compared(assignment)
    assignment.agreement = agreement(words, list(assignment.assignees.values_list("user__username", flat=True)))
    assignment.save(update_fields=["agreement"])
    agreed: dict[int, Decision] = {w.token: {**joint, "action": log.action.pk} for w in words if (joint := w.agreed)}
    for tokens in chunks(list(agreed)):
        # An entry that has left the dictionary cannot be linked, agreed or not.
        for token in DECISIONS.obstacles({token: agreed[token] for token in tokens}):
            del agreed[token]
    log.change(DECISIONS, agreed)
    if not (disputed := len(words) - len(agreed)):
        log.change(STAGES, {assignment.pk: Stage.DONE.value})
    # What has been seen cannot be made blind again.
    log.action.result.update(final=True, assignment=assignment.pk, agreed=len(agreed), disputed=disputed)
    return len(agreed), disputed


def decisions_of(log: Recorder, assignment: Assignment, user: User, tokens: Sequence[int]) -> dict[int, Decision]:
    """What `user` said of these words, as decisions of the curator who takes them over."""
    require_comparable(assignment)
    rows = BlindDecision.objects.filter(assignee__assignment=assignment, assignee__user=user)
    token_of = {
        pk: token for ids in chunks(tokens) for pk, token in rows.filter(token__in=ids).values_list("pk", "token")
    }
    said = {pk: own for pk, own in up_to_date(BLIND_DECISIONS.read(token_of)).items() if own["state"] != State.OPEN}
    if len(said) < len(tokens):
        raise InputError(f"{user} has not decided this word.", "Choose an entry yourself.")
    return {token_of[pk]: decision(log, own["links"]) for pk, own in said.items()}


def settle(log: Recorder, assignment: Assignment, wanted: Mapping[int, Decision], replaces: Collection[int]) -> None:
    require_comparable(assignment)
    rows = BlindDecision.objects.filter(assignee__assignment=assignment)
    if any(set(ids) - set(rows.filter(token__in=ids).values_list("token", flat=True)) for ids in chunks(wanted)):
        raise InputError("That word is not in this blind passage.")
    decide_openly(log, wanted, replaces=replaces)
    if not rows.holding().exists():
        log.change(STAGES, {assignment.pk: Stage.DONE.value})
    log.action.result["assignment"] = assignment.pk


def require_comparable(assignment: Assignment) -> None:
    """No role sees blind work before it has ended: a curator may be one of its annotators, or talk to them."""
    if not assignment.is_blind:
        raise Conflict("This passage is not linked blind, so there is nothing to compare.")
    if assignment.stage == Stage.WORKING:
        raise Conflict("This passage is still blind. It is compared once everyone has handed it in.")
