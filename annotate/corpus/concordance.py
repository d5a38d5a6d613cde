"""Words in their context, as lines of a concordance."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypedDict

from django.db.models import Q, QuerySet
from django.urls import reverse

from annotate.models import Project, State, Token
from db.among import among
from db.database import chunks

WIDTH = 7
SENTENCE_END = " ‖ "
"""Shown where the text has no punctuation to say so."""


class Line(TypedDict):
    token: int
    document: int
    title: str
    direction: str
    position: int
    reference: str
    before: str
    form: str
    after: str
    state: str
    origin: str
    url: str


def word_url(project: Project, document_id: int, position: int) -> str:
    return f"{reverse('reader', args=[project.slug, document_id])}?at={position}"


def concordance_lines(project: Project, token_ids: Sequence[int], width: int = WIDTH) -> list[Line]:
    """A line for each token, in the order given. `before` and `after` are in reading order, whatever the script."""
    columns = (
        "document",
        "position",
        "document__title",
        "document__direction",
        "sentence__reference",
        "state",
        "origin",
    )
    lines = []
    # SQLite allows a condition only so many parts.
    for ids in chunks(token_ids, 200):
        rows = {row[0]: row[1:] for row in Token.objects.filter(pk__in=ids).values_list("pk", *columns)}
        places = {pk: (row[0], row[1]) for pk, row in rows.items() if row[1] is not None}
        text = _text_around(list(places.values()), width)
        for pk in filter(places.__contains__, ids):
            document, position = places[pk]
            title, direction, reference, state, origin = rows[pk][2:]
            words = text[document]
            before, after = (
                "".join("".join(words[at]) for at in side if at in words)
                for side in (range(position - width, position), range(position + 1, position + width + 1))
            )
            form, space = words[position]
            lines.append(
                Line(
                    token=pk,
                    document=document,
                    title=title,
                    direction=direction,
                    position=position,
                    reference=reference,
                    before=before,
                    form=form,
                    after=(space + after).rstrip(),
                    state=state,
                    origin=origin,
                    url=word_url(project, document, position),
                )
            )
    return lines


def tokens_around(places: Iterable[tuple[int, int | None]], width: int) -> QuerySet[Token]:
    """The tokens at and near a few hundred places, each a document and a position."""
    positions: dict[int, set[int]] = defaultdict(set)
    for document, position in places:
        if position is not None:
            positions[document].update(range(position - width, position + width + 1))
    nearby = Q(*(Q(among("position", wanted), document=pk) for pk, wanted in positions.items()), _connector=Q.OR)
    return Token.objects.filter(nearby) if positions else Token.objects.none()


def _text_around(places: Sequence[tuple[int, int]], width: int) -> dict[int, dict[int, tuple[str, str]]]:
    """By document and position, each nearby token's form and what parts it from the next."""
    columns = ("document", "position", "sentence", "state", "form__text", "after")
    rows = list(tokens_around(places, width).values_list(*columns))
    sentences = {(document, at): sentence for document, at, sentence, *_ in rows}
    text: dict[int, dict[int, tuple[str, str]]] = defaultdict(dict)
    for document, at, sentence, state, form, after in rows:
        is_unmarked_end = state != State.PUNCTUATION and sentences.get((document, at + 1), sentence) != sentence
        text[document][at] = (form, SENTENCE_END if is_unmarked_end else " " if after else "")
    return text
