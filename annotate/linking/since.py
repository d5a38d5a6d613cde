"""Which words an open reader must be sent again. Every reader asks this every few seconds."""

from annotate.linking.blind import BLIND_DECISIONS
from annotate.linking.decisions import DECISIONS
from annotate.models import Action, BlindDecision, Project, Token
from db.among import RowsAmong
from db.prepared import Prepared, Slot

_CHANGES_TRACED = 500

_later = Action.objects.filter(project=Slot("project"), pk__gt=Slot("since")).order_by("pk")
_changes = Prepared(
    _later.values_list("changes__subject", "changes__subject_id", "words", "accepted")[:_CHANGES_TRACED]
)
_words = RowsAmong("pk", Token.objects.values_list("pk", "document", "position", "form__key"))
_blind_words = RowsAmong("pk", BlindDecision.objects.values_list("assignee__user", "token__form__key"))


def keys_touched_since(
    project: Project, since: int, document: int, shown: range, viewer: int | None
) -> set[str] | None:
    """The folded forms of the words decided after this action, or None if more than decisions has changed.

    Accepting a first suggestion leaves it first everywhere, so that counts only at the positions that are `shown`.
    """
    changes = _changes(project=project.pk, since=since)
    # An action with no changes, such as an import, may have changed anything.
    if len(changes) == _CHANGES_TRACED or {row[0] for row in changes} - {DECISIONS.name, BLIND_DECISIONS.name}:
        return None
    decided = [(pk, words == accepted > 0) for subject, pk, words, accepted in changes if subject == DECISIONS.name]
    corrected = {pk for pk, is_accepted in decided if not is_accepted}
    blind = _blind_words(pk for subject, pk, _, _ in changes if subject == BLIND_DECISIONS.name)
    return {key for user, key in blind if user == viewer} | {
        key
        for pk, text, position, key in _words(pk for pk, _ in decided)
        if pk in corrected or (text == document and position is not None and position in shown)
    }
