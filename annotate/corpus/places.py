"""Find a place in a project's texts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from string import ascii_lowercase
from typing import NamedTuple

from django.db.models import Max, Min, Q, QuerySet

from annotate.corpus.references import Likeness, Reference, likeness, parse, readings
from annotate.models import Bookmark, Document, Project, Sentence, State, Token
from db.among import among

_Fit = tuple[Likeness, int]
"""How alike two names are, and then how near in length."""
_NO_FIT: _Fit = Likeness.NONE, 0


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


class Span(NamedTuple):
    document: int
    first: int
    last: int
    """Like `first`, a token's position."""


def find_reference(project: Project, text: str, near: Document | None = None, position: int = 0) -> Place | None:
    """Where `find_span` begins."""
    span = find_span(project, text, near, position)
    return span and Place(span.document, span.first)


def find_span(project: Project, text: str, near: Document | None = None, position: int = 0) -> Span | None:
    """Understands "2:1", "2", "2:1-5", "Mt 2.1" and "Matthew", where the name is in the references or in a title.

    The document `near` is tried first, and within it the book at `position`.
    """
    text = " ".join(text.split())
    wanted, titles = parse(text), dict(Document.objects.of(project).values_list("pk", "title"))
    book = _book_at(near, position) if near and not wanted.name else ""
    best: tuple[_Fit, list[int]] = (_NO_FIT, [])
    for sentences in _scopes(text, wanted, titles, near):
        found: dict[tuple[_Fit, int, str], list[int]] = defaultdict(list)
        rows = sentences.filter(removed=False).order_by("document", "position")
        for pk, document, reference in rows.values_list("pk", "document", "reference").iterator():
            if (fit := _fit(text, wanted, book, titles[document], reference)) > best[0]:
                found[fit, document, parse(reference).name if wanted.numbers else ""].append(pk)
        if found:
            first = max(found, key=lambda key: key[0])
            best = first[0], found[first]
        if best[0][0] == Likeness.SAME or (best[1] and not wanted.name):
            break
    tokens = Token.objects.filter(sentence__in=best[1][:1] + best[1][-1:], position__isnull=False)
    spans = tokens.values_list("document").annotate(Min("position"), Max("position"))
    return next(map(Span._make, spans), None)


def _scopes(
    text: str, wanted: Reference, titles: Mapping[int, str], near: Document | None
) -> Iterator[QuerySet[Sentence]]:
    """The sentences to look through, from a few to all that the database cannot rule out."""
    if not text:
        return
    if near:
        yield Sentence.objects.filter(document=near)
    named = [pk for pk, title in titles.items() if title == text or likeness(wanted.name, parse(title).name)]
    signs = Q(*(Q(reference__contains=number.rstrip(ascii_lowercase)) for number in wanted.numbers[:-1]))
    yield Sentence.objects.filter(among("document", named))
    yield Sentence.objects.filter(signs, among("document", titles))


def _fit(text: str, wanted: Reference, book: str, title: str, reference: str) -> _Fit:
    if text in (title, reference) and wanted.name:
        return Likeness.SAME, 0
    if not (wanted.name or wanted.numbers):
        return (Likeness.SAME, 0) if text == reference else _NO_FIT
    cited = [each for each in readings(title, reference) if wanted.includes(each)]
    if not wanted.name:
        return (Likeness.SAME if cited[0].name == book else Likeness.START, 0) if cited else _NO_FIT
    fits = [
        (alike, -abs(len(each.name) - len(wanted.name)))
        for each in cited
        if (alike := likeness(wanted.name, each.name))
    ]
    return max(fits, default=_NO_FIT)


def _book_at(document: Document, position: int) -> str:
    here = Token.objects.filter(document=document, position=position).values_list("sentence__reference", flat=True)
    return parse(here.first() or "").name
