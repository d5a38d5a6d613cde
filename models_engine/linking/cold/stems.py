"""Pair forms with the headwords that share a stem with them."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.ranker.arrays import Flags, Floats, Ints, mix, ranks, spans
from models_engine.linking.ranker.strings import Strings, joined
from models_engine.linking.ranker.tables import Multimap

NO_GAP = 0
"""A gap is never a word's first letter."""
_HEADWORDS_OF_A_STEM = 10
_LONGEST_WITH_GAP = 12
_SPARE = 3
"""So many times the pairs that are wanted are looked at, as most only repeat a longer stem."""


class Stems(NamedTuple):
    """Stretches of words, each with at most one inner letter left out."""

    word: Ints
    start: Ints
    end: Ints
    gap: Ints

    @classmethod
    def of(
        cls, words: Strings, before: Floats, after: Floats, *, least: float = 0, most: int = 0
    ) -> tuple[Self, Floats]:
        """Whole words, and the stems that weigh more than `least` or are the `most` heaviest; and their weights.

        `before[word, n]` is the weight of cutting n letters off the start.
        """
        cut = np.add.outer(np.arange(before.shape[1]), np.arange(after.shape[1]))
        leaves_letters = cut < words.lengths[:, None, None]
        weights = before[:, :, None] * after[:, None, :] * leaves_letters
        if 0 < most < weights.size:
            least = np.partition(weights, -most, axis=None)[-most]
        word, start, suffix = np.nonzero(leaves_letters & ((weights > least) | (cut == 0)))
        return cls(word, start, words.lengths[word] - suffix, 0 * word + NO_GAP), weights[word, start, suffix]

    def take(self, rows: Ints | Flags) -> "Stems":
        return Stems(*(column[rows] for column in self))

    def with_gaps(self, weights: Floats, chosen: Flags, gap_p: float) -> tuple["Stems", Floats]:
        """These, and the `chosen` again with a gap at each inner letter."""
        inner = self.end - self.start - 2
        row, gap = spans(self.start + 1, inner * (chosen & (inner > 0) & (inner <= _LONGEST_WITH_GAP)))
        gapped = self.take(row)._replace(gap=gap)
        both = Stems(*map(np.concatenate, zip(self, gapped, strict=True)))
        return both, np.concatenate([weights, weights[row] * gap_p / inner[row]])

    def hashes(self, words: Strings) -> Ints:
        left, right = (np.where(self.gap == NO_GAP, self.end, self.gap + skipped) for skipped in (0, 1))
        return joined(words.part(self.word, self.start, left), words.part(self.word, right, self.end), self.end - right)


class Pairs(NamedTuple):
    """A row for each way to derive a form from a headword."""

    form: Stems
    headword: Stems

    def take(self, rows: Ints | Flags) -> "Pairs":
        return Pairs(self.form.take(rows), self.headword.take(rows))

    @property
    def hashes(self) -> Ints:
        return mix(*self.form, *self.headword)


@dataclass
class StemIndex:
    """For each stem, the headwords that most likely have it."""

    rows: Multimap
    stems: Ints
    """The columns of `Stems`."""

    @classmethod
    def of(cls, headwords: Strings, stems: Stems, weights: Floats) -> Self:
        hashes = stems.hashes(headwords)
        # However many words begin with ἐν, ἐν itself stays.
        is_whole = (stems.end - stems.start == headwords.lengths[stems.word]) & (stems.gap == NO_GAP)
        place = np.unique(hashes, return_inverse=True)[1]
        kept = np.flatnonzero(is_whole | (ranks(place, weights) < _HEADWORDS_OF_A_STEM))
        rows = Multimap.of(hashes[kept], np.arange(len(kept)), weights[kept])
        return cls(rows, np.array(stems.take(kept), np.int32))

    def pairs(self, forms: Strings, stems: Stems, weights: Floats, headwords: Strings, limit: int) -> Pairs:
        """In order of form, the `limit` heaviest of each, and any headword that is spelled like it."""
        asked, row, weight = self.rows.find(stems.hashes(forms))
        form, weight = stems.word[asked], weight * weights[asked]
        weight[headwords.hashes[self.stems[0, row]] == forms.hashes[form]] = np.inf
        found = np.flatnonzero(ranks(form, weight) < _SPARE * limit)
        pairs = Pairs(stems.take(asked[found]), Stems(*self.stems[:, row[found]].astype(np.int64)))
        kept = np.flatnonzero(_is_longest(pairs, forms, headwords))
        kept = kept[ranks(pairs.form.word[kept], weight[found[kept]]) < limit]
        return pairs.take(kept[np.argsort(pairs.form.word[kept], kind="stable")])


def letter(words: Strings, word: Ints, place: Ints) -> Ints:
    """Its code, or 0 outside the word."""
    inside = (place >= 0) & (place < words.lengths[word])
    return np.where(inside, words.codes[np.where(inside, words.starts[word] + place, 0)], 0)


def _is_longest(pairs: Pairs, forms: Strings, headwords: Strings) -> Flags:
    """Whether a pair's stem could take in no further letter. Two gaps must face each other: a letter replaced."""
    form, head = pairs

    def agree(in_form: Ints, in_headword: Ints) -> Flags:
        code = letter(forms, form.word, in_form)
        same: Flags = (code == letter(headwords, head.word, in_headword)) & (code != 0)
        return same

    both = (form.gap != NO_GAP) & (head.gap != NO_GAP)
    replaced = (form.gap - form.start == head.gap - head.start) & ~agree(form.gap, head.gap)
    longest: Flags = ~agree(form.start - 1, head.start - 1) & ~agree(form.end, head.end) & (~both | replaced)
    return longest
