"""Vowel points and accents, where editions differ in whether they write them.

If the headwords or the links have none, every other stage reads words without their points, and so serves pointed and
unpointed text alike. This stage then weighs the points of the words that have them.
"""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.common.folding import Folding
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, bounds, columns, distinct, mix, spans
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts

_FEWEST_TO_JUDGE = 30
"""Fewer words do not show whether points are written."""
_RARELY, _FAR_MORE_OFTEN = 0.002, 8
"""Umlauts are about as common in headwords as in forms. Points that one side omits are far commoner in the other."""
_SMOOTHING = 0.5
_RUNS = (1, 2, 3)
"""The lengths of the runs of letters whose pointing is compared."""
POINTS_PRIOR = np.array([1.0, 1.0, 0.3, 0.5] + [0.3] * (4 + 2 * len(_RUNS)))
"""For the log probability so far, and then for each of `Points.values`."""


def without_points(words: Strings, folding: Folding) -> Strings:
    """`words` are decomposed. A word of nothing but points keeps them."""
    kept = ~_is_point(words, folding)
    owner = np.repeat(np.arange(len(words)), words.lengths)
    kept |= np.bincount(owner, kept, len(words))[owner] == 0
    return Strings(words.codes[kept], bounds(owner[kept], len(words)))


def _is_point(words: Strings, folding: Folding) -> Flags:
    marks = (code for code in np.unique(words.codes).tolist() if unicodedata.combining(chr(code)))
    return np.isin(words.codes, [code for code in marks if folding(f"a{chr(code)}") == folding("a")])


def points_are_optional(headwords: Strings, forms: Strings, folding: Folding) -> bool:
    """Whether the headwords, or the linked `forms`, are written without points that a text may have."""
    judged = [words for words in (headwords, forms) if len(words) >= _FEWEST_TO_JUDGE]
    shares = [float(np.mean(without_points(words, folding).lengths < words.lengths)) for words in judged]
    return bool(shares) and folding.marks and min(shares) <= max(max(shares) / _FAR_MORE_OFTEN, _RARELY)


class Pointed(NamedTuple):
    """Words as they are written, and without their points."""

    written: Strings
    bare: Strings

    @property
    def has_points(self) -> Flags:
        has_points: Flags = self.written.lengths > self.bare.lengths
        return has_points


class Subjects(NamedTuple):
    """What the pointing of a form may tell: its entry, its part of speech, and its changes from the headword."""

    identity: Ints
    pos: Ints
    start: Ints
    end: Ints


@dataclass
class Points:
    """How often each subject went with each pointing of some letters, and with those letters however pointed."""

    counts: Counts

    @classmethod
    def learn(cls, words: Pointed, subjects: Subjects, links: Floats, folding: Folding) -> Self:
        """From the rows of `words` that have points and `links`. A whole form counts by its links, a part once."""
        rows = np.flatnonzero(words.has_points & (links > 0))
        once = np.zeros(len(rows))
        once[distinct(mix(words.written.hashes[rows], subjects.identity[rows]))[0]] = 1
        keys, weights = [], []
        for number, clue in enumerate(_clues(words, rows, Subjects(*(column[rows] for column in subjects)), folding)):
            keys += [mix(clue.subject, clue.pointing), mix(clue.subject, clue.letters), clue.pointing, clue.letters]
            weights += [once[clue.owner] if number else links[rows]] * 4
        return cls(Counts.of(np.concatenate(keys), np.concatenate(weights)))

    def values(self, words: Pointed, rows: Ints, subjects: Subjects, folding: Folding) -> Floats:
        """For each of `rows` with its `subjects`: how much likelier they make its pointing, as logarithms."""
        found = []
        for number, clue in enumerate(_clues(words, rows, subjects, folding)):
            pointed, seen = self.counts[mix(clue.subject, clue.pointing)], self.counts[clue.pointing]
            usual = (seen + _SMOOTHING) / (self.counts[clue.letters] + 2 * _SMOOTHING)
            likelihood = (pointed + _SMOOTHING * usual) / (self.counts[mix(clue.subject, clue.letters)] + _SMOOTHING)
            # A pointing that was never seen may be another edition's, and tells nothing.
            ratio = np.log(likelihood / usual) * (seen > 0)
            if not number:
                found += [pointed > 0, np.log1p(pointed), ratio]
            elif clue.is_run:
                found += [np.bincount(clue.owner, part, len(rows)) / 3 for part in (ratio.clip(0), ratio.clip(max=0))]
            else:
                found.append(ratio)
        return columns(found)


class _Clue(NamedTuple):
    owner: Ints
    subject: Ints
    pointing: Ints
    letters: Ints
    is_run: bool


def _clues(words: Pointed, rows: Ints, subjects: Subjects, folding: Folding) -> Iterator[_Clue]:
    """The whole form first; then its pattern of points, its edges, and every run of its letters."""
    written, bare, each = words.written.take(rows), words.bare.take(rows), np.arange(len(rows))
    is_point = _is_point(written, folding)
    # Where each letter begins, in the codes of all words. A point that opens a word goes with no letter.
    letters = np.append(np.flatnonzero(~is_point), len(is_point))
    first, length = np.searchsorted(letters, written.starts[:-1]), np.diff(np.searchsorted(letters, written.starts))

    def run(owner: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints]:
        edges = (letters[first[owner] + place] - written.starts[owner] for place in (start, end))
        return written.part(owner, *(edge.clip(0, written.lengths[owner]) for edge in edges)), bare.part(
            owner, start, end
        )

    pattern = Strings(np.where(is_point, written.codes, 0), written.starts).hashes
    tail, head = run(each, np.maximum(length - 3, 0), length), run(each, 0 * length, np.minimum(length, 2))
    clues = [
        (each, subjects.identity, written.hashes, bare.hashes),
        (each, subjects.pos, pattern, length),
        (each, subjects.pos, *tail),
        (each, mix(subjects.end, subjects.pos), *tail),
        (each, subjects.start, *head),
    ]
    whole = len(clues)
    for size in _RUNS:
        owner, start = spans(0 * length, np.maximum(length - size + 1, 0))
        clues.append((owner, subjects.identity[owner], *run(owner, start, start + size)))
    for number, (owner, subject, pointing, plain) in enumerate(clues):
        yield _Clue(owner, subject, mix(pointing, 2 * number), mix(plain, 2 * number + 1), number >= whole)
