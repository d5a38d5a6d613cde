"""Find a place in a project's texts."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import Q

from annotate.models import Bookmark, Document, Project, Sentence, State, Token
from db.database import starts_with


class Place(NamedTuple):
    document: int
    position: int


def next_open(document: Document, start: int = 0) -> int | None:
    """The position of the first word from `start` on that waits for a decision."""
    if not document.open_count:
        return None
    waiting = Token.objects.filter(document=document, position__gte=start, state=State.OPEN)
    return waiting.order_by("position").values_list("position", flat=True).first()


def resuming_position(document: Document, user_id: int | None) -> int:
    """Where this person stopped, or else where the work is."""
    bookmark = Bookmark.objects.filter(document=document, user=user_id).first() if user_id else None
    return bookmark.position if bookmark else (next_open(document) or 0)


def find_reference(project: Project, text: str, near: Document | None = None) -> Place | None:
    """Understands "2:1", "2" and "Matthew 2:1", with any start of a title. The document `near` is tried first."""
    for documents, reference in _readings(project, " ".join(text.split()), near):
        sentences = Sentence.objects.filter(document__in=documents, removed=False).order_by("document", "position")
        for condition in _conditions(reference):
            sentence = sentences.filter(condition).values_list("pk", flat=True).first()
            tokens = Token.objects.filter(sentence=sentence or 0, position__isnull=False)
            if places := [Place(document, at or 0) for document, at in tokens.values_list("document", "position")]:
                return min(places)
    return None


def _readings(project: Project, text: str, near: Document | None) -> Iterator[tuple[list[int], str]]:
    """The ways to take `text` as some documents and a reference within them."""
    fold = project.dictionary.folding
    titles = {pk: fold(title) for pk, title in Document.objects.of(project).values_list("pk", "title")}
    if near:
        yield [near.pk], text
    for title, reference in ((text, ""), text.rpartition(" ")[::2]):
        exact = [pk for pk, key in titles.items() if key == fold(title)]
        if title and (named := exact or [pk for pk, key in titles.items() if key.startswith(fold(title))]):
            yield named, reference
    yield list(titles), text


def _conditions(reference: str) -> Iterator[Q]:
    if not reference:
        yield Q()
        return
    spellings = {reference, reference.replace(".", ":"), reference.replace(":", ".")}
    yield Q(reference__in=spellings)
    yield Q(*(starts_with("reference", start + mark) for start in spellings for mark in ":."), _connector=Q.OR)
