"""The actions of a project's manager."""

from typing import Any

from rest_framework import serializers

from annotate.access import Need
from annotate.api.fields import document_field
from annotate.api.kind import Kind, action_kind
from annotate.log.recorder import Recorder
from annotate.transfer import provenance, removal, settings  # noqa: F401 - Registers its subjects.


def language_field(**options: Any) -> serializers.RegexField:
    messages = {"invalid": settings.NOT_A_LANGUAGE_CODE}
    return serializers.RegexField(
        settings.LANGUAGE_CODE, allow_blank=True, max_length=35, error_messages=messages, **options
    )


class FoldingRules(serializers.Serializer[Any]):
    case = serializers.BooleanField(required=False)
    marks = serializers.BooleanField(required=False, help_text="Accents and vowel points.")
    final_letters = serializers.BooleanField(required=False)
    replacements = serializers.ListField(
        child=serializers.ListField(
            child=serializers.CharField(allow_blank=True, max_length=settings.LONGEST_REPLACEMENT),
            min_length=2,
            max_length=2,
        ),
        required=False,
        max_length=settings.MOST_REPLACEMENTS,
        help_text='Applied last, in order: `[["j", "i"], ["v", "u"]]`.',
    )


@action_kind("settings", Need.MANAGER)
class ChangeSettings(Kind):
    """Change some of the project's settings. A new alphabet or folding is then applied in the background."""

    name = serializers.CharField(required=False, max_length=200)
    description = serializers.CharField(required=False, allow_blank=True, max_length=settings.LONGEST_DESCRIPTION)
    language = language_field(required=False)
    word_signs = serializers.CharField(required=False, allow_blank=True, max_length=50)
    uses_roots = serializers.BooleanField(required=False)
    is_public = serializers.BooleanField(required=False)
    alphabet = serializers.CharField(required=False, allow_blank=True, max_length=settings.LONGEST_ALPHABET)
    folding = FoldingRules(required=False)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        settings.change_settings(log, data)


@action_kind("rename_text", Need.MANAGER)
class RenameText(Kind):
    """Give a text another title."""

    document = document_field()
    title = serializers.CharField(max_length=500)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        settings.rename_text(log, data["document"], " ".join(data["title"].split()))


@action_kind("delete_text", Need.MANAGER)
class DeleteText(Kind):
    """Delete a text with its links and notes. This cannot be undone."""

    document = document_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        removal.delete_text(log, data["document"])
