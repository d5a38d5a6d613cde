"""Links newer than the model, laid over its suggestions so that a correction counts on the very next word."""

from collections import Counter, defaultdict
from dataclasses import replace

from models_engine.common.folding import Folding
from models_engine.linking.base import linked_so
from models_engine.linking.data import Candidate, Label

_OTHER_SPELLING = 0.5
"""The weight of a link on a form that is the same only once folded."""


class RecentLinks:
    """Each recent link is one vote. The model's suggestions share as many votes as its experience of the form earns."""

    def __init__(self, folding: Folding | None = None) -> None:
        self._folding = folding or Folding()
        self._links: dict[str, Counter[tuple[str, Label]]] = defaultdict(Counter)

    def add(self, form: str, label: Label, count: int = 1) -> None:
        """Add links oldest first, as the newest wins a tie. A negative count takes links back."""
        links = self._links[self._folding(form)]
        total = links.pop((form, label), 0) + count
        if total > 0:
            links[form, label] = total

    def apply(self, form: str, candidates: list[Candidate]) -> list[Candidate]:
        """The candidates with the recent readings of `form` among them, best first. The list may grow."""
        links = self._links.get(self._folding(form))
        if not links:
            return candidates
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
            old = readings.get(reading) or Candidate(label.entry, label.lemma, 0.0, pos=label.pos, tags=label.tags)
            readings[reading] = _updated(old, form, linked_form, label, count)
            weight = count if linked_form == form else count * _OTHER_SPELLING
            votes[reading] = votes.get(reading, 0.0) + weight
            total += weight
            newest[reading] = age
        order = sorted(readings, key=lambda reading: (-votes[reading], -newest.get(reading, -1)))
        return [replace(readings[reading], p=votes[reading] / total) for reading in order]


def _model_votes(seen: int) -> float:
    """One new link outweighs three old ones, and takes 4% from five hundred."""
    return 0.4 + 0.25 * float(seen**0.75)


def _reading(entry: str | None, lemma: str) -> tuple[str | None, str]:
    return (None, lemma) if entry is None else (entry, "")


def _updated(candidate: Candidate, form: str, linked_form: str, label: Label, count: int) -> Candidate:
    if linked_form != form:
        return candidate if candidate.seen else replace(candidate, reason=f"{linked_form} was linked so")
    seen = candidate.seen + count
    return Candidate(
        label.entry,
        label.lemma,
        candidate.p,
        linked_so(seen),
        label.pos or candidate.pos,
        label.tags or candidate.tags,
        label.segmentation or candidate.segmentation,
        seen,
    )
