from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from rest_framework import serializers

from annotate.access import Need
from annotate.api.fields import entry_field
from annotate.api.kind import Kind, action_kind
from annotate.grammar import contradictions
from annotate.grammar.control_lists import from_control_lists
from annotate.grammar.records import record
from annotate.grammar.renaming import rename_value
from annotate.grammar.stored import learned_from_links, set_tagset
from annotate.log.recorder import Recorder
from models_engine.common.errors import InputError
from models_engine.tagsets import schemes
from models_engine.tagsets.tagset import TagsetContent

_LONGEST_NAME = 200
_LONGEST_TAGS = 2000
_LONGEST_LIST = 2_000_000
_SCHEMES = {
    "links": "the project’s links",
    "universal": "Universal Dependencies",
    "unimorph": "UniMorph",
    "pyrrha": "Pyrrha’s control lists",
}


def _name_field(forbidden: str, **options: Any) -> serializers.RegexField:
    """The forbidden signs are those that part tags."""
    problem = {"invalid": f"A name cannot hold any of {' '.join(forbidden)}"}
    return serializers.RegexField(f"^[^{forbidden}]*$", max_length=_LONGEST_NAME, error_messages=problem, **options)


def _label_field() -> Any:
    return serializers.CharField(default="", allow_blank=True, max_length=_LONGEST_NAME)


class TagValue(serializers.Serializer[Any]):
    value = _name_field("|;,=")
    label = _label_field()
    formerly = serializers.ListField(child=serializers.CharField(max_length=_LONGEST_NAME), default=list)


class TagFeature(serializers.Serializer[Any]):
    name = _name_field("|;")
    label = _label_field()
    bare = serializers.BooleanField(default=False, help_text="Its values are written without its name.")
    values = TagValue(many=True)


class FeatureTaken(serializers.Serializer[Any]):
    feature = serializers.CharField(max_length=_LONGEST_NAME)
    values = serializers.ListField(child=serializers.CharField(max_length=_LONGEST_NAME))


class PartOfSpeech(TagValue):
    value = serializers.CharField(max_length=_LONGEST_NAME)  # type: ignore[assignment]
    takes = FeatureTaken(many=True, help_text="In the order in which they are shown.")


class WholeTagset(serializers.Serializer[Any]):
    parts_of_speech = PartOfSpeech(many=True, allow_empty=False)
    features = TagFeature(many=True, help_text="In the order in which they are written.")
    separator = serializers.ChoiceField(["|", ";"], default="|")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        features, parts = attrs["features"], attrs["parts_of_speech"]
        values = {feature["name"]: [value["value"] for value in feature["values"]] for feature in features}
        _require_distinct(part["value"] for part in parts)
        _require_distinct(feature["name"] for feature in features)
        _require_distinct(value for feature in features if feature["bare"] for value in values[feature["name"]])
        for own in (*values.values(), *([takes["feature"] for takes in part["takes"]] for part in parts)):
            _require_distinct(own)
        for part, takes in ((each, takes) for each in parts for takes in each["takes"]):
            if takes["feature"] not in values or not set(takes["values"]) <= set(values[takes["feature"]]):
                problem = f"{part['value']} takes a value of “{takes['feature']}” that the tagset does not have."
                raise serializers.ValidationError(problem)
        return attrs


def _require_distinct(names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise serializers.ValidationError(f"“{name}” stands twice.")


@action_kind("record", Need.MANAGER)
class Record(Kind):
    """Say what the project records beside entries. What is not sent stays as it is."""

    grammar = serializers.BooleanField(required=False)
    senses = serializers.BooleanField(required=False)
    parts = serializers.BooleanField(required=False)
    keeps_to_tagset = serializers.BooleanField(required=False, help_text="Refuse values that the tagset lacks.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        record(log, data)


@action_kind("edit_tagset", Need.MANAGER)
class EditTagset(Kind):
    """Replace the tagset. No link changes."""

    tagset = WholeTagset()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        set_tagset(log, data["tagset"])
        log.action.summary = "Edited the tagset"


@action_kind("start_tagset", Need.MANAGER)
class StartTagset(Kind):
    """Replace the tagset with a ready one. No link changes."""

    scheme = serializers.ChoiceField(list(_SCHEMES))
    pos_list = serializers.CharField(default="", allow_blank=True, max_length=_LONGEST_LIST, help_text="Pyrrha’s.")
    morph_list = serializers.CharField(default="", allow_blank=True, max_length=_LONGEST_LIST, help_text="Pyrrha’s.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        sources: dict[str, Callable[[], TagsetContent | None]] = {
            "links": lambda: learned_from_links(log.project),
            "universal": schemes.universal_dependencies,
            "unimorph": schemes.unimorph,
            "pyrrha": lambda: from_control_lists(data["pos_list"], data["morph_list"]),
        }
        content = sources[data["scheme"]]()
        if content is None:
            raise InputError("No link has tags to learn from.", "Import a tagged text, or start from another scheme.")
        set_tagset(log, content)
        log.action.summary = f"Took the tagset from {_SCHEMES[data['scheme']]}"


@action_kind("rename_tag", Need.MANAGER)
class RenameTag(Kind):
    """Rename a value in the tagset, in every link and in the dictionary's forms. Two of one name merge."""

    feature = serializers.CharField(default="", allow_blank=True, help_text="Empty for a part of speech.")
    value = serializers.CharField(max_length=_LONGEST_NAME)
    to = _name_field("|;,=")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        rename_value(log, data["feature"], data["value"], data["to"])


class AnalysisOfAnEntry(Kind):
    entry = entry_field()
    pos = serializers.CharField(default="", allow_blank=True, max_length=_LONGEST_TAGS, trim_whitespace=False)
    tags = serializers.CharField(default="", allow_blank=True, max_length=_LONGEST_TAGS, trim_whitespace=False)


@action_kind("mend_grammar", Need.CURATOR)
class MendGrammar(AnalysisOfAnEntry):
    """Take from the words that are linked to this entry with this grammar all that contradicts the entry."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        contradictions.mend(log, data["entry"], data["pos"], data["tags"])


@action_kind("keep_grammar", Need.CURATOR)
class KeepGrammar(AnalysisOfAnEntry):
    """Say that this entry may have this grammar, so that it is not listed as a contradiction again."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        contradictions.exempt(log, data["entry"], data["pos"], data["tags"])
