"""Blind passages: each assignee's decisions stay in a table of their own until they are settled.

The words themselves stay open and have no links. So search, exports, queues and training have nothing to hide.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import Literal, NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from annotate.access import Visitor
from annotate.errors import Conflict
from annotate.linking.clashes import without_clashes
from annotate.linking.merges import followed
from annotate.linking.states import Decision, Reading
from annotate.log.recorder import Recorder
from annotate.log.subjects import Subject
from annotate.models import Assignee, BlindDecision, BlindDraft, Note, Origin, Project, Stage, State, Token
from db.among import RowsAmong
from db.database import chunks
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
        _claim_drafts(log, {row: wanted[token] for token, row in rows.items()})
    return set(held_words), changed


def _claim_drafts(log: Recorder, own: Mapping[int, Decision]) -> None:
    """Note the entries that this action has made, and the others' drafts that its author has arrived at alone."""
    used = {link["entry"] for decision in own.values() for link in decision["links"]}
    made = set(log.action.changes.filter(subject="entry").values_list("subject_id", flat=True))
    if drafts := used & (made | hidden_drafts(log.project, log.action.author_id)):
        assignee = BlindDecision.objects.values_list("assignee", flat=True).get(pk=next(iter(own)))
        BlindDraft.objects.bulk_create(BlindDraft(assignee_id=assignee, entry_id=pk) for pk in drafts)


def _at_work(project: Project, user_id: int | None) -> QuerySet[Assignee]:
    blind = Assignee.objects.filter(assignment__is_blind=True, assignment__stage=Stage.WORKING)
    return blind.filter(user=user_id or 0, assignment__document__project=project)


def hidden_drafts(project: Project, user_id: int | None) -> set[int]:
    """The entries that this person's counterparts have made in the blind passages that they share."""
    drafts = BlindDraft.objects.filter(assignee__assignment__in=_at_work(project, user_id).values("assignment"))
    rows = list(drafts.values_list("entry", "assignee__user"))
    return {entry for entry, _ in rows} - {entry for entry, user in rows if user == user_id}


def own_labels(project: Project, user_id: int | None, keys: Collection[str]) -> Counter[tuple[str, Label]]:
    """How this person has linked these folded forms in blind passages, oldest first, to lay over their suggestions."""
    assignees = list(_at_work(project, user_id).values_list("pk", flat=True))
    if not assignees:
        return Counter()
    own = BlindDecision.objects.filter(assignee__in=assignees, state=State.LINKED, token__form__key__in=keys)
    rows = list(own.order_by("action", "pk").values_list("token__form__text", "links"))
    entries = surviving_entries({link["entry"] for _, links in rows for link in links})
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
