"""What the dictionaries' articles add to a word's suggestions: a citation of its very verse, and a pointer's target."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace

from annotate.dictionary.passages import places_of
from annotate.models import Project
from db.database import chunks
from db.prepared import Prepared, Slot, any_of
from lexicon.articles import matching_senses
from lexicon.content import read_contents
from lexicon.models import Article, Citation, Entry, Source
from models_engine.linking.data import Candidate

_CITED_ODDS = 12.0
"""By how much a citation multiplies an entry's odds. docs/admin/dictionaries.md gives the measurement behind it."""
_CITED_SENSES_SHARE = 0.8
"""The lexicographer has put this very passage under a sense. The rest is for a verse that has the word twice."""
_TARGETS_SHARE = 0.7
"""Of a pointer's probability. Dictionaries mean it to be followed, but a team may link to the form that it has."""

_citations = Citation.objects.filter(
    article__source__dictionary=Slot("dictionary"),
    article__source__status=Source.Status.LIVE,
    article__status=Article.Status.SHOWN,
).values_list("place", "article__entry", "article__entry__merged_into", "article", "sense")
_citing = Prepared(_citations.filter(any_of("place", "places")))


class Citations:
    """The articles that cite the places of some words."""

    def __init__(self, project: Project, tokens: Collection[int]) -> None:
        self._places = places_of(tokens)
        self._cited: dict[str, dict[int, list[tuple[int, int | None]]]] = defaultdict(lambda: defaultdict(list))
        self._senses: dict[int, list[int | None]] = {}
        for places in chunks(set(self._places.values())):
            for place, entry, heir, article, sense in _citing(dictionary=project.dictionary_id, places=places):
                self._cited[place][heir or entry].append((article, sense))

    def place(self, token: int) -> str:
        return self._places.get(token, "")

    def of(self, token: int) -> Mapping[int, list[tuple[int, int | None]]]:
        """By entry: each article that cites the word's place, with the number of the sense that does."""
        return self._cited.get(self.place(token), {})

    def weighed(self, token: int, candidates: list[Candidate]) -> list[Candidate]:
        if not self._cited:
            return candidates
        cited = {str(entry) for entry in self.of(token)}
        if not (gain := sum(c.p for c in candidates if c.entry in cited) * (_CITED_ODDS - 1)):
            return candidates
        reason = "its article cites this passage"
        raised = (
            replace(c, p=c.p * _CITED_ODDS / (1 + gain), reason=reason)
            if c.entry in cited
            else replace(c, p=c.p / (1 + gain))
            for c in candidates
        )
        return sorted(raised, key=lambda candidate: -candidate.p)

    def senses(self, token: int, entry: int) -> set[int]:
        """The entry's senses under which the word's place is cited."""
        found = set()
        for article, number in self.of(token).get(entry, ()):
            if number is not None:
                if article not in self._senses:
                    own = read_contents([entry])[entry]["senses"]
                    self._senses[article] = matching_senses(Article.objects.only("senses").get(pk=article), own)
                found.add(self._senses[article][number])
        return {sense for sense in found if sense}


def with_cited_senses(probabilities: Mapping[int, float], cited: Collection[int]) -> dict[int, float]:
    """Best first."""
    if not cited:
        return dict(probabilities)
    mixed = {sense: p * (1 - _CITED_SENSES_SHARE) for sense, p in probabilities.items()}
    for sense in cited:
        mixed[sense] = mixed.get(sense, 0.0) + _CITED_SENSES_SHARE / len(cited)
    return dict(sorted(mixed.items(), key=lambda item: -item[1]))


def with_targets(candidates: list[Candidate], targets: Mapping[int, Entry]) -> list[Candidate]:
    """A pointer hands on part of its probability, unless words of this form have been linked to it."""
    if not targets:
        return candidates
    followed = []
    for candidate in candidates:
        target = targets.get(int(candidate.entry)) if candidate.entry and candidate.entry.isdecimal() else None
        if target and not candidate.seen:
            p, reason = candidate.p * _TARGETS_SHARE, f"“{candidate.lemma}” points to it"
            followed.append(replace(candidate, entry=str(target.pk), lemma=target.headword, p=p, reason=reason))
            candidate = replace(candidate, p=candidate.p - p)
        followed.append(candidate)
    return followed
