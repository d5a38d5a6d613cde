"""Find the words that a search asks for, a few at a time, along an index that already has them in order."""

import re
from collections.abc import Iterator
from typing import TypeVar

from django.contrib.auth.models import User
from django.db.models import Exists, F, Model, OuterRef, Q, QuerySet, Sum, TextField, Value
from django.db.models.functions import Concat, Lower, Replace

from annotate.linking.blind import visible_notes
from annotate.models import Document, Form, Link, Note, Origin, State, Token
from annotate.models.texts import WORD_STATES
from annotate.search.query import FOR_MEMBERS, Search, Wanted
from annotate.search.wildcards import Pattern, Wildcard, matching, matching_key, parse
from lexicon.models import Entry

M = TypeVar("M", bound=Model)

_IDS_SPELLED_OUT = 500
_DOCUMENTS_AT_ONCE = 50
_ROOT_JOINTS = ("", "-", ".", " ")


def find(search: Search, limit: int, after: Token | None = None) -> list[int]:
    """The first hits, or those after an earlier one. They come in the order of the texts.

    Where a form, an entry or a person leads the search, that is the order of ids, so a word that was split off from
    another comes last.
    """
    tokens, links = _tokens(search), _links(search)
    is_ours = Exists(_documents(search).filter(pk=OuterRef("document")))
    last = after.pk if after else 0
    if links is not None and not search.form and not (search.document and _has_only_tags(search)):
        found = links.filter(Exists(tokens.filter(is_ours, pk=OuterRef("token"))), token__gt=last)
        return _distinct_tokens(found, limit)
    if links is not None:
        tokens = tokens.filter(Exists(links.filter(token=OuterRef("pk"))))
    if search.form or search.annotator or search.state in FOR_MEMBERS:
        return list(tokens.filter(is_ours, pk__gt=last).order_by("pk").values_list("pk", flat=True)[:limit])
    return _by_reading(search, tokens, limit, after)


def find_all(search: Search, at_a_time: int = 2000) -> Iterator[list[int]]:
    after = None
    while hits := find(search, at_a_time, after):
        # Read first, as the caller may take its time.
        after = Token.objects.filter(pk=hits[-1]).only("document", "position").first()
        yield hits
        if after is None or len(hits) < at_a_time:
            return


def known_total(search: Search) -> int | None:
    """The number of hits, where the counts that are kept on forms give it."""
    if not search.form or search.state not in ("", Wanted.OPEN):
        return None
    if search != Search(search.project, search.member, search.form, search.exact, state=search.state):
        return None
    total: int = _forms(search).aggregate(total=Sum("open_count" if search.state else "word_count", default=0))["total"]
    return total


def _distinct_tokens(links: QuerySet[Link], limit: int) -> list[int]:
    # DISTINCT would make the database read every hit before it gives the first.
    hits: dict[int, None] = {}
    while len(hits) < limit:
        wanted = limit - len(hits)
        further = links.filter(token__gt=next(reversed(hits))) if hits else links
        found = list(further.order_by("token").values_list("token", flat=True)[:wanted])
        hits |= dict.fromkeys(found)
        if len(found) < wanted:
            break
    return list(hits)


def _by_reading(search: Search, tokens: QuerySet[Token], limit: int, after: Token | None) -> list[int]:
    documents = _documents(search).filter(pk__gte=after.document_id if after else 0)
    if search.state == Wanted.OPEN:
        documents = documents.filter(open_count__gt=0)
    elif search.state:
        documents = documents.filter(open_count__lt=F("word_count"))
    if after:
        tokens = tokens.exclude(document=after.document_id, position__lte=after.position or 0)
    hits: list[int] = []
    # One document first: it nearly always has enough, and then no planner is tempted to sort.
    ids, step = list(documents.values_list("pk", flat=True)), 1
    while ids and len(hits) < limit:
        within = tokens.filter(document__in=ids[:step], position__isnull=False).order_by("document_id", "position")
        hits += within.values_list("pk", flat=True)[: limit - len(hits)]
        ids, step = ids[step:], min(4 * step, _DOCUMENTS_AT_ONCE)
    return hits


def _documents(search: Search) -> QuerySet[Document]:
    documents = Document.objects.of(search.project)
    return documents.filter(pk=search.document.pk) if search.document else documents


def _tokens(search: Search) -> QuerySet[Token]:
    # Naming the states lets SQLite read each form's index in the order of ids, and stop early.
    tokens: QuerySet[Token] = Token.objects.filter(
        state__in=[search.state] if search.state in State.values else WORD_STATES
    )
    if search.state in Origin.values:
        tokens = tokens.filter(state=State.LINKED, origin=search.state)
    if search.state in FOR_MEMBERS:
        notes = Note.objects.filter(is_flag=True) if search.state == Wanted.FLAGGED else Note.objects.exclude(text="")
        tokens = tokens.filter(pk__in=visible_notes(notes, search.member).values("token"))
    if search.form:
        tokens = tokens.filter(form__in=_ids(_forms(search)))
    if search.annotator:
        people = User.objects.filter(
            matching(Lower("username"), parse(search.annotator.lower())) | Q(username=search.annotator)
        )
        tokens = tokens.filter(author__isnull=False, author__in=_ids(people))
    return tokens


def _forms(search: Search) -> QuerySet[Form]:
    forms, folded = Form.objects.filter(project=search.project), parse(search.form, search.project.dictionary.key)
    if not search.exact:
        return forms.filter(matching_key("key", folded))
    # In the form as written, ? may stand for a mark that the key has lost.
    loose: Pattern = [Wildcard.ANY if piece == Wildcard.ONE else piece for piece in folded]
    return forms.filter(matching_key("key", loose), matching("text", parse(search.form)))


def _has_only_tags(search: Search) -> bool:
    return not (search.entry or search.headword or search.root)


def _links(search: Search) -> QuerySet[Link] | None:
    if _has_only_tags(search) and not search.tag:
        return None
    links = Link.objects.all() if _has_only_tags(search) else Link.objects.filter(entry__in=_ids(_entries(search)))
    parts = Concat(
        Value("|"), "pos", Value("|"), "entry__pos", Value("|"), "tags", Value("|"), output_field=TextField()
    )
    tags = Replace(Lower(parts), Value(";"), Value("|"), output_field=TextField())
    for tag in search.tag.split():
        links = links.filter(_may_have(tag))
        # Not `lower`: SQLite lowers only ASCII letters, so other letters are tried as typed too.
        spellings = {tag.lower(), "".join(letter.lower() if letter.isascii() else letter for letter in tag)}
        patterns = [[Wildcard.ANY, edge, *parse(each), "|", Wildcard.ANY] for each in spellings for edge in "|="]
        links = links.filter(Q(*(matching(tags, pattern) for pattern in patterns), _connector=Q.OR))
    return links


def _may_have(tag: str) -> Q:
    """A quick test that spares most links the exact one: some field has the tag's longest run of ASCII letters."""
    run = max(re.findall("[A-Za-z0-9=]+", tag), key=len, default="")
    return Q(tags__icontains=run) | Q(pos__icontains=run) | Q(entry__pos__icontains=run)


def _entries(search: Search) -> QuerySet[Entry]:
    dictionary = search.project.dictionary
    entries: QuerySet[Entry] = Entry.objects.filter(dictionary=dictionary)
    if search.entry:
        entries = entries.filter(pk=search.entry.pk)
    if search.headword:
        entries = entries.filter(matching_key("key", parse(search.headword, dictionary.key)))
    if search.root:
        typed = parse(search.root, dictionary.key)
        letters = [piece for piece in typed if piece not in (*_ROOT_JOINTS, "√")]
        joined = ([part for piece in letters for part in (*joint, piece)][len(joint) :] for joint in _ROOT_JOINTS)
        spellings = (matching_key("root_key", pattern) for pattern in (typed, *joined))
        entries = entries.filter(Q(*spellings, _connector=Q.OR)).exclude(root_key="")
    return entries


def _ids(rows: QuerySet[M]) -> list[int] | QuerySet[M]:
    """Given the ids themselves, PostgreSQL knows how common they are."""
    ids = list(rows.values_list("pk", flat=True)[: _IDS_SPELLED_OUT + 1])
    return ids if len(ids) <= _IDS_SPELLED_OUT else rows
