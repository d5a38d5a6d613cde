"""Find entries by headword, in its script or in Latin letters, or by form, root, gloss or near spelling.

Every way uses an index.
"""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.db.models import Exists, OuterRef
from rapidfuzz.distance import OSA

from db.database import starts_with
from lexicon import romanization
from lexicon.indexing import gloss_terms, spelling_terms
from lexicon.models import LIVE, Article, Dictionary, Entry, EntryForm, EntryQuerySet, SearchTerm
from lexicon.selectors import surviving_entries

_NEAR_SPELLINGS_WEIGHED = 200
_GLOSS_WORDS = 8
_HEADWORDS_SAMPLED = 30
_LATIN_STARTS = 4


class Match(NamedTuple):
    entry: Entry
    how: str
    """For the reader: "headword", "gloss", "form: 3;PL"."""


Finder = Callable[[Dictionary, str, int], Iterable[Match]]

analysers: list[Finder] = []
"""Ways to reach an entry from a form that nothing lists; the apps that know such forms add theirs."""


def search_entries(dictionary: Dictionary, query: str, limit: int = 20) -> list[Match]:
    """The best matches first, each entry once."""
    query = query.strip()
    if not query:
        return []
    finders = [_by_headword, _by_form, _by_root, _by_whole_word, _by_article, _by_start, *analysers]
    finders += [_by_latin_start, _by_gloss_start, _by_near_spelling]
    found: dict[int, Match] = {}
    for finder in finders:
        for match in finder(dictionary, query, limit):
            found.setdefault(match.entry.pk, match)
        if len(found) >= limit:
            break
    return list(found.values())[:limit]


def _entries(dictionary: Dictionary) -> EntryQuerySet:
    return Entry.objects.filter(dictionary=dictionary).live().defer("source")


def _by_headword(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    entries = _entries(dictionary).filter(key=dictionary.key(query))[:limit]
    ordered = sorted(entries, key=lambda entry: (entry.headword != query, entry.homograph or 0, entry.pk))
    return [Match(entry, "headword") for entry in ordered]


def script_of_dictionary(dictionary: Dictionary) -> str:
    return romanization.script_of(_entries(dictionary).values_list("headword", flat=True)[:_HEADWORDS_SAMPLED])


def _keys_of_latin(dictionary: Dictionary, query: str) -> list[str]:
    """What the query may stand for in the dictionary's own script, the likeliest first."""
    if not romanization.is_latin(query):
        return []
    return list(dict.fromkeys(map(dictionary.key, romanization.spellings(query, script_of_dictionary(dictionary)))))


def _by_latin(dictionary: Dictionary, query: str) -> list[Match]:
    ranks = {key: rank for rank, key in enumerate(_keys_of_latin(dictionary, query))}
    entries = list(_entries(dictionary).filter(key__in=ranks))
    # Beta Code gives the accents too.
    exact = romanization.spellings(query, "GREEK")[:1] if entries else []
    entries.sort(key=lambda entry: (ranks[entry.key], entry.headword not in exact, entry.homograph or 0, entry.pk))
    return [Match(entry, "headword") for entry in entries]


def _by_whole_word(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    """ "man" is English before it is Syriac, but "logos" is Greek, whatever gloss may mention it."""
    glossed = _by_gloss(dictionary, query, limit)
    meant = [match for match in glossed if query in re.split(r"[,;] ", match.entry.gloss)]
    return [*meant, *in_latin, *glossed] if (in_latin := _by_latin(dictionary, query)) else glossed


def _by_latin_start(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    starts = _keys_of_latin(dictionary, query)[:_LATIN_STARTS]
    return [match for start in starts for match in _by_start(dictionary, start, limit)]


def _by_article(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    """By the headword or glosses that a second dictionary has for the entry."""
    words = gloss_terms(query)[:_GLOSS_WORDS]
    articles = Article.objects.shown().filter(source__dictionary=dictionary)
    for word in words:
        articles = articles.filter(terms__term=word)
    names = dict(articles.values_list("entry", "source__name")[:limit]) if words else {}
    return [Match(entry, f"in {names[pk]}") for pk, entry in surviving_entries(names).items()] if names else []


def _by_start(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    entries = _entries(dictionary).filter(starts_with("key", dictionary.key(query))).order_by("key")
    return [Match(entry, "headword") for entry in entries[:limit]]


def _by_form(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    is_ours = Exists(_entries(dictionary).filter(pk=OuterRef("entry")))
    forms = EntryForm.objects.filter(is_ours, key=dictionary.key(query)).select_related("entry").defer("entry__source")
    tags: dict[Entry, list[str]] = {}
    for form in forms.order_by("pk")[: limit * 5]:
        tags.setdefault(form.entry, []).extend(filter(None, [form.tags]))
    return [Match(entry, f"form: {' or '.join(own)}" if own else "variant") for entry, own in tags.items()]


def _by_root(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    # Scholars write roots as k-t-b, k.t.b or ktb, whichever way the dictionary has them.
    letters = [letter for letter in dictionary.key(query) if letter not in "-.√ "]
    spellings = {dictionary.key(query), *(joint.join(letters) for joint in ("", "-", ".", " "))} - {""}
    entries = _entries(dictionary).filter(root_key__in=spellings)[:limit]
    return [Match(entry, "root") for entry in sorted(entries, key=lambda entry: entry.sort_key)]


def _by_gloss(dictionary: Dictionary, query: str, limit: int, *, whole_words: bool = True) -> list[Match]:
    words = gloss_terms(query)[:_GLOSS_WORDS]
    if not words:
        return []
    glosses = SearchTerm.objects.filter(dictionary=dictionary, kind=SearchTerm.Kind.GLOSS)
    hits = glosses.filter(term=words[-1]) if whole_words else glosses.filter(starts_with("term", words[-1]))
    for word in words[:-1]:
        hits = hits.filter(Exists(glosses.filter(entry=OuterRef("entry"), term=word)))
    ids = list(hits.order_by("term", "entry").values_list("entry", flat=True)[: limit * 5])
    # A short gloss is more nearly the query than a long one that happens to hold it.
    return [Match(entry, "gloss") for entry in sorted(_live(ids), key=lambda entry: (len(entry.gloss), entry.pk))]


def _by_gloss_start(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    return _by_gloss(dictionary, query, limit, whole_words=False)


def _by_near_spelling(dictionary: Dictionary, query: str, limit: int) -> list[Match]:
    key = dictionary.key(query)
    hits = SearchTerm.objects.filter(dictionary=dictionary, kind=SearchTerm.Kind.SPELLING, term__in=spelling_terms(key))
    entries = _live(list(hits.values_list("entry", flat=True)[:_NEAR_SPELLINGS_WEIGHED]))
    nearest = sorted(entries, key=lambda entry: (OSA.distance(key, entry.key), entry.sort_key))
    return [Match(entry, "near spelling") for entry in nearest[:limit]]


def _live(ids: list[int]) -> Iterable[Entry]:
    return Entry.objects.filter(pk__in=ids, status__in=LIVE).defer("source")
