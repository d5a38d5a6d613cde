"""How the accents, points and capitals of a stem carry over from a headword to its forms."""

import unicodedata
from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.cold.stems import NO_GAP, Pairs
from models_engine.linking.ranker.arrays import Floats, Ints, mix, spans
from models_engine.linking.ranker.tables import Index
from models_engine.linking.ranker.text import Forms

_BITS = 61
"""Each mark is one bit of an integer. Those of one script lie close together in Unicode, and so get different bits."""
_STRENGTH = 5.0
"""The rate of a mark, given the headword's, starts from its rate in all forms, as if from so many letters."""
_INNER, _FIRST, _UNCHANGED = range(3)
"""The settings of a letter. An accent seldom moves unless the word has changed, and a breathing never does."""
_TRUST = np.array([0.3, 1.0, 1.0])
"""By setting. An accent that moves is missed on one letter and found on another, and must not count twice."""


def marks_of(words: Forms) -> Ints:
    """For each folded letter, its marks and its capital. 0 where folding does not go letter by letter."""
    raw, keys, present = words.raw, words.keys, np.bincount(words.raw.codes)
    is_mark, is_capital = np.zeros((2, len(present)), bool)
    for code in np.flatnonzero(present).tolist():
        is_mark[code], is_capital[code] = bool(unicodedata.combining(chr(code))), chr(code).isupper()
    is_mark, is_capital = is_mark[raw.codes], is_capital[raw.codes]
    word = np.repeat(np.arange(len(raw)), raw.lengths)
    is_regular = np.bincount(word, ~is_mark, len(raw)) == keys.lengths
    letters = np.cumsum(~is_mark)
    place = letters - 1 - np.concatenate([[0], letters])[raw.starts[word]]
    kept = np.flatnonzero(is_regular[word] & (place >= 0) & (is_mark | is_capital))
    marks, bit = np.zeros(len(keys.codes), np.int64), np.where(is_mark[kept], raw.codes[kept] % _BITS, _BITS)
    np.bitwise_or.at(marks, keys.starts[word[kept]] + place[kept], 1 << bit.astype(np.int64))
    return marks


@dataclass
class FacingMarks:
    """`pair` and `kind` have a row for each letter of each pair's stem, and the others one for each kind."""

    pair: Ints
    kind: Ints
    setting: Ints
    in_form: Ints
    """Like `in_headword`, a column for each mark."""
    in_headword: Ints

    @classmethod
    def of(cls, pairs: Pairs, forms: Forms, headwords: Forms) -> Self:
        form, head = pairs
        used, headword = np.unique(head.word, return_inverse=True)
        head, headwords = head._replace(word=headword), headwords.take(used)
        marks = marks_of(forms), marks_of(headwords)
        letters = form.end - form.start - (form.gap != NO_GAP)
        pair, offset = spans(0 * letters, letters * (marks[0].any() and marks[1].any()))
        sides = []
        for stems, words, of_letters in zip((form, head), (forms.keys, headwords.keys), marks, strict=True):
            first = words.starts[stems.word] + stems.start
            gap = np.where(stems.gap == NO_GAP, stems.end, stems.gap) - stems.start
            sides.append(of_letters[first[pair] + offset + (offset >= gap[pair])])
        is_same = forms.keys.hashes[form.word] == headwords.keys.hashes[head.word]
        is_first = (offset == 0) & (form.start + head.start == 0)[pair]
        setting = np.where(is_same[pair], _UNCHANGED, np.where(is_first, _FIRST, _INNER))
        index, kind = Index.of(mix(setting + 1, *sides))
        example = np.zeros(len(index.keys), np.int64)
        example[kind] = np.arange(len(kind))
        return cls(pair, kind, setting[example], *(side[example, None] >> np.arange(_BITS + 1) & 1 for side in sides))

    def count(self, shares: Floats) -> Floats:
        """By setting, mark, whether the headword has it, and whether the form has."""
        counts = np.zeros((_UNCHANGED + 1, _BITS + 1, 2, 2))
        seen = np.bincount(self.kind, shares[self.pair], len(self.setting))
        np.add.at(counts, self._cells, seen[:, None])
        return counts

    def log_ratios(self, counts: Floats, pairs: int) -> Floats:
        """For each pair, how much likelier the form's marks are for knowing the headword's."""
        in_forms = counts.sum(axis=2, keepdims=True) + 0.5
        anywhere = in_forms / in_forms.sum(axis=3, keepdims=True)
        given = (counts + _STRENGTH * anywhere) / (counts.sum(axis=3, keepdims=True) + _STRENGTH)
        by_kind = np.log(given / anywhere)[self._cells].sum(axis=1) * _TRUST[self.setting]
        return np.bincount(self.pair, by_kind[self.kind], pairs).astype(np.float64)

    @property
    def _cells(self) -> tuple[Ints, Ints, Ints, Ints]:
        return self.setting[:, None], np.arange(_BITS + 1), self.in_headword, self.in_form
