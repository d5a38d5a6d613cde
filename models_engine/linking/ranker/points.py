"""Vowel points and accents, where editions differ in whether they write them.

Where points are optional, every other stage reads words without them, and so serves pointed and unpointed text
alike. This stage then weighs the points of the words that have them.
"""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.common.alignment import matched_positions
from models_engine.common.folding import Folding
from models_engine.linking.ranker.arrays import Flags, Floats, Ints, bounds, columns, distinct, log_softmax, mix, spans
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts

_FEWEST_TO_JUDGE = 30
"""Fewer words do not show whether points are written."""
_RARELY, _FAR_MORE_OFTEN = 0.002, 8
"""Umlauts are about as common in headwords as in forms. Points that one side omits are far commoner in the other."""
_VOWEL_POINTS = 0.28
"""Of the characters of pointed Syriac, Hebrew or Arabic, a third or more are points; of accented Greek, a sixth."""
_SMOOTHING = 0.5
_LEAST_LOG_P = -20.0
_RUNS = (1, 2, 3, 4)
"""The lengths of the runs of letters whose pointing is compared."""
_FAMILIAR_RUN, _REPOINTED = 2, 3
"""A pointing is this edition's if all its runs of two letters are; the column of `Points.values` that depends on it."""
POINTS_PRIOR = np.array([1.0, 0.0, 0.2, 1.0, 0.5] + [0.4] * (4 + 2 * len(_RUNS)))
"""For the log probability so far, and then for each of `Points.values`."""


def without_points(words: Strings, folding: Folding) -> Strings:
    """`words` are decomposed. A word of nothing but points keeps them."""
    kept = ~_is_point(words, folding)
    owner = np.repeat(np.arange(len(words)), words.lengths)
    kept |= np.bincount(owner, kept, len(words))[owner] == 0
    return Strings(words.codes[kept], bounds(owner[kept], len(words)))


def with_log_p(values: Floats, log_p: Floats) -> Floats:
    """The features that `POINTS_PRIOR` weighs, from values whose first column is free."""
    return np.hstack([np.maximum(log_p, _LEAST_LOG_P)[:, None], values[:, 1:]])


def with_points(log_p: Floats, starts: Ints, values: Floats, weights: Floats = POINTS_PRIOR) -> Floats:
    """The first column of `values` says whether the word has points. Those of other words keep their `log_p`."""
    scores = with_log_p(values, log_p) @ weights.astype(np.float32)
    return log_softmax(np.where(values[:, 0], scores, log_p), starts)


def _is_point(words: Strings, folding: Folding) -> Flags:
    marks = (code for code in np.unique(words.codes).tolist() if unicodedata.combining(chr(code)))
    return np.isin(words.codes, [code for code in marks if folding(f"a{chr(code)}") == folding("a")])


def share_pointed(words: Strings, folding: Folding) -> float:
    return int(np.count_nonzero(without_points(words, folding).lengths < words.lengths)) / max(len(words), 1)


def points_are_optional(headwords: Strings, forms: Strings, folding: Folding, has_dictionary: bool) -> bool:
    """Whether to read words without their points, given the linked `forms`.

    That is so if the headwords or the forms omit them, and for vowel points, which editions are free to omit. Accents
    are read as spelling, and so are vowel points where there is no dictionary and headwords must be made with them.
    """
    judged = [words for words in (headwords, forms) if len(words) >= _FEWEST_TO_JUDGE]
    if not judged or not folding.marks:
        return False
    shares = [share_pointed(words, folding) for words in judged]
    has_vowel_points = any(_is_point(words, folding).sum() > _VOWEL_POINTS * len(words.codes) for words in judged)
    return min(shares) <= max(max(shares) / _FAR_MORE_OFTEN, _RARELY) or (has_vowel_points and has_dictionary)


def repointed(headword: str, form: str) -> str:
    """An unpointed `headword`, with the points that `form` has on the letters that they share."""
    letters: list[str] = []
    for character in unicodedata.normalize("NFD", form):
        if letters and unicodedata.combining(character):
            letters[-1] += character
        else:
            letters.append(character)
    spelled = list(headword)
    for source, target in matched_positions("".join(letter[0] for letter in letters), headword):
        spelled[target] = letters[source]
    return "".join(spelled)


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
        found, familiar = [], np.ones(len(rows), bool)
        for number, clue in enumerate(_clues(words, rows, subjects, folding)):
            pointed, seen = self.counts[mix(clue.subject, clue.pointing)], self.counts[clue.pointing]
            usual = (seen + _SMOOTHING) / (self.counts[clue.letters] + 2 * _SMOOTHING)
            anyhow = self.counts[mix(clue.subject, clue.letters)]
            likelihood = (pointed + _SMOOTHING * usual) / (anyhow + _SMOOTHING)
            # A pointing that was never seen may be another edition's, and tells nothing.
            ratio = np.log(likelihood / usual) * (seen > 0)
            if not number:
                found += [pointed > 0, np.log1p(pointed), ratio, -np.log1p(anyhow) * (seen == 0)]
            elif clue.run:
                found += [np.bincount(clue.owner, part, len(rows)) / 3 for part in (ratio.clip(0), ratio.clip(max=0))]
            else:
                found.append(ratio)
            if clue.run == _FAMILIAR_RUN:
                familiar = np.bincount(clue.owner, seen == 0, len(rows)) == 0
        # A known form in a new pointing is likely another word, if the pointing is otherwise this edition's.
        found[_REPOINTED] *= familiar
        return columns(found)


class _Clue(NamedTuple):
    owner: Ints
    subject: Ints
    pointing: Ints
    letters: Ints
    run: int
    """The length of a run of letters, or 0 for any other clue."""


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
        yield _Clue(
            owner,
            subject,
            mix(pointing, 2 * number),
            mix(plain, 2 * number + 1),
            _RUNS[number - whole] if number >= whole else 0,
        )
