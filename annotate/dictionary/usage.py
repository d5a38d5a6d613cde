"""How an entry is used: its occurrences, forms, spread over the texts, and collocates."""

import math
from collections import Counter, defaultdict
from typing import Literal, TypedDict

from django.db.models import Count, F, OuterRef, QuerySet, Subquery

from annotate.corpus.concordance import Line, concordance_lines
from annotate.models import Document, Link, Project, Token
from lexicon.models import Entry
from lexicon.selectors import EntrySummary, summarize

Order = Literal["text", "before", "after"]

COLLOCATION_WINDOW = 4
_OCCURRENCES_SAMPLED = 800
_COLLOCATES_WEIGHED = 80
_COLLOCATES_SHOWN = 15
_NEIGHBOURS_SORTED_BY = 2


class FormCount(TypedDict):
    id: int
    form: str
    count: int


class Spread(TypedDict):
    document: int
    title: str
    count: int
    per_thousand: float


class Collocate(TypedDict):
    entry: EntrySummary
    count: int
    log_dice: float


class Profile(TypedDict):
    forms: list[FormCount]
    spread: list[Spread]
    collocates: list[Collocate]


def links_to(project: Project, entry: Entry) -> QuerySet[Link]:
    """Joins the tokens only while an import is under way, so that counting reads one index."""
    links = Link.objects.filter(entry=entry)
    unfinished = list(project.documents.filter(ready=False).values_list("pk", flat=True))
    return links.exclude(token__document__in=unfinished) if unfinished else links


def occurrences(
    project: Project,
    entry: Entry,
    order: Order = "text",
    *,
    form: int | None = None,
    sense: int | None = None,
    document: int | None = None,
    tags: str = "",
) -> QuerySet[Link, int]:
    """Token ids. A `sense` of 0 picks the links that have none."""
    links = links_to(project, entry)
    if form:
        links = links.filter(token__form=form)
    if sense is not None:
        links = links.filter(sense=sense or None)
    if document:
        links = links.filter(token__document=document)
    if tags:
        links = links.filter(tags=tags)
    steps = range(1, _NEIGHBOURS_SORTED_BY + 1) if order != "text" else ()
    neighbours = [_neighbour_key(-step if order == "before" else step).asc(nulls_first=True) for step in steps]
    return links.order_by(*neighbours, "token").values_list("token", flat=True)


def _neighbour_key(step: int) -> Subquery:
    place = {"document": OuterRef("token__document"), "position": OuterRef("token__position") + step}
    return Subquery(Token.objects.filter(**place).values("form__key")[:1])


def pinned_examples(project: Project, entry: Entry) -> list[Line]:
    pins = entry.pinned_examples.filter(token__links__entry=entry).order_by("pk").values_list("token", flat=True)
    return concordance_lines(project, list(dict.fromkeys(pins)))


def profile(project: Project, entry: Entry) -> Profile:
    links = links_to(project, entry)
    forms = (
        links.values_list("token__form", "token__form__text")
        .annotate(count=Count("pk"))
        .order_by("-count", "token__form")
    )
    by_document = dict(links.values_list("token__document").annotate(Count("pk")).order_by())
    documents = Document.objects.of(project).values_list("pk", "title", "word_count")
    return Profile(
        forms=[FormCount(id=pk, form=text, count=count) for pk, text, count in forms],
        spread=[
            Spread(document=pk, title=title, count=by_document[pk], per_thousand=1000 * by_document[pk] / max(words, 1))
            for pk, title, words in documents
            if pk in by_document
        ],
        collocates=_collocates(entry, links, sum(by_document.values())),
    )


def _collocates(entry: Entry, links: QuerySet[Link], total: int) -> list[Collocate]:
    """Entries that stand near this one in its sentences, by logDice, which no common word wins by commonness alone."""
    stride = math.ceil(total / _OCCURRENCES_SAMPLED) or 1
    sample = links.annotate(lot=F("token") % stride).filter(lot=0)[: _OCCURRENCES_SAMPLED * 2]
    places: dict[int, list[int]] = defaultdict(list)
    for sentence, position in sample.values_list("token__sentence", "token__position"):
        places[sentence].append(position or 0)
    nearby = Link.objects.filter(token__sentence__in=places).exclude(entry=entry)
    together = Counter(
        other
        for sentence, position, other in nearby.values_list("token__sentence", "token__position", "entry")
        if any(0 < abs((position or 0) - own) <= COLLOCATION_WINDOW for own in places[sentence])
    )
    scale = total / max(1, sum(map(len, places.values())))
    common = {other: count * scale for other, count in together.most_common(_COLLOCATES_WEIGHED) if count > 1}
    totals = dict(Link.objects.filter(entry__in=common).values_list("entry").annotate(Count("pk")).order_by())
    scores = {other: 14 + math.log2(2 * common[other] / (total + count)) for other, count in totals.items()}
    best = sorted(scores, key=lambda other: (-scores[other], other))[:_COLLOCATES_SHOWN]
    entries = Entry.objects.defer("source").in_bulk(best)
    return [
        Collocate(entry=summarize(entries[pk]), count=round(common[pk]), log_dice=round(scores[pk], 1)) for pk in best
    ]
