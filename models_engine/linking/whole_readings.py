"""A word's whole readings, "and + in + house + his", as candidates that stand beside any other."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from models_engine.linking.base import Linker
from models_engine.linking.data import Candidate, Label, Ranking, Sentence, Survey, Word

if TYPE_CHECKING:
    from models_engine.linking.parts.splitter import Reading, Splitter
    from models_engine.linking.pipeline import Pipeline

JOINER = "+"
NO_ENTRY = "0"
"""Among joined ids, it stands for a part whose headword the dictionary lacks."""

_CANDIDATES_OF_A_PART = 5
_LEAST_P = 0.002
"""A cut word has a great many remote readings. It is quicker to change one part than to find it among them."""


class Piece(NamedTuple):
    letters: str
    """Empty where parts are fused, as in French au, or where nobody gave the cut."""
    candidates: tuple[Candidate, ...]
    """The first is the reading's own."""


@dataclass(frozen=True, slots=True)
class WholeReading(Candidate):
    """A candidate of several parts. Its `entry` joins their ids, as does the label of a word with several links."""

    parts: tuple[Piece, ...] = ()

    def with_p(self, p: float) -> "WholeReading":
        return replace(self, p=p)


def whole_reading(parts: Sequence[Piece], p: float) -> WholeReading:
    own = [part.candidates[0] for part in parts]
    entry, lemma = JOINER.join(c.entry or NO_ENTRY for c in own), JOINER.join(c.lemma for c in own)
    return WholeReading(entry, lemma, p, f"read as {len(own)} parts", seen=min(c.seen for c in own), parts=tuple(parts))


def candidate_of(label: Label, p: float = 0.0, reason: str = "", seen: int = 0) -> Candidate:
    if not label.parts:
        return Candidate(label.entry, label.lemma, p, reason, label.pos, label.tags, label.segmentation, seen)
    parts = tuple(Piece(letters, (candidate_of(part, 1.0),)) for letters, part in label.parts if part)
    return WholeReading(label.entry, label.lemma, p, reason, seen=seen, parts=parts)


def parts_of(candidate: Candidate) -> tuple[Piece, ...]:
    """None for a word that is not cut."""
    return candidate.parts if isinstance(candidate, WholeReading) else ()


def best_of_each(candidates: Iterable[Candidate]) -> list[Candidate]:
    """Best first. Of those that name the same entries, only the likeliest cut stays."""
    best: dict[tuple[str | None, str], Candidate] = {}
    for candidate in sorted(candidates, key=lambda candidate: -candidate.p):
        best.setdefault((candidate.entry, "" if candidate.entry else candidate.lemma), candidate)
    return list(best.values())


class CuttingLinker:
    """Surveys and ranks written words as a `Linker` does, by cutting them first."""

    def __init__(self, splitter: "Splitter") -> None:
        self._splitter = splitter

    def survey(self, forms: Mapping[str, int], document: str | None = None) -> Survey:
        """That of the linker of parts, with each form cut where it is likeliest to be."""
        parts: Counter[str] = Counter()
        ranked = self._splitter.cutter.rank([[Word(form)] for form in forms])
        for [cuts], count in zip(ranked, forms.values(), strict=True):
            for span in cuts[0].spans:
                parts.update(dict.fromkeys(span.forms, count))
        return self._splitter.linker.survey(parts, document)

    def rank(
        self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None
    ) -> list[list[list[Candidate]]]:
        ranked = self._splitter.rank(sentences, limit, _CANDIDATES_OF_A_PART, survey=survey)
        return [list(map(_candidates, words, readings)) for words, readings in zip(sentences, ranked, strict=True)]

    def ranking(self, sentences: Sequence[Sentence], limit: int = 5, survey: Survey | None = None) -> Ranking:
        """What `rank` gives, as arrays. Each part has only its own candidate."""
        words = [candidates for sentence in self.rank(sentences, limit, survey) for candidates in sentence]
        places: dict[Candidate, int] = {}
        choice, p = np.full((len(words), limit), -1, np.int32), np.zeros((len(words), limit), np.float32)
        for word, candidates in enumerate(words):
            choice[word, : len(candidates)] = [places.setdefault(_bare(c), len(places)) for c in candidates]
            p[word, : len(candidates)] = [candidate.p for candidate in candidates]
        return Ranking(list(places), choice, p)


Ranker = Linker | CuttingLinker


def ranker_of(pipeline: "Pipeline") -> Ranker:
    """What ranks written words: the linker itself, unless links have taught where to cut."""
    return CuttingLinker(pipeline.splitter) if pipeline.splitter.cuts_words else pipeline.linker


def _candidates(word: Word, readings: Sequence["Reading"]) -> list[Candidate]:
    likely = (each for place, each in enumerate(readings) if not place or each.p >= _LEAST_P or len(each.parts) == 1)
    return best_of_each(_candidate(word.form, reading) for reading in likely)


def _candidate(form: str, reading: "Reading") -> Candidate:
    if len(reading.parts) == 1:
        return replace(reading.parts[0].candidates[0], p=reading.p)
    sharing = Counter(part.start for part in reading.parts)
    pieces = [
        Piece(form[part.start : part.end] * (sharing[part.start] == 1), tuple(part.candidates))
        for part in reading.parts
    ]
    return whole_reading(pieces, reading.p)


def _bare(candidate: Candidate) -> Candidate:
    if parts := parts_of(candidate):
        return whole_reading([Piece(letters, (Candidate(c.entry, c.lemma, 1.0),)) for letters, (c, *_) in parts], 0.0)
    return replace(candidate, p=0.0)
