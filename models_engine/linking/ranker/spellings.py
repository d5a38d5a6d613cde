"""Every known way to spell each entry, indexed for exact and for near search."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.ranker.arrays import Flags, Floats, Ints, bounds, compiled, distinct, mix
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Multimap

_GRAM_SHAPES = ((0, 1), (0, 1, 2), (0, 1, 3), (0, 2, 3))
"""With and without a gap they hash alike, so that a letter put into a root does not hide it."""
_POSTINGS_READ, _COMPARED_PER_ENTRY = 1500, 400
"""These bound the work for one form, however large the dictionary. The rarest runs of letters are read first."""
_WINDOW, _LETTERS = 60, 4096
"""As in `alignment`. They are repeated since Numba's cache would miss a change in another file."""


@dataclass
class Spellings:
    """A row for each pair of folded spelling and entry, in order of entry. Folds share it, and mask its rows."""

    keys: Strings
    entry: Ints
    entry_starts: Ints
    by_key: Multimap
    by_gram: Multimap

    @classmethod
    def collect(cls, keys: Strings, entry: Ints, entries: int) -> tuple[Self, Ints]:
        """Also gives the row that each of `keys` went to."""
        first, place = distinct(mix(keys.hashes, entry))
        order = np.lexsort((first, entry[first]))
        keys, entry = keys.take(first[order]), entry[first[order]]
        by_key, (owner, gram) = Multimap.of(keys.hashes, np.arange(len(keys))), _grams(keys)
        return cls(keys, entry, bounds(entry, entries), by_key, Multimap.of(gram, owner)), np.argsort(order)[place]

    def count_known(self, keys: Ints, known: Flags) -> Floats:
        asked, row, _ = self.by_key.find(keys)
        return np.bincount(asked, known[row], len(keys))

    def similar_entries(self, forms: Strings, weights: Floats, wanted: Ints) -> tuple[Ints, Ints]:
        """For each form, the `wanted` entries with a spelling that shares most of its rarer runs of letters."""
        owner, gram = _grams(forms)
        starts, lengths = self.by_gram.spans(gram)
        order = np.argsort(owner * (len(self.keys) + 1) + lengths, kind="stable")
        scale = (weights / np.sqrt(self.keys.lengths + 2)).astype(np.float32)
        found = np.full((len(forms), int(wanted.max(initial=1))), -1)
        grams = bounds(owner, len(forms))
        _search(grams, starts[order], lengths[order], self.by_gram.values, scale, self.entry, wanted, found)
        form, place = np.nonzero(found >= 0)
        return form, found[form, place]

    def nearest(self, forms: Strings, form: Ints, entry: Ints, known: Flags) -> tuple[Ints, Floats]:
        """The entry's spelling nearest to the form, itself apart, or -1; and how many are near, by a soft count."""
        keys = self.keys
        return _nearest(forms.codes, forms.starts, form, entry, keys.codes, keys.starts, self.entry_starts, known)


def _grams(strings: Strings) -> tuple[Ints, Ints]:
    letters, owner, place = strings.padded(before=1)
    owners, grams = [], []
    for shape in _GRAM_SHAPES:
        at = np.flatnonzero((place + shape[-1] <= strings.lengths[owner]) & (place < _WINDOW))
        owners.append(owner[at])
        grams.append(mix(*(letters[at + offset] for offset in shape)))
    return np.concatenate(owners), np.concatenate(grams)


@compiled
def _search(
    grams: Ints, starts: Ints, lengths: Ints, postings: Ints, scale: Floats, entry: Ints, wanted: Ints, found: Ints
) -> None:
    scores = np.zeros(len(scale), np.float32)
    touched = np.empty(_POSTINGS_READ, np.int32)
    best = np.zeros(found.shape[1], np.float32)
    for form in range(len(grams) - 1):
        count, budget = 0, _POSTINGS_READ
        for gram in range(grams[form], grams[form + 1]):
            rarity = np.log(1 + len(scale) / (lengths[gram] + 1))
            length = min(lengths[gram], budget)
            budget -= length
            for posting in range(starts[gram], starts[gram] + length):
                row = postings[posting]
                touched[count] = row
                count += scores[row] == 0
                scores[row] += rarity
        last = wanted[form] - 1
        best[:] = 0
        for visit in range(count):
            row = touched[visit]
            score = scores[row] * scale[row]
            scores[row] = 0
            if score <= best[last]:
                continue
            place = 0
            while place < last and found[form, place] != entry[row]:
                place += 1
            if score <= best[place]:
                continue
            while place > 0 and best[place - 1] < score:
                best[place], found[form, place] = best[place - 1], found[form, place - 1]
                place -= 1
            best[place], found[form, place] = score, entry[row]


@compiled
def _nearest(
    a: Ints, a_starts: Ints, form: Ints, entry: Ints, b: Ints, b_starts: Ints, entry_starts: Ints, known: Flags
) -> tuple[Ints, Floats]:
    """Longest common subsequences by Hyyrö's bit-parallel method."""
    nearest, crowd = np.full(len(form), -1), np.zeros(len(form), np.float32)
    places = np.zeros(_LETTERS, np.int64)
    for pair in range(len(form)):
        start = a_starts[form[pair]]
        length = min(a_starts[form[pair] + 1] - start, _WINDOW)
        for i in range(length):
            places[a[start + i] & _LETTERS - 1] |= 1 << i
        best, first = 0.0, entry_starts[entry[pair]]
        for row in range(first, min(entry_starts[entry[pair] + 1], first + _COMPARED_PER_ENTRY)):
            if not known[row]:
                continue
            other = min(b_starts[row + 1] - b_starts[row], _WINDOW)
            state = -1
            for j in range(b_starts[row], b_starts[row] + other):
                matches = state & places[b[j] & _LETTERS - 1]
                state = (state + matches) | (state - matches)
            shared, bits = 0, ~state & (1 << length) - 1
            while bits:
                shared, bits = shared + 1, bits & bits - 1
            distance = length + other - 2 * shared
            if distance:
                crowd[pair] += 1 / (1 << min(distance, 30))
                if shared / (length + other) > best:
                    best, nearest[pair] = shared / (length + other), row
        for i in range(length):
            places[a[start + i] & _LETTERS - 1] = 0
    return nearest, crowd
