"""A conditional random field over lattices (Lafferty et al. 2001), trained by AdaGrad.

A lattice holds the options of a sentence as nodes between positions: an analysis of a word, or a piece of one.
A path from the first position to the last is a reading. As in MarMoT (Müller et al. 2013), nodes that are hopeless
by themselves are pruned before any pair of neighbours is scored.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from models_engine.linking.ranker.arrays import Flags, Floats, Ints, compiled

ABSENT = -1
"""Fills the columns of `Lattice.traits` that a kind of node lacks."""

_MARGIN = 9.0
"""A node is pruned if the best path through it is this far behind, in log odds."""
_LEAST_GRADIENT = 2e-3
"""Most nodes are already right, and passing over them is most of the speed."""
_FEWEST_BITS, _MOST_BITS = 12, 21
_TURNS = 16
_PAIR_FEATURES = 4
_SUMS_KEPT = 128
_IMPOSSIBLE = -1e30
_ODD = -7046029254386353131


class Lattice(NamedTuple):
    """Many sentences. Each of `start` to `values` has a row for each node, in order of `start`."""

    sentences: Ints
    """Where the nodes of each sentence begin, and where the last end."""
    start: Ints
    end: Ints
    place: Ints
    """The node's row of `observations`."""
    kind: Ints
    """The node's row of `traits`."""
    values: Floats
    """Real features."""
    observations: Ints
    """Hashes of what can be seen at a place, or 0. Each gets a weight beside each trait."""
    traits: Ints
    """What a kind of node is, whole and then broadly (its part of speech), then feature by feature."""

    def compact(self) -> "Lattice":
        """With the one set of types that the loops are compiled for."""
        types = [np.int64, np.int32, np.int32, np.int32, np.int32, np.float32, np.int32, np.int32]
        return Lattice(*(np.ascontiguousarray(array, kind) for array, kind in zip(self, types, strict=True)))


class Examples(NamedTuple):
    lattice: Lattice
    right: Flags
    """For each node, whether the links allow it. Where they say nothing, they allow all."""


@dataclass
class RandomField:
    prior: Floats
    """The weights of the real features before training."""
    learned: Floats
    """What training added to those, and then the hashed weights."""

    @classmethod
    def fit(cls, examples: Sequence[Examples], prior: Floats, *, rate: float, epochs: int, dropout: float) -> Self:
        """`dropout` is the share of observations hidden at each step, so that no rare one is relied on."""
        observed = sum(part.lattice.observations.size for part in examples)
        weights = np.zeros(len(prior) + (1 << min(max(observed.bit_length() + 1, _FEWEST_BITS), _MOST_BITS)))
        squares, mean, random = np.ones(len(weights)), np.zeros(len(weights)), np.random.default_rng(0)
        parts = [(part.lattice.compact(), part.right) for part in examples]
        for epoch in range(epochs):
            orders = [np.array_split(random.permutation(len(part.sentences) - 1), _TURNS) for part, _ in parts]
            for turn in zip(*orders, strict=True):
                for (lattice, right), order in zip(parts, turn, strict=True):
                    seed = int(random.integers(1 << 31))
                    _train(lattice, right, order, prior, weights, squares, rate, dropout, seed, _LEAST_GRADIENT)
                if epoch >= epochs // 2:
                    mean += weights
        return cls(prior, (mean / (_TURNS * (epochs - epochs // 2))).astype(np.float32))

    def marginals(self, lattice: Lattice) -> Floats:
        """For each node, the probability that the reading passes through it."""
        return _marginals(lattice.compact(), self.prior, self.learned)


@compiled
def _mixed(first: int, second: int) -> int:
    mixed = (first * _ODD + second) * _ODD
    return (mixed ^ mixed >> 32) & 0x7FFFFFFF


@compiled
def _log_sum(first: float, second: float) -> float:
    high, low = max(first, second), min(first, second)
    return high if low < high - 30 else high + float(np.log1p(np.exp(low - high)))


@compiled
def _observed(observations: Ints, place: int, hidden: int, seed: int, hashes: Ints) -> int:
    """Fill `hashes` with what is seen at a place, less `hidden` in 1024, and give their number.

    The slot of a weight is such a hash plus a trait, which keeps those of one observation near each other in memory.
    """
    count = 0
    for column in range(observations.shape[1]):
        seen = observations[place, column]
        if seen and (not hidden or _mixed(seen, seed) & 1023 >= hidden):
            hashes[count] = _mixed(seen, 0)
            count += 1
    return count


@compiled
def _node_scores(
    lattice: Lattice, first: int, last: int, prior: Floats, weights: Floats, hidden: int, seed: int, hashes: Ints
) -> Floats:
    scores, mask, count = np.zeros(last - first), len(weights) - len(prior) - 1, 0
    # The options of a place share most of their traits, and each is summed once.
    summed, summed_for = np.empty(_SUMS_KEPT), np.full(_SUMS_KEPT, -1)
    for node in range(first, last):
        place, score = lattice.place[node], 0.0
        if node == first or place != lattice.place[node - 1]:
            count = _observed(lattice.observations, place, hidden, seed, hashes)
        for column in range(lattice.traits.shape[1]):
            trait = lattice.traits[lattice.kind[node], column]
            if trait != ABSENT:
                kept, name = trait % _SUMS_KEPT, np.int64(place) << 32 | trait
                if summed_for[kept] != name:
                    total = 0.0
                    for seen in range(count):
                        total += weights[len(prior) + ((hashes[seen] + trait) & mask)]
                    summed[kept], summed_for[kept] = total, name
                score += summed[kept]
        for column in range(len(prior)):
            score += (prior[column] + weights[column]) * lattice.values[node, column]
        scores[node - first] = score
    return scores


@compiled
def _pair_slots(traits: Ints, left: int, right: int, reserved: int, mask: int, slots: Ints) -> int:
    """Fill `slots` with the features of two kinds side by side. Traits that both have are weighed for agreement."""
    for pair in range(_PAIR_FEATURES):
        slots[pair] = _mixed(_mixed(traits[left, pair // 2], pair), traits[right, pair % 2])
    count, classes = _PAIR_FEATURES, slots[_PAIR_FEATURES - 1]
    for trait in range(2, traits.shape[1]):
        if traits[left, trait] != ABSENT and traits[right, trait] != ABSENT:
            agree = 2 * trait + (traits[left, trait] == traits[right, trait])
            slots[count], slots[count + 1] = _mixed(classes, agree), _mixed(agree, 0)
            slots[count + 2] = _mixed(_mixed(classes, traits[left, trait]), traits[right, trait])
            count += 3
    for place in range(count):
        slots[place] = reserved + (slots[place] & mask)
    return count


@compiled
def _near_best(start: Ints, end: Ints, scores: Floats, open_: Flags) -> Flags:
    """The `open_` nodes on a path within the margin of the best, by the scores of nodes alone."""
    origin, length = start[0], end.max() - start[0]
    ahead, behind = np.full(length + 1, _IMPOSSIBLE), np.full(length + 1, _IMPOSSIBLE)
    ahead[0] = behind[length] = 0
    for node in range(len(start)):
        if open_[node]:
            ahead[end[node] - origin] = max(ahead[end[node] - origin], ahead[start[node] - origin] + scores[node])
    kept = np.zeros(len(start), np.bool_)
    for node in range(len(start) - 1, -1, -1):
        if open_[node]:
            rest = scores[node] + behind[end[node] - origin]
            behind[start[node] - origin] = max(behind[start[node] - origin], rest)
            kept[node] = ahead[start[node] - origin] + rest > ahead[length] - _MARGIN
    return kept


@compiled
def _scored(
    lattice: Lattice, sentence: int, right: Flags, prior: Floats, weights: Floats, hidden: int, seed: int, slots: Ints
) -> tuple[Ints, Floats, Ints, Floats]:
    """The nodes that survive pruning and their scores; then pairs of places among those, and theirs."""
    first, last = lattice.sentences[sentence], lattice.sentences[sentence + 1]
    start, end, mask = lattice.start[first:last], lattice.end[first:last], len(weights) - len(prior) - 1
    scores = _node_scores(lattice, first, last, prior, weights, hidden, seed, slots)
    kept = _near_best(start, end, scores, np.ones(last - first, np.bool_))
    if len(right):
        kept |= _near_best(start, end, scores, right[first:last])
    nodes = np.flatnonzero(kept)
    kinds = lattice.kind[first + nodes]
    leaving = np.zeros(end.max() - start[0] + 2, np.int64)
    for node in nodes:
        leaving[start[node] - start[0] + 1] += 1
    count = 0
    for node in nodes:
        count += leaving[end[node] - start[0] + 1]
    leaving = np.cumsum(leaving)
    pairs, pair_scores, count = np.empty((count, 2), np.int64), np.zeros(count), 0
    for before in range(len(nodes)):
        position = end[nodes[before]] - start[0]
        for after in range(leaving[position], leaving[position + 1]):
            pairs[count, 0], pairs[count, 1] = before, after
            for place in range(_pair_slots(lattice.traits, kinds[before], kinds[after], len(prior), mask, slots)):
                pair_scores[count] += weights[slots[place]]
            count += 1
    return first + nodes, scores[nodes], pairs, pair_scores


@compiled
def _forward_backward(
    lattice: Lattice, nodes: Ints, scores: Floats, pairs: Ints, pair_scores: Floats
) -> tuple[Floats, Floats]:
    """The probability of each node, and of each pair."""
    start, end = lattice.start[nodes], lattice.end[nodes]
    ahead, behind = np.where(start == start[0], 0.0, _IMPOSSIBLE), np.where(end == end.max(), 0.0, _IMPOSSIBLE)
    for pair in range(len(pairs)):
        before, after = pairs[pair, 0], pairs[pair, 1]
        ahead[after] = _log_sum(ahead[after], ahead[before] + scores[before] + pair_scores[pair])
    for pair in range(len(pairs) - 1, -1, -1):
        before, after = pairs[pair, 0], pairs[pair, 1]
        behind[before] = _log_sum(behind[before], behind[after] + scores[after] + pair_scores[pair])
    total = _IMPOSSIBLE
    for node in range(len(nodes)):
        if start[node] == start[0]:
            total = _log_sum(total, scores[node] + behind[node])
    node_p, pair_p = np.empty(len(nodes)), np.empty(len(pairs))
    for node in range(len(nodes)):
        node_p[node] = np.exp(ahead[node] + scores[node] + behind[node] - total)
    for pair in range(len(pairs)):
        before, after = pairs[pair, 0], pairs[pair, 1]
        pair_p[pair] = np.exp(
            ahead[before] + scores[before] + pair_scores[pair] + scores[after] + behind[after] - total
        )
    return node_p, pair_p


@compiled
def _room_for_slots(lattice: Lattice) -> Ints:
    return np.empty(lattice.observations.shape[1] + 3 * lattice.traits.shape[1] + _PAIR_FEATURES, np.int64)


@compiled
def _marginals(lattice: Lattice, prior: Floats, weights: Floats) -> Floats:
    p, slots, no_links = np.zeros(len(lattice.start)), _room_for_slots(lattice), np.zeros(0, np.bool_)
    for sentence in range(len(lattice.sentences) - 1):
        if lattice.sentences[sentence] < lattice.sentences[sentence + 1]:
            nodes, scores, pairs, pair_scores = _scored(lattice, sentence, no_links, prior, weights, 0, 0, slots)
            node_p = _forward_backward(lattice, nodes, scores, pairs, pair_scores)[0]
            for place in range(len(nodes)):
                p[nodes[place]] = node_p[place]
    return p


@compiled
def _step(slots: Ints, count: int, gradient: float, weights: Floats, squares: Floats, rate: float) -> None:
    for place in range(count):
        squares[slots[place]] += gradient * gradient
        weights[slots[place]] -= rate * gradient / np.sqrt(squares[slots[place]])


@compiled
def _train(
    lattice: Lattice,
    right: Flags,
    order: Ints,
    prior: Floats,
    weights: Floats,
    squares: Floats,
    rate: float,
    dropout: float,
    seed: int,
    least_gradient: float,
) -> None:
    """The gradient is each feature's expectation over all paths, less that over the paths that the links allow."""
    slots, mask, hidden = _room_for_slots(lattice), len(weights) - len(prior) - 1, int(1024 * dropout)
    hashes = slots.copy()
    for sentence in order:
        if lattice.sentences[sentence] == lattice.sentences[sentence + 1]:
            continue
        draw = _mixed(seed, sentence)
        nodes, scores, pairs, pair_scores = _scored(lattice, sentence, right, prior, weights, hidden, draw, slots)
        node_p, pair_p = _forward_backward(lattice, nodes, scores, pairs, pair_scores)
        allowed = np.where(right[nodes], scores, _IMPOSSIBLE)
        right_node_p, right_pair_p = _forward_backward(lattice, nodes, allowed, pairs, pair_scores)
        node_gradient, pair_gradient = node_p - right_node_p, pair_p - right_pair_p
        places, kinds, real = lattice.place[nodes], lattice.kind[nodes], np.zeros(len(prior))
        for node in range(len(nodes)):
            for column in range(len(prior)):
                real[column] += node_gradient[node] * lattice.values[nodes[node], column]
        for column in range(len(prior)):
            slots[0] = column
            _step(slots, 1, real[column], weights, squares, rate)
        wrong = np.flatnonzero(np.abs(node_gradient) > least_gradient)
        first = 0
        for last in range(1, len(wrong) + 1):
            if last < len(wrong) and places[wrong[last]] == places[wrong[first]]:
                continue
            count = _observed(lattice.observations, places[wrong[first]], hidden, draw, hashes)
            for trait, gradient in _by_trait(lattice.traits, kinds, node_gradient, wrong[first:last]):
                if abs(gradient) > least_gradient:
                    for seen in range(count):
                        slots[seen] = len(prior) + ((hashes[seen] + trait) & mask)
                    _step(slots, count, gradient, weights, squares, rate)
            first = last
        for pair in np.flatnonzero(np.abs(pair_gradient) > least_gradient):
            count = _pair_slots(lattice.traits, kinds[pairs[pair, 0]], kinds[pairs[pair, 1]], len(prior), mask, slots)
            _step(slots, count, pair_gradient[pair], weights, squares, rate)


@compiled
def _by_trait(traits: Ints, kinds: Ints, gradients: Floats, nodes: Ints) -> list[tuple[int, float]]:
    """The gradients of the options of one place. That of a trait which the right and wrong ones share cancels out."""
    sums = [(0, 0.0) for _ in range(0)]
    for column in range(traits.shape[1]):
        start = len(sums)
        for node in nodes:
            trait, place = traits[kinds[node], column], start
            while place < len(sums) and sums[place][0] != trait:
                place += 1
            if place < len(sums):
                sums[place] = (sums[place][0], sums[place][1] + gradients[node])
            elif trait != ABSENT:
                sums.append((int(trait), gradients[node]))
    return sums
