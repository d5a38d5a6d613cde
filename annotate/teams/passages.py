"""The stretch of a text that an assignment covers."""

from typing import NamedTuple

from django.db.models import Q, QuerySet

from annotate.models import Assignment, Document, Sentence, Token
from annotate.models.texts import WORD_STATES
from db.database import starts_with
from models_engine.common.errors import InputError


class Passage(NamedTuple):
    first: Sentence | None
    last: Sentence | None
    citation: str


def find_passage(document: Document, start: str, end: str) -> Passage:
    """From one reference to another, both included. An empty one stands for that end of the text."""
    first = _cited(document, start).first() if start else None
    last = _cited(document, end).last() if end else None
    if first and last and first.position > last.position:
        raise InputError(f"“{start}” comes after “{end}”.", "Swap them.")
    if start and end:
        return Passage(first, last, start if start == end else f"{start}–{end}")
    return Passage(first, last, f"from {start}" if start else f"up to {end}" if end else "")


def _cited(document: Document, text: str) -> QuerySet[Sentence]:
    """The sentences with this reference; or those of this chapter; or else the sentence with this number."""
    sentences = document.sentences.filter(removed=False).defer("source").order_by("position")
    for condition in (Q(reference=text), starts_with("reference", f"{text}:") | starts_with("reference", f"{text}.")):
        if sentences.filter(condition).exists():
            return sentences.filter(condition)
    example = sentences.values_list("reference", flat=True).first()
    # Where references are numbers themselves, one that is not there is a slip.
    if text.isdecimal() and 0 < int(text) <= document.token_count and not (example or " ")[0].isdecimal():
        for pk in sentences.values_list("pk", flat=True)[int(text) - 1 : int(text)]:
            return sentences.filter(pk=pk)
    cure = f"Its references look like “{example}”." if example else "Give the number of a sentence."
    raise InputError(f"{document} has no “{text}”.", cure)


def words_of(assignment: Assignment) -> QuerySet[Token]:
    sentences = Sentence.objects.filter(document=assignment.document_id)
    if assignment.first:
        sentences = sentences.filter(position__gte=assignment.first.position)
    if assignment.last:
        sentences = sentences.filter(position__lte=assignment.last.position)
    return Token.objects.filter(sentence__in=sentences, state__in=WORD_STATES)
