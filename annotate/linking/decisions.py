"""A decision is all that is settled about one word: its links or that it needs none, by whom, and how."""

from collections.abc import Collection, Mapping, Sequence
from operator import itemgetter
from typing import Literal, NamedTuple

from annotate.corpus.counts import Tally
from annotate.errors import Conflict
from annotate.linking.blind import BEING_LINKED_BLIND, decide_blind
from annotate.linking.blind_drafts import OWN_DRAFT, claim_drafts
from annotate.linking.clashes import without_clashes
from annotate.linking.states import READING_FIELDS, Decision, Reading, reading, undecided
from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject, in_deleted_texts
from annotate.models import BlindDecision, Link, Origin, Project, State, Token
from annotate.models.texts import WORD_STATES
from annotate.phrases import counted, isolated
from db.among import RowsAmong, among
from db.bulk import update_rows
from db.database import chunks, insert_rows
from lexicon.models import LIVE, Entry, Sense, Status

__all__ = [
    "DECISIONS",
    "READING_FIELDS",
    "Decision",
    "OnConflict",
    "Place",
    "Reading",
    "counted",
    "decide",
    "decide_openly",
    "decision",
    "isolated",
    "reading",
    "undecided",
    "write_decisions",
]

OnConflict = Literal["refuse", "skip", "overwrite"]

_REMOVED = "The entry or its sense has been removed from the dictionary."

_TOKEN_FIELDS = ("state", "origin", "author", "action")
_token_cells, _link_cells = itemgetter(*_TOKEN_FIELDS), itemgetter(*READING_FIELDS)


def decision(log: Recorder, links: Sequence[Reading], origin: Origin = Origin.PERSON) -> Decision:
    """The decision, by the author of `log`, for these links; with no links, that the word needs none."""
    state = State.LINKED if links else State.SKIPPED
    author = log.action.author_id
    return Decision(state=state.value, links=list(links), origin=origin.value, author=author, action=log.action.pk)


_deciders = RowsAmong("pk", Token.objects.values_list("pk", "state", "origin", "author", "action"))
_readings = RowsAmong("token", Link.objects.order_by("token", "position").values_list("token", *READING_FIELDS))
_places = RowsAmong("pk", Token.objects.values_list("pk", "document", "form", "state"))
_statuses = RowsAmong("pk", Entry.objects.values_list("pk", "status"))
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
        statuses = dict(_statuses({link["entry"] for _, link in links}))
        live = {(pk, None) for pk, status in statuses.items() if status in LIVE}
        live.update(_senses({link["sense"] for _, link in links if link["sense"]}))
        return {pk: BEING_LINKED_BLIND for (pk,) in _blind_words(states)} | {
            pk: OWN_DRAFT if statuses.get(link["entry"]) == Status.BLIND else _REMOVED
            for pk, link in links
            if not live.issuperset([(link["entry"], None), (link["entry"], link["sense"])])
        }

    def out_of_reach(self, ids: Collection[int]) -> dict[int, str]:
        return in_deleted_texts(Token, ids)

    def write(self, project: Project, states: Mapping[int, Decision]) -> None:
        write_decisions([Place(*row) for row in _places(states)], states)


DECISIONS = _Decisions("decision")


class Place(NamedTuple):
    """A token as it is stored now."""

    token: int
    document: int
    form: int
    state: str


def write_decisions(places: Sequence[Place], states: Mapping[int, Decision]) -> None:
    """Store these and keep the counts true. The caller checks them, and records them in the log."""
    tally = Tally()
    for token, document, form, state in places:
        tally.add(document, form, state, -1)
        tally.add(document, form, states[token]["state"])
    update_rows(Token, _TOKEN_FIELDS, [(*_token_cells(new), pk) for pk, new in states.items()])
    if had_links := [place.token for place in places if place.state == State.LINKED]:
        Link.objects.filter(among("token", had_links)).delete()
    rows = [(pk, at, *_link_cells(link)) for pk, new in states.items() for at, link in enumerate(new["links"])]
    insert_rows(Link, ["token", "position", *READING_FIELDS], rows)
    tally.save()


def decide(
    log: Recorder, wanted: Mapping[int, Decision], on_conflict: OnConflict = "refuse", replaces: Collection[int] = ()
) -> int:
    """Decide words, and return how many changed. Every decision that a person makes goes through here.

    A person's decision is replaced only if the sender has seen it (see `annotate.linking.clashes`), or on "overwrite".
    On "skip", every word that a person or an import has decided is left as it is.
    In a blind passage, a decision is its author's alone: see `annotate.linking.blind`.
    """
    held, changed = decide_blind(
        log, wanted, only_open=on_conflict == "skip", replaces=replaces if on_conflict == "refuse" else None
    )
    _count(log, len(held), changed)
    openly = decide_openly(log, {pk: wanted[pk] for pk in wanted if pk not in held}, on_conflict, replaces)
    if changed:
        claim_drafts(log.action, held)
    return changed + openly


def decide_openly(
    log: Recorder, wanted: Mapping[int, Decision], on_conflict: OnConflict = "refuse", replaces: Collection[int] = ()
) -> int:
    """As `decide`, but it also reaches the words that wait for a curator."""
    current = DECISIONS.read(wanted)
    changes = {}
    for pk, new in wanted.items():
        old = current[pk]
        if old["state"] not in WORD_STATES:
            raise Conflict("That is not a word of the text any more. Reload the page.", tokens=[pk])
        is_settled = old["origin"] in (Origin.PERSON, Origin.IMPORTED)
        if not (
            is_settled and (on_conflict == "skip" or new["origin"] == Origin.UNSEEN or _says_nothing_new(new, old))
        ):
            changes[pk] = new
    if on_conflict == "refuse":
        changes = without_clashes(log.action, changes, current, replaces)
    changed = log.change(DECISIONS, changes)
    _count(log, len(wanted), changed)
    return changed


def _count(log: Recorder, asked: int, changed: int) -> None:
    log.action.words += changed
    log.action.result["unchanged"] = log.action.result.get("unchanged", 0) + asked - changed


def _says_nothing_new(new: Decision, old: Decision) -> bool:
    """Agreeing with a decision leaves its credit where it is."""
    return (new["state"], new["links"]) == (old["state"], old["links"])
