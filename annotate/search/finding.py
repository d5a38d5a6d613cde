"""Find the words that a search asks for, a few at a time, along an index that already has them in order."""

import re
from collections.abc import Iterator, Sequence
from typing import TypeVar

from django.contrib.auth.models import User
from django.db.models import Exists, F, Model, OuterRef, Q, QuerySet, Sum, TextField, Value
from django.db.models.functions import Concat, Lower, Replace

from annotate.expressions.concordance import expressions_of, first_words
from annotate.expressions.models import Expression, Member
from annotate.grammar.stored import tagset_of
from annotate.linking.blind import visible_notes
from annotate.models import Document, Form, Link, Note, Origin, State, Token
from annotate.models.texts import WORD_STATES
from annotate.search.query import FOR_MEMBERS, Search, Step, Wanted
from annotate.search.sequences import sequences
from annotate.search.wildcards import Pattern, Wildcard, matching, matching_key, parse
from db.among import among
from db.snapshot import outside_snapshot
from lexicon.models import Entry, Sense

M = TypeVar("M", bound=Model)

_IDS_SPELLED_OUT = 500
_DOCUMENTS_AT_ONCE = 50
_TRIED_AT_ONCE = 500
_LACKING: dict[str, Q] = {Wanted.NO_GRAMMAR: Q(pos="", tags=""), Wanted.NO_SENSE: Q(sense=None)}
_ROOT_JOINTS = ("", "-", ".", " ")


def find(search: Search, limit: int, after: Token | None = None, *, expressions: bool = True) -> list[int]:
    """The first hits, or those after an earlier one. They come in the order of the texts.

    Where a form, an entry or a person leads the search, that is the order of ids, so a word that was split off from
    another comes last. With `expressions`, an entry is also found as an expression, at the first word of that.
    """
    if not search.steps:
        return _first_words(search, limit, after, expressions=expressions)
    hits: list[int] = []
    while len(hits) < limit and (firsts := _first_words(search, _TRIED_AT_ONCE, after, expressions=expressions)):
        hits += filter(further_words(search, firsts).__contains__, firsts)
        after = Token.objects.only("document", "position").get(pk=firsts[-1])
    return hits[:limit]


def further_words(search: Search, firsts: Sequence[int]) -> dict[int, list[int]]:
    """For each of these words that begins the search's sequence, the rest of it."""
    return sequences(firsts, [(step, _tokens_of(search, step)) for step in search.steps])


def _tokens_of(search: Search, step: Step) -> QuerySet[Token]:
    own = Search(search.project, search.member, step.form, search.exact, step.entry, step.headword, tag=step.tag)
    links = _links(own)
    return _tokens(own) if links is None else _tokens(own).filter(Exists(links.filter(token=OuterRef("pk"))))


def _first_words(search: Search, limit: int, after: Token | None, *, expressions: bool) -> list[int]:
    """The database leaves out the sentences that lack a word of the sequence; their order is checked afterwards."""
    tokens, links = _tokens(search), _links(search)
    for step in search.steps:
        tokens = tokens.filter(Exists(_tokens_of(search, step).filter(sentence=OuterRef("sentence"))))
    is_ours = Exists(_documents(search).filter(pk=OuterRef("document")))
    last = after.pk if after else 0
    if links is not None and not search.form and not (search.document and _has_only_tags(search)):
        found = links.filter(Exists(tokens.filter(is_ours, pk=OuterRef("token"))), token__gt=last)
        hits = _distinct_tokens(found, limit)
        if expressions and (firsts := [pk for pk in _expressions(search) if pk > last]):
            return sorted({*hits, *tokens.filter(is_ours, among("pk", firsts)).values_list("pk", flat=True)})[:limit]
        return hits
    if links is not None:
        tokens = tokens.filter(Exists(links.filter(token=OuterRef("pk"))))
    if search.form or search.annotator or search.state in (*FOR_MEMBERS, Wanted.EXPRESSION):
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


def _expressions(search: Search) -> list[int]:
    """An expression has an entry, and no tags or sense of its own."""
    if search.tag or search.sense or search.meaning or not (search.entry or search.headword):
        return []
    used = Expression.objects.of(search.project).values("entry")
    entries = _entries(search).filter(
        Q(pk__in=used) | Q(pk__in=Entry.objects.filter(pk__in=used).values("merged_into"))
    )
    return first_words(expressions_of(entries))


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
    if search.state == Wanted.EXPRESSION:
        tokens = tokens.filter(pk__in=Member.objects.values("token"))
    if search.state in _LACKING:
        tokens = tokens.filter(Exists(Link.objects.filter(_LACKING[search.state], token=OuterRef("pk"))))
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
    return not (search.entry or search.headword or search.root or search.sense or search.meaning)


def _links(search: Search) -> QuerySet[Link] | None:
    if _has_only_tags(search) and not search.tag:
        return None
    links = Link.objects.all() if _has_only_tags(search) else Link.objects.filter(entry__in=_ids(_entries(search)))
    if search.sense or search.meaning:
        links = links.filter(sense__in=_ids(_senses(search)))
    parts = Concat(
        Value("|"), "pos", Value("|"), "entry__pos", Value("|"), "tags", Value("|"), output_field=TextField()
    )
    tags = Replace(Lower(parts), Value(";"), Value("|"), output_field=TextField())
    for tag in search.tag.split():
        values = [tag, *_labelled(search, tag)]
        links = links.filter(Q(*map(_may_have, values), _connector=Q.OR))
        # Not `lower`: SQLite lowers only ASCII letters, so other letters are tried as typed too.
        spellings = {spelling for value in values for spelling in (value.lower(), _with_ascii_lowered(value))}
        patterns = [[Wildcard.ANY, edge, *parse(each), "|", Wildcard.ANY] for each in spellings for edge in "|="]
        links = links.filter(Q(*(matching(tags, pattern) for pattern in patterns), _connector=Q.OR))
    return links


def _labelled(search: Search, label: str) -> list[str]:
    """The parts of speech and tags that the project's screens print so: "sg." is `Number=Sing`."""
    if not search.project.records_grammar:
        return []
    with outside_snapshot():  # The first to ask for a tagset stores it.
        content = tagset_of(search.project).content
    known = [(each["value"], each["label"]) for each in content["parts_of_speech"]] + [
        (each["value"] if feature["bare"] else f"{feature['name']}={each['value']}", each["label"])
        for feature in content["features"]
        for each in feature["values"]
    ]
    return [value for value, own in known if own and own.casefold().rstrip(".") == label.casefold().rstrip(".")]


def _with_ascii_lowered(text: str) -> str:
    return "".join(letter.lower() if letter.isascii() else letter for letter in text)


def _senses(search: Search) -> QuerySet[Sense]:
    senses = Sense.objects.filter(entry__dictionary=search.project.dictionary_id)
    if search.sense:
        family = {search.sense.pk}
        for pk, parent in senses.filter(entry=search.sense.entry_id).values_list("pk", "parent"):
            family |= {pk} if parent in family else set()
        senses = senses.filter(pk__in=family)
    if meaning := search.meaning:
        # SQLite lowers only ASCII letters, so the gloss is also tried as it is.
        anywhere: list[tuple[str | Lower, str]] = [(Lower("gloss"), meaning.lower()), ("gloss", meaning)]
        glosses = (matching(gloss, [Wildcard.ANY, *parse(text), Wildcard.ANY]) for gloss, text in anywhere)
        senses = senses.filter(Q(*glosses, Q(label=meaning), Q(source_id=meaning), _connector=Q.OR))
    return senses


def _may_have(tag: str) -> Q:
    """A quick test that spares most links the exact one: some field has the tag's longest run of ASCII letters."""
    run = max(re.findall("[A-Za-z0-9=]+", tag), key=len, default="")
    return Q(tags__icontains=run) | Q(pos__icontains=run) | Q(entry__pos__icontains=run)


def _entries(search: Search) -> QuerySet[Entry]:
    dictionary = search.project.dictionary
    entries: QuerySet[Entry] = Entry.objects.filter(dictionary=dictionary)
    if search.entry:
        entries = entries.filter(pk=search.entry.pk)
    if search.sense or search.meaning:
        entries = entries.filter(pk__in=_senses(search).values("entry"))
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
