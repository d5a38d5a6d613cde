"""Annotators make entries and edit drafts. Everything else that changes the dictionary is a curator's."""

from typing import Any

from rest_framework import serializers

from annotate.access import Need, require
from annotate.api.fields import SeenEntry, TokenIds, entry_field, id_field, token_field
from annotate.api.kind import Kind, action_kind
from annotate.dictionary import editing, source_kinds  # noqa: F401 (registers its kinds)
from annotate.kinds.linking import LONGEST_WORD, text_field
from annotate.linking.decisions import isolated
from annotate.linking.entries import make_entry
from annotate.log.recorder import Recorder
from lexicon.glosses import UNDER_A_WORD
from lexicon.models import Entry, FormKind, Status

_LONGEST_DEFINITION = 200_000
_MOST_PARTS = 5000
_DEEPEST_SENSE = 30


def _optional_text(max_length: int = LONGEST_WORD) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=max_length)


class SenseFields(serializers.Serializer[Any]):
    id = id_field(required=False, allow_null=True, help_text="None for a new sense.")
    depth = serializers.IntegerField(required=False, min_value=0, max_value=_DEEPEST_SENSE)
    label = _optional_text()  # type: ignore[assignment]
    gloss = _optional_text(_LONGEST_DEFINITION)
    definition = _optional_text(_LONGEST_DEFINITION)
    examples = serializers.ListField(child=serializers.CharField(max_length=_LONGEST_DEFINITION), required=False)


class FormFields(serializers.Serializer[Any]):
    form = serializers.CharField(max_length=LONGEST_WORD)
    kind = serializers.ChoiceField([FormKind.VARIANT.value, FormKind.INFLECTED.value], default=FormKind.VARIANT.value)
    tags = text_field()


class DraftFields(serializers.Serializer[Any]):
    headword = serializers.CharField(max_length=LONGEST_WORD)
    pos = text_field()
    root = text_field()  # type: ignore[assignment]
    gloss = text_field()


def _draft(log: Recorder, fields: dict[str, Any]) -> Entry:
    return make_entry(log, fields["headword"], pos=fields["pos"], root=fields["root"], gloss=fields["gloss"])


@action_kind("make_entry")
class MakeEntry(DraftFields, Kind):
    """Make a draft entry. Its id is `result.entry`."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        log.action.summary = f"Made the entry {isolated(str(_draft(log, data)))}"


@action_kind("edit_entry")
class EditEntry(Kind):
    """Change the fields given; `senses` and `forms` replace the old ones. An approved entry needs a curator."""

    entry = SeenEntry()
    version = serializers.IntegerField(required=False, help_text="As last read. If it has changed, the answer is 409.")
    headword = serializers.CharField(required=False, max_length=LONGEST_WORD)
    homograph = serializers.IntegerField(required=False, allow_null=True, min_value=0, max_value=9999)
    pos = _optional_text()
    root = _optional_text()  # type: ignore[assignment]
    tags = serializers.CharField(
        required=False, allow_blank=True, max_length=LONGEST_WORD, help_text="Such as Gender=Fem."
    )
    short_gloss = serializers.RegexField(
        r"^[^;]*$",
        required=False,
        allow_blank=True,
        max_length=UNDER_A_WORD,
        error_messages={"invalid": "Give one meaning, with no semicolon."},
        help_text="To stand under a word. Empty leaves it to the first sense.",
    )
    main_entry = entry_field(required=False, allow_null=True, help_text="The entry that this is a subentry of.")
    senses = SenseFields(many=True, required=False, max_length=_MOST_PARTS)  # type: ignore[call-arg]
    forms = FormFields(many=True, required=False, max_length=_MOST_PARTS)  # type: ignore[call-arg]

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        if data["entry"].status not in (Status.DRAFT, Status.BLIND):
            require(self.context["standing"], Need.CURATOR)
        changes: dict[str, Any] = {
            name: data[name]
            for name in ("headword", "homograph", "pos", "root", "tags", "short_gloss", "senses", "forms")
            if name in data
        }
        if "main_entry" in data:
            changes["parent"] = data["main_entry"] and data["main_entry"].pk
        editing.edit_entry(log, data["entry"], changes, data.get("version"))


@action_kind("approve_entries", Need.CURATOR)
class ApproveEntries(Kind):
    """Approve drafts, or make drafts of entries again."""

    entries = serializers.ListField(child=entry_field(), min_length=1, max_length=_MOST_PARTS)
    approved = serializers.BooleanField(default=True)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        editing.set_status(log, data["entries"], Status.APPROVED if data["approved"] else Status.DRAFT)


@action_kind("remove_entry", Need.CURATOR)
class RemoveEntry(Kind):
    """Remove an entry that no word is linked to."""

    entry = entry_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        editing.remove_entry(log, data["entry"])


@action_kind("merge_entries", Need.CURATOR)
class MergeEntries(Kind):
    """Merge one entry into another. The links follow."""

    entry = entry_field()
    into = entry_field()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        editing.merge_entries(log, data["entry"], data["into"])


@action_kind("split_entry", Need.CURATOR)
class SplitEntry(Kind):
    """Move chosen occurrences, or senses with their occurrences, to a new entry or to another one."""

    entry = entry_field()
    tokens = TokenIds(required=False)
    senses = serializers.ListField(child=id_field(), default=list, max_length=_MOST_PARTS)
    into = entry_field(required=False)
    new_entry = DraftFields(required=False)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        if ("into" in data) == ("new_entry" in data):
            raise serializers.ValidationError("Give either `into` or `new_entry`.")
        if not (data.get("tokens") or data["senses"]):
            raise serializers.ValidationError("Choose the occurrences or the senses to move.")
        target = data.get("into") or _draft(log, data["new_entry"])
        editing.split_entry(log, data["entry"], target, data.get("tokens", []), data["senses"])


@action_kind("pin_example")
class PinExample(Kind):
    """Pin an occurrence to its entry as an example, or unpin it."""

    entry = entry_field()
    token = token_field()
    pinned = serializers.BooleanField(default=True)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        editing.pin_example(log, data["entry"], data["token"], pinned=data["pinned"])
