from typing import Any

from rest_framework import serializers

from annotate.access import Need, require
from annotate.api.fields import entry_field, form_field
from annotate.api.kind import Kind, action_kind
from annotate.kinds.linking import LONGEST_WORD, Links, requested_links
from annotate.linking.decisions import counted, decide, decision, isolated
from annotate.linking.entries import ENTRIES
from annotate.log.recorder import Recorder
from annotate.log.subjects import RowSubject
from annotate.morphology import groups, lessons, tables
from annotate.morphology.evidence import cell_of, guidance_of
from annotate.morphology.models import Correction, Guidance, Placement, Topic
from lexicon.models import Status
from models_engine.classes import parse_knowledge
from models_engine.common.errors import InputError

_GUIDANCE_FIELDS = ("knowledge", "pattern_letters", "seed", "prefixes")
_LONGEST_GUIDANCE = 500_000
_MOST_AT_ONCE = 500

CORRECTIONS = RowSubject("correction", Correction, ["entry_id", "tags", "form"], teaches=True)
PLACEMENTS = RowSubject("placement", Placement, ["entry_id", "like_id"])
GUIDANCE = RowSubject("guidance", Guidance, ["project_id", *_GUIDANCE_FIELDS], teaches=True)


@action_kind("correct_cell")
class CorrectCell(Kind):
    """Give the form of one cell of an entry's paradigm. The correction outlives every retraining."""

    entry = entry_field()
    tags = serializers.CharField(max_length=LONGEST_WORD)
    form = serializers.CharField(
        allow_blank=True,
        allow_null=True,
        max_length=LONGEST_WORD,
        help_text="Empty for no such form; null takes the correction away.",
    )

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        entry, tags = data["entry"], cell_of(data["tags"])
        if not tags:
            raise InputError("A cell needs tags.")
        old = Correction.objects.filter(entry__in=[entry, *entry.merged_entries.all()], tags=tags)
        log.change(CORRECTIONS, dict.fromkeys(old.values_list("pk", flat=True)))
        if data["form"] is not None:
            log.add(CORRECTIONS, Correction(entry=entry, tags=tags, form=data["form"]))
        deed = "Took away the correction of" if data["form"] is None else "Corrected"
        log.action.summary = f"{deed} the cell {tags} of {isolated(str(entry))}"


@action_kind("inflect_like")
class InflectLike(Kind):
    """Put an entry in the inflectional class of another. Its predicted forms then follow that one's."""

    entry = entry_field()
    like = entry_field(allow_null=True, help_text="Null leaves the entry's class to the learner again.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        entry, like = data["entry"], data["like"]
        if like == entry:
            raise InputError("An entry cannot be its own model.", "Choose another word.")
        log.change(PLACEMENTS, dict.fromkeys(entry.placements.values_list("pk", flat=True)))
        if like:
            log.add(PLACEMENTS, Placement(entry=entry, like=like))
        deed = "Put {} in the class of {}" if like else "Left the class of {} to the learner"
        log.action.summary = deed.format(isolated(str(entry)), isolated(str(like)))


@action_kind("link_group")
class LinkGroup(Links, Kind):
    """Link every unlinked occurrence of these forms to one entry, or to a new one."""

    forms = serializers.ListField(child=form_field(), min_length=1, max_length=_MOST_AT_ONCE)

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        tokens = groups.open_tokens(data["forms"])
        if not tokens:
            raise InputError("These forms have no unlinked occurrences left.", "Reload the page.")
        entries, links = requested_links(log, data, tokens)
        count = decide(log, dict.fromkeys(tokens, decision(log, links)), "skip")
        spellings = counted(len(data["forms"]), "form")
        log.action.summary = f"Linked {counted(count, 'word')} in {spellings} to {isolated(str(entries[0]))}"


class EntryRoot(serializers.Serializer[Any]):
    entry = entry_field()
    root = serializers.CharField(max_length=LONGEST_WORD)  # type: ignore[assignment]


@action_kind("set_roots")
class SetRoots(Kind):
    """Give entries their roots. An approved entry needs a curator."""

    roots = EntryRoot(many=True, allow_empty=False, max_length=_MOST_AT_ONCE)  # type: ignore[call-arg]

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        if any(each["entry"].status != Status.DRAFT for each in data["roots"]):
            require(self.context["standing"], Need.CURATOR)
        roots = {each["entry"].pk: each["root"] for each in data["roots"]}
        count = log.change(ENTRIES, {pk: content | {"root": roots[pk]} for pk, content in ENTRIES.read(roots).items()})
        log.action.summary = f"Set {counted(count, 'root')}"


def _notation(**options: Any) -> serializers.CharField:
    return serializers.CharField(
        required=False, allow_blank=True, trim_whitespace=False, max_length=_LONGEST_GUIDANCE, **options
    )


@action_kind("guide_morphology", Need.CURATOR)
class GuideMorphology(Kind):
    """Tell the learners what is known of the language. What is left out stays as it is."""

    knowledge = _notation(help_text="Iconic classes and hard zones.")
    pattern_letters = _notation(allow_null=True, help_text="Empty for none; null to let the data choose.")
    seed = _notation(help_text="Inflected words, in the notation of Klíč and Hana.")
    prefixes = _notation(help_text="Prefixes that only inflect, apart by commas.")

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        from models_engine.discovery.paradigms import parse_seed

        changes = {name: data[name] for name in _GUIDANCE_FIELDS if name in data}
        parse_knowledge(changes.get("knowledge", "").splitlines(), "Iconic classes and hard zones")
        parse_seed(changes.get("seed", "").splitlines(), "Seed")
        guidance = guidance_of(log.project)
        guidance.save()
        log.change(GUIDANCE, {guidance.pk: {**(GUIDANCE.read([guidance.pk])[guidance.pk] or {}), **changes}})
        log.action.summary = "Changed the guidance for the morphology"
        for topic in (Topic.GROUPS, Topic.INFLECTION):
            lessons.schedule(log.project, topic, at_once=True)


@action_kind("remove_tables", Need.MANAGER)
class RemoveTables(Kind):
    """Remove all uploaded inflection tables. The entries stay. To take this back, upload the tables again."""

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        tables.remove_tables(log)
