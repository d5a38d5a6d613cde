"""Change the text itself, and leave notes on it."""

from typing import Any

from rest_framework import serializers

from annotate.access import Need, require
from annotate.api.fields import ProjectRow, token_field
from annotate.api.kind import Kind, action_kind
from annotate.corpus import wording
from annotate.kinds.linking import LONGEST_WORD, text_field
from annotate.linking import notes
from annotate.log.recorder import Recorder
from annotate.models import Note
from db.database import KEY_LENGTH

_MOST_PIECES = 50
_LONGEST_NOTE = 10_000


def _one_line(text: str) -> None:
    if "\t" in text or len(text.splitlines()) > 1:
        raise serializers.ValidationError("This cannot hold a tab or a line break.")


def _reference_field() -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=KEY_LENGTH, validators=[_one_line])


@action_kind("rewrite_token")
class RewriteToken(Kind):
    """Correct a token, or with several forms, split it."""

    token = token_field()
    forms = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_WORD, validators=[_one_line]),
        min_length=1,
        max_length=_MOST_PIECES,
    )
    spaced = serializers.BooleanField(default=True, help_text="Whether a space stands between the parts.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        wording.rewrite_token(log, data["token"], data["forms"], spaced=data["spaced"])


@action_kind("merge_tokens")
class MergeTokens(Kind):
    """Join a token with the next."""

    token = token_field()
    spaced = serializers.BooleanField(default=False, help_text="Whether the new token has a space inside.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        wording.merge_tokens(log, data["token"], spaced=data["spaced"])


@action_kind("split_sentence")
class SplitSentence(Kind):
    """Begin a new sentence at a token."""

    token = token_field()
    reference = _reference_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        wording.split_sentence(log, data["token"], data["reference"])


@action_kind("merge_sentences")
class MergeSentences(Kind):
    """Join a token's sentence to the one before."""

    token = token_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        wording.merge_sentences(log, data["token"])


@action_kind("set_reference")
class SetReference(Kind):
    """Change the reference of a token's sentence."""

    token = token_field()
    reference = _reference_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        wording.set_reference(log, data["token"], data["reference"])


@action_kind("note")
class AddNote(Kind):
    """Leave a note or a flag on a word."""

    token = token_field()
    text = text_field(_LONGEST_NOTE)
    is_flag = serializers.BooleanField(default=False)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        if not (data["text"] or data["is_flag"]):
            raise serializers.ValidationError("Write a note, or flag the word.")
        notes.add_note(log, data["token"], data["text"], is_flag=data["is_flag"])


@action_kind("remove_note")
class RemoveNote(Kind):
    """Remove one's own note. Curators may remove anyone's."""

    note = ProjectRow(
        lambda project: Note.objects.filter(token__document__project=project, token__document__ready=True)
    )

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        if data["note"].author != log.author:
            require(self.context["standing"], Need.CURATOR)
        notes.remove_note(log, data["note"])
