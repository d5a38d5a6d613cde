"""Feature templates (Nicolai 2017, section 2.2; Black et al. 2014, table 3).

A template joins up to three clues with each attribute of one group, and with the operation being scored. The
papers' families are marked below. The copy feature needs no template of its own: copying is one operation for all
letters, so every template that leaves out the focus letter is a copy feature. The clues about vowels and word shape
do by general means what the thesis's section 7.2 does by hand.
"""

import zlib
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, combinations
from typing import Literal

import numpy as np

from models_engine.common.tags import tag_parts
from models_engine.transduction import kernels as k
from models_engine.transduction.arrays import Ints, Longs

FeatureSet = Literal["full", "light"]
Clue = tuple[int, int, int]
Template = tuple[int, tuple[Clue, ...]]

ALWAYS, TAG, TAG_PART, TAG_PART_PAIR, CONTEXT = range(k.GROUPS)
_MOST_CLUES = 3
"""In one template."""
_MOST_PAIRED_PARTS = 16
"""Parts of a tag whose pairs are features; the pairs grow with the square."""


def _letters(low: int, high: int) -> Clue:
    """Source letters, counted from the focus."""
    return k.LETTERS, low, high


def _classes(low: int, high: int) -> Clue:
    return k.CLASSES, low, high


def _beginning(length: int) -> Clue:
    return k.LETTERS_FROM_START, 1, length


def _ending(length: int) -> Clue:
    return k.LETTERS_FROM_END, -length, -1


def _last(field: int, count: int = 4, skip: int = 0) -> Clue:
    """The newest items that the hypothesis remembers."""
    return field, count, skip


_FOCUS = _letters(0, 0)
_WORD = _beginning(40)
_SHAPE = (k.CLASSES_FROM_START, 1, 40)
_INITIAL = (k.CLASSES_FROM_START, 1, 1)
_FINAL_SHAPE = (k.CLASSES_FROM_END, -4, -1)
_OFFSET = (k.OFFSET, 40, 0)
_NEAR_START = (k.OFFSET, 5, 0)
_TO_END = (k.DISTANCE_TO_END, 8, 0)
_VOWELS_AHEAD = (k.VOWELS_AHEAD, 4, 0)
_NEXT_VOWEL = (k.NEXT_VOWEL, 0, 0)
_AFFIX, _PREFIX, _ALL_EDITS = _last(k.AFFIX), _last(k.PREFIX), _last(k.ALL_EDITS)


def _each(groups: Sequence[int], *clue_sets: Sequence[Clue]) -> list[Template]:
    return [(group, tuple(clues)) for group in groups for clues in clue_sets]


def _stem_templates(full: bool) -> list[Template]:
    near = [(0, 0), (-1, 0), (0, 1), (-1, 1), (0, 2), (-2, 0), (0, 3), (-1, 2)]
    far = [(-2, 2), (-3, 0), (-1, 4), (0, 5), (-2, 5), (-3, 3), (-4, 1), (1, 1), (1, 2), (1, 4), (-1, -1)]
    templates = [
        # Context.
        *_each([ALWAYS], [], *([_letters(*span)] for span in near), [_WORD, _OFFSET], [_FOCUS, _TO_END]),
        *_each([ALWAYS], [_SHAPE, _OFFSET], [_FOCUS, _NEAR_START, _INITIAL], [_letters(-2, 2)]),
        # Transition, linear chain and joint n-grams.
        *_each([ALWAYS], [_last(k.OUTPUT, 1)], [_last(k.OUTPUT, 2), _FOCUS], [_last(k.JOINT, 1), _letters(0, 1)]),
        *_each([ALWAYS], [_last(k.JOINT, 2), _FOCUS], [_PREFIX, _ALL_EDITS, _TO_END]),
        *_each([TAG, TAG_PART], [_letters(0, 1)], [_FOCUS, _TO_END], [_letters(0, 3)], [_last(k.JOINT, 1), _FOCUS]),
        *_each([CONTEXT], [_WORD, _OFFSET], [_FOCUS, _TO_END]),
    ]
    if full:
        templates += [
            *_each([ALWAYS], *([_letters(*span)] for span in far), [_classes(-2, 2), _FOCUS], [_FOCUS, _NEXT_VOWEL]),
            *_each([ALWAYS], [_FOCUS, _TO_END, _ending(2)], [_beginning(3), _OFFSET], [_FOCUS, _last(k.VOWELS, 1)]),
            *_each([ALWAYS], [_last(k.JOINT, 3), _FOCUS], [_last(k.EDITS, 1), _FOCUS, _VOWELS_AHEAD]),
            *_each([ALWAYS], [_WORD, _OFFSET, _last(k.JOINT, 2)], [_PREFIX, _FOCUS, _NEAR_START]),
            *_each([TAG, TAG_PART], [_letters(-1, 1)], [_letters(-2, 2)], [_FOCUS, _VOWELS_AHEAD], [_SHAPE, _OFFSET]),
            *_each([TAG, TAG_PART], [_letters(-1, 5)], [_WORD, _OFFSET], [_classes(-2, 3), _TO_END, _ending(1)]),
            *_each([TAG, TAG_PART], [_PREFIX, _ALL_EDITS, _classes(0, 1)], [_beginning(2), _NEAR_START, _FOCUS]),
            *_each([TAG], [_FOCUS], [_letters(0, 2)], [_letters(-1, 0)], [_letters(0, 5)], [_letters(-3, 3)]),
            *_each([TAG_PART], [_letters(-2, 6)], [_letters(-1, 3)], [_letters(-2, 1), _VOWELS_AHEAD]),
            *_each([TAG_PART_PAIR], [_FOCUS, _VOWELS_AHEAD, _last(k.EDITS, 1)]),
        ]
    return templates


def _affix_templates(full: bool, suffix: bool) -> list[Template]:
    near, far = (_ending, _beginning) if suffix else (_beginning, _ending)
    templates = [
        *_each([ALWAYS], [], [_AFFIX], *([_AFFIX, near(length)] for length in (1, 2, 3, 4)), [_AFFIX, _WORD]),
        *_each([ALWAYS], [_AFFIX, _SHAPE], [_AFFIX, far(1)], [_AFFIX, far(2)]),
        *_each([TAG, TAG_PART], [_AFFIX], [_AFFIX, near(1)], [_AFFIX, near(2)], [_AFFIX, near(3)]),
        *_each([CONTEXT], [_AFFIX, _WORD], [_AFFIX, near(1)]),
    ]
    if suffix:
        templates += _each(
            [ALWAYS], *([_last(k.OUTPUT, length)] for length in (1, 2, 3)), [_AFFIX, _PREFIX, _ALL_EDITS]
        )
    if full:
        templates += [
            *_each([ALWAYS], [_AFFIX, near(5)], [_AFFIX, near(6)], [_AFFIX, far(3)], [_AFFIX, _INITIAL, near(2)]),
            *_each([TAG, TAG_PART], [_AFFIX, near(4)], [_AFFIX, _WORD], [_AFFIX, _SHAPE]),
            *_each([TAG], [_AFFIX, near(5)], [_AFFIX, near(6)], [_AFFIX, far(2)]),
        ]
    if full and suffix:
        vowel = _last(k.VOWELS, 1)
        templates += [
            *_each([ALWAYS], [vowel], [_last(k.VOWELS, 2), _last(k.OUTPUT, 1)], [_last(k.VOWELS, 3)]),
            *_each([ALWAYS], [vowel, _last(k.OUTPUT, 2)], [_last(k.OUTPUT, 4)], [_last(k.JOINT, 3)]),
            *_each([TAG, TAG_PART], [], [_last(k.OUTPUT, 1)], [_last(k.OUTPUT, 2)], [_last(k.OUTPUT, 3)]),
            *_each([TAG, TAG_PART], [_AFFIX, vowel], [_AFFIX, _PREFIX, _ALL_EDITS], [_AFFIX, _FINAL_SHAPE]),
            *_each([ALWAYS], *([vowel, _last(k.VOWELS, 1, skip)] for skip in (1, 2, 3))),
            *_each([TAG_PART_PAIR], [_last(k.JOINT, 2)], [_AFFIX]),
        ]
    elif full:
        templates += _each([TAG_PART_PAIR], [_AFFIX])
    return templates


def template_table(feature_set: FeatureSet) -> tuple[Ints, Longs]:
    """The arrays `Model.templates` and `Model.template_starts`."""
    full = feature_set == "full"
    sections = [
        [template for template in zone if any(kind < k.STATE_SIZE for kind, _, _ in template[1]) == reads_state]
        for zone in (_affix_templates(full, suffix=False), _stem_templates(full), _affix_templates(full, suffix=True))
        for reads_state in (False, True)
    ]
    rows = [
        [group, *(number for clue in clues for number in clue), *(k.NOTHING, 0, 0) * (_MOST_CLUES - len(clues))]
        for section in sections
        for group, clues in section
    ]
    return np.array(rows, np.int32), np.array(list(accumulate(map(len, sections), initial=0)), np.int64)


def attribute_groups(tags: str, context: Sequence[str]) -> list[Sequence[int]]:
    """An input's attributes, hashed, in the order of the groups."""
    return [(0,), *_tag_groups(tags), [_hash(item) for item in context]]


@lru_cache(maxsize=8192)
def _tag_groups(tags: str) -> tuple[list[int], list[int], list[int]]:
    parts = sorted(tag_parts(tags))
    hashes = [_hash(part) for part in parts]
    pairs = [first << 30 ^ second for first, second in combinations(hashes[:_MOST_PAIRED_PARTS], 2)]
    return [_hash(";".join(parts))] if parts else [], hashes, pairs if len(parts) > 2 else []


def _hash(text: str) -> int:
    return zlib.crc32(text.encode("utf-8", "surrogatepass"))
