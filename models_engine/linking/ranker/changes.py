"""Edits from form to headword, learned as a change at the start and a change at the end.

Learned apart, they reach far more headwords than whole edit scripts do: any seen start combines with any seen end.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.ranker.alignment import shared_stretches
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, distinct, mix, ranks
from models_engine.linking.ranker.strings import Strings, joined
from models_engine.linking.ranker.tables import Multimap

_CONTEXT = 7
"""A change is predicted from up to so many letters at its end of the word."""
_PER_CONTEXT, _BEAM, _LEAST_P = 14, 24, 1e-6
"""The changes that are kept for one context and for one form, and the least likely headword that is."""
_RANK_PRODUCT = 36
"""A start and an end are combined if their ranks multiply to no more: a rare one goes only with common ones."""
_COMBINATIONS = np.array([(i, j) for i in range(_BEAM) for j in range(_BEAM) if (i + 1) * (j + 1) <= _RANK_PRODUCT]).T


@dataclass
class Side:
    """The changes at one end of the word, with the letters at that end that each was seen with."""

    at_end: bool
    removed: Strings
    added: Strings
    by_context: Multimap

    def likeliest(self, forms: Strings) -> tuple[Ints, Floats]:
        """For each form, `_BEAM` changes that apply and their probabilities, backing off as Witten and Bell do."""
        rows = np.arange(len(forms))
        left = np.ones(len(forms))
        found = []
        for length in range(_CONTEXT, -1, -1):
            keys = _context(forms, rows, length, self.at_end)
            total, variety = self.by_context.total(keys), self.by_context.spans(keys)[1]
            share = left / (total + 1.5 * variety + 0.5)
            form, change, count = self.by_context.find(keys)
            found.append((form, change, count * share[form]))
            left -= share * total
        found.append((rows, np.zeros_like(rows), left * 0.5))
        form, change, p = map(np.concatenate, zip(*found, strict=True))
        edge = forms.tail if self.at_end else forms.head
        applies = edge(form, self.removed.lengths[change]) == self.removed.hashes[change]
        pairs, place = np.unique(form[applies] * len(self.removed) + change[applies], return_inverse=True)
        (form, change), p = np.divmod(pairs, len(self.removed)), np.bincount(place, p[applies])
        rank = ranks(form, p)
        kept = rank < _BEAM
        changes, probabilities = np.zeros((len(forms), _BEAM), np.int64), np.zeros((len(forms), _BEAM))
        changes[form[kept], rank[kept]], probabilities[form[kept], rank[kept]] = change[kept], p[kept]
        return changes, probabilities / probabilities.sum(axis=1, keepdims=True)


class Rewrites(NamedTuple):
    """Headwords that forms could have: a row for each way to reach one."""

    form: Ints
    start: Ints
    end: Ints
    headword: Ints
    """Its hash."""
    p: Floats


@dataclass
class Changes:
    """A model of how forms become headwords."""

    starts: Side
    ends: Side

    def apply(self, forms: Strings) -> Rewrites:
        (starts, start_p), (ends, end_p) = self.starts.likeliest(forms), self.ends.likeliest(forms)
        p = start_p[:, _COMBINATIONS[0]] * end_p[:, _COMBINATIONS[1]]
        form, combination = np.nonzero(p > _LEAST_P)
        start, end = starts[form, _COMBINATIONS[0, combination]], ends[form, _COMBINATIONS[1, combination]]
        left, right = self.starts.removed.lengths[start], forms.lengths[form] - self.ends.removed.lengths[end]
        kept = left < right
        form, start, end, left, right = form[kept], start[kept], end[kept], left[kept], right[kept]
        stem = joined(self.starts.added.hashes[start], forms.part(form, left, right), right - left)
        headword = joined(stem, self.ends.added.hashes[end], self.ends.added.lengths[end])
        found = Rewrites(form, start, end, headword, p[form, combination[kept]])
        # Any form may be its own headword, so none is left without a candidate.
        none = np.zeros(len(forms), np.int64)
        unchanged = Rewrites(np.arange(len(forms)), none, none, forms.hashes, none + _LEAST_P)
        return Rewrites(*map(np.concatenate, zip(found, unchanged, strict=True)))

    def spell(self, form: str, start: int, end: int) -> str:
        core = form[self.starts.removed.lengths[start] : len(form) - self.ends.removed.lengths[end]]
        return self.starts.added[start] + core + self.ends.added[end]


class Examples:
    """Pairs of form and headword, each cut once into start, core and end. Any part of them then gives `Changes`."""

    def __init__(self, forms: Strings, headwords: Strings) -> None:
        self._forms = forms
        pair, form_start, headword_start, length = shared_stretches(forms, headwords)
        form_end, headword_end = form_start + length, headword_start + length
        start = mix(forms.part(pair, 0, form_start), headwords.part(pair, 0, headword_start))
        end = mix(
            forms.part(pair, form_end, forms.lengths[pair]), headwords.part(pair, headword_end, headwords.lengths[pair])
        )
        chosen = _choose_cores(pair, distinct(start)[1], distinct(end)[1], length)
        self._pair = pair = pair[chosen]
        self._starts = _Edits.of(
            forms.take(pair, 0, form_start[chosen]), headwords.take(pair, 0, headword_start[chosen])
        )
        self._ends = _Edits.of(forms.take(pair, form_end[chosen]), headwords.take(pair, headword_end[chosen]))

    def changes(self, weights: Floats) -> Changes:
        """Learned from the pairs that have a weight."""
        return Changes(self._side(self._starts, weights, at_end=False), self._side(self._ends, weights, at_end=True))

    def _side(self, edits: "_Edits", weights: Floats, at_end: bool) -> Side:
        used = weights[self._pair] > 0
        pair, lengths = self._pair[used], range(_CONTEXT + 1)
        keys = np.concatenate([_context(self._forms, pair, length, at_end) for length in lengths])
        change, weight = np.tile(edits.number[used], len(lengths)), np.tile(weights[pair], len(lengths))
        return Side(at_end, edits.removed, edits.added, Multimap.of(keys, change, weight, _PER_CONTEXT))


class _Edits(NamedTuple):
    removed: Strings
    added: Strings
    number: Ints

    @classmethod
    def of(cls, removed: Strings, added: Strings) -> Self:
        """Number the distinct edits. Number 0 changes nothing."""
        removed, added = Strings.of([""]) + removed, Strings.of([""]) + added
        first, place = distinct(mix(removed.hashes, added.hashes).view(np.uint64))
        return cls(removed.take(first), added.take(first), place[1:])


def _context(forms: Strings, rows: Ints, length: int, at_end: bool) -> Ints:
    return mix((forms.tail if at_end else forms.head)(rows, length), length)


def _choose_cores(pair: Ints, start: Ints, end: Ints, length: Ints) -> Flags:
    """Of each pair's shared stretches, the one whose start and end are commonest among the other pairs.

    The longest is not always the best: ufar|laiþ, ufar|-leiþan teaches nothing, but ufar|l|aiþ, ufar-|l|eiþan does.
    """
    prior = 2.0 ** np.minimum(length, 30)
    weight = prior / np.bincount(pair, prior)[pair]
    for _ in range(3):
        support = [np.bincount(side, weight)[side] - weight + 0.01 for side in (start, end)]
        weight = prior * support[0] * support[1]
        weight /= np.bincount(pair, weight)[pair]
    chosen: Flags = ranks(pair, weight) == 0
    return chosen
