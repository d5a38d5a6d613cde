"""Expressions in the history of a word or of an action."""

from collections.abc import Iterable

from django.db.models import Q

from annotate.expressions.linking import EXPRESSIONS, ExpressionState
from annotate.models import Change, Token
from annotate.phrases import isolated
from lexicon.models import Entry


def changes_on_word(token: Token) -> Q:
    """The log alone knows of an expression that has been removed. SQLite cannot look into a JSON list."""
    in_its_text = Q(before__document=token.document_id) | Q(after__document=token.document_id)
    rows = Change.objects.filter(in_its_text, subject=EXPRESSIONS.name).values_list("pk", "before", "after")
    return Q(pk__in=[pk for pk, before, after in rows if token.pk in (after or before or {}).get("tokens", ())])


class ExpressionNames:
    def __init__(self, states: Iterable[ExpressionState]) -> None:
        states = list(states)
        self._entries = Entry.objects.defer("source").in_bulk({state["entry"] for state in states})
        tokens = Token.objects.filter(pk__in={pk for state in states for pk in state["tokens"]})
        self._forms = dict(tokens.order_by("position").values_list("pk", "form__text")) if states else {}

    def describe(self, state: ExpressionState) -> str:
        words = " ".join(form for pk, form in self._forms.items() if pk in state["tokens"])
        return f"{isolated(words)} as {isolated(str(self._entries.get(state['entry'], '?')))}"
