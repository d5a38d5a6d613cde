"""What the unlinked text of a whole document says about a word's candidates.

A new name comes back under several prefixes, and no known entry explains them all. An entry that the document's plain
forms use is the likelier reading of its ambiguous ones. And the more of a document is new, the less links are worth.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, columns, group_sum, mix
from models_engine.linking.ranker.evidence import Evidence
from models_engine.linking.ranker.proposals import NOTHING
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.tables import Counts, Index

_LEAST_P = 0.002
"""Less likely candidates lend no support, which keeps a survey small."""
_SMOOTHING = 0.5
_SHRINKAGE_POWER = 0.6
"""Between none and all, as a longer text does tell somewhat more. Chosen with 2,000 links."""
_WORDS_FOR_HALF_TRUST = 100
"""The profile of a shorter document is mostly noise."""
_WHOLLY_STRANGE = np.log(1.15)
"""A document with this many times the new forms of any withheld work is of another kind than them all."""
_TOKENS, _FORMS, _SURE_FORMS, _NEW_FORMS, _POSSIBLE_FORMS = _MEASURES = range(5)
"""What is summed for each candidate. A form is *new* if it was never linked."""


@dataclass
class Support:
    """Sums over a document's words: for each candidate, for each candidate of each key, and for each key."""

    index: Index
    sums: Floats
    """A column for each of `_MEASURES`, and a row of zeros at the end for what is absent."""
    inflections: Counts
    """How many forms seem to have each of `_inflections`; and the same for each key."""
    size: Floats
    """The numbers of words and of forms."""
    profile: Floats
    """How far the document is from the links. See `_profile`."""

    @classmethod
    def of(cls, shortlist: Shortlist, counts: Floats) -> Self:
        """`counts` says how often each form of the `shortlist` occurs."""
        p, count, is_new_form = np.exp(shortlist.log_p), counts[shortlist.form], shortlist.key_total == 0
        nothing = shortlist.entry == NOTHING
        # Whether a word needs a new entry is one question, and which headword it would have is another.
        among_new = p / (group_sum(p * shortlist.is_new, shortlist.starts) + 1e-9)
        possible = np.where(shortlist.is_new, among_new, np.sqrt(p)) * is_new_form
        rows = np.flatnonzero((count > 0) & ~nothing & ((p > _LEAST_P) | (possible > _LEAST_P**0.5)))
        measures = np.stack([count * p, p, p**4, p * is_new_form, possible], axis=1)[rows]
        forms = np.flatnonzero((count > 0) & nothing)
        candidate = shortlist.candidate[rows]
        index, place = Index.of(np.concatenate([candidate, mix(candidate, shortlist.key[rows]), shortlist.key[forms]]))
        measures = np.concatenate([measures, measures, np.repeat(count[forms, None], len(_MEASURES), axis=1)])
        sums = columns([np.bincount(place, column, len(index.keys) + 1) for column in measures.T])
        likely = rows[p[rows] > _LEAST_P]
        keys = [key for each in _inflections(shortlist, likely) for key in (each, mix(each, shortlist.key[likely]))]
        inflections = Counts.of(np.concatenate(keys), np.tile(p[likely], len(keys)))
        size = np.array([counts.sum(), len(forms)], np.float32)
        return cls(index, sums, inflections, size, _profile(shortlist, counts))

    @property
    def trust(self) -> float:
        return float(self.size[0] / (self.size[0] + _WORDS_FOR_HALF_TRUST))

    def values(self, shortlist: Shortlist, rows: Ints, evidence: Evidence, profiles: "ProfileRange") -> Floats:
        """Features for the `rows` of a shortlist. A form lends no support to itself."""
        candidate, key = shortlist.candidate[rows], shortlist.key[rows]
        others = self.sums[self.index.find(candidate)] - self.sums[self.index.find(mix(candidate, key))]
        words, forms = profiles.shrinkage(self)
        others = np.maximum(others, 0) * np.where(np.array(_MEASURES) == _TOKENS, words, forms)
        count = 1 + np.maximum(self.sums[self.index.find(key), _TOKENS] - 1, 0) * words
        scale = words * self.size[0] / max(evidence.entry_links.sum(), 1)
        elsewhere = np.maximum(shortlist.entry_links(evidence)[rows] - shortlist.key_links[rows], 0)
        expected = shortlist.key_links[rows] * scale * _ratio(others[:, _TOKENS], elsewhere * scale)
        headword = self.sums[self.index.find(shortlist.headword_key[rows]), _TOKENS] * words
        return columns(
            [
                *(np.log1p(2 * others[:, measure]) / 3 for measure in _MEASURES),
                _lift(others[:, _TOKENS], elsewhere * scale),
                np.log(count) / 2,
                _lift(count - 1, shortlist.key_total[rows] * scale),
                _lift(count - 1, others[:, _TOKENS]),
                _lift(count - 1, expected),
                shortlist.key_links[rows] / (shortlist.key_links[rows] + elsewhere + 1),
                np.log1p(headword) * (shortlist.headword_key[rows] != key) / 2,
                *self._inflection_values(shortlist, rows, evidence, forms),
                *(np.full(len(rows), value) for value in profiles.scaled(self)),
            ]
        )

    def _inflection_values(self, shortlist: Shortlist, rows: Ints, evidence: Evidence, part: float) -> list[Floats]:
        """How common each inflection is here, and beside the links: a sermon has the verbs of "you", a story not."""
        inflections, forms = _inflections(shortlist, rows), part * self.size[1]
        found = [self.inflections[each] - self.inflections[mix(each, shortlist.key[rows])] for each in inflections]
        found = [part * np.maximum(count, 0) + _SMOOTHING for count in found]
        scale = forms / max(evidence.entry_forms.sum(), 1)
        linked = evidence.to_headword.for_pos(shortlist.start[rows], shortlist.end[rows], shortlist.pos[rows])
        shares = [np.log(count / (forms + _WORDS_FOR_HALF_TRUST)) / 4 + 1 for count in found]
        return shares + [_lift(here, there * scale + _SMOOTHING) for here, there in zip(found, linked, strict=False)]


def _inflections(shortlist: Shortlist, rows: Ints) -> list[Ints]:
    """The changes at the start and at the end of the headword, each with its part of speech; and the tags."""
    pos = shortlist.pos[rows]
    return [mix(shortlist.start[rows], pos, 1), mix(shortlist.end[rows], pos, 2), shortlist.analysis_tags[rows]]


def _ratio(found: Floats, expected: Floats) -> Floats:
    return (found + _SMOOTHING) / (expected + _SMOOTHING)


def _lift(found: Floats, expected: Floats) -> Floats:
    lift: Floats = np.log(_ratio(found, expected)) / 3
    return lift


def _profile(shortlist: Shortlist, counts: Floats) -> Floats:
    """As logarithms: the share of words whose form is new, and the share of such forms that seem to need an entry."""
    count, nothing = counts[shortlist.form], shortlist.entry == NOTHING
    is_new_form = (shortlist.key_total == 0) & (count > 0)
    unseen = (count[is_new_form & nothing].sum() + 1) / (counts.sum() + 2)
    lacking = np.exp(shortlist.log_p[is_new_form & (shortlist.is_new | nothing)]).sum()
    return np.log(np.array([unseen, (lacking + 1) / (np.count_nonzero(is_new_form & nothing) + 2)], np.float32))


@dataclass
class ProfileRange:
    """The profiles that training met. The networks are not asked about others."""

    low: Floats
    high: Floats
    largest: Floats
    """Like `Support.size`."""

    @classmethod
    def of(cls, surveys: Sequence[Support]) -> Self:
        profiles = np.array([survey.profile for survey in surveys])
        return cls(profiles.min(axis=0), profiles.max(axis=0), np.max([survey.size for survey in surveys], axis=0))

    def shrinkage(self, support: Support) -> Floats:
        """What brings counts of words, and of forms, down towards those of the largest document that training met.

        A few links teach only what a short text's counts are worth, and a long text's would be trusted too far.
        """
        shrinkage: Floats = np.minimum(self.largest / np.maximum(support.size, 1), 1) ** _SHRINKAGE_POWER
        return shrinkage

    def strangeness(self, support: Support) -> float:
        """From 0, where no more of the document is new than of some work withheld in training, up to 1."""
        return float(np.clip((support.profile[0] - self.high[0]) / _WHOLLY_STRANGE, 0, 1) * support.trust)

    def scaled(self, support: Support) -> Floats:
        """About 0 for the usual profile, to which that of a very short document is drawn."""
        scaled: Floats = (np.clip(support.profile, self.low, self.high) - (self.low + self.high) / 2) * support.trust
        return scaled
