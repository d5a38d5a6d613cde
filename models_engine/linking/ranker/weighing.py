"""The last stage, as training and ranking share it: what the networks are shown, and what is made of their answer."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.ranker.arrays import (
    Flags,
    Floats,
    Ints,
    bounds,
    first_best,
    group_max,
    group_sum,
    log_softmax,
    spans,
)
from models_engine.linking.ranker.linear import Choices
from models_engine.linking.ranker.network import Inputs
from models_engine.linking.ranker.points import with_points
from models_engine.linking.ranker.proposals import NOTHING
from models_engine.linking.ranker.shortlist import Shortlist
from models_engine.linking.ranker.support import ProfileRange, Support
from models_engine.linking.ranker.threads import cached_property
from models_engine.linking.ranker.trees import Trees

_LEAST_LOG_P, _LEAST_LOG_P_IF_NEW = -7.5, -10.0
"""Less likely options are not worth a network's time. The document's evidence can lift a new headword further."""
_TINY = np.finfo(np.float32).tiny
_OTHER_SPELLINGS = 0.02
"""Of the probability that a new entry is needed, the less likely headwords keep at most this share."""
_LINKS_FOR_HALF_TRUST, _HEDGING_TEMPERATURE = 25, 4
_LEAST_LOG_P_HEDGED = -10.0
"""Without a floor, a ranker that is far too sure would stay so."""
_LINKS_FOR_TREE_SHARES, _TREE_SHARES = (2000, 20_000), (0.25, 0.5)
"""Trees that have seen few examples are sure of nothing, so their share of the verdict grows with the links."""
_STRANGE_BIAS, _STRANGE_BIAS_IF_LINKED = 1.2, 0.5
"""In log odds, for a new form and for a linked one. The gaps that kindred works show are mostly names; those of a
strange one are ordinary words, which known entries explain too well. Chosen for the least log loss, by training on
prose books and ranking poetry."""
_CLEAR_LINKS, _CLEAR_SHARE = 5, 0.75
"""A form's majority is clear with so many links, and this share of them."""
_LINKS_TO_OVERTURN, _MINORITY_LINKS = 600, 5
"""With so many links in all, or for a form's other readings, the majority has half its pull."""


@dataclass
class Options:
    """Every candidate of some words, in order of word, with its log probability in context."""

    shortlist: Shortlist
    word: Ints
    """Counted from 0."""
    row: Ints
    """Of the shortlist."""
    starts: Ints
    log_p: Floats

    @classmethod
    def of(cls, shortlist: Shortlist, choices: Choices, scores: Floats) -> Self:
        starts = choices.bounds
        return cls(shortlist, *spans(choices.starts, choices.sizes), starts, log_softmax(scores, starts))

    @cached_property
    def is_nothing(self) -> Flags:
        is_nothing: Flags = self.shortlist.entry[self.row] == NOTHING
        return is_nothing

    @cached_property
    def is_new(self) -> Flags:
        return self.shortlist.is_new[self.row]

    def best_new(self, log_p: Floats) -> Ints:
        """For each word its likeliest new headword, or where it has none, its `NOTHING`."""
        return first_best(np.where(self.is_new, log_p, -np.inf), self.starts)

    @cached_property
    def contenders(self) -> Ints:
        """The options that the networks judge. Each word's `NOTHING` is one, and stands for all the others too."""
        contends = self.is_nothing | (self.log_p > _LEAST_LOG_P)
        best_new = self.best_new(self.log_p)
        contends[best_new] |= self.log_p[best_new] > _LEAST_LOG_P_IF_NEW
        return np.flatnonzero(contends)

    @cached_property
    def contender_starts(self) -> Ints:
        return bounds(self.word[self.contenders], 0)

    @cached_property
    def stand_in(self) -> Ints:
        """For each option, the place in `contenders` of itself or of its word's `NOTHING`."""
        place: Ints = self.contender_starts[self.word]
        place[self.contenders] = np.arange(len(self.contenders))
        return place

    @cached_property
    def contender_log_p(self) -> Floats:
        p = np.bincount(self.stand_in, np.exp(self.log_p.astype(np.float64)))
        return np.log(np.maximum(p, _TINY)).astype(np.float32)

    def corrected(self, corrections: Floats) -> Floats:
        """The log probability of every option, given what the networks add to the score of each contender."""
        return log_softmax(self.log_p + corrections[self.stand_in], self.starts)

    def with_one_new_entry(self, log_p: Floats) -> Floats:
        """The likeliest new headword takes the probability of them all: a new entry is right, however it is spelled."""
        best, pooled = self.best_new(log_p), np.where(self.is_new, log_p + np.log(_OTHER_SPELLINGS), log_p)
        total = group_sum(np.exp(log_p) * self.is_new, self.starts)
        best = best[self.is_new[best]]
        pooled[best] = np.logaddexp(pooled[best], np.log(total[best] * (1 - _OTHER_SPELLINGS) + _TINY))
        return pooled


@dataclass
class Finish:
    """Turns what the networks say into the probabilities that are shown."""

    profiles: ProfileRange
    point_weights: Floats
    links: int
    one_new_entry: bool
    trees: Trees | None = None

    def with_trees(self, corrections: Floats, inputs: Inputs, options: Options) -> Floats:
        """A mean of the networks' `corrections` and the trees'. Trees are the more modest on a strange text."""
        if not self.trees:
            return corrections
        share = np.float32(np.interp(self.links, _LINKS_FOR_TREE_SHARES, _TREE_SHARES))
        mean: Floats = (1 - share) * corrections + share * (self.trees(inputs) - options.contender_log_p)
        return mean

    def bias_to_new(self, shortlist: Shortlist, rows: Ints, support: Support) -> Floats:
        """What to add to the score of each of the `rows`, if it is a new entry and the document is strange."""
        bias = np.where(shortlist.key_total[rows] > 0, _STRANGE_BIAS_IF_LINKED, _STRANGE_BIAS) * shortlist.is_new[rows]
        return np.asarray(bias * self.one_new_entry * self.profiles.strangeness(support), np.float32)

    def __call__(self, options: Options, corrections: Floats, points: Floats | None) -> Floats:
        """The log probability of each option. There are `corrections` for contenders, and `points` for all."""
        log_p = with_majority(options, options.corrected(corrections), self.links)
        if points is not None:
            log_p = with_points(log_p, options.starts, points, self.point_weights)
        log_p = hedged(log_p, options.starts, self.links, floor=_LEAST_LOG_P_HEDGED)
        return options.with_one_new_entry(log_p) if self.one_new_entry else log_p


def with_majority(options: Options, log_p: Floats, links: int) -> Floats:
    """Draw a word back to its form's clear majority, where both the minority's links and all links are few."""
    seen, starts = options.shortlist.seen[options.row], options.starts
    most, total = group_max(seen, starts), group_sum(seen, starts)
    share = seen / np.maximum(total, 1)
    overturned = (seen >= _CLEAR_LINKS) & (share >= _CLEAR_SHARE) & (np.exp(log_p) < share)
    thinness = 1 / (1 + (links / _LINKS_TO_OVERTURN) ** 2) / (1 + ((total - most) / _MINORITY_LINKS) ** 2)
    pull = group_max(overturned, starts) * thinness * total / (total + 1)
    drawn: Floats = np.log(np.maximum((1 - pull) * np.exp(log_p) + pull * share, _TINY))
    return np.where(pull > 0, drawn, log_p)


def hedged(log_p: Floats, starts: Ints, links: float, floor: float = -np.inf) -> Floats:
    """Flatter probabilities in the same order, the more so the fewer the links.

    A small sample is more alike than the text to come: its forms have yet to show their other readings.
    """
    doubt = np.float32(_LINKS_FOR_HALF_TRUST / (_LINKS_FOR_HALF_TRUST + links))
    flat = log_softmax(np.maximum(log_p, floor) / _HEDGING_TEMPERATURE, starts)
    mixed: Floats = np.logaddexp(log_p + np.log1p(-doubt), flat + np.log(doubt))
    return mixed
