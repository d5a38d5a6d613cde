"""What can be searched for. The page, the API and bulk linking all take these fields."""

from dataclasses import dataclass, fields
from typing import Any

from django.contrib.auth.models import User
from django.db import models
from rest_framework import serializers

from annotate.access import Need, Visitor
from annotate.api.fields import document_field, entry_field
from annotate.models import Document, Project
from db.database import KEY_LENGTH
from lexicon.models import Entry

_MOST_TAGS = 12


class Wanted(models.TextChoices):
    OPEN = "open", "not yet linked"
    LINKED = "linked", "linked"
    PERSON = "person", "chosen by a person"
    IMPORTED = "imported", "imported as gold"
    UNSEEN = "unseen", "accepted unseen"
    SKIPPED = "skipped", "not to be linked"
    FLAGGED = "flagged", "flagged"
    NOTED = "noted", "with a note"


FOR_MEMBERS = (Wanted.FLAGGED, Wanted.NOTED)


@dataclass(frozen=True)
class Search:
    """All conditions must hold. Those on entry, headword, root and tag must hold for one and the same link."""

    project: Project
    member: User | None
    """Who is searching; None for the public, who see no names or notes."""
    form: str = ""
    exact: bool = False
    entry: Entry | None = None
    headword: str = ""
    root: str = ""
    tag: str = ""
    state: str = ""
    annotator: str = ""
    document: Document | None = None

    @property
    def is_empty(self) -> bool:
        return self == Search(self.project, self.member, exact=self.exact)


def _text(help_text: str) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=KEY_LENGTH, help_text=help_text)


class SearchFields(serializers.Serializer[Any]):
    form = _text("As in every text field here, * stands for any letters and ? for one.")
    exact = serializers.BooleanField(default=False, help_text="Match the form as written, with its case and marks.")
    entry = entry_field(required=False)
    headword = _text("Of an entry that the word is linked to.")
    root = _text("The same. Letters may be parted by hyphens, stops or spaces.")  # type: ignore[assignment]
    tag = _text("Parts of speech and tags, parted by spaces: `verb Tense=Perfect Pl`.")
    state = serializers.ChoiceField(Wanted.choices, default="", allow_blank=True)
    annotator = _text("The user name of whoever decided the word.")
    document = document_field(required=False)

    def validate_tag(self, tag: str) -> str:
        if len(tag.split()) > _MOST_TAGS:
            raise serializers.ValidationError(f"Give at most {_MOST_TAGS} tags.")
        return tag

    def validate(self, data: dict[str, Any]) -> dict[str, Any]:
        if self.context["standing"] < Need.READER and (data["annotator"] or data["state"] in FOR_MEMBERS):
            raise serializers.ValidationError("Only the project’s members can search by annotator, flag or note.")
        return data


CONDITIONS = tuple(field.name for field in fields(Search) if field.name not in ("project", "member"))


def search_of(project: Project, visitor: Visitor | None, standing: Need, data: dict[str, Any]) -> Search:
    member = visitor if isinstance(visitor, User) and standing >= Need.READER else None
    return Search(project, member, **{name: data[name] for name in CONDITIONS if name in data})
