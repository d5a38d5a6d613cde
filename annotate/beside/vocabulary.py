"""The entries that a passage uses, with their counts and glosses."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypedDict

from django.db import models
from django.db.models import Count, Min

from annotate.api.base import LARGEST_INTEGER
from annotate.corpus.places import Span, find_span
from annotate.expressions.models import Member
from annotate.linking.decisions import isolated
from annotate.models import Document, Link, Origin, Project, State, Token
from db.among import among
from db.database import chunks
from formats.input.sheets import csv_line
from lexicon.selectors import EntrySummary, summarize, surviving_entries
from models_engine.common.errors import InputError

_COLUMNS = ("headword", "homograph", "pos", "root", "gloss", "senses", "count", "first", "forms", "entry")
BYTE_ORDER_MARK = "\ufeff"
"""Without it, Excel does not take a CSV for UTF-8."""


class Order(models.TextChoices):
    ALPHABET = "alphabet", "as in the dictionary"
    COUNT = "count", "the commonest first"
    TEXT = "text", "as they first occur"


class Item(EntrySummary):
    count: int
    """In the passage."""
    senses: list[str]
    """Those that the passage's links give, the commonest first."""
    forms: list[str]
    first: str
    """The reference of its first occurrence."""


class Vocabulary(TypedDict):
    items: list[Item]
    words: int
    unlinked: int
    """The passage's words that are not linked yet. No guess is listed for them."""
    unseen: int
    """Those whose link was accepted unseen."""


class _Use(NamedTuple):
    entry: int
    form: str
    sense: str
    tokens: int
    position: int


def passage(project: Project, document: Document, start: str, end: str) -> Span:
    """From the beginning of one reference to the end of another. `start` alone is a verse, a chapter or a book."""
    if not (start or end):
        return Span(document.pk, 0, LARGEST_INTEGER)
    first = _span(project, document, start, 0) if start else Span(document.pk, 0, 0)
    last = _span(project, document, end, first.first) if end else first
    if last.last < first.first:
        raise InputError(f"{isolated(end)} comes before {isolated(start)}.", "Give the earlier reference first.")
    return Span(document.pk, first.first, last.last)


def _span(project: Project, document: Document, reference: str, position: int) -> Span:
    span = find_span(project, reference, document, position)
    if span is None or span.document != document.pk:
        raise InputError(f"This text has no {isolated(reference)}.", "Give a reference as the reader shows it.")
    return span


def vocabulary(span: Span, order: str = Order.ALPHABET, rarer_than: int | None = None) -> Vocabulary:
    """With `rarer_than`, only the entries that have fewer links than that in the whole corpus."""
    tokens = Token.objects.filter(document=span.document, position__range=(span.first, span.last))
    uses = sorted([*_uses_as_words(tokens), *_uses_as_expressions(tokens)], key=lambda use: use.position)
    entries = {pk: entry for ids in chunks({use.entry for use in uses}) for pk, entry in surviving_entries(ids).items()}
    by_entry = defaultdict(list)
    for use in uses:
        if use.entry in entries:
            by_entry[entries[use.entry]].append(use)
    common = _common({entry.pk for entry in by_entry}, rarer_than) if rarer_than else set()
    listed = [entry for entry in by_entry if entry.pk not in common]
    if order != Order.TEXT:
        listed.sort(key=lambda entry: (entry.sort_key, entry.homograph or 0))
    firsts = tokens.filter(among("position", {own[0].position for own in by_entry.values()}))
    references = dict(firsts.values_list("position", "sentence__reference")) if by_entry else {}
    items = [_item(summarize(entry), by_entry[entry], references[by_entry[entry][0].position]) for entry in listed]
    if order == Order.COUNT:
        items.sort(key=lambda item: -item["count"])
    states = list(tokens.exclude(state=State.PUNCTUATION).values_list("state", "origin").annotate(Count("pk")))
    return Vocabulary(
        items=items,
        words=sum(count for _, _, count in states),
        unlinked=sum(count for state, _, count in states if state == State.OPEN),
        unseen=sum(count for _, origin, count in states if origin == Origin.UNSEEN),
    )


def _uses_as_words(tokens: models.QuerySet[Token]) -> Iterator[_Use]:
    rows = Link.objects.filter(token__in=tokens).values_list("entry", "token__form__text", "sense__gloss")
    for entry, form, sense, count, position in rows.annotate(Count("pk"), Min("token__position")):
        yield _Use(entry, form, sense or "", count, position)


def _uses_as_expressions(tokens: models.QuerySet[Token]) -> Iterator[_Use]:
    members = Member.objects.filter(token__in=tokens).order_by("token__position")
    words = defaultdict(list)
    for pk, entry, form, at in members.values_list(
        "expression", "expression__entry", "token__form__text", "token__position"
    ):
        words[pk, entry].append((form, at or 0))
    for (_, entry), own in words.items():
        yield _Use(entry, " ".join(form for form, _ in own), "", 1, own[0][1])


def _common(entries: set[int], least: int) -> set[int]:
    counts = Link.objects.filter(among("entry", entries)).values_list("entry").annotate(Count("entry"))
    return {entry for entry, count in counts if count >= least} if entries else set()


def _item(entry: EntrySummary, uses: list[_Use], first: str) -> Item:
    senses = Counter[str]()
    for use in uses:
        senses[use.sense] += use.tokens
    return Item(
        **entry,
        count=senses.total(),
        senses=[sense for sense, _ in senses.most_common() if sense],
        forms=list(dict.fromkeys(use.form for use in uses)),
        first=first,
    )


def as_csv(listed: Vocabulary) -> str:
    lines = [BYTE_ORDER_MARK + csv_line(_COLUMNS)]
    for item in listed["items"]:
        joined = {"senses": "; ".join(item["senses"]), "forms": ", ".join(item["forms"]), "entry": item["source_id"]}
        lines.append(csv_line(map((dict(item) | joined).get, _COLUMNS)))
    return "".join(lines)
