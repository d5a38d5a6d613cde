"""Where a project's texts meet the passages that its dictionaries cite."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection

from annotate.models import Document, Project, Sentence, Token
from db.among import RowsAmong, among
from db.database import chunks
from lexicon import citations

_WITHOUT_URN = ("text", "docx", "conllu", "pyrrha", "sedra")
"""Formats that cannot name their work, and whose `source` is not worth opening."""
_urns = RowsAmong("pk", Document.objects.values_list("pk", "source__urn"))
_references = RowsAmong(
    "pk", Token.objects.values_list("pk", "sentence__reference", "document", "document__title", "document__format")
)


def works_of(project: Project) -> dict[int, str]:
    """For each text, the book of the Bible or the classical work that it is, or ""."""
    return _works(list(Document.objects.of(project).values_list("pk", "title", "format")))


def _works(documents: Collection[tuple[int, str, str]]) -> dict[int, str]:
    may_have_urn = [pk for pk, _, format in documents if format not in _WITHOUT_URN]
    urns = dict(_urns(may_have_urn))
    return {pk: citations.work_of(title, str(urns.get(pk) or "")) for pk, title, _ in documents}


def places_of(tokens: Collection[int]) -> dict[int, str]:
    """For those of the words whose sentence has a reference that a dictionary could cite."""
    rows = _references(tokens)
    works = _works({(document, title, format) for _, reference, document, title, format in rows if reference})
    named = {
        key: citations.place_in_text(works[key[0]], key[1]) for key in {(row[2], row[1]) for row in rows if row[1]}
    }
    return {pk: place for pk, reference, document, _, _ in rows if (place := named.get((document, reference)))}


def sentences_at(project: Project, places: Collection[str]) -> dict[str, int]:
    """The sentence at each place that the project has. A cited line of verse may lie within a longer sentence."""
    works = works_of(project) if places else {}
    sentences = Sentence.objects.filter(among("document", works), removed=False)
    found: dict[str, int] = {}
    verses = {place for place in places if citations.is_biblical(place.partition(" ")[0])}
    for references in chunks({reference for place in verses for reference in citations.spellings(place)}):
        rows = sentences.filter(reference__in=references).values_list("document", "position", "pk", "reference")
        for document, _, pk, reference in sorted(rows):
            if (place := citations.place_in_text(works[document], reference)) in verses:
                found.setdefault(place, pk)
    passages = defaultdict(list)
    for place in set(places) - verses:
        passages[place.partition(" ")[0]].append(place)
    for work in passages.keys() & set(works.values()):
        own = sentences.filter(document__in=[pk for pk, each in works.items() if each == work]).exclude(reference="")
        starts = sorted((_numbers(reference), pk) for reference, pk in own.values_list("reference", "pk"))
        found |= {place: at for place in passages[work] if (at := _holding(starts, _numbers(place.partition(" ")[2])))}
    return found


def _numbers(reference: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d{1,9}", reference.partition("-")[0])))


def _holding(starts: list[tuple[tuple[int, ...], int]], cited: tuple[int, ...]) -> int | None:
    """The first sentence of the cited division, or else the last that begins before it and is followed by another."""
    at = bisect_left(starts, (cited, 0))
    if at < len(starts) and starts[at][0][: len(cited)] == cited:
        return starts[at][1]
    if 0 < at < len(starts) and starts[at - 1][0][:-1] == cited[:-1]:
        return starts[at - 1][1]
    return None
