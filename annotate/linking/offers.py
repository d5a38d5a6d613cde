"""Candidates as a page gets them: each with its entry, and no two with the same."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, repeat
from typing import Any, NamedTuple, TypedDict, cast

from annotate.learning.current_model import SHOWN
from annotate.learning.labels import entry_ids
from annotate.linking.details import Details, Question, no_details
from lexicon.selectors import BriefEntry, summarize
from models_engine.linking.data import Candidate
from models_engine.linking.whole_readings import JOINER, parts_of

_entry_ids = lru_cache(maxsize=10_000)(entry_ids)


class FurtherPart(TypedDict):
    """An entry as in a search, or with no id a headword that the dictionary lacks."""

    id: int | None
    source_id: str | None
    headword: str
    homograph: int | None
    pos: str
    root: str
    gloss: str
    short_gloss: str
    status: str
    link: Details


class SuggestedEntry(TypedDict):
    source_id: str | None
    headword: str
    homograph: int | None
    entry_pos: str
    gloss: str
    short_gloss: str


class Suggestion(Details, SuggestedEntry):
    entry: int | None
    """None for a headword that the dictionary lacks."""
    also: list[FurtherPart]
    """The further entries of a word of several parts."""
    p: float
    reason: str
    seen: int
    """How often this form has been linked so."""


class Offer(NamedTuple):
    """A suggestion, with what it was made from."""

    suggestion: Suggestion
    candidate: Candidate
    entries: Sequence[BriefEntry | None]

    def questions(self, form: str) -> list[Question]:
        answers: list[Details] = [self.suggestion, *(part["link"] for part in self.suggestion["also"])]
        parts = candidate_parts(form, self.candidate)
        return [
            Question(*part, entry, answer) for part, entry, answer in zip(parts, self.entries, answers, strict=True)
        ]


def candidate_parts(form: str, candidate: Candidate) -> list[tuple[str, Candidate]]:
    """Each part's form and its own candidate. Where the cut is not known, its headword stands for its form."""
    if parts := parts_of(candidate):
        return [(letters or own[0].lemma, own[0]) for letters, own in parts]
    if len(ids := entry_ids(candidate.entry)) < 2:
        return [(form, candidate)]
    lemmas = chain(candidate.lemma.split(JOINER), repeat(form))
    return [(lemma, Candidate(str(pk), lemma, 1.0)) for pk, lemma in zip(ids, lemmas, strict=False)]


def offers_of(
    candidates: Iterable[Candidate],
    entries: Mapping[int, BriefEntry],
    *,
    with_cuts: bool = False,
    first: int | None = None,
) -> list[Offer]:
    """Entries that were merged since count as one, and those that were removed drop out.

    The likeliest new headword stays however far down it comes, as a new entry is filled in from it.
    """
    found: dict[tuple[int, ...] | str, tuple[Candidate, list[BriefEntry | None]]] = {}
    for candidate in candidates:
        ids = _entry_ids(candidate.entry)
        parts = list(map(entries.get, ids))
        if parts.count(None) > ids.count(0):
            continue
        identity = tuple([entry.pk if entry else 0 for entry in parts]) or candidate.lemma
        if same := found.get(identity):
            candidate = same[0].with_p(min(1.0, same[0].p + candidate.p))
        found[identity] = candidate, parts or [None]
    order = sorted(found, key=lambda identity: (identity != (first,), -found[identity][0].p))
    likeliest_new = next((identity for identity in order if not all(found[identity][1])), None)
    shown = order[:SHOWN] + [identity for identity in order[SHOWN:] if identity is likeliest_new]
    return [Offer(suggestion_of(*found[identity], with_cuts=with_cuts), *found[identity]) for identity in shown]


def suggestion_of(candidate: Candidate, entries: Sequence[BriefEntry | None], *, with_cuts: bool) -> Suggestion:
    entry, lemma, also = entries[0], candidate.lemma, []
    prefix, stem, suffix = (with_cuts and candidate.segmentation) or ("", "", "")
    if len(entries) > 1:
        letters = [part.letters * with_cuts for part in parts_of(candidate)] or [""] * len(entries)
        lemmas = [own.lemma for _, own in candidate_parts("", candidate)]
        lemma, prefix, stem, suffix = lemmas[0], "", letters[0], ""
        also = list(map(_further_part, entries[1:], lemmas[1:], letters[1:]))
    return {
        "entry": entry.pk if entry else None,
        "source_id": entry.source_id if entry else None,
        "headword": entry.headword if entry else lemma,
        "homograph": entry.homograph if entry else None,
        "entry_pos": entry.pos if entry else "",
        "gloss": entry.gloss if entry else "",
        "short_gloss": entry.short_gloss if entry else "",
        "also": also,
        "p": round(float(candidate.p), 5),
        "reason": candidate.reason,
        "seen": candidate.seen,
        "pos": "",
        "tags": "",
        "prefix": prefix,
        "stem": stem,
        "suffix": suffix,
    }


def take_out_entries(words: Iterable[list[Suggestion]]) -> dict[int, SuggestedEntry]:
    """What the suggestions of these words said of their entries, and now no longer say."""
    entries: dict[int, Any] = {}
    names = tuple(SuggestedEntry.__annotations__)
    for suggestion in cast(Iterable[dict[str, Any]], chain.from_iterable(words)):
        if (entry := suggestion["entry"]) is None:
            continue
        if entry not in entries:
            entries[entry] = {name: suggestion[name] for name in names}
        for name in names:
            del suggestion[name]
    return entries


def _further_part(entry: BriefEntry | None, lemma: str, letters: str) -> FurtherPart:
    link = no_details(stem=letters)
    if entry:
        return FurtherPart(**summarize(entry), link=link)
    return FurtherPart(
        id=None,
        source_id=None,
        headword=lemma,
        homograph=None,
        pos="",
        root="",
        gloss="",
        short_gloss="",
        status="",
        link=link,
    )
