"""Line a corrected text up with the stored one, word by word."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from itertools import chain, islice, pairwise, takewhile
from typing import NamedTuple

from rapidfuzz.distance import Editops, Indel, Levenshtein

_RUN = 16
"""In letters: about three words, which two texts seldom share by chance."""
_WORDS_COMPARED_BY_LETTER = 20_000
_GAPS_IN_A_STRETCH, _LONGEST_STRETCH = 8, 200
"""How far apart the pieces of a word that is cut anew are looked for; the second is in words."""

Text = Sequence[Sequence[str]]
"""Sentences of folded words."""


class Gap(NamedTuple):
    """Old words and the new ones that stand in their place, by position in their texts. One side may be empty."""

    old: list[int]
    new: list[int]


class Collation(NamedTuple):
    same: dict[int, int]
    """From a position in the new text to that of the same word in the old."""
    gaps: list[Gap]


class _Stretch(NamedTuple):
    """Positions in the two texts."""

    old: range
    new: range


def likeness(old: Text, new: Text) -> float:
    """The share of the shorter text's pairs of words that the other has too; or of its runs of letters, if greater.

    The letters stay alike where only the cutting into words has changed.
    """
    pairs = (set(pairwise(chain([""], *text))) for text in (old, new))
    letters = (_letters("".join(islice(chain(*text), _WORDS_COMPARED_BY_LETTER))) for text in (old, new))
    runs = ({text[at : at + _RUN] for at in range(len(text) - _RUN + 1)} or {text} - {""} for text in letters)
    return max(_shared(*pairs), _shared(*runs))


def _shared(one: Set[object], other: Set[object]) -> float:
    return len(one & other) / max(1, min(len(one), len(other)))


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text))


def collate(old: Text, new: Text, stands: Callable[[Gap], bool] = lambda gap: False) -> Collation:
    """A sentence that each text has just once is the same wherever it has moved to. The rest is aligned in order.

    A gap for which `stands` is true is left whole. In the others, words that are unchanged are looked for again.
    """
    old_sentences, new_sentences = _unique_sentences(old), _unique_sentences(new)
    same: dict[int, int] = {}
    for words, places in new_sentences.items():
        if words in old_sentences:
            same.update(zip(places, old_sentences[words], strict=True))
    taken = set(same.values())
    old_rest = {at: word for at, word in enumerate(chain(*old)) if at not in taken}
    new_rest = {at: word for at, word in enumerate(chain(*new)) if at not in same}
    old_places, new_places = list(old_rest), list(new_rest)

    def gap_of(stretch: _Stretch) -> Gap:
        return Gap([old_places[at] for at in stretch.old], [new_places[at] for at in stretch.new])

    pairs = _aligned(list(old_rest.values()), list(new_rest.values()), lambda stretch: stands(gap_of(stretch)))
    same.update((new_places[at], old_places[was]) for was, at in pairs)
    return Collation(same, list(map(gap_of, _between(pairs, len(old_places), len(new_places)))))


def _aligned(old: list[str], new: list[str], stands: Callable[[_Stretch], bool]) -> list[tuple[int, int]]:
    """The positions, old and new, of the words that are the same."""
    numbers: dict[str, int] = {}
    numbered = ([numbers.setdefault(word, len(numbers)) for word in words] for words in (old, new))
    pairs = dict(_pairs(Levenshtein.editops(*numbered, score_hint=64)))
    gaps = [None if stands(gap) else gap for gap in _between(pairs.items(), len(old), len(new))]
    done = 0
    for place, gap in enumerate(gaps):
        if gap is None or place < done:
            continue
        following = takewhile(bool, gaps[place : place + _GAPS_IN_A_STRETCH])
        for count, last in enumerate(filter(None, following), 1):
            stretch = _Stretch(range(gap.old.start, last.old.stop), range(gap.new.start, last.new.stop))
            if count > 1 and len(stretch.old) > _LONGEST_STRETCH:
                break
            if _letters("".join(old[at] for at in stretch.old)) == _letters("".join(new[at] for at in stretch.new)):
                for at in stretch.old:
                    pairs.pop(at, None)
                pairs.update(_by_their_letters(old, new, stretch))
                done = place + count
                break
        # The fewest edits may step over a word that is still there.
        if place >= done and max(map(len, gap)) <= _LONGEST_STRETCH:
            common = Indel.editops([old[at] for at in gap.old], [new[at] for at in gap.new])
            pairs.update((gap.old[was], gap.new[at]) for was, at in _pairs(common))
    return sorted(pairs.items())


def _pairs(edits: Editops) -> Iterator[tuple[int, int]]:
    return ((block.a + step, block.b + step) for block in edits.as_matching_blocks() for step in range(block.size))


def _between(pairs: Iterable[tuple[int, int]], old_length: int, new_length: int) -> Iterator[_Stretch]:
    for (old, new), (next_old, next_new) in pairwise(chain([(-1, -1)], pairs, [(old_length, new_length)])):
        if next_old > old + 1 or next_new > new + 1:
            yield _Stretch(range(old + 1, next_old), range(new + 1, next_new))


def _by_their_letters(old: list[str], new: list[str], stretch: _Stretch) -> Iterator[tuple[int, int]]:
    """Where the same letters are only cut anew, a word is the one that had just its letters: l is l’, and 1rex rex."""

    def extents(words: list[str], places: range) -> Iterator[tuple[tuple[int, int, str], int]]:
        end = 0
        for at in places:
            start, end = end, end + len(_letters(words[at]))
            yield (start, end, words[at] if start == end else ""), at

    known, last = dict(extents(old, stretch.old)), -1
    for extent, at in extents(new, stretch.new):
        if known.get(extent, -1) > last:
            last = known[extent]
            yield last, at


def _unique_sentences(text: Text) -> dict[tuple[str, ...], range]:
    counts = Counter(map(tuple, text))
    return {words: places for words, places in _placed(text) if counts[words] == 1}


def _placed(text: Text) -> Iterator[tuple[tuple[str, ...], range]]:
    start = 0
    for sentence in text:
        yield tuple(sentence), range(start, start + len(sentence))
        start += len(sentence)
