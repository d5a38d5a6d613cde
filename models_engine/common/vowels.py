"""Tell vowels from consonants in any alphabet, from a list of words alone."""

from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

import numpy as np


def find_vowels(words: Iterable[str]) -> str:
    """Split the letters into two sets that alternate as often as may be; the vowels hold the commonest letter.

    Sukhotin's algorithm, then single letters change sides while that helps. In a script that omits its vowels this
    finds some other alternating class, which does no harm.
    """
    neighbours: Counter[tuple[str, str]] = Counter()
    for word in words:
        neighbours.update(pairwise(letter for letter in word if letter.isalpha()))
    letters = sorted({letter for pair in neighbours for letter in pair})
    numbers = {letter: number for number, letter in enumerate(letters)}
    touching = np.zeros((len(letters), len(letters)), np.int32)
    for (first, second), count in neighbours.items():
        if first != second:
            touching[numbers[first], numbers[second]] += count
            touching[numbers[second], numbers[first]] += count
    sides = np.ones(len(letters), np.int64)
    same_side_excess = touching.sum(axis=1)
    while len(letters) and (gains := sides * same_side_excess).max() > 0:
        moved = gains.argmax()
        sides[moved] *= -1
        same_side_excess += 2 * sides[moved] * touching[moved]
    return "".join(letter for letter, side in zip(letters, sides, strict=True) if side < 0)
