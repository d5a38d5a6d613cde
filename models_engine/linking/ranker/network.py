"""Small neural networks that correct each candidate's score, trained by the softmax over a word's candidates."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from models_engine.linking.ranker.arrays import Floats, Ints, log_softmax, spans
from models_engine.linking.ranker.threads import side_by_side

_FIRST_UNITS, _SECOND_UNITS = 64, 32
_BATCH_SIZE = 128
_BLOCK_ROWS = 32
"""BLAS multiplies blocks of this size without waking its threads."""
_MOST_EPOCHS = 14
_WARM_UP_STEPS = 20
_FINAL_RATE_SHARE = 0.1
"""The learning rate falls in a straight line, to about this share of its peak."""
_MEAN_DECAY, _SQUARE_DECAY, _ADAM_EPSILON = 0.9, 0.99, 1e-6
_AVERAGE_DECAY = 0.98
"""The network that is kept is a running average of about the last fifty steps."""
_LEAST_ERROR = 1e-4
"""Most candidates are rightly dismissed, and have no gradient worth sending back."""
_LEAST_LOG_P, _LEAST_MOMENT, _STEPS_BETWEEN_SWEEPS = -30, 1e-20, 50
"""Smaller numbers would dwindle to denormal ones, which are very slow."""


class _Schedule(NamedTuple):
    examples: float
    dropout: float
    learning_rate: float
    weight_decay: float


_WITH_FEW, _WITH_MANY = _Schedule(2000, 0.3, 6e-3, 0.5), _Schedule(20_000, 0.12, 4e-3, 0.4)
"""Chosen on held-out parts of training files. Between the two, settings follow the logarithm of the examples."""


@dataclass
class Examples:
    """Choices among the rows of `inputs`, with the score that each row has so far."""

    inputs: Floats
    scores: Floats
    starts: Ints
    right: Ints
    weight: Floats

    @classmethod
    def joined(cls, parts: list["Examples"]) -> "Examples":
        starts = np.cumsum(np.concatenate([[0], *(np.diff(part.starts) for part in parts)]))
        inputs, scores, right, weight = (
            np.concatenate([getattr(part, name) for part in parts]) for name in ("inputs", "scores", "right", "weight")
        )
        return cls(inputs, scores, starts, right, weight)

    def take(self, choices: Ints) -> "Examples":
        sizes = self.starts[choices + 1] - self.starts[choices]
        rows, starts = spans(self.starts[choices], sizes)[1], np.concatenate([[0], np.cumsum(sizes)])
        return Examples(self.inputs[rows], self.scores[rows], starts, self.right[choices], self.weight[choices])


class Inputs(NamedTuple):
    """A matrix of features in two parts, as most are the same wherever a form stands."""

    shared: Floats
    """A row for each candidate, with zeros in the columns of `own`."""
    place: Ints
    """For each row of the matrix, its row of `shared`."""
    own: Floats
    first_own: int
    """The column at which `own` begins."""

    @classmethod
    def of(cls, matrix: "Floats | Inputs") -> "Inputs":
        if isinstance(matrix, Inputs):
            return matrix
        return cls(matrix, np.arange(len(matrix)), np.zeros((len(matrix), 0), np.float32), 0)


@dataclass
class Networks:
    """The mean of several networks, each two layers of rectified units. The last row of a layer is its bias."""

    first: Floats
    second: Floats
    output: Floats

    @classmethod
    def fit(cls, lessons: Examples, count: int, most_steps: int) -> "Networks":
        trained = side_by_side(lambda seed: _train(lessons, most_steps, seed), range(count))
        return cls(*map(np.stack, zip(*trained, strict=True)))

    def __call__(self, inputs: Floats | Inputs) -> Floats:
        """What to add to the score of each row."""
        shared, place, own, first_own = Inputs.of(inputs)
        shared, own, places = _in_blocks(shared), _in_blocks(own), _in_blocks(place)
        corrections = np.zeros(len(place), np.float32)
        for first, second, output in zip(self.first, self.second, self.output, strict=True):
            units = (shared @ first[:-1] + first[-1]).reshape(-1, first.shape[1])[places]
            units += own @ first[first_own : first_own + own.shape[-1]]
            units = np.maximum(units, 0, out=units) @ second[:-1]
            units += second[-1]
            corrections += (np.maximum(units, 0, out=units) @ output).ravel()[: len(place)] / len(self.output)
        return corrections


def _in_blocks(rows: Floats) -> Floats:
    """The last is filled up with zeros."""
    blocks = -(-len(rows) // _BLOCK_ROWS)
    padded = np.zeros((blocks * _BLOCK_ROWS, *rows.shape[1:]), rows.dtype)
    padded[: len(rows)] = rows
    return padded.reshape(blocks, _BLOCK_ROWS, *rows.shape[1:])


class _Layers(NamedTuple):
    first: Floats
    second: Floats
    output: Floats

    @staticmethod
    def size(inputs: int) -> int:
        return (inputs + 1) * _FIRST_UNITS + (_FIRST_UNITS + 1) * _SECOND_UNITS + _SECOND_UNITS

    @classmethod
    def within(cls, flat: Floats) -> "_Layers":
        """As views of one vector, which the optimiser updates whole."""
        first, second, output = np.split(flat, [-(_FIRST_UNITS + 2) * _SECOND_UNITS, -_SECOND_UNITS])
        return cls(first.reshape(-1, _FIRST_UNITS), second.reshape(-1, _SECOND_UNITS), output)


def _train(examples: Examples, most_steps: int, seed: int) -> _Layers:
    """By AdamW, keeping a running average of the weights. The fewer the examples, the more inputs are dropped."""
    random, width, centre = np.random.default_rng(seed), examples.inputs.shape[1], examples.inputs.mean(axis=0)
    weights = random.standard_normal(_Layers.size(width), np.float32) / _FIRST_UNITS**0.5
    gradient, mean, square = (np.zeros_like(weights) for _ in range(3))
    layers, gradients = _Layers.within(weights), _Layers.within(gradient)
    layers.first[-1], layers.output[:] = -centre @ layers.first[:-1], 0
    average = weights.copy()
    schedule = _schedule(len(examples.right))
    steps = min(_MOST_EPOCHS * len(examples.right) // _BATCH_SIZE, most_steps)
    for step in range(1, steps + 1):
        batch = examples.take(random.integers(len(examples.right), size=_BATCH_SIZE))
        if schedule.dropout:
            kept = random.random((_BATCH_SIZE, width), np.float32) >= schedule.dropout
            scale = np.repeat(kept / np.float32(1 - schedule.dropout), np.diff(batch.starts), axis=0)
            batch.inputs = centre + (batch.inputs - centre) * scale
        _backpropagate(layers, batch, gradients)
        mean += (1 - _MEAN_DECAY) * (gradient - mean)
        square += (1 - _SQUARE_DECAY) * (gradient * gradient - square)
        rate = schedule.learning_rate * min(1, step / _WARM_UP_STEPS) * (1 + _FINAL_RATE_SHARE - step / steps)
        spread = np.sqrt(square / (1 - _SQUARE_DECAY**step)) + _ADAM_EPSILON
        weights -= rate * (mean / spread + schedule.weight_decay * weights)
        average += (1 - _AVERAGE_DECAY) * (weights - average)
        if step % _STEPS_BETWEEN_SWEEPS == 0:
            mean[np.abs(mean) < _LEAST_MOMENT], square[square < _LEAST_MOMENT] = 0, 0
    return _Layers.within(average)


def _schedule(examples: int) -> _Schedule:
    sizes = np.log([_WITH_FEW.examples, _WITH_MANY.examples])
    settings = zip(_WITH_FEW, _WITH_MANY, strict=True)
    return _Schedule(*(float(np.interp(np.log(examples), sizes, ends)) for ends in settings))


def _backpropagate(layers: _Layers, batch: Examples, gradients: _Layers) -> None:
    """Fill `gradients` with those of the batch's weighted cross-entropy."""
    first = np.maximum(batch.inputs @ layers.first[:-1] + layers.first[-1], 0)
    second = np.maximum(first @ layers.second[:-1] + layers.second[-1], 0)
    error = np.exp(np.maximum(log_softmax(batch.scores + second @ layers.output, batch.starts), _LEAST_LOG_P))
    error[batch.starts[:-1] + batch.right] -= 1
    error *= np.repeat(batch.weight, np.diff(batch.starts))
    rows = np.flatnonzero(np.abs(error) > _LEAST_ERROR)
    inputs, first, second, error = batch.inputs[rows], first[rows], second[rows], error[rows]
    at_second = np.outer(error, layers.output) * (second > 0)
    at_first = at_second @ layers.second[:-1].T * (first > 0)
    gradients.output[:] = error @ second
    gradients.second[:-1], gradients.second[-1] = first.T @ at_second, at_second.sum(axis=0)
    gradients.first[:-1], gradients.first[-1] = inputs.T @ at_first, at_first.sum(axis=0)
