"""When blind work ends, its drafts join the dictionary, where others may have made the same ones unseen."""

from annotate.dictionary.editing import content_of, merge_entries
from annotate.linking.entries import ENTRIES, same_headword
from annotate.log.recorder import Recorder
from annotate.models import Assignment, BlindDraft
from lexicon.models import Entry, Status


def makers_of_drafts(assignment: Assignment) -> dict[int, int]:
    """The user behind each draft that is still hidden, oldest draft first."""
    claims = BlindDraft.objects.filter(assignee__assignment=assignment, entry__status=Status.BLIND)
    return dict(claims.order_by("entry").values_list("entry", "assignee__user"))


def unite_twins(log: Recorder, makers: dict[int, int]) -> None:
    """Two people who each found the same entry missing agree. One person's two drafts are homographs."""
    summary, result = log.action.summary, dict(log.action.result)
    behind = {pk: {maker} for pk, maker in makers.items()}
    for draft in Entry.objects.filter(pk__in=makers).defer("source").order_by("pk"):
        # Drafts later in this loop have their own turn.
        others = [e for e in same_headword(log.project, draft.headword) if e.pk not in makers or e.pk < draft.pk]
        twins = [
            other
            for other in others
            if (other.pk in makers or other.pk > draft.pk)
            and other.status == Status.DRAFT
            and makers[draft.pk] not in behind.get(other.pk, ())
            and len({other.pos, draft.pos} - {""}) < 2
        ]
        numbers = [other.homograph or 1 for other in others]
        if twins:
            merge_entries(log, draft, twins[0])
            behind.setdefault(twins[0].pk, set()).add(makers[draft.pk])
        elif (draft.homograph or 1) in numbers:
            log.change(ENTRIES, {draft.pk: content_of(draft) | {"homograph": max(numbers) + 1}})
    log.action.summary, log.action.result = summary, result
