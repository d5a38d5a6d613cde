"""Weigh a form's derivations against its frequency and its neighbours.

The probabilities of `spelling` are too sure, and blind to irregular words. With no links there is nothing in a project
to correct them by, so this small log-linear model has fixed weights, fitted on several languages at once.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.cold.derivations import Headwords
from models_engine.linking.cold.neighbours import Likeness
from models_engine.linking.cold.spelling import Derived
from models_engine.linking.ranker.arrays import Floats, Ints, bounds, columns, distinct, log_softmax, ranks
from models_engine.linking.ranker.tables import Counts
from models_engine.linking.ranker.text import Forms

NO_ENTRY = -1
"""Stands for a word that the dictionary lacks, and for any entry that was not proposed."""
WEIGHTS = {
    "spelling": 0.39,
    "spelling_if_frequent": -0.13,
    "marks": 0.11,
    "stem_kept": 2.51,
    "is_headword": 1.7,
    "is_headword_exactly": 1.04,
    "use": 0.45,
    "other_tokens": -0.21,
    "outnumbers": -1.67,
    "neighbours": 3.01,
    "irregular": -1.94,
    "irregular_neighbours": 6.32,
    "irregular_frequency": 1.31,
    "no_entry": -6.48,
    "no_entry_count": 0.24,
}
"""`python -m benchmarks.cold_start --fit` prints these."""
_BY_NEIGHBOURS = 4
"""So many entries are proposed for a frequent form whatever their spelling."""
_FREQUENT = 400
_DICTIONARY_SHARE = 0.15
_FEW_TOKENS = 3


class Votes(NamedTuple):
    """A row for each pair of form and entry, in order of form."""

    form: Ints
    entry: Ints
    p: Floats

    @classmethod
    def of(cls, form: Ints, entry: Ints, p: Floats) -> Self:
        first, place = distinct(_pair(form, entry))
        return cls(form[first], entry[first], np.bincount(place, p, len(first)))


@dataclass
class Usage:
    """How much of each entry the text is thought to have."""

    forms: Floats
    tokens: Floats

    @classmethod
    def of(cls, votes: Votes, counts: Floats, entries: int) -> Self:
        weights = (votes.p, votes.p * counts[votes.form])
        return cls(*(np.bincount(votes.entry, each, entries).astype(np.float32) for each in weights))


class Candidates(NamedTuple):
    """In order of form, each form's beginning with `NO_ENTRY`."""

    form: Ints
    entry: Ints
    values: Floats
    """A column for each of `WEIGHTS`."""

    def votes(self, weights: dict[str, float] = WEIGHTS) -> Votes:
        p = np.exp(log_softmax(self.values @ np.array(list(weights.values())), bounds(self.form, 0)))
        listed = self.entry != NO_ENTRY
        return Votes(self.form[listed], self.entry[listed], p[listed])


@dataclass
class Weigher:
    forms: Forms
    counts: Floats
    derived: Derived
    headwords: Headwords
    commonness: Floats

    def candidates(self, usage: Usage, earlier: Votes, likeness: Likeness) -> Candidates:
        """`earlier` is what these forms have put into `usage`, which is no evidence for them."""
        (stems, head), derived, each = self.derived.pairs, self.derived, np.arange(len(self.forms))
        alike = ranks(likeness.form, likeness.cosine) < _BY_NEIGHBOURS
        form = np.concatenate([stems.word, likeness.form[alike], each])
        entry = np.concatenate([head.word, likeness.entry[alike], np.full(len(each), NO_ENTRY)])
        first, place = distinct(_pair(form, entry))
        form, entry, place = form[first], entry[first], place[: len(derived.p)]
        best = ranks(place, derived.p) == 0

        def of_best(values: Floats) -> Floats:
            return np.bincount(place[best], values[best], len(form))

        headwords, count, is_none = self.headwords.forms, self.counts[form], entry == NO_ENTRY
        is_derived = np.bincount(place, minlength=len(form)) > 0
        is_irregular = ~is_derived & ~is_none
        is_same = is_derived & (self.forms.keys.hashes[form] == headwords.keys.hashes[entry])
        is_changed = is_derived & ~is_same
        spelling = np.log(np.bincount(place, derived.p, len(form)) + ~is_derived + np.finfo(float).tiny)
        own = Counts.of(_pair(earlier.form, earlier.entry), earlier.p)[_pair(form, entry)]
        other_forms = np.maximum(usage.forms[entry] - own, 0) / (usage.forms.sum() + 1)
        other_tokens = np.maximum(usage.tokens[entry] - own * count, 0)
        cosine = Counts.of(_pair(likeness.form, likeness.entry), likeness.cosine)[_pair(form, entry)]
        use = is_derived * np.log(_DICTIONARY_SHARE * self.commonness[entry] + (1 - _DICTIONARY_SHARE) * other_forms)
        values = {
            "spelling": spelling,
            "spelling_if_frequent": spelling * np.minimum(np.log(count) / np.log(_FREQUENT), 1),
            "marks": of_best(derived.marks),
            "stem_kept": is_changed * of_best((head.end - head.start) / headwords.keys.lengths[head.word]),
            "is_headword": is_same,
            "is_headword_exactly": is_derived & (self.forms.raw.hashes[form] == headwords.raw.hashes[entry]),
            "use": use,
            "other_tokens": is_derived * np.log1p(other_tokens),
            # A form that is far more frequent than the rest of its entry belongs elsewhere.
            "outnumbers": is_changed * np.log1p(count / (other_tokens + _FEW_TOKENS)),
            "neighbours": is_derived * cosine,
            "irregular": is_irregular,
            "irregular_neighbours": is_irregular * cosine,
            "irregular_frequency": is_irregular * np.log((other_tokens + 1) / (usage.tokens.sum() + 1)),
            "no_entry": is_none,
            "no_entry_count": is_none * np.log(count),
        }
        return Candidates(form, entry, columns([values[name] for name in WEIGHTS]))


def _pair(form: Ints, entry: Ints) -> Ints:
    pair: Ints = (form << 32) + entry + 1
    return pair
