"""What a linked work teaches, without its text: how often each word occurs, and which words stand side by side.

`digest` makes such counts, and `retell` makes sentences with the same counts for a model to be trained on. Unlike a
fitted model, counts can be trained on together with later links, and by any later release.
"""

import random
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T", bound=Hashable)

LEAST_PAIRS = 2
"""A pair of words that occurs only once teaches least, and would let a rare sentence be pieced together."""

_WORDS_IN_A_SENTENCE = 12


class Digest(NamedTuple, Generic[T]):
    words: Sequence[tuple[T, int]]
    """Each word with its count."""
    pairs: Sequence[tuple[int, int, int]]
    """The places in `words` of a word and of the one after it, and how often they stand so."""


def digest(works: Sequence[Iterable[Sequence[T | None]]]) -> list[Digest[T]]:
    """One for each work, which is its sentences. None is a word that is not linked.

    Words are listed by their counts and then by their `repr`, so that the order says nothing of the text.
    """
    counts: list[Counter[T]] = [Counter() for _ in works]
    pairs: list[Counter[tuple[T, T]]] = [Counter() for _ in works]
    everywhere: Counter[tuple[T, T]] = Counter()
    for sentences, own_words, own_pairs in zip(works, counts, pairs, strict=True):
        for sentence in sentences:
            own_words.update(word for word in sentence if word is not None)
            own_pairs.update((a, b) for a, b in pairwise(sentence) if a is not None and b is not None)
        everywhere.update(own_pairs)
    digests = []
    for own_words, own_pairs in zip(counts, pairs, strict=True):
        words = sorted(own_words.items(), key=lambda item: (-item[1], repr(item[0])))
        place = {word: at for at, (word, _) in enumerate(words)}
        kept = [(place[a], place[b], count) for (a, b), count in own_pairs.items() if everywhere[a, b] >= LEAST_PAIRS]
        digests.append(Digest(words, sorted(kept)))
    return digests


def retell(work: Digest[T]) -> list[list[T]]:
    """Sentences in which each word has its count, and the listed pairs stand together. Always the same ones."""
    shuffle = random.Random(0).shuffle
    words = [word for word, count in work.words for _ in range(count)]
    # Each occurrence of a word can have one word after it and one before it.
    free_ends, free_starts, start = [], [], 0
    for _, count in work.words:
        free_ends.append(list(range(start, start + count)))
        free_starts.append(list(range(start, start + count)))
        shuffle(free_starts[-1])
        start += count
    following = {
        free_ends[first].pop(): free_starts[second].pop()
        for first, second, count in work.pairs
        for _ in range(min(count, len(free_ends[first]), len(free_starts[second])))
    }
    runs, seen = [], set()
    # Runs with a first word come first. What is left after them are circles, which are cut anywhere.
    for opening in [*(place for places in free_starts for place in places), *following]:
        run, place = [], opening
        while place >= 0 and place not in seen:
            seen.add(place)
            run.append(words[place])
            place = following.get(place, -1)
        runs.append(run)
    runs = [run for run in runs if run]
    shuffle(runs)
    sentences: list[list[T]] = []
    for run in runs:
        if not sentences or len(sentences[-1]) >= _WORDS_IN_A_SENTENCE:
            sentences.append([])
        sentences[-1] += run
    return sentences
