"""The team's kinds of action."""

from typing import Any

from django.contrib.auth.models import User
from rest_framework import serializers

from annotate.access import Need
from annotate.api.fields import ActionIds, ProjectRow, TokenIds, document_field
from annotate.api.kind import Kind, action_kind
from annotate.kinds.linking import Links, requested_links, text_field, words_named
from annotate.linking.decisions import decision
from annotate.log.recorder import Recorder
from annotate.models import Assignee, Assignment, Membership, Role
from annotate.teams import assignments, members, settling
from annotate.teams.passages import find_passage
from annotate.teams.progress import assignments_of
from annotate.teams.revert import revert
from db.database import KEY_LENGTH

_MOST_PEOPLE = 10


class MemberName(serializers.CharField):
    """A member's user name; its value is the membership."""

    def run_validation(self, *data: Any) -> Membership:
        name = super().run_validation(*data)
        found: Membership | None = self.context["project"].memberships.filter(user__username=name).first()
        if found is None:
            raise serializers.ValidationError(f"This project has no member “{name}”.")
        return found


@action_kind("set_role", Need.MANAGER)
class SetRole(Kind):
    """Give a member another role. People become members only by accepting an invitation."""

    user = MemberName()
    role = serializers.ChoiceField(Role.choices)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        members.set_role(log, data["user"], data["role"])


@action_kind("remove_member", Need.MANAGER)
class RemoveMember(Kind):
    """Take someone out of the project. Their decisions stay."""

    user = MemberName()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        members.remove_member(log, data["user"])


@action_kind("assign", Need.CURATOR)
class Assign(Kind):
    """Give a text to people, or the passage from the reference `first` to `last`."""

    document = document_field()
    first = text_field(KEY_LENGTH)
    last = text_field(KEY_LENGTH)
    people = serializers.ListField(child=MemberName(), min_length=1, max_length=_MOST_PEOPLE)
    blind = serializers.BooleanField(default=False, help_text="Double annotation: each links it alone.")
    note = text_field()
    due = serializers.DateField(default=None, allow_null=True)

    def validate_people(self, memberships: list[Membership]) -> list[User]:
        if readers := [each.user for each in memberships if each.role == Role.READER]:
            raise serializers.ValidationError(f"{readers[0]} is a reader, and cannot link words.")
        return list(dict.fromkeys(each.user for each in memberships))

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        first, last, citation = find_passage(data["document"], data["first"], data["last"])
        place = {"document": data["document"], "first": first, "last": last, "passage": citation}
        assignment = Assignment(**place, is_blind=data["blind"], note=data["note"], due=data["due"])
        assignments.assign(log, assignment, data["people"])


class OnAssignment(Kind):
    assignment = ProjectRow(assignments_of)


def _own_part(log: Recorder, assignment: Assignment) -> Assignee:
    if assignee := assignment.assignees.filter(user=log.author).first():
        return assignee
    raise serializers.ValidationError({"assignment": "This is not assigned to you."})


@action_kind("hand_in")
class HandIn(OnAssignment):
    """Say that the sender's part is done. With the last part of a blind passage, its agreed words are linked."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        assignments.hand_in(log, _own_part(log, data["assignment"]))


@action_kind("resume_assignment")
class ResumeAssignment(OnAssignment):
    """Take back the sender's handing in."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        assignments.resume(log, _own_part(log, data["assignment"]))


@action_kind("end_assignment", Need.CURATOR)
class EndAssignment(OnAssignment):
    """End the work without waiting for everyone, or end the settling and free the words that are left."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        assignments.end_assignment(log, data["assignment"])


@action_kind("withdraw_assignment", Need.CURATOR)
class WithdrawAssignment(OnAssignment):
    """Cancel an assignment. A blind one can be cancelled only before work on it has begun."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        assignments.withdraw(log, data["assignment"])


@action_kind("settle", Need.CURATOR)
class Settle(OnAssignment):
    """Settle words of a blind passage. Give one of `take`, `link` and `skip`."""

    tokens = TokenIds()
    take = serializers.CharField(required=False, help_text="The person whose decisions are to stand.")
    link = Links(required=False)
    skip = serializers.BooleanField(default=False, help_text="The words need no link.")
    replaces = ActionIds(default=list, help_text="As for the kind `link`.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        assignment, tokens = data["assignment"], data["tokens"]
        if ("take" in data) + ("link" in data) + data["skip"] != 1:
            raise serializers.ValidationError("Give one of `take`, `link` and `skip`.")
        if "take" in data:
            assignee = assignment.assignees.filter(user__username=data["take"]).first()
            if assignee is None:
                raise serializers.ValidationError({"take": f"This is not assigned to “{data['take']}”."})
            wanted, manner = (
                settling.decisions_of(log, assignment, assignee.user, tokens),
                f" as {assignee.user} had it",
            )
        else:
            links = [] if data["skip"] else requested_links(log, data["link"], tokens)[1]
            wanted, manner = dict.fromkeys(tokens, decision(log, links)), ""
        settling.settle(log, assignment, wanted, data["replaces"])
        log.action.summary = f"Settled {words_named(log, tokens)}{manner}"


@action_kind("revert", Need.CURATOR)
class Revert(Kind):
    """Take back one person's work over a span of time. Ask for a `preview` first."""

    author = serializers.CharField(help_text="A user name. They need not be a member any more.")
    since = serializers.DateTimeField(default=None, allow_null=True)
    until = serializers.DateTimeField(default=None, allow_null=True)

    def validate_author(self, name: str) -> User:
        user = User.objects.filter(username=name).first()
        if user is None or not user.actions.filter(project=self.context["project"]).exists():
            raise serializers.ValidationError(f"No one called “{name}” has done anything in this project.")
        return user

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        revert(log, data["author"], data["since"], data["until"])
