"""Link words, mark them as needing no link, and open them again."""

from collections.abc import Sequence
from typing import Any

from rest_framework import serializers

from annotate.api.fields import ActionIds, LinkTarget, TokenIds, id_field
from annotate.api.kind import Kind, action_kind
from annotate.corpus import wording
from annotate.grammar.stored import refuse_outside_tagset
from annotate.linking.blind import held
from annotate.linking.blind_drafts import own_drafts
from annotate.linking.decisions import Decision, Reading, counted, decide, decision, isolated, reading, undecided
from annotate.linking.entries import make_entry, same_headword
from annotate.linking.merges import followed
from annotate.linking.short_way import MOST_FURTHER_LINKS
from annotate.log.recorder import Recorder
from annotate.models import Token
from db.among import RowsAmong
from db.database import chunks
from lexicon.models import Entry

LONGEST_WORD = wording.LONGEST_WORD


def text_field(max_length: int = LONGEST_WORD) -> serializers.CharField:
    return serializers.CharField(default="", allow_blank=True, max_length=max_length)


class NewEntry(serializers.Serializer[Any]):
    headword = serializers.CharField(max_length=LONGEST_WORD)
    pos = text_field()
    root = text_field()  # type: ignore[assignment]
    gloss = text_field()
    reuse = serializers.BooleanField(default=False, help_text="Take the entry with this headword if there is one.")


class LinkFields(serializers.Serializer[Any]):
    entry = LinkTarget(required=False, help_text="If it has been merged into another, the link goes to that.")
    new_entry = NewEntry(required=False, help_text="In place of `entry`: make this draft, and link to it.")
    sense = id_field(default=None, allow_null=True)
    pos = text_field()
    tags = text_field()
    prefix = text_field()
    stem = text_field()
    suffix = text_field()


class Links(LinkFields):
    also = LinkFields(
        many=True, default=list, max_length=MOST_FURTHER_LINKS, help_text="Further links, for a contraction."
    )  # type: ignore[call-arg]


class LinkRequest(Links):
    tokens = TokenIds()
    suggested = serializers.BooleanField(default=False, help_text="This was the first suggestion on the screen.")


class Deciding(Kind):
    on_conflict = serializers.ChoiceField(
        ["refuse", "skip", "overwrite"],
        default="refuse",
        help_text="Where a word is decided otherwise, unseen: answer 409, leave all decided words, or replace them.",
    )
    replaces = ActionIds(default=list, help_text="The `action` of each decision that the sender means to replace.")


@action_kind("link")
class Link(LinkRequest, Deciding):
    """Link words to one entry."""

    # `annotate.linking.short_way` takes the plainest of these requests. A new check belongs there too.

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        entries = _link(log, [data], data)
        log.action.summary = f"Linked {words_named(log, data['tokens'])} to {isolated(' + '.join(map(str, entries)))}"


@action_kind("link_each")
class LinkEach(Deciding):
    """Link several words, each to its own entry."""

    items = LinkRequest(many=True, allow_empty=False, max_length=2000)  # type: ignore[call-arg]

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        _link(log, data["items"], data)
        log.action.summary = f"Linked {words_named(log, [pk for item in data['items'] for pk in item['tokens']])}"


@action_kind("skip")
class Skip(Deciding):
    """Mark words as not to be linked."""

    tokens = TokenIds()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        decide(log, dict.fromkeys(data["tokens"], decision(log, [])), data["on_conflict"], data["replaces"])
        log.action.summary = f"Marked {words_named(log, data['tokens'])} as not to be linked"


@action_kind("unlink")
class Unlink(Deciding):
    """Open words again."""

    tokens = TokenIds()

    def perform(self, log: Recorder, data: dict[str, Any]) -> None:
        decide(log, dict.fromkeys(data["tokens"], undecided()), data["on_conflict"], data["replaces"])
        log.action.summary = f"Unlinked {words_named(log, data['tokens'])}"


_spellings = RowsAmong("pk", Token.objects.values_list("form__text"))


def words_named(log: Recorder, tokens: Sequence[int]) -> str:
    if len(tokens) == 1:
        return isolated(_spellings(tokens)[0][0])
    return counted(log.action.words, "word")


def _link(log: Recorder, requests: Sequence[dict[str, Any]], options: dict[str, Any]) -> list[Entry]:
    """Carry out the requests, and return the entries of the last."""
    wanted: dict[int, Decision] = {}
    entries: list[Entry] = []
    for request in requests:
        entries, links = requested_links(log, request, request["tokens"])
        wanted |= dict.fromkeys(request["tokens"], decision(log, links))
    changed = decide(log, wanted, options["on_conflict"], options["replaces"])
    log.action.accepted = min(changed, sum(len(request["tokens"]) for request in requests if request["suggested"]))
    return entries


def requested_links(log: Recorder, request: dict[str, Any], tokens: Sequence[int]) -> tuple[list[Entry], list[Reading]]:
    """What the fields of `Links` ask for. New entries are made here."""
    parts = [request, *request["also"]]
    entries = [_entry_of(log, part, tokens) for part in parts]
    links = [_reading_of(entry, part) for entry, part in zip(entries, parts, strict=True)]
    if any(entry.merged_into_id for entry in entries):
        entries, links = _after_merges(links)
    _check_segmentation(tokens, links)
    refuse_outside_tagset(log.project, tokens, links)
    return entries, links


def _entry_of(log: Recorder, part: dict[str, Any], tokens: Sequence[int]) -> Entry:
    if ("entry" in part) == ("new_entry" in part):
        raise serializers.ValidationError({"entry": "Give either an entry's id or `new_entry`."})
    if "entry" in part:
        entry: Entry = part["entry"]
        return entry
    new = part["new_entry"]
    if new["reuse"]:
        own = own_drafts(log.project, log.action.author_id).filter(headword=new["headword"]).order_by("pk")
        if existing := same_headword(log.project, new["headword"]) or list(own if held(tokens) else ()):
            return existing[0]
    return make_entry(log, new["headword"], pos=new["pos"], root=new["root"], gloss=new["gloss"])


def _reading_of(entry: Entry, part: dict[str, Any]) -> Reading:
    if part["sense"] and not entry.senses.filter(pk=part["sense"]).exists():
        raise serializers.ValidationError({"sense": f"The entry {entry} has no sense {part['sense']}."})
    return reading(entry.pk, part["sense"], part["pos"], part["tags"], part["prefix"], part["stem"], part["suffix"])


def _after_merges(asked: Sequence[Reading]) -> tuple[list[Entry], list[Reading]]:
    links = followed(asked)
    if any(old["sense"] and not new["sense"] for old, new in zip(asked, links, strict=True)):
        raise serializers.ValidationError({"sense": "Its entry has been merged, and the sense has changed since."})
    entries = Entry.objects.defer("source").in_bulk([link["entry"] for link in links])
    return [entries[link["entry"]] for link in links], links


def _check_segmentation(tokens: Sequence[int], links: Sequence[Reading]) -> None:
    spelled = links[0]["prefix"] + links[0]["stem"] + links[0]["suffix"]
    if len(links) > 1 or not spelled:
        return
    for ids in chunks(tokens):
        others = Token.objects.filter(pk__in=ids).exclude(form__text=spelled)
        if form := others.values_list("form__text", flat=True).first():
            raise serializers.ValidationError(f"Prefix, stem and suffix together must spell {isolated(form)}.")
