"""Found words with their context and their links, for the screen and for a spreadsheet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from annotate.beside.vocabulary import BYTE_ORDER_MARK
from annotate.corpus.concordance import WIDTH, Line, concordance_lines
from annotate.expressions.models import Member
from annotate.linking.blind import visible_notes
from annotate.linking.reading import LinkView, NoteView, link_views
from annotate.models import Note, Token
from annotate.search.finding import find_all, further_words
from annotate.search.query import Search
from db.among import among
from formats.input.sheets import csv_line
from lexicon.selectors import EntrySummary, summarize, surviving_entries

_LINK_COLUMNS = {
    "entry": "source_id",
    "headword": "headword",
    "homograph": "homograph",
    "gloss": "gloss",
    "sense": "sense_gloss",
    "pos": "pos",
    "tags": "tags",
    "prefix": "prefix",
    "stem": "stem",
    "suffix": "suffix",
}


class Hit(Line):
    links: list[LinkView]
    author: str | None
    notes: list[NoteView]
    sequence: list[str]
    """In a search for a sequence, the forms of its further words."""
    expressions: list[EntrySummary]
    """The entries of the expressions that the word belongs to."""


def hits(search: Search, token_ids: Sequence[int]) -> list[Hit]:
    links = link_views(token_ids)
    authors: dict[int, str | None] = {}
    notes: dict[int, list[NoteView]] = defaultdict(list)
    if search.member:
        authors = dict(Token.objects.filter(pk__in=token_ids).values_list("pk", "author__username"))
        visible = visible_notes(Note.objects.filter(token__in=token_ids), search.member).order_by("pk")
        for token, pk, author, text, is_flag in visible.values_list(
            "token", "pk", "author__username", "text", "is_flag"
        ):
            notes[token].append(NoteView(id=pk, author=author, text=text, is_flag=is_flag))
    further, expressions = _further_forms(search, token_ids), _expressions(token_ids)
    return [
        Hit(
            **line,
            links=links.get(pk, []),
            author=authors.get(pk),
            notes=notes[pk],
            sequence=further.get(pk, []),
            expressions=expressions.get(pk, []),
        )
        for line in concordance_lines(search.project, token_ids, max(WIDTH, sum(step.within for step in search.steps)))
        for pk in [line["token"]]
    ]


def _further_forms(search: Search, token_ids: Sequence[int]) -> dict[int, list[str]]:
    if not (search.steps and (further := further_words(search, token_ids))):
        return {}
    words = Token.objects.filter(among("pk", (pk for own in further.values() for pk in own)))
    forms = dict(words.values_list("pk", "form__text"))
    return {first: [forms[pk] for pk in own] for first, own in further.items()}


def _expressions(token_ids: Sequence[int]) -> dict[int, list[EntrySummary]]:
    members = list(Member.objects.filter(token__in=token_ids).values_list("token", "expression__entry"))
    entries, found = surviving_entries({entry for _, entry in members}), defaultdict(list)
    for token, entry in members:
        if entry in entries:
            found[token].append(summarize(entries[entry]))
    return dict(found)


def csv_text(search: Search) -> Iterator[str]:
    """A row for each word. The links of a contraction share its cells, joined by +."""
    own = ["annotator", "flagged", "notes"] if search.member else []
    own += ["sequence"] * bool(search.steps)
    yield BYTE_ORDER_MARK + csv_line(
        ["text", "reference", "position", "before", "form", "after", "state", "origin", *_LINK_COLUMNS, *own]
    )
    for ids in find_all(search):
        yield "".join(csv_line(_cells(hit, for_member=bool(search.member))) for hit in hits(search, ids))


def _cells(hit: Hit, *, for_member: bool) -> Iterator[object]:
    yield from (hit["title"], hit["reference"], hit["position"] + 1, hit["before"].strip(), hit["form"])
    yield from (hit["after"].strip(), hit["state"], hit["origin"])
    for field in _LINK_COLUMNS.values():
        values = [str(dict(link)[field] or "") for link in hit["links"]]
        yield " + ".join(values) if any(values) else ""
    if for_member:
        yield hit["author"]
        yield "yes" if any(note["is_flag"] for note in hit["notes"]) else ""
        yield " / ".join(note["text"] for note in hit["notes"] if note["text"])
    if hit["sequence"]:
        yield " ".join(hit["sequence"])
