"""Blind passages: each assignee's decisions stay in a table of their own until they are settled.

The words themselves stay open and have no links. So search, exports, queues and training have nothing to hide.
The entries made for them are kept apart by `annotate.linking.blind_drafts`.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import Literal, NamedTuple

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from annotate.access import Visitor
from annotate.errors import Conflict
from annotate.linking.blind_drafts import hidden_drafts as hidden_drafts
from annotate.linking.blind_drafts import own_drafts
from annotate.linking.clashes import without_clashes
from annotate.linking.merges import followed
from annotate.linking.states import Decision, Reading
from annotate.log.recorder import Recorder
from annotate.log.subjects import TEXT_DELETED, Subject
from annotate.models import Assignee, BlindDecision, Document, Note, Origin, Project, Stage, State, Token
from db.among import RowsAmong
from db.database import chunks
from db.prepared import Prepared, Slot
from lexicon.models import Entry
from lexicon.selectors import surviving_entries
from models_engine.linking.data import Label

Blindness = Literal["", "mine", "closed"]

BEING_LINKED_BLIND = "This word is in a blind passage. It can be changed again once the passage is settled."
_HANDED_IN = "This passage has been handed in."
_AWAITING_CURATOR = "This word waits for a curator, who settles it on the passage’s own page."


class Hold(NamedTuple):
    """How a word that is kept from ordinary linking stands for one person."""

    own_row: int | None
    refusal: str
    """Why they may not decide it; empty if they may."""

    @property
    def blindness(self) -> Blindness:
        return "closed" if self.refusal else "mine"


_HOLD_COLUMNS = ("token", "pk", "assignee__user", "assignee__handed_in", "assignee__assignment__stage")
_holding = RowsAmong("token", BlindDecision.objects.holding().values_list(*_HOLD_COLUMNS))


def holds(token_ids: Iterable[int], user_id: int | None) -> dict[int, Hold]:
    found: dict[int, Hold] = {}
    for ids in chunks(token_ids):
        for token, pk, user, handed_in, stage in _holding(ids):
            if stage == Stage.SETTLING:
                found[token] = Hold(None, _AWAITING_CURATOR)
            elif user == user_id:
                found[token] = Hold(pk, _HANDED_IN if handed_in else "")
            else:
                found.setdefault(token, Hold(None, BEING_LINKED_BLIND))
    return found


def held(token_ids: Iterable[int]) -> set[int]:
    return set(holds(token_ids, None))


def refuse_held(token_ids: Iterable[int]) -> None:
    if words := held(token_ids):
        raise Conflict(BEING_LINKED_BLIND, tokens=sorted(words))


def without_blind(tokens: QuerySet[Token]) -> QuerySet[Token]:
    return tokens.filter(~Exists(BlindDecision.objects.filter(token=OuterRef("pk")).holding()))


def visible_notes(notes: QuerySet[Note], viewer: Visitor | None) -> QuerySet[Note]:
    """An assignee's note on a word could give the decision away, so it is theirs alone while the passage is blind."""
    secret = BlindDecision.objects.secret().filter(token=OuterRef("token"), assignee__user=OuterRef("author"))
    return notes.filter(~Exists(secret.exclude(assignee__user=(viewer and viewer.pk) or 0)))


class _BlindDecisions(Subject[Decision]):
    def read(self, ids: Collection[int]) -> dict[int, Decision]:
        found: dict[int, Decision] = {}
        for chunk in chunks(ids):
            rows = BlindDecision.objects.filter(pk__in=chunk)
            for pk, state, links, user, action in rows.values_list("pk", "state", "links", "assignee__user", "action"):
                origin, author = ("", None) if state == State.OPEN else (Origin.PERSON.value, user)
                found[pk] = {"state": state, "links": links, "origin": origin, "author": author, "action": action}
        return found

    def obstacles(self, states: Mapping[int, Decision]) -> dict[int, str]:
        open_rows = BlindDecision.objects.filter(pk__in=states, assignee__handed_in=False).secret()
        return dict.fromkeys(states.keys() - set(open_rows.values_list("pk", flat=True)), _HANDED_IN)

    def out_of_reach(self, ids: Collection[int]) -> dict[int, str]:
        there = BlindDecision.objects.filter(pk__in=ids, token__document__ready=True).values_list("pk", flat=True)
        return dict.fromkeys(set(ids).difference(there), TEXT_DELETED)

    def write(self, project: Project, states: Mapping[int, Decision]) -> None:
        for pk, new in states.items():
            BlindDecision.objects.filter(pk=pk).update(state=new["state"], links=new["links"], action=new["action"])


BLIND_DECISIONS = _BlindDecisions("blind decision")


def decide_blind(
    log: Recorder, wanted: Mapping[int, Decision], *, only_open: bool, replaces: Collection[int] | None = None
) -> tuple[set[int], int]:
    """Deal with the held words among `wanted`. Gives those words, and how many of the author's own have changed.

    With `replaces`, what the author has decided in another tab is replaced only if they have seen it.
    """
    held_words = holds(wanted, log.action.author_id)
    if not held_words:
        return set(), 0
    # A sweep over the corpus is no one's reading of this passage.
    is_sweep = only_open and len(held_words) < len(wanted)
    rows: dict[int, int] = {}
    for token, hold in held_words.items():
        if is_sweep or wanted[token]["origin"] == Origin.UNSEEN or (only_open and hold.refusal):
            log.action.result["blind_passed"] = log.action.result.get("blind_passed", 0) + 1
        elif hold.refusal or hold.own_row is None:
            raise Conflict(hold.refusal, tokens=[token])
        else:
            rows[token] = hold.own_row
    stored = up_to_date(BLIND_DECISIONS.read(rows.values()))
    current = {token: stored[row] for token, row in rows.items()}
    changes = {
        token: wanted[token]
        for token, old in current.items()
        if (old["state"], old["links"]) != (wanted[token]["state"], wanted[token]["links"])
        and (old["state"] == State.OPEN or not only_open)
    }
    if replaces is not None:
        changes = without_clashes(log.action, changes, current, replaces)
    changed = log.change(BLIND_DECISIONS, {rows[token]: new for token, new in changes.items()})
    if rows:
        log.action.result["blind"] = True
    return set(held_words), changed


_blind_assignees = Prepared(
    Assignee.objects.filter(assignment__is_blind=True, assignment__stage=Stage.WORKING, user=Slot("user"))
    .filter(assignment__document__project=Slot("project"), assignment__document__ready=True)
    .values_list("pk")
)


def _at_work(project: Project, user_id: int | None) -> list[int]:
    return [pk for (pk,) in _blind_assignees(project=project.pk, user=user_id or 0)]


def is_at_work(project: Project, user_id: int | None) -> bool:
    """Whether this person has a part in a passage that is still blind."""
    return bool(_at_work(project, user_id))


class OwnWork(NamedTuple):
    """The words of one text that a person has decided blind. To everyone else they are still open."""

    project: int
    document: int
    decided: int
    linked: int


_own_work = RowsAmong(
    "assignee__user",
    BlindDecision.objects.secret()
    .filter(assignee__assignment__document__ready=True, state__in=(State.LINKED, State.SKIPPED))
    .values_list("assignee__assignment__document__project", "assignee__assignment__document")
    .annotate(decided=Count("pk"), linked=Count("pk", filter=Q(state=State.LINKED))),
)


def own_work(user_id: int | None) -> list[OwnWork]:
    return [OwnWork(*row) for row in _own_work([user_id] if user_id else [])]


def count_own_work(documents: Iterable[Document], work: Iterable[OwnWork]) -> None:
    """Add it to the counts of these texts, for showing to its author. Do not save them afterwards."""
    by_id = {document.pk: document for document in documents}
    for _, pk, decided, linked in work:
        if pk in by_id:
            by_id[pk].open_count -= decided
            by_id[pk].linked_count += linked


def own_labels(project: Project, user_id: int | None, keys: Collection[str]) -> Counter[tuple[str, Label]]:
    """How this person has linked these folded forms in blind passages, oldest first, to lay over their suggestions."""
    assignees = _at_work(project, user_id)
    if not assignees:
        return Counter()
    own = BlindDecision.objects.filter(assignee__in=assignees, state=State.LINKED, token__form__key__in=keys)
    rows = list(own.order_by("action", "pk").values_list("token__form__text", "links"))
    entries = surviving_entries({link["entry"] for _, links in rows for link in links})
    entries |= own_drafts(project, user_id).in_bulk()
    labels: Counter[tuple[str, Label]] = Counter()
    for form, links in rows:
        if all(link["entry"] in entries for link in links):
            pair = form, _label(links, entries)
            labels[pair] = labels.pop(pair, 0) + 1
    return labels


def _label(links: list[Reading], entries: Mapping[int, Entry]) -> Label:
    parts = [entries[link["entry"]] for link in links]
    pos, tags = (links[0]["pos"], links[0]["tags"]) if len(links) == 1 else ("", "")
    return Label("+".join(str(part.pk) for part in parts), "+".join(part.headword for part in parts), pos, tags)


def entries_in_use(entry_ids: Collection[int]) -> set[int]:
    """Those of these entries that an unsettled blind decision names."""
    if not entry_ids:
        return set()
    projects = Entry.objects.filter(pk__in=entry_ids).values("dictionary__project")
    unsettled = Assignee.objects.filter(
        assignment__stage__in=(Stage.WORKING, Stage.SETTLING), assignment__is_blind=True
    )
    assignees = list(unsettled.filter(assignment__document__project__in=projects).values_list("pk", flat=True))
    rows = BlindDecision.objects.filter(assignee__in=assignees, state=State.LINKED).holding()
    return {link["entry"] for links in rows.values_list("links", flat=True) for link in links} & set(entry_ids)


def up_to_date(decisions: Mapping[int, Decision]) -> dict[int, Decision]:
    """Merging entries and editing senses leave blind decisions alone, so those are followed as they are read."""
    links = iter(followed([link for decision in decisions.values() for link in decision["links"]]))
    return {pk: {**decision, "links": [next(links) for _ in decision["links"]]} for pk, decision in decisions.items()}
