"""ParaMor: search for schemes, cluster them and prune the clusters (Klíč and Hana, sections 3 and 4.2).

The paper gives no thresholds but the stem ratio, and does not say how scheme clusters become groups of words. Here a
cluster must generate twenty words (fewer in a short list), and each stem offers a group for each cluster whose
suffixes it takes, the largest groups being taken first.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from typing import NamedTuple

from models_engine.discovery.paradigms.spelling import shared_start
from models_engine.discovery.paradigms.stem_changes import DeepStem

STEM_RATIO = 0.25
"""The least share of its stems that a scheme must keep when it gains a suffix."""
_LEAST_ENTROPY = 0.5
"""In bits. Stems that nearly all end alike were cut inside a suffix."""
_SMALLEST_CLUSTER = 20
_CLUSTER_SHARE_OF_WORDS = 1 / 200
_MOST_SCHEMES = 2000
"""Only the largest are clustered, as clustering is quadratic."""


class Scheme(NamedTuple):
    """Suffixes, and the deep stems (by number) that take every one of them."""

    suffixes: frozenset[str]
    stems: frozenset[int]


@dataclass
class SchemeCluster:
    schemes: list[Scheme]
    suffixes: frozenset[str]
    words: set[tuple[int, str]]
    """What the schemes generate, as stem and suffix."""

    @property
    def stems(self) -> set[int]:
        return {stem for stem, _ in self.words}


class Paramor:
    def __init__(self, stems: Sequence[DeepStem], suffix_counts: Counter[str], seed: Sequence[frozenset[str]]) -> None:
        self._stems, self._suffix_counts, self._seed = stems, suffix_counts, seed
        self._smallest_cluster = min(_SMALLEST_CLUSTER, suffix_counts[""] * _CLUSTER_SHARE_OF_WORDS)
        self._stems_of: dict[str, set[int]] = defaultdict(set)
        for number, stem in enumerate(stems):
            for suffix in stem:
                self._stems_of[suffix].add(number)

    def run(self) -> list[SchemeCluster]:
        return self.prune(self.cluster(self.search()))

    def search(self) -> list[Scheme]:
        """Climb from each suffix, and each pair from the seed, always adding the suffix that loses the fewest stems."""
        starts = [frozenset([suffix]) for suffix in sorted(self._stems_of) if len(self._stems_of[suffix]) > 2]
        starts += [frozenset(pair) for suffixes in self._seed for pair in combinations(sorted(suffixes), 2)]
        # A short stem starts a large share of all words, but hardly any of those suffixes could ever be added.
        addable = [[suffix for suffix in stem if len(self._stems_of[suffix]) > 2] for stem in self._stems]
        visited: set[frozenset[str]] = set()
        schemes = []
        for suffixes in starts:
            stems = set.intersection(*(self._stems_of[suffix] for suffix in suffixes))
            size = len(stems) if len(suffixes) > 1 else max(len(stems), self._suffix_counts[min(suffixes)])
            while stems and suffixes not in visited:
                visited.add(suffixes)
                counts = Counter(chain.from_iterable(addable[stem] for stem in stems))
                count, best = max(
                    ((n, suffix) for suffix, n in counts.items() if suffix not in suffixes), default=(0, "")
                )
                # Few stems share many suffixes by chance, so a scheme must keep more stems than it has suffixes.
                if count < STEM_RATIO * size or count <= len(suffixes) + 1:
                    if len(suffixes) > 1:
                        schemes.append(Scheme(suffixes, frozenset(stems)))
                    break
                suffixes, stems, size = suffixes | {best}, stems & self._stems_of[best], count
        return schemes

    def cluster(self, schemes: Iterable[Scheme]) -> list[SchemeCluster]:
        """Merge the two closest clusters, by the cosine of the words they generate, for as long as any two may be."""
        largest = heapq.nlargest(_MOST_SCHEMES, schemes, key=lambda scheme: len(scheme.stems) * len(scheme.suffixes))
        clusters: dict[int, SchemeCluster] = {}
        holders: dict[tuple[int, str], set[int]] = defaultdict(set)
        queue: list[tuple[float, int, int]] = []

        def add(number: int, cluster: SchemeCluster) -> None:
            for other, shared in Counter(chain.from_iterable(holders[word] for word in cluster.words)).items():
                proximity = shared / math.sqrt(len(cluster.words) * len(clusters[other].words))
                heapq.heappush(queue, (-proximity, other, number))
            clusters[number] = cluster
            for word in cluster.words:
                holders[word].add(number)

        for number, scheme in enumerate(largest):
            words = {(stem, suffix) for stem in scheme.stems for suffix in scheme.suffixes}
            add(number, SchemeCluster([scheme], scheme.suffixes, words))
        number = len(largest)
        while queue:
            _, *pair = heapq.heappop(queue)
            if all(member in clusters for member in pair) and self._may_merge(*(clusters[member] for member in pair)):
                for member in pair:
                    for word in clusters[member].words:
                        holders[word].discard(member)
                one, other = (clusters.pop(member) for member in pair)
                add(
                    number,
                    SchemeCluster(one.schemes + other.schemes, one.suffixes | other.suffixes, one.words | other.words),
                )
                number += 1
        return list(clusters.values())

    def _may_merge(self, one: SchemeCluster, other: SchemeCluster) -> bool:
        """Any two suffixes must both be taken by some stem of the cluster."""
        stems = one.stems | other.stems
        takers = {suffix: self._stems_of[suffix] & stems for suffix in one.suffixes ^ other.suffixes}
        return all(
            not takers[first].isdisjoint(takers[second])
            for first in one.suffixes - other.suffixes
            for second in other.suffixes - one.suffixes
        )

    def prune(self, clusters: Iterable[SchemeCluster]) -> list[SchemeCluster]:
        return [
            cluster
            for cluster in clusters
            if len(cluster.words) >= self._smallest_cluster
            and (self._is_protected(cluster) or not self._is_miscut(cluster))
        ]

    def _is_protected(self, cluster: SchemeCluster) -> bool:
        return any(
            2 * sum(len(scheme.suffixes & suffixes) >= 2 for scheme in cluster.schemes) >= len(cluster.schemes)
            for suffixes in self._seed
        )

    def _is_miscut(self, cluster: SchemeCluster) -> bool:
        """Most schemes cut too late (d, s after stems that all end in e) or too early (ta, ty where a, y will do)."""
        shifts = range(1, len(shared_start(*cluster.suffixes)) + 1)
        miscut = sum(
            not self._is_boundary(scheme) or any(self._is_boundary(self._shifted(scheme, size)) for size in shifts)
            for scheme in cluster.schemes
        )
        return 2 * miscut > len(cluster.schemes)

    def _shifted(self, scheme: Scheme, letters: int) -> Scheme:
        suffixes = frozenset(suffix[letters:] for suffix in scheme.suffixes)
        return Scheme(suffixes, frozenset(set.intersection(*(self._stems_of[suffix] for suffix in suffixes))))

    def _is_boundary(self, scheme: Scheme) -> bool:
        """At a true boundary, the letter before it varies."""
        suffix = min(scheme.suffixes)
        letters = Counter(self._stems[stem][suffix].removesuffix(suffix)[-1] for stem in scheme.stems)
        shares = [count / len(scheme.stems) for count in letters.values()]
        return -sum(share * math.log2(share) for share in shares) >= _LEAST_ENTROPY


def word_groups(clusters: Iterable[SchemeCluster], stems: Sequence[DeepStem]) -> list[list[str]]:
    """Group the words of these stems, which may be more than were learned from."""
    with_suffix: dict[str, list[int]] = defaultdict(list)
    kept = sorted(clusters, key=lambda cluster: -len(cluster.words))
    for number, cluster in enumerate(kept):
        for suffix in cluster.suffixes:
            with_suffix[suffix].append(number)
    queue = []
    for stem in stems:
        for number, size in Counter(chain.from_iterable(with_suffix.get(suffix, ()) for suffix in stem)).items():
            if size > 1:
                queue.append((-size, number, [stem[suffix] for suffix in stem if suffix in kept[number].suffixes]))
    heapq.heapify(queue)
    taken: set[str] = set()
    groups = []
    while queue:
        _, number, words = heapq.heappop(queue)
        free = [word for word in dict.fromkeys(words) if word not in taken]
        if len(free) == len(words):
            groups.append(free)
            taken.update(free)
        elif len(free) > 1:
            heapq.heappush(queue, (-len(free), number, free))
    return groups
