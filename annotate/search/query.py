"""What can be searched for. The page, the API and bulk linking all take these fields."""

from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from django.db import models
from rest_framework import serializers

from annotate.access import Need, Visitor
from annotate.api.fields import ProjectRow, document_field, entry_field
from annotate.models import Document, Project
from db.database import KEY_LENGTH
from lexicon.models import Entry, Sense

_MOST_TAGS = 12
STEPS = ("word2", "word3", "word4")
"""What the fields of a sequence's further words begin with."""
FARTHEST = 15


class Wanted(models.TextChoices):
    OPEN = "open", "not yet linked"
    LINKED = "linked", "linked"
    PERSON = "person", "chosen by a person"
    IMPORTED = "imported", "imported as gold"
    UNSEEN = "unseen", "accepted unseen"
    SKIPPED = "skipped", "not to be linked"
    NO_GRAMMAR = "no_grammar", "linked, without grammar"
    NO_SENSE = "no_sense", "linked, without a sense"
    EXPRESSION = "expression", "in an expression"
    FLAGGED = "flagged", "flagged"
    NOTED = "noted", "with a note"


FOR_MEMBERS = (Wanted.FLAGGED, Wanted.NOTED)


class Side(models.TextChoices):
    AFTER = "after", "after it"
    BEFORE = "before", "before it"
    EITHER = "either", "on either side"


class Step(NamedTuple):
    """A further word of a sequence, near the one before. With no condition, it is any word."""

    form: str = ""
    headword: str = ""
    tag: str = ""
    entry: Entry | None = None
    within: int = 1
    side: str = Side.AFTER


@dataclass(frozen=True)
class Search:
    """All conditions must hold. Those on entry, headword, root, sense and tag must hold for one and the same link."""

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
    sense: Sense | None = None
    meaning: str = ""
    steps: tuple[Step, ...] = ()

    @property
    def is_empty(self) -> bool:
        return self == Search(self.project, self.member, exact=self.exact)


def _text(help_text: str, **options: Any) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=KEY_LENGTH, help_text=help_text, **options)


def _few_tags(tag: str) -> None:
    if len(tag.split()) > _MOST_TAGS:
        raise serializers.ValidationError(f"Give at most {_MOST_TAGS} tags.")


def _step_fields() -> dict[str, serializers.Field[Any, Any, Any, Any]]:
    return {
        "form": _text("Of a further word in the same sentence. One with only `within` is any word."),
        "headword": _text("Of that word."),
        "tag": _text("Of that word.", validators=[_few_tags]),
        "entry": entry_field(required=False),
        "within": serializers.IntegerField(
            min_value=1, max_value=FARTHEST, required=False, help_text="Words from the one before; by default 1."
        ),
        "side": serializers.ChoiceField(Side.choices, default=Side.AFTER),
    }


class SearchFields(serializers.Serializer[Any]):
    form = _text("As in every text field here, * stands for any letters and ? for one.")
    exact = serializers.BooleanField(default=False, help_text="Match the form as written, with its case and marks.")
    entry = entry_field(required=False)
    headword = _text("Of an entry that the word is linked to.")
    root = _text("The same. Letters may be parted by hyphens, stops or spaces.")  # type: ignore[assignment]
    tag = _text("Parts of speech and tags, parted by spaces: `verb Tense=Perfect Pl`.", validators=[_few_tags])
    state = serializers.ChoiceField(Wanted.choices, default="", allow_blank=True)
    annotator = _text("The user name of whoever decided the word.")
    document = document_field(required=False)
    sense = ProjectRow(
        lambda project: Sense.objects.filter(entry__dictionary=project.dictionary_id),
        required=False,
        help_text="The word has this sense, or one below it.",
    )
    meaning = _text("The number of the word's sense, or part of its gloss.")

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        further = {f"{step}_{name}": field for step in STEPS for name, field in _step_fields().items()}
        return super().get_fields() | further

    def validate_tag(self, tag: str) -> str:
        return " ".join(tag.split())

    def validate(self, data: dict[str, Any]) -> dict[str, Any]:
        if self.context["standing"] < Need.READER and (data["annotator"] or data["state"] in FOR_MEMBERS):
            raise serializers.ValidationError("Only the project’s members can search by annotator, flag or note.")
        return data


CONDITIONS = tuple(field.name for field in fields(Search) if field.name not in ("project", "member", "steps"))
STEP_CONDITIONS = tuple(f"{step}_{name}" for step in STEPS for name in Step._fields)


def search_of(project: Project, visitor: Visitor | None, standing: Need, data: dict[str, Any]) -> Search:
    member = visitor if isinstance(visitor, User) and standing >= Need.READER else None
    asked = [{name: value for name in Step._fields if (value := data.get(f"{step}_{name}"))} for step in STEPS]
    steps = tuple(Step(**step) for step in asked if step.keys() - {"side"})
    return Search(project, member, steps=steps, **{name: data[name] for name in CONDITIONS if name in data})
