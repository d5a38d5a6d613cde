"""Beam search over letters, for several networks at once.

A hypothesis is a string, not a sequence of edits: each network keeps a distribution over how far it has read. So
networks that align differently still vote on the same next letter.
"""

from collections.abc import Sequence

import numpy as np

from models_engine.transduction.neural import lstm
from models_engine.transduction.neural.lattice import COPY, DELETE
from models_engine.transduction.neural.lstm import Values
from models_engine.transduction.neural.network import Encoding, Weights, action_masses, embed
from models_engine.transduction.neural.vocabulary import EDGE, UNKNOWN, Numbers, Vocabulary, Words

_TINY = 1e-30
_DEPTH = 8.0
"""How far below the best log probability of its word a hypothesis is still followed."""


class _Reader:
    """One network's state for each live hypothesis."""

    def __init__(self, weights: Weights, sources: Words, tags: Values) -> None:
        self.weights, self.sources, self.tags = weights, sources, tags
        self.encoded = Encoding(weights, embed(weights, sources.letters, sources.classes, tags), sources.lengths).output
        self.hidden, self.cells = np.zeros((2, len(tags), len(weights["decoder recurrent"])), np.float32)
        self.position = np.zeros(sources.letters.shape)
        self.position[0] = 1

    def next_letter(self, words: Numbers, last: Numbers, classes: Numbers) -> Values:
        """The probability of each letter after `last`, and at `EDGE` that of the end."""
        weights, hypotheses = self.weights, np.arange(len(words))
        gates = embed(weights, last, classes[last], self.tags[words]) @ weights["decoder"]
        self.hidden, self.cells = lstm.step(gates + self.hidden @ weights["decoder recurrent"], self.cells)
        masses = action_masses(weights, self.encoded[:, words] + self.hidden @ weights["decoder to joint"])
        totals, lengths = masses.sum(axis=2), self.sources.lengths[words]
        deletion = masses[..., DELETE] / totals
        for read in range(1, len(self.position)):
            self.position[read] += self.position[read - 1] * deletion[read - 1]
            self.position[read] *= read <= lengths
        self.masses, self.share, self.letters = masses, self.position / totals, self.sources.letters[:, words]
        following = np.zeros((len(words), len(classes)))
        following[:, : masses.shape[2]] = (self.share.T[:, None].astype(np.float32) @ masses.transpose(1, 0, 2))[:, 0]
        following[:, UNKNOWN] = 0
        np.add.at(following, (hypotheses, self.letters), self.share * masses[..., COPY])
        following[:, EDGE] = (self.position * deletion)[lengths, hypotheses]
        return following

    def advance(self, parents: Numbers, letters: Numbers) -> None:
        known = letters < self.masses.shape[2]
        share = self.share[:, parents]
        position = share * self.masses[:, parents, letters * known] * known
        position[1:] += (share * self.masses[:, parents, COPY] * (self.letters[:, parents] == letters))[:-1]
        self.position = position / (position.sum(axis=0) + _TINY)
        self.hidden, self.cells = self.hidden[parents], self.cells[parents]


def search(
    networks: Sequence[Weights], vocabulary: Vocabulary, sources: Words, tags: Values, width: int, most_added: int
) -> list[dict[str, float]]:
    """Up to `width` outputs for each source, with their log probabilities under the mean of the networks."""
    readers = [_Reader(weights, sources, tags) for weights in networks]
    classes, count = vocabulary.letter_classes(), len(tags)
    words, scores, written = np.arange(count), np.zeros(count), np.full((count, 1), EDGE)
    best_ended = np.full(count, -np.inf)
    outputs: list[dict[str, float]] = [{} for _ in range(count)]
    for _ in range(len(sources.letters) + most_added):
        following = np.mean([reader.next_letter(words, written[:, -1], classes) for reader in readers], axis=0)
        extended = scores[:, None] + np.log(following + _TINY)
        best = best_ended.copy()
        np.maximum.at(best, words, extended.max(axis=1))
        parents, letters = np.nonzero(extended > best[words, None] - _DEPTH)
        order = np.lexsort((-extended[parents, letters], words[parents]))
        owners = words[parents[order]]
        order = order[np.arange(len(order)) - np.searchsorted(owners, owners) < width]
        parents, letters = parents[order], letters[order]
        for parent in parents[letters == EDGE]:
            word, score = words[parent], extended[parent, EDGE]
            outputs[word][vocabulary.spell(written[parent])] = float(score)
            best_ended[word] = max(best_ended[word], score)
        parents, letters = parents[letters != EDGE], letters[letters != EDGE]
        if not len(parents):
            break
        words, scores = words[parents], extended[parents, letters]
        written = np.column_stack([written[parents], letters])
        for reader in readers:
            reader.advance(parents, letters)
    return [dict(sorted(found.items(), key=lambda item: -item[1])[:width]) for found in outputs]
