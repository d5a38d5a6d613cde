"""Train one network by AdamW."""

import math
from typing import NamedTuple

import numpy as np

from models_engine.transduction.neural.lstm import Values
from models_engine.transduction.neural.network import Noise, Shape, Weights, initial_weights, loss_and_gradient
from models_engine.transduction.neural.vocabulary import Vocabulary, Words


class Schedule(NamedTuple):
    epochs: float
    batch: float
    rate: float
    unit_dropout: float
    letter_dropout: float


_SCHEDULES = {
    100: Schedule(epochs=50, batch=8, rate=0.008, unit_dropout=0.22, letter_dropout=0.08),
    1000: Schedule(epochs=24, batch=16, rate=0.015, unit_dropout=0.15, letter_dropout=0.03),
    4000: Schedule(epochs=6, batch=24, rate=0.015, unit_dropout=0.1, letter_dropout=0.01),
}
"""By the number of examples, and interpolated between. Fewer need more noise; more get about the same time."""
_WEIGHT_DECAY = 0.1
_MOMENTUM, _SQUARE_MOMENTUM = 0.9, 0.98
_WARM_UP = 0.05
"""The share of the steps in which the rate rises. It then falls towards 0."""
_LENGTH_JITTER = 3.0
"""Words of like length share a batch, which saves padding. So many letters of noise keep the batches changing."""


def train(vocabulary: Vocabulary, sources: Words, tags: Values, targets: Words, seed: int) -> Weights:
    count, random = len(tags), np.random.default_rng(seed)
    sizes = np.log(list(_SCHEDULES))
    plan = Schedule(
        *(float(np.interp(math.log(count), sizes, ends)) for ends in zip(*_SCHEDULES.values(), strict=True))
    )
    noise = Noise(random, plan.unit_dropout, plan.letter_dropout)
    flat, weights = _flatten(initial_weights(vocabulary, Shape(), random))
    mean, square = np.zeros_like(flat), np.zeros_like(flat)
    batches = []
    for _ in range(round(plan.epochs)):
        order = np.argsort(sources.lengths + targets.lengths + random.normal(0, _LENGTH_JITTER, count))
        epoch = np.array_split(order, math.ceil(count / plan.batch))
        batches += [epoch[index] for index in random.permutation(len(epoch))]
    for step, batch in enumerate(batches, 1):
        _, parts = loss_and_gradient(weights, sources.take(batch), tags[batch], targets.take(batch), noise)
        gradient = np.concatenate([parts[name].ravel() for name in weights])
        # The mean over the batch, cut to a norm of 1.
        gradient /= max(len(batch), math.sqrt(gradient @ gradient))
        mean += (1 - _MOMENTUM) * (gradient - mean)
        square += (1 - _SQUARE_MOMENTUM) * (gradient * gradient - square)
        rate = plan.rate * min(step / len(batches) / _WARM_UP, 1 - (step - 1) / len(batches))
        unbiased = math.sqrt(1 - _SQUARE_MOMENTUM**step) / (1 - _MOMENTUM**step)
        flat -= rate * (unbiased * mean / (np.sqrt(square) + 1e-7) + _WEIGHT_DECAY * flat)
    return weights


def _flatten(weights: Weights) -> tuple[Values, Weights]:
    """All weights in one array, and views of it under their names."""
    flat = np.concatenate([values.ravel() for values in weights.values()])
    pieces = np.split(flat, np.cumsum([values.size for values in weights.values()])[:-1])
    return flat, {name: piece.reshape(weights[name].shape) for name, piece in zip(weights, pieces, strict=True)}
