"""Match a second dictionary's words to a project's entries, by id, headword, part of speech and meaning."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from typing import NamedTuple

from rapidfuzz.distance import OSA

from lexicon.glosses import POINTER
from models_engine.common.parts_of_speech import broad

# What each kind of agreement adds to a candidate's score. Spelling outweighs an id, as dictionaries misprint those.
_SAME_LETTERS, _SAME_SPELLING, _SAME_ID, _SAME_POS, _SAME_NUMBER = 0.5, 1.25, 0.75, 0.25, 0.1
_ANY_MEANING, _ALL_MEANINGS = 0.5, 0.75
_CLEAR_LEAD = 0.45
"""More than a part of speech and a homograph number make together, and less than one shared meaning."""
_IDS_AGREE = 0.8
"""Where this share of the common ids name the same headword, both dictionaries use one numbering, such as Strong's."""
_LIKE_SPELLING = 0.6
_STEM_LETTERS = 5
_EDITORIAL = re.compile("[\u0304\u0306\u0591-\u05af\u05bd]|(?<=\\w)[-·](?=\\w)")
"""Quantities, cantillation, and the hyphens that part a compound."""
_WORD = re.compile(r"[^\W\d_]{3,}")
_EMPTY_WORDS = frozenset(
    re.findall(r"\w+", "the and for with from into one who which that not any some thing kind make being used etc")
)


class Word(NamedTuple):
    """An entry of either dictionary."""

    id: str
    headword: str
    homograph: int | None
    pos: str
    gloss: str


class Match(NamedTuple):
    entry: int
    is_sure: bool


class _Fit(NamedTuple):
    score: float
    entry: int
    shares_meaning: bool
    stands_alone: bool
    """Its spelling or id would make it sure, had it no rival on either side."""
    same_spelling: bool


def match_words(
    entries: Iterable[tuple[int, Word]], words: Mapping[int, Word], fold: Callable[[str], str]
) -> dict[int, Match]:
    """For the words that match anything, under their own keys. An entry may be listed under several names."""
    matcher = _Matcher(entries, words, fold)
    ranked = {key: fits for key, word in words.items() if (fits := matcher.ranked(word))}
    claims: dict[int, list[int]] = defaultdict(list)
    for key, fits in ranked.items():
        claims[fits[0].entry].append(key)
    matches = {}
    for key, (best, *others) in ranked.items():
        # A pointer and the article that it points to are one word, and no rivals.
        contested = [other for other in claims[best.entry] if other != key]
        rivals = [
            ranked[other][0] for other in contested if not any(words[k].gloss.startswith(POINTER) for k in (key, other))
        ]
        is_outdone = any(rival.score > best.score - _CLEAR_LEAD for rival in rivals)
        if not (best.same_spelling or best.shares_meaning) and any(
            ranked[other][0].same_spelling for other in contested
        ):
            continue  # Both dictionaries have the other word, and only this one has its namesake.
        is_clear = not others or best.score - others[0].score >= _CLEAR_LEAD
        is_shown = best.shares_meaning and (best.same_spelling or not is_outdone)
        matches[key] = Match(best.entry, is_clear and (is_shown or (best.stands_alone and not is_outdone)))
    return matches


def spelling(headword: str) -> str:
    """Few dictionaries give the short qamets a sign of its own."""
    return _EDITORIAL.sub("", unicodedata.normalize("NFD", headword.replace("\u05c7", "\u05b8")))


def meaning(gloss: str) -> set[str]:
    words = () if gloss.startswith(POINTER) else _WORD.findall(gloss.casefold())
    return {word.removesuffix("s")[:_STEM_LETTERS] for word in words if word not in _EMPTY_WORDS}


def _letters(fold: Callable[[str], str], headword: str) -> str:
    return fold(spelling(headword))


def _is_pointed(spelled: str) -> bool:
    return any(map(unicodedata.combining, spelled))


class _Matcher:
    def __init__(self, entries: Iterable[tuple[int, Word]], words: Mapping[int, Word], fold: Callable[[str], str]):
        self._letters = cache(partial(_letters, fold))
        wanted = {self._letters(word.headword) for word in words.values()}
        # In a dictionary that points its words, one without points is a root and spells nothing else.
        self._points = sum(_is_pointed(spelling(word.headword)) for word in words.values()) > len(words) / 2
        ids = {_bare_id(word.id) for word in words.values()} - {""}
        self._by_letters: dict[str, list[tuple[int, Word]]] = defaultdict(list)
        self._by_id: dict[str, list[tuple[int, Word]]] = defaultdict(list)
        for pk, entry in entries:
            if (letters := _letters(fold, entry.headword)) in wanted:
                self._by_letters[letters].append((pk, entry))
            if _bare_id(entry.id) in ids:
                self._by_id[_bare_id(entry.id)].append((pk, entry))
        agreements = [
            any(self._letters(entry.headword) == self._letters(word.headword) for _, entry in same)
            for word in words.values()
            if (same := self._by_id.get(_bare_id(word.id)))
        ]
        if sum(agreements) < _IDS_AGREE * len(agreements):
            self._by_id.clear()

    def ranked(self, word: Word) -> list[_Fit]:
        candidates = [*self._by_letters.get(self._letters(word.headword), ()), *self._by_id.get(_bare_id(word.id), ())]
        fits = sorted(filter(None, (self._fit(word, pk, entry) for pk, entry in candidates)), key=lambda f: -f.score)
        best: dict[int, _Fit] = {}
        for fit in fits:
            best.setdefault(fit.entry, fit)
        return list(best.values())

    def _fit(self, word: Word, pk: int, entry: Word) -> _Fit | None:
        ours, theirs = meaning(word.gloss), meaning(entry.gloss)
        shared = len(ours & theirs) / min(len(ours), len(theirs)) if ours and theirs else 0.0
        letters, other_letters = self._letters(word.headword), self._letters(entry.headword)
        is_alike = OSA.normalized_similarity(letters, other_letters) >= _LIKE_SPELLING
        if not (is_alike or shared):
            return None
        spelled, other_spelled = spelling(word.headword), spelling(entry.headword)
        same_id = bool(self._by_id and word.id) and _bare_id(word.id) == _bare_id(entry.id)
        classes = {broad(word.pos), broad(entry.pos)}
        pos = 0 if "" in classes else 1 if len(classes) == 1 else -1
        # Unpointed letters spell many words, so there a meaning that differs is a reason for doubt.
        is_vague = not spelled.isascii() and not (_is_pointed(spelled) and _is_pointed(other_spelled))
        is_root = self._points and not _is_pointed(spelled)
        is_spelled_so = spelled == other_spelled or (is_vague and not is_root and letters == other_letters)
        has_doubts = pos < 0 or (is_vague and bool(ours and theirs) and not shared)
        score = (
            _SAME_LETTERS * (letters == other_letters)
            + _SAME_SPELLING * (spelled == other_spelled)
            + _SAME_ID * same_id
            + 2 * _SAME_POS * min(pos, 0)
            + _SAME_POS * max(pos, 0)
            + _SAME_NUMBER * (word.homograph is not None and word.homograph == entry.homograph)
            + (_ANY_MEANING + _ALL_MEANINGS * shared if shared else 0)
        )
        stands_alone = (same_id and is_alike) or (is_spelled_so and not has_doubts)
        # Under one id, or with other accents, a word of like meaning may still be a derivative or a name.
        shares_meaning = bool(shared) and is_alike and (is_spelled_so or same_id or (pos >= 0 and not is_root))
        return _Fit(score, pk, shares_meaning, stands_alone, is_spelled_so)


def _bare_id(id: str) -> str:
    """Without the suffix that a repeated id gets."""
    return id.partition("~")[0]
