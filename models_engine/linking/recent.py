"""Links newer than the model, laid over its suggestions so that a correction counts on the very next word."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import TypeVar

from models_engine.common.folding import Folding
from models_engine.linking.base import linked_so
from models_engine.linking.data import Candidate, Label, Segmentation
from models_engine.linking.stems import Affixes, StemIndex
from models_engine.linking.whole_readings import Piece, best_of_each, candidate_of, parts_of, whole_reading

T = TypeVar("T")

_OTHER_SPELLING = 0.5
"""The weight of a link on a form that is the same only once folded."""
_BOOST = 3.0
"""On a new form with the stem of a correction, the probability of that reading grows by so many times itself."""
_LEAST_SHARE = 0.4
"""What the reading gets there besides, so that it passes a doubtful guess of the model's and not a sure one."""
_LEAST_MATCH = 0.05
"""Below this, a shared stem is taken for a coincidence."""


class RecentLinks:
    """The links that a model has not learned from.

    On its own form each is one vote, and the model's candidates share as many votes as its experience of the form
    earns. A correction or a new entry also counts, more weakly, on the other forms of its stem.
    """

    def __init__(self, folding: Folding | None = None, affixes: Affixes | None = None) -> None:
        self._folding = cache(folding or Folding())
        self._links: dict[str, Counter[tuple[str, Label]]] = defaultdict(Counter)
        self._parts: dict[str, Counter[Label]] = defaultdict(Counter)
        self._stems: StemIndex[str] = StemIndex(affixes or Affixes())
        self._corrections: dict[str, tuple[str, Label]] = {}
        self._matched: dict[str, dict[str, float]] = {}

    def add(self, form: str, label: Label, count: int = 1) -> None:
        """Add links oldest first, as the newest wins a tie. A negative count takes links back."""
        links = self._links[self._folding(form)]
        total = links.pop((form, label), 0) + count
        if total > 0:
            links[form, label] = total
        for letters, part in label.parts:
            if part:
                self._parts[letters or part.lemma][part] += count

    def labels_of(self, form: str) -> list[tuple[Label, int]]:
        """How this very spelling was linked, as a part or as a word, and how often. The newest comes last."""
        links = self._links.get(self._folding(form), Counter())
        whole = [(label, count) for (linked_form, label), count in links.items() if linked_form == form]
        return [*self._parts.get(form, Counter()).items(), *whole]

    def spread(self, form: str, label: Label) -> None:
        """Let a link that the model did not foresee count on the same stem under other prefixes and endings.

        For an entry that is new and has no link yet, `form` is its headword.
        """
        for letters, part in label.parts:
            if part:
                self.spread(letters or part.lemma, part)
        if label.entry and not label.parts:
            self._stems.add(label.entry, self._folding(form), self._folding(label.lemma))
            self._corrections[label.entry] = form, label
            self._matched.clear()

    def reaches(self, form: str) -> bool:
        """Whether anything that was spread bears on this form."""
        return bool(self._matches(form))

    def apply(self, form: str, candidates: list[Candidate]) -> list[Candidate]:
        """The candidates with the recent readings of `form` among them, best first. The list may grow."""
        if self._links.get(self._folding(form)):
            return self._with_own_links(form, candidates)
        if any(map(parts_of, candidates)) and self._stems:
            return best_of_each(
                each for candidate in candidates for each in self._with_parts_read_anew(form, candidate)
            )
        return self._with_shared_stems(form, candidates)

    def _with_parts_read_anew(self, form: str, candidate: Candidate) -> Iterator[Candidate]:
        """A reading, and the one that its parts now favour. They share what the model gave to their cut."""
        parts = parts_of(candidate) or (Piece(form, (replace(candidate, p=1.0),)),)
        now = [self._with_shared_stems(letters, list(ranked)) if letters else list(ranked) for letters, ranked in parts]
        p_of_cut = candidate.p / (math.prod(ranked[0].p for _, ranked in parts) or 1)
        own = [_reading(ranked[0].entry, ranked[0].lemma) for _, ranked in parts]
        same = [
            sorted(each, key=lambda c: _reading(c.entry, c.lemma) != old) for each, old in zip(now, own, strict=True)
        ]
        for chosen in (same, now):
            p = min(p_of_cut * math.prod(ranked[0].p for ranked in chosen), 1.0)
            pieces = [Piece(part.letters, tuple(ranked)) for part, ranked in zip(parts, chosen, strict=True)]
            yield whole_reading(pieces, p) if len(parts) > 1 else replace(chosen[0][0], p=p)

    def _matches(self, form: str) -> dict[str, float]:
        if form not in self._matched:
            matches = self._stems.match(self._folding(form)) if self._stems else {}
            self._matched[form] = {entry: match for entry, match in matches.items() if match >= _LEAST_MATCH}
        return self._matched[form]

    def _with_shared_stems(self, form: str, candidates: list[Candidate]) -> list[Candidate]:
        if not (matches := self._matches(form)):
            return candidates
        readings = {_reading(candidate.entry, candidate.lemma): candidate for candidate in candidates}
        scores = {reading: candidate.p for reading, candidate in readings.items()}
        total, novelty = 1.0, 1 / (1 + sum(candidate.seen for candidate in candidates))
        for entry, match in sorted(matches.items(), key=lambda item: -item[1]):
            linked_form, label = self._corrections[entry]
            reading = _reading(entry, label.lemma)
            gain = match * novelty * (_BOOST * scores.get(reading, 0.0) + _LEAST_SHARE)
            total += gain
            # Where the model wants a headword that the dictionary lacks, this may be the one.
            for proposal in [each for each in scores if each[0] is None]:
                gain += match * scores[proposal]
                scores[proposal] *= 1 - match
            scores[reading] = scores.get(reading, 0.0) + gain
            old = readings.get(reading) or Candidate(entry, label.lemma, 0.0, "", label.pos, "", _cut(form, label))
            readings[reading] = old if old.seen else replace(old, reason=_shared_stem(linked_form, label))
        return [readings[each].with_p(scores[each] / total) for each in sorted(scores, key=lambda r: -scores[r])]

    def _with_own_links(self, form: str, candidates: list[Candidate]) -> list[Candidate]:
        links = self._links[self._folding(form)]
        model_votes = _model_votes(sum(candidate.seen for candidate in candidates))
        readings = {_reading(candidate.entry, candidate.lemma): candidate for candidate in candidates}
        votes = {reading: model_votes * candidate.p for reading, candidate in readings.items()}
        total, newest = model_votes, {}
        for age, ((linked_form, label), count) in enumerate(links.items()):
            reading = _reading(label.entry, label.lemma)
            # The entry may have been made from the model's own proposal of a new headword.
            if reading not in readings and (proposal := _reading(None, label.lemma)) in readings:
                readings[reading] = replace(readings.pop(proposal), entry=label.entry)
                votes[reading] = votes.pop(proposal)
            old = readings.get(reading) or _without_cut(label)
            readings[reading] = _updated(old, form, linked_form, label, count)
            weight = count if linked_form == form else count * _OTHER_SPELLING
            votes[reading] = votes.get(reading, 0.0) + weight
            total += weight
            newest[reading] = age
        order = sorted(readings, key=lambda reading: (-votes[reading], -newest.get(reading, -1)))
        return [readings[reading].with_p(votes[reading] / total) for reading in order]


def with_votes(guesses: Mapping[T, float], votes: Counter[T], seen: int) -> dict[T, float]:
    """A model's probabilities for a word's grammar or sense, with the recent links as votes. Best first.

    `seen` counts all the form's links to the entry, these among them. Of `votes` that tie, the first wins.
    """
    model_votes = _model_votes(max(seen - votes.total(), 0))
    mixed = {
        each: (model_votes * guesses.get(each, 0.0) + votes[each]) / (model_votes + votes.total())
        for each in (*votes, *guesses)
    }
    return dict(sorted(mixed.items(), key=lambda item: -item[1]))


def _without_cut(label: Label) -> Candidate:
    """As it may be offered for another spelling."""
    return Candidate(label.entry, label.lemma, 0.0, pos=label.pos, tags=label.tags)


def _model_votes(seen: int) -> float:
    """One new link outweighs three old ones, and takes 4% from five hundred."""
    return 0.4 + 0.25 * float(seen**0.75)


def _reading(entry: str | None, lemma: str) -> tuple[str | None, str]:
    return (None, lemma) if entry is None else (entry, "")


def _updated(candidate: Candidate, form: str, linked_form: str, label: Label, count: int) -> Candidate:
    if linked_form != form:
        return candidate if candidate.seen else replace(candidate, reason=f"{linked_form} was linked so")
    seen = candidate.seen + count
    if label.parts and (any(letters for letters, _ in label.parts) or not parts_of(candidate)):
        return candidate_of(label, candidate.p, linked_so(seen), seen)
    if parts_of(candidate):
        return replace(candidate, entry=label.entry, lemma=label.lemma, reason=linked_so(seen), seen=seen)
    grammar = label.pos or candidate.pos, label.tags or candidate.tags
    cut = label.segmentation or candidate.segmentation
    return Candidate(label.entry, label.lemma, candidate.p, linked_so(seen), *grammar, cut, seen)


def _shared_stem(linked_form: str, label: Label) -> str:
    return "has the stem of this headword" if linked_form == label.lemma else f"has the stem of {linked_form}"


def _cut(form: str, label: Label) -> Segmentation | None:
    """The form cut around the stem that was given for the correction, if it has that very stem."""
    if label.segmentation and label.segmentation.stem in form:
        return Segmentation(*form.partition(label.segmentation.stem))
    return None
