"""A draft that someone makes for a blind passage is theirs alone until the work on that passage ends.

It has the status `BLIND`, which is not live. So the dictionary, its exports and the models pass it by without knowing
of it, and only code that asks for `own_drafts` shows it. To the log it is a draft like any other.
"""

from collections.abc import Collection, Iterable

from django.db.models import Exists, OuterRef, Q, QuerySet

from annotate.models import Action, Assignee, BlindDecision, BlindDraft, Change, Project, Stage, State
from db.database import starts_with
from db.prepared import Prepared, Slot
from lexicon.models import LIVE, Entry, EntryQuerySet, Status
from lexicon.search import Match

OWN_DRAFT = (
    "This entry is your draft in a blind passage, and a link here would show it to the others. "
    "Make a new entry with the same headword: the two become one when the passage is handed in."
)


def _secret_claims() -> QuerySet[BlindDraft]:
    return BlindDraft.objects.filter(assignee__assignment__stage=Stage.WORKING)


def _is_own(user_id: int | None) -> Q:
    return Q(status=Status.BLIND, pk__in=_secret_claims().filter(assignee__user=user_id or 0).values("entry"))


_own_claims = Prepared(
    _secret_claims()
    .filter(assignee__user=Slot("user"), assignee__assignment__document__project=Slot("project"))
    .values_list("entry")
)


def own_drafts(project: Project, user_id: int | None) -> EntryQuerySet:
    # By id alone: told the dictionary, SQLite would read all of it.
    claimed = [pk for (pk,) in _own_claims(user=user_id or 0, project=project.pk)]
    return Entry.objects.filter(pk__in=claimed, status=Status.BLIND).defer("source")


def entries_seen_by(project: Project, user_id: int | None) -> EntryQuerySet:
    """The live entries, and this person's own blind drafts."""
    return Entry.objects.filter(Q(status__in=LIVE) | _is_own(user_id), dictionary=project.dictionary_id)


def own_matches(project: Project, user_id: int | None, query: str) -> list[Match]:
    """For the dictionary's search: this person's blind drafts whose headword begins so."""
    drafts = own_drafts(project, user_id).filter(starts_with("key", project.dictionary.key(query)))
    return [Match(entry, "your blind draft") for entry in drafts.order_by("key", "pk")]


def hidden_drafts(project: Project, user_id: int | None) -> set[int]:
    """The entries that others have made for blind passages still under way, even if they have since undone that."""
    claims = _secret_claims().filter(assignee__assignment__document__project=project).exclude(entry__status__in=LIVE)
    rows = list(claims.values_list("entry", "assignee__user"))
    return {entry for entry, _ in rows} - {entry for entry, user in rows if user == user_id}


def claim_drafts(action: Action, tokens: Collection[int]) -> None:
    """Hide the drafts to which `action` has linked these blind words, unless others have had to do with them."""
    rows = BlindDecision.objects.secret().filter(token__in=tokens, assignee__user=action.author_id or 0, action=action)
    used: dict[int, set[int]] = {}
    for pk, links in rows.values_list("assignee", "links"):
        used.setdefault(pk, set()).update(link["entry"] for link in links)
    for assignee in Assignee.objects.filter(pk__in=used).select_related("assignment"):
        entries = Entry.objects.filter(pk__in=used[assignee.pk]).exclude(pk__in=assignee.drafts.values("entry"))
        claimed = [*entries.filter(status=Status.BLIND).values_list("pk", flat=True), *_made_alone(assignee, entries)]
        BlindDraft.objects.bulk_create(BlindDraft(assignee=assignee, entry_id=pk) for pk in claimed)
        hide_claimed(claimed)


def _made_alone(assignee: Assignee, entries: EntryQuerySet) -> set[int]:
    """The drafts that this person has made since the assignment began, and that nothing but their blind work uses."""
    changes = Change.objects.filter(subject="entry", subject_id=OuterRef("pk"))
    own = Q(action__author=assignee.user_id, action__created__gte=assignee.assignment.created)
    is_made = Exists(changes.filter(before__status=Status.REMOVED.value))
    drafts = entries.filter(is_made, ~Exists(changes.exclude(own)), status=Status.DRAFT)
    made = set(drafts.filter(links=None, expressions=None, subentries=None).values_list("pk", flat=True))
    if made:
        others = BlindDecision.objects.filter(token__document__project=assignee.assignment.document.project_id)
        others = others.holding().filter(state=State.LINKED).exclude(assignee__user=assignee.user_id)
        made -= {link["entry"] for links in others.values_list("links", flat=True) for link in links}
    return made


def hide_claimed(entry_ids: Iterable[int]) -> None:
    """Hide those of these drafts that only blind work under way has used."""
    claims = BlindDraft.objects.filter(entry=OuterRef("pk"))
    is_secret = Exists(claims.filter(assignee__assignment__stage=Stage.WORKING))
    is_known = Exists(claims.filter(assignee__assignment__stage__in=(Stage.SETTLING, Stage.DONE)))
    drafts = Entry.objects.filter(is_secret, ~is_known, pk__in=entry_ids, status=Status.DRAFT, links=None)
    drafts.update(status=Status.BLIND)


def follow_stages(assignment_ids: Iterable[int]) -> None:
    """Show or hide the drafts of these assignments, as their stages now ask."""
    claimed = list(BlindDraft.objects.filter(assignee__assignment__in=assignment_ids).values_list("entry", flat=True))
    Entry.objects.filter(pk__in=claimed, status=Status.BLIND).update(status=Status.DRAFT)
    hide_claimed(claimed)
