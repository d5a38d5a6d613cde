"""Keep the counts on documents and forms in step with their tokens."""

from collections import Counter

from django.db.models import Model

from annotate.models import Document, Form, State
from annotate.models.texts import WORD_STATES
from db.bulk import update_rows


class Tally:
    """Collects tokens as they come (+1) and go (-1), then updates all counts in a few queries."""

    def __init__(self) -> None:
        self._documents: Counter[tuple[int, str]] = Counter()
        self._forms: Counter[tuple[int, str]] = Counter()

    def add(self, document_id: int, form_id: int, state: str, count: int = 1) -> None:
        self._documents[document_id, state] += count
        self._forms[form_id, state] += count

    def save(self) -> None:
        words = {"word_count": WORD_STATES, "open_count": (State.OPEN,)}
        tokens = {"token_count": (*WORD_STATES, State.PUNCTUATION), "linked_count": (State.LINKED,)}
        _apply(Document, self._documents, words | tokens)
        _apply(Form, self._forms, words)
        self._documents.clear()
        self._forms.clear()


def _apply(model: type[Model], counts: Counter[tuple[int, str]], fields: dict[str, tuple[State, ...]]) -> None:
    rows = [
        [*(sum(counts[pk, state] for state in states) for states in fields.values()), pk]
        for pk in sorted({pk for pk, _ in counts})
    ]
    update_rows(model, list(fields), [row for row in rows if any(row[:-1])], add=True)
