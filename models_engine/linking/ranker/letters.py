"""How much a string looks like a headword."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, distinct, mix
from models_engine.linking.ranker.strings import Strings
from models_engine.linking.ranker.tables import Counts

_ORDER = 5
_UNIFORM_P = 0.02
"""Of a letter, before any count: an alphabet has about fifty, with its capitals or points."""


@dataclass
class LetterModel:
    """Letter n-grams with Witten-Bell smoothing."""

    grams: Counts
    histories: Counts
    varieties: Counts

    @classmethod
    def learn(cls, words: Strings) -> Self:
        _, letter, by_order = _histories(words)
        histories = np.concatenate(by_order)
        grams = mix(histories, np.tile(letter, _ORDER))
        return cls(Counts.of(grams), Counts.of(histories), Counts.of(histories[distinct(grams)[0]]))

    def log_p(self, words: Strings) -> Floats:
        owner, letter, by_order = _histories(words)
        p = np.full(len(letter), _UNIFORM_P)
        for history in by_order:
            variety = 2 * self.varieties[history] + 1e-3
            p = (self.grams[mix(history, letter)] + variety * p) / (self.histories[history] + variety)
        return np.bincount(owner, np.log(p), len(words))


def _histories(words: Strings) -> tuple[Ints, Ints, list[Ints]]:
    letters, owner, place = words.padded(before=_ORDER)
    at = np.flatnonzero(place >= 0)
    by_order = [np.ones(len(at), np.int64)]
    for back in range(1, _ORDER):
        by_order.append(mix(by_order[-1], letters[at - back]))
    return owner[at], letters[at], by_order
