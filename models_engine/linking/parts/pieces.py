"""Find which letters of a written word belong to each of its links."""

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from rapidfuzz.distance import LCSseq

from models_engine.common.folding import Folding
from models_engine.linking.data import Sentence, Word

_LEAST_SHARED = 2
"""A part may be spelled quite unlike its headword only if the others leave no doubt where it is."""
_SPARE_LETTERS = 12
"""A piece is at most so much longer than its headword, which keeps a long unspaced run quick to align."""


class Letters(NamedTuple):
    key: str
    """One folded character for each letter. Marks go with the letter before them, as no cut can part the two."""
    offsets: tuple[int, ...]
    """Where each letter starts in the written word, and where the last ends."""


class Piece(NamedTuple):
    start: int
    """Like `end`, counted in `Letters`."""
    end: int
    parts: tuple[Word, ...]
    """Several if the piece is fused, as French au is à + le."""


@lru_cache(maxsize=65536)
def letters(form: str, folding: Folding) -> Letters:
    starts = [
        place
        for place, character in enumerate(form)
        if not place or not (unicodedata.combining(character) or unicodedata.category(character) == "Cf")
    ]
    offsets = (*starts, len(form))
    return Letters(
        "".join(folding(form[start:end])[0] for start, end in pairwise(offsets)) or " ", offsets if form else (0, 0)
    )


def pieces(word: Word, folding: Folding) -> list[Piece]:
    """Every part comes back with a form: the one given, or else its letters, or if it is fused its headword."""
    key, offsets = letters(word.form, folding)
    if word.label is None or len(word.label.parts) < 2:
        return [Piece(0, len(key), (word,))]
    parts = word.label.parts
    spelled = [form or (label.lemma.strip("-=") if label else "") or word.form for form, label in parts]
    found, first = [], 0
    for start, end, count in _aligned(key, tuple(letters(form, folding).key for form in spelled)):
        written = word.form[offsets[start] : offsets[end]] if count == 1 else ""
        own = (Word(parts[n].form or written or spelled[n], parts[n].label) for n in range(first, first + count))
        found.append(Piece(start, end, tuple(own)))
        first += count
    return found


def in_parts(sentences: Sequence[Sentence], folding: Folding) -> list[Sentence]:
    """With each word of several links replaced by its parts."""
    return [
        [part for word in sentence for piece in pieces(word, folding) for part in piece.parts]
        if any(label and label.parts for _, label in sentence)
        else sentence
        for sentence in sentences
    ]


@lru_cache(maxsize=65536)
def _aligned(key: str, parts: tuple[str, ...]) -> list[tuple[int, int, int]]:
    """The start and end of each piece, and how many parts it holds."""
    if "".join(parts) == key:
        cuts = [0, *accumulate(map(len, parts))]
    else:
        cuts = _likeliest_cuts(key, parts)
        shared = [
            LCSseq.similarity(key[start:end], part) for (start, end), part in zip(pairwise(cuts), parts, strict=False)
        ]
        if not cuts or (not all(shared) and sum(shared) < _LEAST_SHARED):
            return [(0, len(key), len(parts))]
    return [(start, end, 1) for start, end in pairwise(cuts)]


def _likeliest_cuts(key: str, parts: tuple[str, ...]) -> list[int]:
    """Those that leave each piece most like its part. None if there are fewer letters than parts."""
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [0])}
    for part in parts:
        reached: dict[int, tuple[float, list[int]]] = {}
        for start, (score, cuts) in best.items():
            for end in range(start + 1, min(start + len(part) + _SPARE_LETTERS, len(key)) + 1):
                piece = key[start:end]
                # Letters that match no headword go to the longer part, or else the earlier: they are its inflection.
                likeness = LCSseq.similarity(piece, part) + LCSseq.normalized_similarity(piece, part)
                if end not in reached or score + likeness >= reached[end][0]:
                    reached[end] = score + likeness, [*cuts, end]
        best = reached
    return best[len(key)][1] if len(key) in best else []
