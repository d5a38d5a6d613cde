"""Online large-margin training.

DirecTL+ decodes every example in every pass, which is where its 100 minutes go. Here each step's scores are
normalised, so most of the learning needs no decoder: the first passes follow the aligned path and win each step by a
margin. MIRA passes then decode the examples that stayed hard, and separate the right output from its n best rivals.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from models_engine.transduction import kernels as k
from models_engine.transduction.arrays import Ints, Longs, pack
from models_engine.transduction.operations import Operations
from models_engine.transduction.structures import Batch, Model, new_beam

_RIVALS = 3
"""Wrong outputs that one update moves away from."""
_SEQUENCE_MARGIN = 3.0
"""How far the right output must outscore them."""


@dataclass(frozen=True)
class Settings:
    features: Literal["full", "light"] = "full"
    max_source: int = 2
    max_target: int = 3
    """The most letters on each side of an edit."""
    max_affix: int = 24
    passes: int = 8
    mira_passes: int = 1
    rate: float = 0.1
    margin: float = 1.0
    dropout: float = 0.2
    damping: float = 0.3
    """Added to AdaGrad's sum of squares, so that one small error does not make a rare feature heavy."""
    ease: float = 0.015
    rest: int = 3
    """A step whose loss is under `ease` sits out `rest` passes."""
    max_mira_step: float = 0.02
    max_bits: int = 22
    """The weight table has at most two to this power entries."""
    decompose: bool = True
    """Treat accents as letters of their own, if the training words can be put back together exactly."""


FULL = Settings()
LIGHT = Settings(features="light", passes=4, mira_passes=0, rate=0.2, dropout=0.1, max_bits=21)
"""For training many times over, as when jackknifing."""

_MIN_STEPS = 3000
"""A handful of examples get more passes, since each moves the weights so little."""


def train(model: Model, batch: Batch, operations: Operations, targets: Sequence[str], settings: Settings) -> None:
    """Fill in `model.weights`."""
    trainer = _Trainer(model, batch, operations, settings)
    trainer.learn_steps(max(settings.passes, min(5 * settings.passes, _MIN_STEPS // len(targets))))
    for _ in range(settings.mira_passes):
        trainer.learn_sequences(targets)


class _Trainer:
    def __init__(self, model: Model, batch: Batch, operations: Operations, settings: Settings) -> None:
        self.model, self.batch, self.settings = model, batch, settings
        self.paths, self.path_starts = operations.paths, operations.path_starts
        self.beam = new_beam(model, batch, _RIVALS + 1)
        self.history = np.zeros((len(model.weights), 2), np.float32)
        self.rests = np.zeros(len(self.paths), np.int32)
        self.random = np.random.default_rng(0)
        self.scratch_starts = np.zeros(len(self.path_starts), np.int64)

    def learn_steps(self, passes: int) -> None:
        settings, examples = self.settings, len(self.batch.bundles)
        for done in range(passes):
            knobs = (settings.rate, settings.margin, settings.dropout, settings.damping, settings.rest, settings.ease)
            self._follow(self.random.permutation(examples), self.paths, self.path_starts, knobs, done * examples)
        weights = self.model.weights
        # The average over time, scaled for the features that dropout will no longer hide.
        self.history[:, 1] /= passes * examples + 1
        weights -= self.history[:, 1]
        weights *= 1 - settings.dropout

    def learn_sequences(self, targets: Sequence[str]) -> None:
        letters, starts = pack(targets)
        paths, firsts = np.zeros((_RIVALS, len(self.beam.sizes)), np.int32), np.zeros(_RIVALS, np.int64)
        unrestricted = np.zeros(0, np.int64)
        hard = np.flatnonzero(np.add.reduceat(self.rests == k.HARD, self.path_starts[:-1]) > 0)
        for word in self.random.permutation(hard).tolist():
            gold_path = self.paths[self.path_starts[word] : self.path_starts[word + 1]]
            gold = letters[starts[word] : starts[word + 1]]
            found = k.rivals(
                self.model, self.batch, word, self.beam, unrestricted, gold, _SEQUENCE_MARGIN, paths, firsts
            )
            for path, first in zip(paths[:found], firsts, strict=False):
                self._separate(word, gold_path, path[first:])

    def _separate(self, word: int, gold: Ints, rival: Ints) -> None:
        """MIRA's update: the least change, up to a cap, that puts `gold` a margin ahead of `rival`."""
        gold_score, gold_slope = self._nudge(word, gold, 0.0)
        rival_score, rival_slope = self._nudge(word, rival, 0.0)
        loss = _SEQUENCE_MARGIN - (gold_score - rival_score)
        if loss > 0 and gold_slope + rival_slope > 0:
            step = min(self.settings.max_mira_step, loss / (gold_slope + rival_slope))
            self._nudge(word, gold, step)
            self._nudge(word, rival, -step)

    def _nudge(self, word: int, path: Ints, rate: float) -> tuple[float, float]:
        self.scratch_starts[word : word + 2] = 0, len(path)
        return self._follow(np.array([word]), path, self.scratch_starts, (rate, 0, 0, self.settings.damping, 0, 0), 0)

    def _follow(
        self, words: Longs, paths: Ints, starts: Longs, knobs: tuple[float, ...], clock: int
    ) -> tuple[float, float]:
        settings = np.array(knobs, np.float64)
        return k.follow(
            self.model, self.batch, words, paths, starts, self.beam, self.history, self.rests, settings, clock
        )
