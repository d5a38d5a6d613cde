"""The decisions by which a headword becomes a form: a change at its end, one at its start, and one letter inside."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from models_engine.linking.cold.chain import Chain, Factor
from models_engine.linking.cold.stems import NO_GAP, Pairs, letter
from models_engine.linking.ranker.arrays import Floats, Ints, mix
from models_engine.linking.ranker.lexicon import Lexicon
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts
from models_engine.linking.ranker.text import Forms

PREFIX_GOES_ON, SUFFIX_GOES_ON = 0.3, 0.6
"""Before anything is counted, the probability that an affix has one more letter."""
GAP_P = 0.05
"""Likewise, that a letter inside the stem is added, dropped or replaced."""
_LETTER_DROPPED = 0.05
_RAREST_LETTER = 1e-4
_END_STRENGTH, _STRENGTH, _CUT_STRENGTH = 100.0, 30.0, 10.0
"""Endings are tied hardest to the language's own, or any rare type of headword could claim the forms of a verb."""
HEAD_CONTEXT, TAIL_CONTEXT = 2, 4
"""So many letters at each end of a headword say how it changes."""
_END, _START, _GAP, _LETTER, _CUT_START, _CUT_END = range(6)


@dataclass
class Headwords:
    """Those that the dictionary lists. A lemma that only links name is no part of a cold start."""

    forms: Forms
    pos: Ints
    """Hashes, with 0 where there is none."""

    @classmethod
    def of(cls, lexicon: Lexicon) -> Self:
        listed = lexicon.inventory.listed
        return cls(lexicon.headwords.take(np.arange(listed)), Strings.of(lexicon.inventory.pos[:listed]).hashes)

    def __len__(self) -> int:
        return len(self.pos)

    def ending(self, entry: Ints, letters: int) -> Ints:
        return mix(self.pos[entry], self.forms.keys.tail(entry, letters))

    @cached_property
    def word_class(self) -> Ints:
        """The part of speech, or else the last letter."""
        return np.where(self.pos, self.pos, self.ending(np.arange(len(self)), 1))


@dataclass
class Alphabet:
    shares: Counts

    @classmethod
    def of(cls, words: Strings) -> Self:
        return cls(Counts.of(words.codes.astype(np.int64), np.full(len(words.codes), 1 / max(len(words.codes), 1))))

    def p(self, codes: Ints) -> Floats:
        return self.shares[codes.astype(np.int64)].astype(np.float64) + _RAREST_LETTER

    def log_p(self, words: Strings, word: Ints, start: Ints | int, end: Ints) -> Floats:
        """Of drawing each stretch's letters at random."""
        running = np.concatenate([[0], np.cumsum(np.log(self.p(words.codes)))])
        first: Ints = words.starts[word] + start
        log_p: Floats = running[words.starts[word] + end] - running[first]
        return log_p

    def affix_p(self, words: Strings, word: Ints, length: Ints, *, at_end: bool) -> Floats:
        start, goes_on = (words.lengths[word] - length, SUFFIX_GOES_ON) if at_end else (0 * length, PREFIX_GOES_ON)
        p: Floats = np.exp(self.log_p(words, word, start, start + length)) * (1 - goes_on) * goes_on**length
        return p


def derivations(pairs: Pairs, forms: Strings, headwords: Headwords, alphabet: Alphabet) -> Chain:
    """Worked on ἔλεγεν from λέγω: the end goes from ω to εν, the start from nothing to ε, and the inside stays."""
    (form, head), keys = pairs, headwords.forms.keys
    entry, anywhere, word_class = head.word, 0 * head.word, headwords.word_class[head.word]
    suffix, dropped = forms.lengths[form.word] - form.end, keys.lengths[entry] - head.end
    end = mix(keys.tail(entry, dropped), forms.tail(form.word, suffix))
    start = mix(keys.head(entry, head.start), forms.head(form.word, form.start))
    is_added, is_dropped = form.gap != NO_GAP, head.gap != NO_GAP
    gap = np.where(is_dropped, head.gap, is_added * (form.gap - form.start + head.start))
    added = is_added * letter(forms, form.word, form.gap)
    at_gap, before_gap = ((gap != NO_GAP) * letter(keys, entry, gap - back) for back in (0, 1))
    end_p = alphabet.affix_p(forms, form.word, suffix, at_end=True) * (1 - SUFFIX_GOES_ON)
    start_p = alphabet.affix_p(forms, form.word, form.start, at_end=False)
    factors = {
        _END: Factor(
            end,
            [anywhere, *(headwords.ending(entry, letters + 1) for letters in range(TAIL_CONTEXT))],
            end_p * _LETTER_DROPPED**dropped,
            _END_STRENGTH,
        ),
        _START: Factor(
            start,
            [anywhere, word_class, mix(word_class, keys.head(entry, 1)), mix(word_class, end)],
            start_p * _LETTER_DROPPED**head.start,
            _STRENGTH,
        ),
        _GAP: Factor(
            gap,
            [anywhere, word_class, mix(word_class, keys.head(entry, HEAD_CONTEXT + 1)), mix(word_class, end, start)],
            np.where(gap == NO_GAP, 1 - GAP_P, GAP_P / keys.lengths[entry]),
            _STRENGTH,
        ),
        _LETTER: Factor(
            mix(added, is_dropped),
            [gap != NO_GAP, at_gap, mix(word_class, at_gap, before_gap)],
            # A letter is added, dropped or replaced: three ways.
            np.where(gap == NO_GAP, 1, np.where(is_added, alphabet.p(added), 1) / 3),
            _END_STRENGTH,
        ),
    }
    return Chain.of(factors)


def cuts(headwords: Headwords, entry: Ints, length: Ints, *, at_end: bool) -> Chain:
    """That a headword loses so many letters at one end. This only says which stems are worth looking for."""
    keys, anywhere = headwords.forms.keys, 0 * entry
    if at_end:
        contexts = [anywhere, *(headwords.ending(entry, letters + 1) for letters in range(TAIL_CONTEXT))]
        base = (1 - SUFFIX_GOES_ON) * SUFFIX_GOES_ON**length
        return Chain.of({_CUT_END: Factor(keys.tail(entry, length), contexts, base, _CUT_STRENGTH)})
    contexts = [anywhere, *(keys.head(entry, letters + 1) for letters in range(HEAD_CONTEXT))]
    base = (1 - _LETTER_DROPPED) * _LETTER_DROPPED**length
    return Chain.of({_CUT_START: Factor(keys.head(entry, length), contexts, base, _CUT_STRENGTH)})
