"""Find actions in the log: a project's, a person's, or those on one word or entry."""

from collections.abc import Sequence
from datetime import date, datetime, time
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from rest_framework import serializers

from annotate.access import Need
from annotate.api.actions import ActionView, need_to_undo, views_for
from annotate.api.fields import ProjectRow, id_field, token_field
from annotate.corpus.wording import WORDINGS
from annotate.expressions.history import changes_on_word
from annotate.linking.blind import BLIND_DECISIONS
from annotate.linking.blind_drafts import hidden_drafts
from annotate.linking.decisions import DECISIONS
from annotate.linking.entries import ENTRIES
from annotate.linking.notes import NOTES
from annotate.models import Action, BlindDecision, Change, Project, Stage, Token
from annotate.teams.changes import ChangeView, change_views, visible_blind_decisions
from lexicon.models import Entry


def _is_plausible(day: date) -> None:
    if not 1970 <= day.year <= 9000:
        raise serializers.ValidationError("Give the year with all four digits.")


class HistoryQuery(serializers.Serializer[Any]):
    token = token_field(required=False)
    entry = ProjectRow(lambda project: Entry.objects.filter(dictionary=project.dictionary_id), required=False)
    author = serializers.CharField(required=False)
    kind = serializers.CharField(required=False)
    since = serializers.DateField(required=False, validators=[_is_plausible])
    until = serializers.DateField(required=False, validators=[_is_plausible], help_text="That day is included.")
    before = id_field(required=False, help_text="Only actions older than the one with this id.")

    def validate_entry(self, entry: Entry) -> Entry:
        if entry.pk in hidden_drafts(self.context["project"], self.context["viewer"].pk):
            raise serializers.ValidationError(f"This project has no entry {entry.pk}.")
        return entry


class HistoryItem(ActionView):
    is_undone: bool
    may_undo: bool
    changes: list[ChangeView]
    """What it did to the word or entry asked about. Empty when none is."""


def find_actions(project: Project, viewer: User, query: dict[str, Any]) -> QuerySet[Action]:
    """Newest first. `query` is a valid `HistoryQuery`."""
    actions = project.actions.select_related("author", "undone_by", "undoes").order_by("-pk")
    if (changes := _changes_asked_about(viewer, query)) is not None:
        actions = actions.filter(pk__in=changes.values("action"))
    if "author" in query:
        actions = actions.filter(author=User.objects.filter(username=query["author"]).first() or 0)
    if "kind" in query:
        actions = actions.filter(kind=query["kind"])
    if "since" in query:
        actions = actions.filter(created__gte=timezone.make_aware(datetime.combine(query["since"], time.min)))
    if "until" in query:
        actions = actions.filter(created__lte=timezone.make_aware(datetime.combine(query["until"], time.max)))
    if "before" in query:
        actions = actions.filter(pk__lt=query["before"])
    return actions


def history_items(
    project: Project, viewer: User, standing: Need, actions: Sequence[Action], query: dict[str, Any]
) -> list[HistoryItem]:
    asked_about = _changes_asked_about(viewer, query)
    changes = [] if asked_about is None else list(asked_about.filter(action__in=actions).order_by("pk"))
    views = change_views(project, viewer, changes)
    undoable = _with_something_to_undo(actions)
    items = []
    for action, shown in zip(actions, views_for(viewer, actions), strict=True):
        is_undone, is_own = hasattr(action, "undone_by"), action.author_id == viewer.pk
        is_allowed = standing >= max(need_to_undo(action), Need.ANNOTATOR if is_own else Need.CURATOR)
        item = HistoryItem(
            **shown,
            is_undone=is_undone,
            may_undo=is_allowed and action.pk in undoable and not (is_undone or action.result.get("final")),
            changes=[view for view in views if view["action"] == action.pk],
        )
        items.append(item)
    return items


def _with_something_to_undo(actions: Sequence[Action]) -> set[int]:
    handed_in = BlindDecision.objects.filter(pk=OuterRef("subject_id")).exclude(
        assignee__handed_in=False, assignee__assignment__stage=Stage.WORKING
    )
    changes = Change.objects.filter(action=OuterRef("pk")).exclude(Exists(handed_in), subject=BLIND_DECISIONS.name)
    return set(
        Action.objects.filter(Exists(changes), pk__in=[each.pk for each in actions]).values_list("pk", flat=True)
    )


def authors_in(project: Project) -> list[str]:
    """Past members too. It asks once for each account, so that the log is not read through."""
    has_acted = Exists(Action.objects.filter(author=OuterRef("pk"), project=project))
    people = User.objects.filter(Q(pk__in=project.memberships.values("user")) | has_acted)
    return list(people.order_by("username").values_list("username", flat=True))


def _changes_asked_about(viewer: User, query: dict[str, Any]) -> QuerySet[Change] | None:
    if "token" in query:
        return Change.objects.filter(_on_word(viewer, query["token"]))
    if "entry" in query:
        return Change.objects.filter(subject=ENTRIES.name, subject_id=query["entry"].pk)
    return None


def _on_word(viewer: User, token: Token) -> Q:
    blind_rows = list(visible_blind_decisions(viewer).filter(token=token).values_list("pk", flat=True))
    return (
        Q(subject=DECISIONS.name, subject_id=token.pk)
        | Q(subject=BLIND_DECISIONS.name, subject_id__in=blind_rows)
        | changes_on_word(token)
        | Q(subject=WORDINGS.name, subject_id=token.sentence_id)
        | Q(Q(before__token_id=token.pk) | Q(after__token_id=token.pk), subject=NOTES.name)
    )
