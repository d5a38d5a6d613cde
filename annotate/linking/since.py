"""Which words an open reader must be sent again. Every reader asks this every few seconds."""

from django.db.models import BigIntegerField, F, Q, Value
from django.db.models.functions import Coalesce

from annotate.linking.blind import BLIND_DECISIONS
from annotate.linking.decisions import DECISIONS
from annotate.models import Action, BlindDecision, Project, Token
from db.among import RowsAmong
from db.prepared import Prepared, Slot

_CHANGES_TRACED = 500

_later = Action.objects.filter(project=Slot("project"), pk__gt=Slot("since")).order_by("pk")
_each_change = _later.annotate(subject=Coalesce("changes__subject", Value("")), subject_id=F("changes__subject_id"))
_is_acceptance = Q(subject=DECISIONS.name, words=F("accepted"), words__gt=0)
_other_changes = Prepared(_each_change.filter(~_is_acceptance).values_list("subject", "subject_id")[:_CHANGES_TRACED])
_page = Token.objects.filter(document=Slot("document"), position__gte=Slot("first"), position__lt=Slot("end"))
# `Coalesce` keeps PostgreSQL from the index of all decided words, which it takes to be as small as it once was.
_decided_on_page = Prepared(
    _page.alias(by=Coalesce("action", 0, output_field=BigIntegerField()))
    .filter(by__gt=Slot("since"))
    .values_list("form__key")
)
_words = RowsAmong("pk", Token.objects.values_list("form__key"))
_blind_words = RowsAmong("pk", BlindDecision.objects.values_list("assignee__user", "token__form__key"))


def keys_touched_since(
    project: Project, since: int, document: int, shown: range, viewer: int | None
) -> set[str] | None:
    """The folded forms of the words decided after this action, or None if more than decisions has changed.

    Accepting a first suggestion leaves it first everywhere, so that counts only at the positions that are `shown`.
    """
    changes = _other_changes(project=project.pk, since=since)
    # An action with no changes, such as an import, may have changed anything.
    if len(changes) == _CHANGES_TRACED or {subject for subject, _ in changes} - {DECISIONS.name, BLIND_DECISIONS.name}:
        return None
    corrected = _words(pk for subject, pk in changes if subject == DECISIONS.name)
    here = _decided_on_page(document=document, first=shown.start, end=shown.stop, since=since)
    blind = _blind_words(pk for subject, pk in changes if subject == BLIND_DECISIONS.name)
    return {key for (key,) in (*corrected, *here)} | {key for user, key in blind if user == viewer}
