"""The actions of a project's manager."""

from typing import Any, get_args

from rest_framework import serializers

from annotate.access import Need
from annotate.api.fields import ProjectRow, document_field
from annotate.api.kind import Kind, action_kind
from annotate.log.recorder import Recorder
from annotate.transfer import removal, settings
from annotate.transfer.bin import restore_text
from annotate.transfer.models import Import
from annotate.transfer.taking_back import OnLaterWork, take_back_import


def language_field(**options: Any) -> serializers.RegexField:
    messages = {"invalid": settings.NOT_A_LANGUAGE_CODE}
    return serializers.RegexField(
        settings.LANGUAGE_CODE, allow_blank=True, max_length=35, error_messages=messages, **options
    )


class FoldingRules(serializers.Serializer[Any]):
    case = serializers.BooleanField(required=False)
    marks = serializers.BooleanField(required=False, help_text="Accents and vowel points.")
    final_letters = serializers.BooleanField(required=False)
    brackets = serializers.BooleanField(required=False, help_text="An editor's brackets and dots inside a word.")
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
    """Move a text to the bin, with its links and notes."""

    document = document_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        removal.delete_text(log, data["document"])


class OnBinnedText(Kind):
    document = ProjectRow(lambda project: project.documents.filter(in_bin__isnull=False).defer("source"))


@action_kind("restore_text", Need.MANAGER)
class RestoreText(OnBinnedText):
    """Take a text out of the bin. Its links follow merges, and entries removed since come back as drafts."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        restore_text(log, data["document"])


@action_kind("purge_text", Need.MANAGER)
class PurgeText(OnBinnedText):
    """Delete a text that is in the bin. This cannot be undone."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        removal.purge_text(log, data["document"])


@action_kind("take_back_import", Need.MANAGER)
class TakeBackImport(Kind):
    """Move an import's texts to the bin, remove its entries, and reverse its changes."""

    import_id = ProjectRow(lambda project: Import.objects.filter(action__project=project))
    later_work = serializers.ChoiceField(
        get_args(OnLaterWork),
        default="refuse",
        help_text="Where later work rests on it: answer 409, keep those parts, or keep them but bin the new texts.",
    )

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        take_back_import(log, data["import_id"], data["later_work"])
