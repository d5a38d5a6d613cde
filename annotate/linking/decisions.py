"""A decision is all that is settled about one word: its links or that it needs none, by whom, and how."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from operator import itemgetter
from typing import Literal

from django.contrib.auth.models import User

from annotate.corpus.counts import Tally
from annotate.errors import Conflict
from annotate.linking.blind import BEING_LINKED_BLIND, decide_blind
from annotate.linking.states import READING_FIELDS, Decision, Reading, reading, undecided
from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject
from annotate.models import BlindDecision, Link, Origin, Project, State, Token
from annotate.models.texts import WORD_STATES
from db.among import RowsAmong, among
from db.database import chunks, insert_rows
from lexicon.models import Entry, Sense

__all__ = [
    "DECISIONS",
    "READING_FIELDS",
    "Decision",
    "OnConflict",
    "Reading",
    "counted",
    "decide",
    "decide_openly",
    "decision",
    "isolated",
    "reading",
    "undecided",
]

OnConflict = Literal["refuse", "skip", "overwrite"]

_cells_of = itemgetter(*READING_FIELDS)


def decision(log: Recorder, links: Sequence[Reading], origin: Origin = Origin.PERSON) -> Decision:
    """The decision, by the author of `log`, for these links; with no links, that the word needs none."""
    state = State.LINKED if links else State.SKIPPED
    author = log.action.author_id
    return Decision(state=state.value, links=list(links), origin=origin.value, author=author, action=log.action.pk)


_deciders = RowsAmong("pk", Token.objects.values_list("pk", "state", "origin", "author", "action"))
_readings = RowsAmong("token", Link.objects.order_by("token", "position").values_list("token", *READING_FIELDS))
_places = RowsAmong("pk", Token.objects.values_list("pk", "document", "form", "state"))
_live_entries = RowsAmong("pk", Entry.objects.live().values_list("pk"))
_senses = RowsAmong("pk", Sense.objects.values_list("entry", "pk"))
_blind_words = RowsAmong("token", BlindDecision.objects.filter(token__state=State.OPEN).secret().values_list("token"))


class _Decisions(Subject[Decision]):
    teaches = stored_as_given = True

    def read(self, ids: Collection[int]) -> dict[int, Decision]:
        found: dict[int, Decision] = {}
        for chunk in chunks(ids):
            for pk, state, origin, author, action in _deciders(chunk):
                found[pk] = Decision(state=state, links=[], origin=origin, author=author, action=action)
            for token, *fields in _readings(pk for pk in chunk if pk in found and found[pk]["state"] == State.LINKED):
                found[token]["links"].append(reading(*fields))
        return found

    def obstacles(self, states: Mapping[int, Decision]) -> dict[int, str]:
        links = [(pk, link) for pk, state in states.items() for link in state["links"]]
        live = {(pk, None) for (pk,) in _live_entries({link["entry"] for _, link in links})}
        live.update(_senses({link["sense"] for _, link in links if link["sense"]}))
        return {pk: BEING_LINKED_BLIND for (pk,) in _blind_words(states)} | {
            pk: "The entry or its sense has been removed from the dictionary."
            for pk, link in links
            if not live.issuperset([(link["entry"], None), (link["entry"], link["sense"])])
        }

    def write(self, project: Project, states: Mapping[int, Decision]) -> None:
        tally = Tally()
        had_links = []
        tokens_by_values: dict[tuple[str, str, int | None, int | None], list[int]] = defaultdict(list)
        for pk, document, form, old in _places(states):
            new = states[pk]
            tally.add(document, form, old, -1)
            tally.add(document, form, new["state"])
            tokens_by_values[new["state"], new["origin"], new["author"], new["action"]].append(pk)
            if old == State.LINKED:
                had_links.append(pk)
        for (state, origin, author, action), ids in tokens_by_values.items():
            Token.objects.filter(among("pk", ids)).update(state=state, origin=origin, author=author, action=action)
        if had_links:
            Link.objects.filter(among("token", had_links)).delete()
        rows = [
            (pk, position, *_cells_of(link)) for pk, new in states.items() for position, link in enumerate(new["links"])
        ]
        insert_rows(Link, ["token", "position", *READING_FIELDS], rows)
        tally.save()


DECISIONS = _Decisions("decision")


def decide(
    log: Recorder, wanted: Mapping[int, Decision], on_conflict: OnConflict = "refuse", replaces: Collection[int] = ()
) -> int:
    """Decide words, and return how many changed. Every decision that a person makes goes through here.

    Another person's decision is replaced only if its action is in `replaces`, which is to say that the sender has
    seen it, or on "overwrite". On "skip", every word that a person or an import has decided is left as it is.
    In a blind passage, a decision is its author's alone: see `annotate.linking.blind`.
    """
    held, changed = decide_blind(log, wanted, only_open=on_conflict == "skip")
    _count(log, len(held), changed)
    return changed + decide_openly(log, {pk: wanted[pk] for pk in wanted if pk not in held}, on_conflict, replaces)


def decide_openly(
    log: Recorder, wanted: Mapping[int, Decision], on_conflict: OnConflict = "refuse", replaces: Collection[int] = ()
) -> int:
    """As `decide`, but it also reaches the words that wait for a curator."""
    current = DECISIONS.read(wanted)
    changes, clashes = {}, {}
    for pk, new in wanted.items():
        old = current[pk]
        if old["state"] not in WORD_STATES:
            raise Conflict("That is not a word of the text any more. Reload the page.", tokens=[pk])
        is_settled = old["origin"] in (Origin.PERSON, Origin.IMPORTED)
        if is_settled and (on_conflict == "skip" or new["origin"] == Origin.UNSEEN or _says_nothing_new(new, old)):
            continue
        is_anothers = old["origin"] == Origin.PERSON and old["author"] != log.action.author_id
        if is_anothers and on_conflict == "refuse" and old["action"] not in replaces:
            if _entries(new) != _entries(old) or new["state"] != old["state"]:
                clashes[pk] = old
            continue
        changes[pk] = new
    if clashes:
        raise _conflict(clashes)
    changed = log.change(DECISIONS, changes)
    _count(log, len(wanted), changed)
    return changed


def _count(log: Recorder, asked: int, changed: int) -> None:
    log.action.words += changed
    log.action.result["unchanged"] = log.action.result.get("unchanged", 0) + asked - changed


def _entries(state: Decision) -> list[int]:
    return [link["entry"] for link in state["links"]]


def _says_nothing_new(new: Decision, old: Decision) -> bool:
    """Agreeing with a decision leaves its credit where it is."""
    return (new["state"], new["links"]) == (old["state"], old["links"])


def _conflict(clashes: Mapping[int, Decision]) -> Conflict:
    first = next(iter(clashes.values()))
    name = User.objects.filter(pk=first["author"] or 0).values_list("username", flat=True).first() or "Someone"
    entries = Entry.objects.defer("source").in_bulk(_entries(first))
    target = " + ".join(str(entries[pk]) for pk in _entries(first))
    deed = f"linked this word to {isolated(target)}" if target else "marked this word as not to be linked"
    others = f", and {len(clashes) - 1} more are decided too" if len(clashes) > 1 else ""
    actions = sorted({old["action"] for old in clashes.values() if old["action"]})
    return Conflict(f"{name} has already {deed}{others}.", tokens=list(clashes), replaces=actions)


def isolated(text: str) -> str:
    """Keeps a right-to-left word from reordering the sentence that quotes it."""
    return f"\u2068{text}\u2069"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
