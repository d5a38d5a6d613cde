"""A stretch of a document as the reader shows it."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby
from typing import Any, TypedDict

from django.contrib.auth.models import User

from annotate.learning.surveys import Section
from annotate.linking import blind
from annotate.linking.decisions import Reading
from annotate.linking.offers import Suggestion
from annotate.linking.since import keys_touched_since
from annotate.linking.suggestions import Occurrence, forms_reached, suggest
from annotate.models import Document, Link, Note, Project, State, Token
from annotate.models.texts import WORD_STATES
from db.among import RowsAmong, among
from db.prepared import Prepared, Slot
from lexicon.glosses import under_a_word
from lexicon.models import Entry, Sense

CONTEXT = 12
"""Tokens read on either side of a stretch, so that its first and last words are ranked in context."""


class LinkView(TypedDict):
    entry: int
    source_id: str
    headword: str
    homograph: int | None
    entry_pos: str
    gloss: str
    short_gloss: str
    sense: int | None
    sense_gloss: str
    pos: str
    tags: str
    prefix: str
    stem: str
    suffix: str


class NoteView(TypedDict):
    id: int
    author: str | None
    text: str
    is_flag: bool


class TokenView(TypedDict):
    id: int
    position: int
    sentence: int
    reference: str
    form: str
    form_id: int
    key: str
    after: str
    occurrences: int
    open_occurrences: int
    state: str
    origin: str
    author: str | None
    action: int | None
    blind: blind.Blindness
    """In a blind passage, "mine" if the viewer may decide the word, else "closed". Only their own decision shows."""
    links: list[LinkView]
    suggestions: list[Suggestion]
    notes: list[NoteView]


_COLUMNS = {
    "id": "pk",
    "position": "position",
    "sentence": "sentence",
    "reference": "sentence__reference",
    "form": "form__text",
    "form_id": "form",
    "key": "form__key",
    "after": "after",
    "occurrences": "form__word_count",
    "open_occurrences": "form__open_count",
    "state": "state",
    "origin": "origin",
    "author": "author__username",
    "action": "action",
}
_LINK_COLUMNS = {name: name for name in LinkView.__annotations__} | {
    "source_id": "entry__source_id",
    "headword": "entry__headword",
    "homograph": "entry__homograph",
    "entry_pos": "entry__pos",
    "gloss": "entry__gloss",
    "short_gloss": "entry__gloss",
    "sense_gloss": "sense__gloss",
}
_stretch = Token.objects.filter(document=Slot("document"), position__gte=Slot("first"), position__lte=Slot("last"))
_window = Prepared(_stretch.order_by("position").values_list(*_COLUMNS.values()))
_links = RowsAmong("token", Link.objects.order_by("token", "position").values_list("token", *_LINK_COLUMNS.values()))
_notes = RowsAmong("token", Note.objects.values_list("pk"))


def read_tokens(
    project: Project,
    document: Document,
    offset: int,
    limit: int,
    *,
    as_member: bool,
    since: int | None = None,
    viewer: User | None = None,
) -> tuple[list[TokenView], bool]:
    """The tokens from `offset` on, and whether they are all there.

    With `since`, the id of an action, only those that later actions may have changed or given other suggestions.
    The public sees text and links, and no suggestions, notes or names.
    """
    shown, user = range(offset, offset + limit), viewer.pk if viewer else None
    touched = None if since is None else keys_touched_since(project, since, document.pk, shown, user)
    if touched is not None and not touched:
        return [], False
    rows = _window(document=document.pk, first=offset - CONTEXT, last=offset + limit + CONTEXT - 1)
    around = [_token_view(row) for row in rows]
    if touched and since is not None and as_member:
        reached = forms_reached(project, since, {token["form"] for token in around})
        touched |= {token["key"] for token in around if token["form"] in reached}
    tokens = [
        t for t in around if offset <= t["position"] < offset + limit and (touched is None or t["key"] in touched)
    ]
    links = link_views([token["id"] for token in tokens if token["state"] == State.LINKED])
    for token in tokens:
        token["links"] = links.get(token["id"], [])
    if as_member:
        _show_blind_work(tokens, viewer)
        _add_suggestions_and_notes(project, tokens, around, viewer, Section.at(document.pk, offset))
    else:
        for token in tokens:
            token["author"] = None
    return tokens, touched is None


def link_views(token_ids: Collection[int]) -> dict[int, list[LinkView]]:
    links: dict[int, list[LinkView]] = defaultdict(list)
    for token, *cells in _links(token_ids):
        view: Any = dict(zip(_LINK_COLUMNS, cells, strict=True))
        links[token].append(
            view | {"sense_gloss": view["sense_gloss"] or "", "short_gloss": under_a_word(view["gloss"])}
        )
    return links


def reading_views(readings: Mapping[int, Sequence[Reading]]) -> dict[int, list[LinkView]]:
    """As `link_views`, for links that are not in force: those of a blind passage or of the log."""
    links = [link for own in readings.values() for link in own]
    entries = Entry.objects.defer("source").in_bulk({link["entry"] for link in links})
    senses = Sense.objects.only("gloss").in_bulk({link["sense"] for link in links if link["sense"]})

    def view(link: Reading) -> LinkView:
        entry, sense = entries[link["entry"]], senses.get(link["sense"])
        return {
            **link,
            "source_id": entry.source_id,
            "headword": entry.headword,
            "homograph": entry.homograph,
            "entry_pos": entry.pos,
            "gloss": entry.gloss,
            "short_gloss": entry.short_gloss,
            "sense_gloss": sense.gloss if sense else "",
        }

    return {pk: [view(link) for link in own if link["entry"] in entries] for pk, own in readings.items()}


def _show_blind_work(tokens: list[TokenView], viewer: User | None) -> None:
    holds = blind.holds(
        [token["id"] for token in tokens if token["state"] == State.OPEN], viewer.pk if viewer else None
    )
    own = blind.up_to_date(blind.BLIND_DECISIONS.read([hold.own_row for hold in holds.values() if hold.own_row]))
    links = reading_views({row: decision["links"] for row, decision in own.items()})
    for token in tokens:
        if hold := holds.get(token["id"]):
            token["blind"] = hold.blindness
            if viewer and hold.own_row and (decision := own[hold.own_row])["author"]:
                token["state"], token["links"] = decision["state"], links[hold.own_row]
                token["origin"], token["action"] = decision["origin"], decision["action"]
                token["author"] = viewer.username


def _token_view(row: Sequence[Any]) -> TokenView:
    view: Any = dict(zip(_COLUMNS, row, strict=True), blind="", links=[], suggestions=[], notes=[])
    token: TokenView = view
    return token


def _add_suggestions_and_notes(
    project: Project, tokens: list[TokenView], around: list[TokenView], viewer: User | None, section: Section
) -> None:
    by_id = {token["id"]: token for token in tokens}
    sentences = [
        [Occurrence(token["id"], token["form"], token["key"]) for token in sentence if token["state"] in WORD_STATES]
        for _, sentence in groupby(around, key=lambda token: token["sentence"])
    ]
    for pk, suggestions in suggest(project, sentences, by_id, viewer.pk if viewer else None, section).items():
        by_id[pk]["suggestions"] = suggestions
    if noted := [pk for (pk,) in _notes(by_id)]:
        notes = blind.visible_notes(Note.objects.filter(among("pk", noted)), viewer).order_by("pk")
        for token, pk, author, text, is_flag in notes.values_list("token", "pk", "author__username", "text", "is_flag"):
            by_id[token]["notes"].append(NoteView(id=pk, author=author, text=text, is_flag=is_flag))
