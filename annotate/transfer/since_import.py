"""What people have changed in a text since its file was read, as the log tells it."""

from collections.abc import Collection
from typing import Any

from django.db.models import QuerySet

from annotate.corpus.wording import WORDINGS, Wording
from annotate.linking.decisions import DECISIONS, Decision
from annotate.models import Change, Document
from db.database import chunks


def decisions_as_imported(document: Document, tokens: Collection[int]) -> dict[int, Decision]:
    """What the import had decided, for those of the tokens that have been touched since."""
    return _first_states(DECISIONS.name, tokens, document)


def wordings_as_imported(document: Document, sentences: Collection[int]) -> dict[int, Wording]:
    return _first_states(WORDINGS.name, sentences, document)


def changes_of(subject: str, ids: Collection[int]) -> QuerySet[Change]:
    """Ids from one import lie close together, and a range is far cheaper to ask for than a list."""
    if ids and max(ids) - min(ids) < 2 * len(ids):
        return Change.objects.filter(subject=subject, subject_id__range=(min(ids), max(ids)))
    return Change.objects.filter(subject=subject, subject_id__in=ids)


def _first_states(subject: str, ids: Collection[int], document: Document) -> dict[int, Any]:
    states: dict[int, Any] = {}
    for chunk in chunks(ids):
        rows = changes_of(subject, chunk).values_list("pk", "action", "subject_id", "before")
        wanted = set(chunk)
        for _, action, pk, before in sorted(rows, key=lambda row: row[0]):
            if action > (document.action_id or 0) and pk in wanted:
                states.setdefault(pk, before)
    return states
