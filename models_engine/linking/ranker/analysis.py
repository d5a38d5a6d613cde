"""Given a form and its entry: the part of speech and tags, and the cut into prefix, stem and suffix."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.ranker.alignment import align
from models_engine.linking.ranker.arrays import Floats, Ints, bounds, columns, distinct, group_sum, mix, ranks
from models_engine.linking.ranker.evidence import Affixes
from models_engine.linking.ranker.lexicon import Material, identity_of
from models_engine.linking.ranker.linear import Choices
from models_engine.linking.ranker.surroundings import Surroundings
from models_engine.linking.ranker.tables import Counts, Multimap
from models_engine.linking.ranker.text import Forms

_TAG_OPTIONS = 10
_LISTED_FORM_WEIGHT = 0.3
"""A form that a table lists may never occur, and counts for less than a link."""
TAG_PRIOR = np.array([3.0, 2.0, 2.0, 1.0, 1.0, 0.5, 0.5, 0.5, 0.3, 0.3, 0.3] * 2 + [2.0])
"""For the share and the count of each of `tag_clues`, most telling first; then for a part of speech that fits."""
CUT_PRIOR = np.array([3.0, 2.0, 2.0, 1.0] + [1.0] * 8 + [2.0])
"""For the shares of the first four `cut_clues`, the counts of all eight, and the stem's likeness to the headword."""


class Readings(NamedTuple):
    """Forms, each with an entry or a new headword."""

    forms: Forms
    headwords: Forms
    identity: Ints
    pos: Ints


@dataclass
class Analyses:
    """The analyses that went with each clue, from the form and entry down to the last letter."""

    by_clue: Multimap
    pos_of_entry: Counts

    @classmethod
    def learn(cls, material: Material, clues: Ints, counts: Floats) -> Self:
        links = material.links
        rows = np.flatnonzero(((counts > 0) | links.listed) & (links.analysis > 0))
        # For its own form a link counts each time. As a guide to other forms, it counts once.
        weights = np.ones((len(rows), clues.shape[1]))
        weights[:, :2] = np.where(links.listed, _LISTED_FORM_WEIGHT, counts)[rows, None]
        sampled = ~links.listed
        sampled[links.example] = True
        weights[~sampled[rows], 2:] = 0
        kept, analysis = weights.ravel() > 0, np.repeat(links.analysis[rows], clues.shape[1])
        pos = material.lexicon.analysis_hashes[0][links.analysis[rows]]
        return cls(
            Multimap.of(clues[rows].ravel()[kept], analysis[kept], weights.ravel()[kept], _TAG_OPTIONS),
            Counts.of(mix(identity_of(links.entry[rows]), pos)),
        )

    def likeliest(self, clues: Ints) -> Ints:
        """By the most telling clue that has been seen."""
        analysis = np.full(len(clues), -1)
        for clue in clues.T:
            open_ = np.flatnonzero(analysis < 0)
            analysis[open_] = self.by_clue.first(clue[open_])
        return analysis.clip(min=0)

    def options(self, clues: Ints, identity: Ints, hashes: tuple[Ints, Ints]) -> "TagOptions":
        width = clues.shape[1]
        asked, analysis, count = self.by_clue.find(clues.ravel())
        share = count / (self.by_clue.total(clues.ravel())[asked] + 0.5)
        reading, clue = np.divmod(asked, width)
        # The empty analysis stands in where no clue has been seen.
        bare = np.flatnonzero(np.bincount(reading, minlength=len(clues)) == 0)
        reading, analysis = np.concatenate([reading, bare]), np.concatenate([analysis, np.zeros_like(bare)])
        first, place = distinct((reading << 32) + analysis)
        values = np.zeros((len(first), 2 * width + 1), np.float32)
        values[place[: len(clue)], clue] = share
        values[place[: len(clue)], width + clue] = np.log1p(count) / 3
        reading, analysis = reading[first], analysis[first]
        values[:, -1] = self.pos_of_entry[mix(identity[reading], hashes[0][analysis])] > 0
        kept = ranks(reading, (values * TAG_PRIOR).sum(axis=1)) < _TAG_OPTIONS
        reading, analysis, tags = reading[kept], analysis[kept], hashes[1][analysis[kept]]
        keys = [tags, hashes[0][analysis], *(mix(tags, clues[reading, clue]) for clue in range(1, width))]
        return TagOptions(bounds(reading, len(clues)), analysis, columns(keys, np.int32), values[kept])


class TagOptions(NamedTuple):
    starts: Ints
    analysis: Ints
    keys: Ints
    values: Floats

    def choices(self, reading: Ints, words: Ints, around: Surroundings) -> Choices:
        crossings = [
            "none form-1 form+1 form-2 tags-1 tags+1 tags-2 tags+2 tail-1 tail+1 pos-1+1",
            "form-1 form+1 pos-1 pos+1",
            "none form-1 form+1",
        ]
        templates = around.templates(crossings + ["none"] * (self.keys.shape[1] - len(crossings)))
        sizes = np.diff(self.starts)[reading]
        return Choices(self.starts[reading], sizes, self.keys, self.values, around.hashes[words], templates)


def tag_clues(forms: Forms, form: Ints, identity: Ints, pos: Ints, start: Ints, end: Ints) -> Ints:
    """`start` and `end` are the changes from the form to its headword."""
    tails = [forms.keys.tail(form, length) for length in (1, 2, 3, 4)]
    clues = [
        mix(forms.raw.hashes[form], identity),
        mix(forms.keys.hashes[form], identity),
        mix(identity, end, tails[1]),
        mix(start, end, tails[1], pos),
        mix(end, tails[2], pos),
        mix(end, tails[0], pos),
        mix(tails[1], pos),
        identity,
        mix(start, pos),
        mix(end, tails[2]),
        tails[1],
    ]
    return columns([mix(clue, number) for number, clue in enumerate(clues)], np.int64)


class CutOptions(NamedTuple):
    choices: Choices
    cut: Ints
    """For each option, the lengths of its prefix and suffix."""


@dataclass
class Cuts:
    """How often each clue went with a cut into prefix, stem and suffix."""

    counts: Counts

    @classmethod
    def learn(cls, clues: Ints, counts: Floats) -> Self:
        """From the `cut_clues` of the segmented links."""
        weights = np.ones(clues[counts > 0].shape)
        weights[:, :2] = counts[counts > 0, None]
        return cls(Counts.of(clues[counts > 0].ravel(), weights.ravel()))

    def options(self, readings: Readings, affixes: Affixes) -> CutOptions:
        reading, prefix, suffix, _ = affixes.splits(readings.forms.keys)
        cut, starts = np.stack([prefix, suffix], axis=1), bounds(reading, len(readings.forms))
        clues, keys, similarity = cut_clues(readings, reading, cut)
        counts = self.counts[clues]
        shares = counts[:, :4] / (group_sum(counts[:, :4], starts) + 0.5)
        values = np.hstack([shares, np.log1p(counts) / 3, similarity[:, None]], dtype=np.float32)
        return CutOptions(Choices.without_context(starts[:-1], np.diff(starts), keys, values), cut)


def cut_clues(readings: Readings, reading: Ints, cut: Ints) -> tuple[Ints, Ints, Floats]:
    """For each cut: the hashes that are counted, those that get a weight, and the stem's likeness to the headword."""
    keys, identity, pos = readings.forms.keys, readings.identity[reading], readings.pos[reading]
    stems, each = keys.take(reading, cut[:, 0], keys.lengths[reading] - cut[:, 1]), np.arange(len(reading))
    prefix, suffix = keys.head(reading, cut[:, 0]), keys.tail(reading, cut[:, 1])
    change = align(stems, each, readings.headwords.keys, reading)
    clues = [
        mix(keys.hashes[reading], identity, prefix, suffix),
        mix(keys.hashes[reading], prefix, suffix),
        mix(stems.hashes, identity),
        stems.hashes,
        mix(change.start, change.middle, change.end, pos),
        mix(change.end, suffix, pos),
        mix(change.start, prefix, pos),
        mix(suffix, identity),
    ]
    weighed = [
        *clues[2:],
        mix(prefix, pos),
        mix(suffix, pos),
        mix(prefix, identity),
        mix(prefix, suffix),
        mix(change.start, pos),
        mix(change.end, pos),
        mix(change.start, change.end, suffix),
        mix(prefix, stems.head(each, 1)),
        mix(prefix, stems.head(each, 2)),
        *(mix(suffix, stems.tail(each, length), pos) for length in (1, 2)),
        mix(suffix, stems.tail(each, 3)),
        mix(stems.lengths, pos),
    ]
    similarity = 2 * change.matched / np.maximum(stems.lengths + readings.headwords.keys.lengths[reading], 1)
    counted = columns([mix(clue, number) for number, clue in enumerate(clues)], np.int64)
    return counted, columns(weighed, np.int32), similarity
