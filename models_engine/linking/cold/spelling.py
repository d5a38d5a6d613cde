"""Learn how the language inflects, by expectation-maximisation over which headword each form comes from.

The first round tries the commonest ways to cut any word. The second looks for stems where the first found affixes.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.cold.chain import Options
from models_engine.linking.cold.commonness import Commonness
from models_engine.linking.cold.derivations import (
    GAP_P,
    HEAD_CONTEXT,
    TAIL_CONTEXT,
    Alphabet,
    Headwords,
    cuts,
    derivations,
)
from models_engine.linking.cold.marks import FacingMarks
from models_engine.linking.cold.stems import Pairs, StemIndex, Stems
from models_engine.linking.ranker.arrays import Floats, Ints, bounds, distinct, mix, ranks
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts
from models_engine.linking.ranker.text import Forms

_FORM_CUTS, _HEADWORD_CUTS = (6, 8), (3, 7)
"""Fewer letters than these come off the start and the end."""
_PAIRS_AT_FIRST, _PAIRS = 10, 24
"""For each form."""
_SWEEPS = 5
_HEADWORD_STEMS, _LEAST_AFFIXES_P = 450_000, 1e-9
_HEADWORD_STEMS_WITH_GAPS, _FORM_STEMS_WITH_GAPS = 15_000, 6
"""In the whole dictionary, and for each form."""
_AFFIX_STRENGTH = 50.0
_LEAST_SHARE = 0.01
_FREQUENCY_POWER = 0.3
"""A frequent form says more for its entry than a rare one, but far less than in proportion."""
_ONE_VOICE = 0.7
"""What an entry's forms teach is divided by this power of their number, so that a rule needs several entries."""
_DICTIONARY_WEIGHT = 0.5
"""How much the entries' commonness counts, beside the forms that the text has of them."""
_UNLISTED = 0.03
"""The weight of a form's being random letters, and of no entry."""
_UNATTESTED = 0.25
"""The odds on an entry whose headword does not occur as such. They tell a verb from the nouns derived from it."""


class Derived(NamedTuple):
    """A row for each derivation, in order of form."""

    pairs: Pairs
    p: Floats
    """That the headword would be spelled so, marks apart."""
    marks: Floats
    """The log of how much likelier its marks are than by chance."""


@dataclass
class Search:
    """Finds the headwords that are worth weighing for a form."""

    index: StemIndex
    alphabet: Alphabet
    affixes: Counts
    """The share of forms that have each."""
    by_letters: float
    """The share that is left for affixes not seen."""
    has_gaps: bool

    @classmethod
    def at_first(cls, headwords: Headwords, commonness: Floats, alphabet: Alphabet) -> Self:
        nothing = Counts.of(np.zeros(0, np.int64))
        keys = headwords.forms.keys
        before, after = (_cut_p(headwords, nothing, at_end=at_end) for at_end in (False, True))
        stems, weights = Stems.of(keys, before * commonness[:, None], after, most=_HEADWORD_STEMS)
        return cls(StemIndex.of(keys, stems, weights), alphabet, nothing, by_letters=1, has_gaps=False)

    def after(self, pairs: Pairs, shares: Floats, forms: Strings, headwords: Headwords, use: Floats) -> "Search":
        """A better search, from the `shares` that this one's `pairs` got."""
        (form, head), shares = pairs.take(shares > _LEAST_SHARE), shares[shares > _LEAST_SHARE]
        keys, taught = headwords.forms.keys, shares * _voices(head.word, shares)
        before, after = (
            _cut_p(headwords, cuts(headwords, head.word, length, at_end=at_end).counts(taught), at_end=at_end)
            for at_end, length in ((False, head.start), (True, keys.lengths[head.word] - head.end))
        )
        # The more an entry is used, the less usual the stems that are looked for.
        stems, weights = Stems.of(keys, before * use[:, None], after, most=_HEADWORD_STEMS)
        stems, weights = stems.with_gaps(weights, ranks(0 * stems.word, weights) < _HEADWORD_STEMS_WITH_GAPS, GAP_P)
        suffix = forms.lengths[form.word] - form.end
        seen = Counts.of(
            np.concatenate([_affix(forms, form.word, form.start, False), _affix(forms, form.word, suffix, True)]),
            np.tile(shares, 2),
        )
        # An affix must not be found again only because the form itself was cut there.
        total, repeated = float(shares.sum()) + _AFFIX_STRENGTH, np.flatnonzero(seen.totals > 1)
        affixes = Counts.of(seen.index.keys[repeated], (seen.totals[repeated] - 1) / total)
        return Search(StemIndex.of(keys, stems, weights), self.alphabet, affixes, _AFFIX_STRENGTH / total, True)

    def pairs(self, forms: Strings, headwords: Headwords) -> Pairs:
        sides = []
        for at_end, size in zip((False, True), _FORM_CUTS, strict=True):
            form, length = np.divmod(np.arange(len(forms) * size), size)
            length = np.minimum(length, forms.lengths[form])
            unseen = self.by_letters * self.alphabet.affix_p(forms, form, length, at_end=at_end)
            sides.append((self.affixes[_affix(forms, form, length, at_end)] + unseen).reshape(-1, size))
        stems, weights = Stems.of(forms, sides[0], sides[1], least=_LEAST_AFFIXES_P)
        if self.has_gaps:
            plausible = np.log(weights) + self.alphabet.log_p(forms, stems.word, stems.start, stems.end)
            stems, weights = stems.with_gaps(weights, ranks(stems.word, plausible) < _FORM_STEMS_WITH_GAPS, GAP_P)
        limit = _PAIRS if self.has_gaps else _PAIRS_AT_FIRST
        return self.index.pairs(forms, stems, weights, headwords.forms.keys, limit)


class Round(NamedTuple):
    speller: "Speller"
    derived: Derived
    shares: Floats
    """For each derivation, the probability that it is its form's."""
    use: Floats
    """For each entry, the probability that a form is one of its."""


@dataclass
class Speller:
    search: Search
    changes: Counts
    marks: Floats
    commonness: Floats
    """For each entry, the probability that it is the next to occur."""

    @classmethod
    def learn(cls, forms: Forms, counts: Floats, headwords: Headwords, commonness: Commonness) -> Round:
        """`counts` says how often each form occurs."""
        prior = commonness.before_reading()
        first = _round(
            Search.at_first(headwords, prior, Alphabet.of(forms.keys)), forms, counts, headwords, prior, None
        )
        pairs = first.derived.pairs
        prior = commonness.fitted(_occurs(pairs.headword.word, first.shares, len(headwords)))
        search = first.speller.search.after(pairs, first.shares, forms.keys, headwords, first.use)
        return _round(search, forms, counts, headwords, prior, Counts.of(pairs.hashes, first.shares))

    def derive(self, forms: Forms, headwords: Headwords) -> Derived:
        """For forms that it did not learn from."""
        pairs = self.search.pairs(forms.keys, headwords)
        p = derivations(pairs, forms.keys, headwords, self.search.alphabet).probabilities(self.changes)
        return Derived(pairs, p, FacingMarks.of(pairs, forms, headwords.forms).log_ratios(self.marks, len(p)))


def _round(
    search: Search, forms: Forms, counts: Floats, headwords: Headwords, commonness: Floats, earlier: Counts | None
) -> Round:
    keys, entries = forms.keys, len(headwords)
    pairs = search.pairs(keys, headwords)
    chain, facing = derivations(pairs, keys, headwords, search.alphabet), FacingMarks.of(pairs, forms, headwords.forms)
    form, entry = pairs.form.word, pairs.headword.word
    weight = counts**_FREQUENCY_POWER
    by_chance = np.exp(search.alphabet.log_p(keys, np.arange(len(keys)), 0, keys.lengths))
    # Frequent forms are the likeliest to be irregular, or else their own headwords.
    options = Options(bounds(form, len(keys)), entry, _UNLISTED * by_chance * weight + np.finfo(float).tiny, weight)
    is_same = keys.hashes[form] == headwords.forms.keys.hashes[entry]
    if earlier is None:
        shares = chain.probabilities(search.affixes) * commonness[entry]
        shares /= (np.bincount(form, shares, len(keys)) + options.unlisted)[form]
    else:
        shares = earlier[pairs.hashes].astype(np.float64)
    for _ in range(_SWEEPS):
        marks = facing.log_ratios(marks_seen := facing.count(shares), len(shares))
        is_attested = np.bincount(entry, is_same & (marks >= 0), entries) > 0
        scale = np.exp(marks) * np.where(is_attested[entry], 1, _UNATTESTED) * np.where(is_same, weight[form], 1)
        from_dictionary = _DICTIONARY_WEIGHT * (_occurs(entry, shares, entries).sum() + 1) * weight.mean()
        use = from_dictionary * commonness + np.bincount(entry, shares * weight[form], entries)
        taught = _voices(entry, shares)
        p = chain.sweep(options, scale / use.sum(), use, shares, taught)
    speller = Speller(search, chain.counts(shares * taught), marks_seen, commonness.astype(np.float32))
    return Round(speller, Derived(pairs, p, marks), shares, use / use.sum())


def _occurs(entry: Ints, shares: Floats, entries: int) -> Floats:
    return np.minimum(np.bincount(entry, shares, entries), 1)


def _voices(entry: Ints, shares: Floats) -> Floats:
    return (1 + np.bincount(entry, shares)[entry]) ** -_ONE_VOICE


def _affix(forms: Strings, form: Ints, length: Ints, at_end: bool) -> Ints:
    return mix((forms.tail if at_end else forms.head)(form, length), at_end)


def _cut_p(headwords: Headwords, counts: Counts, *, at_end: bool) -> Floats:
    """A row for each headword, and a column for each number of letters. Headwords that end alike are asked once."""
    each, size = np.arange(len(headwords)), _HEADWORD_CUTS[at_end]
    first, place = distinct(
        headwords.ending(each, TAIL_CONTEXT) if at_end else headwords.forms.keys.head(each, HEAD_CONTEXT)
    )
    row, length = np.divmod(np.arange(len(first) * size), size)
    return cuts(headwords, first[row], length, at_end=at_end).probabilities(counts).reshape(-1, size)[place]
