"""The expressions of a passage: those that are linked, and those that could be."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count, groupby
from typing import Any, NamedTuple, TypedDict

from django.contrib.auth.models import User
from django.db.models import Max, Min, QuerySet

from annotate.expressions.listed import listed_expressions
from annotate.expressions.matching import USUAL_GAP, Pattern, Word, occurrences
from annotate.expressions.models import Expression, Member
from annotate.linking import blind
from annotate.linking.offers import Suggestion
from annotate.linking.reading import TokenView, read_tokens
from annotate.linking.suggestions import Occurrence, suggest
from annotate.models import Document, Link, Project, State
from annotate.models.texts import WORD_STATES
from db.among import among
from lexicon.selectors import EntrySummary, summarize, surviving_entries

_LIKELY = 0.2
"""An unlinked word stands for every entry that has this probability."""


class ExpressionView(TypedDict):
    id: int | None
    """None for a suggestion."""
    entry: EntrySummary
    tokens: list[int]
    author: str | None


class Placed(NamedTuple):
    token: int
    position: int
    key: str


def words_of(expressions: QuerySet[Expression] | Collection[int]) -> dict[int, list[Placed]]:
    """In reading order. An expression whose words have since been joined into one is left out."""
    members = Member.objects.filter(expression__in=expressions, token__state__in=WORD_STATES)
    rows = members.order_by("token__position").values_list("expression", "token", "token__position", "token__form__key")
    words: dict[int, list[Placed]] = defaultdict(list)
    for expression, token, position, key in rows:
        words[expression].append(Placed(token, position or 0, key))
    return {pk: own for pk, own in words.items() if len(own) > 1}


def expressions_in(
    project: Project, document: Document, offset: int, limit: int, viewer: User | None
) -> list[ExpressionView]:
    """Only a member, who is the `viewer`, gets names and suggestions. A blind passage shows no expressions."""
    here = Member.objects.filter(token__document=document, token__position__range=(offset, offset + limit - 1))
    linked = _linked(Expression.objects.filter(pk__in=here.values("expression")), with_names=viewer is not None)
    found = [*linked, *(_suggested(project, document, offset, limit, viewer, linked) if viewer else ())]
    held = blind.held(token for view in found for token in view["tokens"])
    return [view for view in found if held.isdisjoint(view["tokens"])]


def _linked(expressions: QuerySet[Expression], *, with_names: bool) -> list[ExpressionView]:
    rows = list(expressions.order_by("pk").values_list("pk", "entry", "author__username"))
    if not rows:
        return []
    words, entries = words_of(expressions), surviving_entries({entry for _, entry, _ in rows})
    return [
        ExpressionView(
            id=pk,
            entry=summarize(entries[entry]),
            tokens=[word.token for word in words[pk]],
            author=author if with_names else None,
        )
        for pk, entry, author in rows
        if pk in words and entry in entries
    ]


def _suggested(
    project: Project, document: Document, offset: int, limit: int, viewer: User, linked: Sequence[ExpressionView]
) -> list[ExpressionView]:
    patterns, listed = _made_patterns(project), listed_expressions(project)
    if not patterns and not listed:
        return []
    tokens, _ = read_tokens(project, document, offset, limit, as_member=True, viewer=viewer)
    tokens = [token for token in tokens if token["state"] in WORD_STATES]
    # A headword is lemmatised only if one of its words is in the passage as it stands, or as a lemma.
    keys = sorted({key for token in tokens for key in _keys(project, token)})
    patterns += _listed_patterns(project, {pk: words for key in keys for pk, words in listed.get(key, {}).items()})
    entries = surviving_entries({pattern.entry for pattern in patterns})
    taken = {(view["entry"]["id"], token) for view in linked for token in view["tokens"]}
    settled = {tuple(view["tokens"]) for view in linked}
    found = []
    for _, group in groupby(tokens, key=lambda token: token["sentence"]):
        sentence = list(group)
        words = [Word(token["key"], _entries_shown(token)) for token in sentence]
        for pattern in (pattern for pattern in patterns if pattern.entry in entries):
            entry = entries[pattern.entry]
            for places in occurrences(pattern, words):
                ids = [sentence[at]["id"] for at in places]
                if tuple(ids) not in settled and taken.isdisjoint((entry.pk, pk) for pk in ids):
                    taken.update((entry.pk, pk) for pk in ids)
                    found.append(ExpressionView(id=None, entry=summarize(entry), tokens=ids, author=None))
    return found


def _made_patterns(project: Project) -> list[Pattern]:
    """Each expression as its first and its latest occurrence have it. An unlinked word goes by its spelling."""
    ends = Expression.objects.of(project).values_list("entry").annotate(Min("pk"), Max("pk"))
    entries = {pk: entry for entry, first, last in ends for pk in (first, last)}
    if not entries:
        return []
    words = words_of(Expression.objects.filter(among("pk", entries)))
    lemmas = _main_entries(word.token for own in words.values() for word in own)
    patterns = (
        Pattern(
            entries[pk],
            tuple(Word("", lemmas[w.token]) if w.token in lemmas else Word(w.key, frozenset()) for w in own),
            max(USUAL_GAP, own[-1].position - own[0].position + 1 - len(own)),
        )
        for pk, own in words.items()
    )
    return list(dict.fromkeys(patterns))


def _main_entries(tokens: Iterable[int]) -> dict[int, frozenset[int]]:
    """A word of several parts stands for its longest, and not for the "and" or "his" that is written onto it."""
    rows = Link.objects.filter(among("token", tokens)).values_list("token", "entry", "stem", "entry__key")
    return {token: frozenset([entry]) for token, entry, *_ in sorted(rows, key=lambda row: len(row[2] or row[3]))}


def _keys(project: Project, token: TokenView) -> list[str]:
    shown: Sequence[Mapping[str, Any]] = token["links"] or token["suggestions"][:2]
    return [token["key"], *(project.dictionary.key(each["headword"]) for each in shown)]


def _listed_patterns(project: Project, listed: Mapping[int, Sequence[str]]) -> list[Pattern]:
    """The linker lemmatises each headword as if it were a sentence: *publica* in *res publica* is *publicus*."""
    ids = count(-1, -1)
    sentences = [[Occurrence(next(ids), word, project.dictionary.key(word)) for word in own] for own in listed.values()]
    ranked = suggest(project, sentences, details=False)
    return [
        Pattern(entry, tuple(Word(word.key, _likely(ranked[word.token])) for word in sentence))
        for entry, sentence in zip(listed, sentences, strict=True)
    ]


def _entries_shown(token: TokenView) -> frozenset[int]:
    if token["state"] == State.OPEN:
        return _likely(token["suggestions"])
    return frozenset(link["entry"] for link in token["links"])


def _likely(suggestions: Sequence[Suggestion]) -> frozenset[int]:
    likely = [each for place, each in enumerate(suggestions) if place == 0 or each["p"] >= _LIKELY]
    return frozenset(filter(None, (pk for each in likely for pk in (each["entry"], *(e["id"] for e in each["also"])))))
