"""An assignment's stage and its people's handing in, as subjects of the log."""

from collections.abc import Collection, Mapping

from annotate.linking import blind
from annotate.linking.blind_drafts import follow_stages
from annotate.log.subjects import Subject
from annotate.models import Assignee, Assignment, BlindDecision, Project, Stage, State


class _Stages(Subject[str]):
    undone_in_part = False

    def read(self, ids: Collection[int]) -> dict[int, str]:
        return dict(Assignment.objects.filter(pk__in=ids).values_list("pk", "stage"))

    def obstacles(self, states: Mapping[int, str]) -> dict[int, str]:
        assignments = Assignment.objects.filter(pk__in=states, is_blind=True)
        return {each.pk: why for each in assignments if (why := _obstacle(each, states[each.pk]))}

    def write(self, project: Project, states: Mapping[int, str]) -> None:
        for pk, stage in states.items():
            Assignment.objects.filter(pk=pk).update(stage=stage)
        follow_stages(states)


def _obstacle(assignment: Assignment, stage: str) -> str:
    rows = BlindDecision.objects.filter(assignee__assignment=assignment)
    if stage == Stage.WITHDRAWN and rows.exclude(state=State.OPEN).exists():
        return "Work on this blind passage has begun. End it instead, so that no decision is lost."
    if stage == Stage.WORKING and (
        rows.exclude(token__state=State.OPEN).exists() or blind.held(set(rows.values_list("token", flat=True)))
    ):
        return "Words of this passage have been decided or assigned since. Assign it anew."
    return ""


class _HandingsIn(Subject[bool]):
    undone_in_part = False

    def read(self, ids: Collection[int]) -> dict[int, bool]:
        return dict(Assignee.objects.filter(pk__in=ids).values_list("pk", "handed_in"))

    def obstacles(self, states: Mapping[int, bool]) -> dict[int, str]:
        over = Assignee.objects.filter(pk__in=states).exclude(assignment__stage=Stage.WORKING)
        return dict.fromkeys(over.values_list("pk", flat=True), "Work on this assignment has ended.")

    def write(self, project: Project, states: Mapping[int, bool]) -> None:
        for pk, handed_in in states.items():
            Assignee.objects.filter(pk=pk).update(handed_in=handed_in)


STAGES = _Stages("assignment")
HANDINGS_IN = _HandingsIn("assignee")
