"""Rank whole readings of written words: a cut, and an entry for each part."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from models_engine.linking.base import Linker
from models_engine.linking.data import Candidate, Sentence, Survey, Word
from models_engine.linking.parts.cutter import Cut, Cutter, Span

_LEAST_SHARE = 0.01
"""A cut is put to the linker only if it is so likely, beside the best."""
_CONTEXT = 3


class Part(NamedTuple):
    form: str
    start: int
    """Like `end`, an offset in the written word. The parts of a fused form share theirs."""
    end: int
    candidates: list[Candidate]
    """The first is the reading's own."""


class Reading(NamedTuple):
    parts: tuple[Part, ...]
    p: float
    """That the cut and all the entries are right."""


class Splitter:
    """Joins a fitted `Cutter` to a linker that was fitted on the parts of words."""

    def __init__(self, cutter: Cutter, linker: Linker) -> None:
        self.cutter, self.linker = cutter, linker

    @property
    def cuts_words(self) -> bool:
        return self.cutter.cuts_words

    def rank(
        self, sentences: Sequence[Sentence], limit: int = 3, candidates: int = 5, survey: Survey | None = None
    ) -> list[list[list[Reading]]]:
        """For each written word at least one reading, best first.

        `survey` is this splitter's linker's, of the parts of a whole document. Without it, the sentences are one.
        """
        return self.read(self.cutter.rank(sentences), limit, candidates, survey=survey)

    def with_cut(
        self,
        sentence: Sentence,
        position: int,
        offsets: Sequence[int],
        candidates: int = 5,
        survey: Survey | None = None,
    ) -> Reading:
        """The best reading of one word, given the offsets at which a person has cut it."""
        form = sentence[position].form
        ends = sorted({0, len(form), *offsets})
        if ends[0] < 0 or ends[-1] > len(form):
            raise ValueError(f"A cut lies outside the word {form!r}.")
        if offsets:
            spans = tuple(Span(start, end, self.cutter.stands_for(form[start:end])) for start, end in pairwise(ends))
        else:
            spans = (Span(0, len(form), (form,)),)
        [cuts] = self.cutter.rank([sentence])
        cuts[position] = [Cut(spans, 1.0)]
        return self.read([cuts], 1, candidates, survey=survey)[0][position][0]

    def read(
        self,
        cuts: list[list[list[Cut]]],
        limit: int = 3,
        candidates: int = 5,
        document: str | None = None,
        survey: Survey | None = None,
    ) -> list[list[list[Reading]]]:
        """As `rank`, from the cuts of each word. Each rival cut is linked between its neighbours' best."""
        best = [[_words(word[0]) for word in sentence] for sentence in cuts]
        if survey is None:
            forms = Counter(part.form for sentence in best for word in sentence for part in word)
            survey = self.linker.survey(forms, document)
        rivals = [
            (number, position, cut)
            for number, sentence in enumerate(cuts)
            for position, word in enumerate(sentence)
            for cut in word[1:]
            if cut.p >= _LEAST_SHARE * word[0].p
        ]
        before = [_joined(best[n][max(at - _CONTEXT, 0) : at])[-_CONTEXT:] for n, at, _ in rivals]
        windows = [
            [*left, *_words(cut), *_joined(best[n][at + 1 : at + 1 + _CONTEXT])[:_CONTEXT]]
            for left, (n, at, cut) in zip(before, rivals, strict=True)
        ]
        ranked = self.linker.rank([*map(_joined, best), *windows], max(candidates, 1), survey)
        found = [
            [[_reading(word[0], parts)] for word in sentence]
            for sentence, parts in zip(cuts, map(iter, ranked), strict=False)
        ]
        for (number, position, cut), left, window in zip(rivals, before, ranked[len(cuts) :], strict=True):
            found[number][position].append(_reading(cut, iter(window[len(left) :])))
        return [[_likeliest(readings, max(limit, 1)) for readings in sentence] for sentence in found]


def _words(cut: Cut) -> list[Word]:
    return [Word(form) for span in cut.spans for form in span.forms]


def _joined(words: list[list[Word]]) -> list[Word]:
    return [part for word in words for part in word]


def _reading(cut: Cut, ranked: Iterator[list[Candidate]]) -> Reading:
    parts = tuple(Part(form, span.start, span.end, next(ranked)) for span in cut.spans for form in span.forms)
    return Reading(parts, cut.p * math.prod(part.candidates[0].p for part in parts))


def _likeliest(readings: list[Reading], limit: int) -> list[Reading]:
    """Of the best reading of each cut, and those that differ from one of them in one entry."""
    others = [other for reading in readings for other in _with_another_entry(reading, limit - 1)]
    return sorted([*readings, *others], key=lambda reading: -reading.p)[:limit]


def _with_another_entry(reading: Reading, most: int) -> Iterator[Reading]:
    for place, part in enumerate(reading.parts):
        first, *others = part.candidates
        for other in others[:most]:
            changed = part._replace(candidates=[other, *(c for c in part.candidates if c is not other)])
            p = reading.p * min(other.p / first.p, 1) if first.p else 0.0
            yield Reading((*reading.parts[:place], changed, *reading.parts[place + 1 :]), p)
