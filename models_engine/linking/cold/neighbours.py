"""Compare the neighbours of a frequent form with those of an entry's other forms.

Spelling cannot lead from est to sum or from τόν to ὁ. But only frequent words are so irregular, and those have many
neighbours to be known by.
"""

from typing import NamedTuple

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, ranks

_FORMS, _ENTRIES, _NEIGHBOURS = 500, 250, 2000
"""The commonest of each are compared."""
_LEAST_COUNT = 10
_LEAST_SHARE = 0.02
_NAMED = 0.3
"""A neighbour goes by its entry if that is so likely, and else by its form."""
_DAMPING = 2.0
"""Added to how often a neighbour is expected, so that one chance meeting says little."""


class Likeness(NamedTuple):
    """A row for each pair of a frequent form and a frequent entry."""

    form: Ints
    entry: Ints
    cosine: Floats


def likeness(text: Ints, sentence: Ints, form: Ints, entry: Ints, shares: Floats) -> Likeness:
    """`text` and `sentence` number each word. The others say how likely each form is to be of each entry."""
    from scipy.sparse import csr_array

    counts, likely = np.bincount(text), shares > _LEAST_SHARE
    form, entry, shares = form[likely], entry[likely], shares[likely]
    tokens = np.bincount(entry, shares * counts[form])
    forms, entries = _commonest(counts * (counts >= _LEAST_COUNT), _FORMS), _commonest(tokens, _ENTRIES)
    if not len(forms) or not len(entries):
        return Likeness(form[:0], entry[:0], shares[:0])
    name, named = len(tokens) + np.arange(len(counts)), (ranks(form, shares) == 0) & (shares > _NAMED)
    name[form[named]] = entry[named]
    word, neighbour = _meetings(text, sentence, name)
    meetings = csr_array((np.ones(len(word), np.float32), (word, neighbour)), (len(counts), neighbour.max() + 1))
    meetings = meetings[:, _commonest(np.bincount(neighbour), _NEIGHBOURS)]
    rates = meetings.sum(axis=0) / np.float32(len(text))

    def profiles(met: Floats, words: Floats) -> Floats:
        """Unit vectors of how much more often than by chance each neighbour was met."""
        expected = rates * words[:, None].astype(np.float32)
        surprise = np.log((met + expected + _DAMPING) / (2 * expected + _DAMPING))
        unit: Floats = surprise / (np.linalg.norm(surprise, axis=1, keepdims=True) + 1e-6)
        return unit

    belongs = csr_array((shares.astype(np.float32), (form, entry)), (len(counts), len(tokens)))[:, entries]
    of_forms, of_entries, own = meetings[forms].toarray(), (belongs.T @ meetings).toarray(), belongs[forms].toarray()
    form_profiles = profiles(of_forms, counts[forms])
    cosine = form_profiles @ profiles(of_entries, tokens[entries]).T
    # A form is no evidence for itself.
    row, column = np.nonzero(own)
    others = np.maximum(of_entries[column] - own[row, column, None] * of_forms[row], 0)
    their_tokens = np.maximum(tokens[entries[column]] - own[row, column] * counts[forms[row]], 0)
    cosine[row, column] = (form_profiles[row] * profiles(others, their_tokens)).sum(axis=1) * (their_tokens >= 1)
    return Likeness(np.repeat(forms, len(entries)), np.tile(entries, len(forms)), cosine.ravel())


def _commonest(counts: Floats, most: int) -> Ints:
    order = np.argsort(-counts, kind="stable")[:most]
    return order[counts[order] > 0]


def _meetings(text: Ints, sentence: Ints, name: Ints) -> tuple[Ints, Ints]:
    """Two rows for each word: its form, and the name of its neighbour with the side. A sentence's edge has one too."""
    joined, names = sentence[1:] == sentence[:-1], name[text] + 1
    before, after = np.append(0, names[:-1] * joined), np.append(names[1:] * joined, 0)
    return np.tile(text, 2), np.concatenate([2 * before, 2 * after + 1])
