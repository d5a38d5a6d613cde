from typing import Any

from rest_framework import serializers

from annotate.api.fields import ProjectRow, TokenIds, document_field, entry_field, form_field, token_field
from annotate.api.kind import Kind, action_kind
from annotate.learning.held_out import THRESHOLDS
from annotate.log.recorder import Recorder
from annotate.review import doubts, senses, sure
from lexicon.models import LIVE, Sense


class SureScope(serializers.Serializer[Any]):
    threshold = serializers.ChoiceField(THRESHOLDS, default=0.99, help_text="The least probability that is accepted.")  # type: ignore[arg-type]
    document = document_field(required=False, help_text="Keep to this document.")
    except_forms = serializers.ListField(
        child=form_field(),
        default=list,
        max_length=200,
        help_text="Leave these forms open, as the sample found them wrong.",
    )


def scope_of(data: dict[str, Any]) -> sure.Scope:
    return sure.Scope(data["threshold"], data.get("document"), [form.pk for form in data["except_forms"]])


@action_kind("accept_sure")
class AcceptSure(SureScope, Kind):
    """Link, marked as unseen, the open words whose best guess reaches a threshold."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        sure.accept_sure(log, scope_of(data))


@action_kind("give_sense")
class GiveSense(Kind):
    """Give a sense to words that are linked to its entry and have none. Others are left, and counted as `unchanged`."""

    tokens = TokenIds()
    sense = ProjectRow(
        lambda project: Sense.objects.filter(entry__dictionary=project.dictionary_id, entry__status__in=LIVE)
    )

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        senses.give_sense(log, data["tokens"], data["sense"])


@action_kind("dismiss_doubt")
class DismissDoubt(Kind):
    """Say that a word's link to this entry is right, so that it is not listed as doubtful again."""

    token = token_field()
    entry = entry_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        doubts.dismiss(log, data["token"], data["entry"])
