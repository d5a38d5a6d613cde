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
from models_engine.linking.ranker.alignment import align
from models_engine.linking.ranker.arrays import Floats, Ints, bounds, columns, distinct, log_softmax, ranks
from models_engine.linking.ranker.tables import Counts
from models_engine.linking.ranker.text import Forms

NO_ENTRY = -1
"""Stands for a word that the dictionary lacks, and for any entry that was not proposed."""
WEIGHTS = {
    "spelling": 0.39,
    "spelling_if_frequent": -0.15,
    "marks": 0.1,
    "stem_kept": 2.54,
    "is_headword": 1.71,
    "is_headword_exactly": 1.09,
    "use": 0.57,
    "other_tokens": -0.27,
    "outnumbers": -1.64,
    "neighbours": 3.22,
    "irregular": -6.69,
    "irregular_neighbours": 9.14,
    "irregular_frequency": 0.88,
    "irregular_letters": 1.88,
    "no_entry": -7.5,
    "no_entry_count": 0.16,
}
"""`python -m benchmarks.cold_start --fit` fits them anew."""
_IRREGULAR = 8
"""So many entries are proposed for a frequent form whatever their spelling."""
_FREQUENT = 400
_DICTIONARY_SHARE = 0.15
_FEW_TOKENS = 3

_Described = tuple[Ints, Ints, dict[str, Floats]]
"""Rows of form and entry, with those features that are not 0."""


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

    def probabilities(self, weights: dict[str, float]) -> Floats:
        return np.exp(log_softmax(self.values @ np.array(list(weights.values())), bounds(self.form, 0)))

    def votes(self, weights: dict[str, float] = WEIGHTS) -> Votes:
        listed = self.entry != NO_ENTRY
        return Votes.of(self.form[listed], self.entry[listed], self.probabilities(weights)[listed])


@dataclass
class Weigher:
    forms: Forms
    counts: Floats
    derived: Derived
    headwords: Headwords
    commonness: Floats

    def candidates(self, usage: Usage, earlier: Votes, likeness: Likeness) -> Candidates:
        """`earlier` is what these forms have put into `usage`, which is no evidence for them."""
        own, each = Counts.of(_pair(earlier.form, earlier.entry), earlier.p), np.arange(len(self.forms))
        kinds = [
            (
                each,
                np.full(len(each), NO_ENTRY),
                {"no_entry": np.ones(len(each)), "no_entry_count": np.log(self.counts)},
            ),
            self._regular(usage, own, likeness),
            self._irregular(usage, own, likeness),
        ]
        form, entry = (np.concatenate([kind[column] for kind in kinds]) for column in (0, 1))
        values = np.concatenate([columns([named.get(name, 0 * rows) for name in WEIGHTS]) for rows, _, named in kinds])
        order = np.argsort(form, kind="stable")
        return Candidates(form[order], entry[order], values[order])

    def _regular(self, usage: Usage, own: Counts, likeness: Likeness) -> _Described:
        """Each entry from which a form can be derived, by its likeliest derivation."""
        derived, headwords = self.derived, self.headwords.forms
        place = distinct(_pair(derived.pairs.form.word, derived.pairs.headword.word))[1]
        best = ranks(place, derived.p) == 0
        stems, head = derived.pairs.take(best)
        form, entry, pair = stems.word, head.word, _pair(stems.word, head.word)
        count, is_same = self.counts[form], self.forms.keys.hashes[form] == headwords.keys.hashes[entry]
        spelling = np.log(np.bincount(place, derived.p)[place[best]] + np.finfo(float).tiny)
        other_forms = np.maximum(usage.forms[entry] - own[pair], 0) / (usage.forms.sum() + 1)
        other_tokens = np.maximum(usage.tokens[entry] - own[pair] * count, 0)
        values = {
            "spelling": spelling,
            "spelling_if_frequent": spelling * np.minimum(np.log(count) / np.log(_FREQUENT), 1),
            "marks": derived.marks[best],
            "stem_kept": ~is_same * (head.end - head.start) / headwords.keys.lengths[entry],
            "is_headword": is_same,
            "is_headword_exactly": self.forms.raw.hashes[form] == headwords.raw.hashes[entry],
            "use": np.log(_DICTIONARY_SHARE * self.commonness[entry] + (1 - _DICTIONARY_SHARE) * other_forms),
            "other_tokens": np.log1p(other_tokens),
            # A form that is far more frequent than the rest of its entry belongs elsewhere.
            "outnumbers": ~is_same * np.log1p(count / (other_tokens + _FEW_TOKENS)),
            "neighbours": Counts.of(_pair(likeness.form, likeness.entry), likeness.cosine)[pair],
        }
        return form, entry, values

    def _irregular(self, usage: Usage, own: Counts, likeness: Likeness) -> _Described:
        """For each frequent form, the few frequent entries that it could belong to with no rule to say so."""
        stems, head = self.derived.pairs
        has_rule = np.isin(_pair(likeness.form, likeness.entry), _pair(stems.word, head.word))
        form, entry, cosine = (column[~has_rule] for column in likeness)
        forms, headwords = self.forms.keys, self.headwords.forms.keys
        other_tokens = np.maximum(usage.tokens[entry] - own[_pair(form, entry)] * self.counts[form], 0)
        shared = align(forms, form, headwords, entry).matched
        values = {
            "irregular": np.ones(len(form)),
            "irregular_neighbours": cosine,
            "irregular_frequency": np.log((other_tokens + 1) / (usage.tokens.sum() + 1)),
            "irregular_letters": 2 * shared / np.maximum(forms.lengths[form] + headwords.lengths[entry], 1),
        }
        kept = ranks(form, np.sum([WEIGHTS[name] * column for name, column in values.items()], axis=0)) < _IRREGULAR
        return form[kept], entry[kept], {name: column[kept] for name, column in values.items()}


def _pair(form: Ints, entry: Ints) -> Ints:
    pair: Ints = (form << 32) + entry + 1
    return pair
