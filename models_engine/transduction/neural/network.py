"""The network: it gives each edit a probability, from the source, the tags, and what has been written so far.

Two LSTMs read the source, one from each end, and a third reads the letters written. One hidden layer joins them. The
parts of a tag are added up, so a tag that was never seen whole is read by its parts.
"""

from typing import NamedTuple

import numpy as np

from models_engine.transduction.neural import lattice, lstm
from models_engine.transduction.neural.lstm import Values
from models_engine.transduction.neural.vocabulary import CLASSES, EDGE, UNKNOWN, Numbers, Vocabulary, Words

Weights = dict[str, Values]
_COPY_HEAD_START = 3.0
"""The first logit of copying, and half of it that of deleting, so that training finds the alignments that copy."""
_LARGEST_LOGIT = 30.0


class Shape(NamedTuple):
    embedding: int = 32
    encoder: int = 48
    decoder: int = 64
    joint: int = 96


class Noise(NamedTuple):
    """What training hides at random: units, and which letter of its class a letter is."""

    random: np.random.Generator
    units: float = 0.0
    letters: float = 0.0

    def mask(self, like: Values) -> Values:
        kept = self.random.random(like.shape, np.float32) >= self.units
        return kept.astype(like.dtype) / like.dtype.type(1 - self.units)

    def hide(self, letters: Numbers) -> Numbers:
        return np.where((self.random.random(letters.shape) < self.letters) & (letters != EDGE), UNKNOWN, letters)


def initial_weights(vocabulary: Vocabulary, shape: Shape, random: np.random.Generator) -> Weights:
    def normal(rows: int, columns: int, deviation: float | None = None) -> Values:
        return random.normal(0, deviation or rows**-0.5, (rows, columns)).astype(np.float32)

    weights = {
        "letters": normal(vocabulary.size + CLASSES, shape.embedding, 0.5),
        "tags": normal(len(vocabulary.parts) + 1, shape.embedding, 0.4),
        "encoder to joint": normal(2 * shape.encoder + 2 * shape.embedding, shape.joint),
        "decoder to joint": normal(shape.decoder, shape.joint),
        "actions": normal(shape.joint, vocabulary.size, 0.02),
        "action bias": np.zeros(vocabulary.size, np.float32),
    }
    for name, width in (("rightward", shape.encoder), ("leftward", shape.encoder), ("decoder", shape.decoder)):
        weights[name] = normal(2 * shape.embedding, 4 * width, 0.5 / shape.embedding**0.5)
        weights[f"{name} recurrent"] = normal(width, 4 * width, 0.5 / width**0.5)
    weights["action bias"][[lattice.COPY, lattice.DELETE]] = _COPY_HEAD_START, _COPY_HEAD_START / 2
    return weights


def embed(weights: Weights, letters: Numbers, classes: Numbers, tags: Values) -> Values:
    """A letter's own vector plus its class's, beside the vector of the tags."""
    table = weights["letters"]
    known = len(table) - CLASSES
    vectors = table[np.where(letters < known, letters, UNKNOWN)] + table[known + classes]
    return np.concatenate([vectors, np.broadcast_to(tags @ weights["tags"], vectors.shape)], axis=-1)


class Encoding:
    """The sources as the joint layer sees them, at each position."""

    def __init__(self, weights: Weights, inputs: Values, lengths: Numbers, noise: Noise | None = None) -> None:
        self.weights, self.inputs = weights, inputs
        positions = np.arange(len(inputs))[:, None]
        self.mirror = np.where(positions <= lengths, lengths - positions, positions), np.arange(len(lengths))
        self.rightward = _read(weights, "rightward", inputs)
        self.leftward = _read(weights, "leftward", inputs[self.mirror])
        self.states = np.concatenate([self.rightward.hidden[1:], self.leftward.hidden[1:][self.mirror], inputs], axis=2)
        if noise:
            self.mask = noise.mask(self.states)
            self.states *= self.mask
        self.output = _times(self.states, weights["encoder to joint"])

    def backward(self, output_gradient: Values, gradient: Weights) -> Values:
        """Fill in this part's `gradient`, and return that of its inputs."""
        weights, width = self.weights, self.rightward.hidden.shape[2]
        gradient["encoder to joint"] = _outer(self.states, output_gradient)
        states = _times(output_gradient, weights["encoder to joint"].T) * self.mask
        rightward, leftward, direct = np.split(states, [width, 2 * width], axis=2)
        mirrored = _unread(
            weights, "leftward", self.inputs[self.mirror], self.leftward, leftward[self.mirror], gradient
        )
        return (
            direct
            + mirrored[self.mirror]
            + _unread(weights, "rightward", self.inputs, self.rightward, rightward, gradient)
        )


def action_masses(weights: Weights, joint: Values) -> Values:
    """Unnormalised probabilities. `joint` is the sum of encoder and decoder, and is rectified in place."""
    np.maximum(joint, 0, out=joint)
    logits = _times(joint, weights["actions"])
    logits += weights["action bias"]
    np.clip(logits, -_LARGEST_LOGIT, _LARGEST_LOGIT, out=logits)
    return np.exp(logits, out=logits)


def loss_and_gradient(
    weights: Weights, sources: Words, tags: Values, targets: Words, noise: Noise
) -> tuple[float, Weights]:
    """The negative log likelihood of a batch."""
    read, written = noise.hide(sources.letters), noise.hide(np.roll(targets.letters, 1, axis=0))
    letters = np.concatenate([read, written])
    classes = np.concatenate([sources.classes, np.roll(targets.classes, 1, axis=0)])
    inputs = embed(weights, letters, classes, tags)
    input_mask = noise.mask(inputs)
    encoder_inputs, decoder_inputs = np.split(inputs * input_mask, [len(read)])
    encoding = Encoding(weights, encoder_inputs, sources.lengths, noise)
    decoder = _read(weights, "decoder", decoder_inputs)
    decoder_mask = noise.mask(decoder.hidden[1:])
    decoded = decoder.hidden[1:] * decoder_mask
    joint = encoding.output[:, None] + _times(decoded, weights["decoder to joint"])
    actions = action_masses(weights, joint)
    loss = lattice.turn_into_gradient(actions, sources.letters, sources.lengths, targets.letters, targets.lengths)

    gradient = {"actions": _outer(joint, actions), "action bias": actions.sum(axis=(0, 1, 2))}
    joint_gradient = _times(actions, weights["actions"].T)
    joint_gradient *= joint > 0
    decoder_gradient = joint_gradient.sum(axis=0)
    gradient["decoder to joint"] = _outer(decoded, decoder_gradient)
    hidden_gradient = _times(decoder_gradient, weights["decoder to joint"].T) * decoder_mask
    input_gradient = input_mask * np.concatenate(
        [
            encoding.backward(joint_gradient.sum(axis=1), gradient),
            _unread(weights, "decoder", decoder_inputs, decoder, hidden_gradient, gradient),
        ]
    )
    letter_gradient, tag_gradient = np.split(input_gradient, 2, axis=2)
    rows = np.eye(len(weights["letters"]), dtype=inputs.dtype)
    gradient["letters"] = _outer(rows[letters] + rows[classes - CLASSES], letter_gradient)
    gradient["tags"] = tags.T @ tag_gradient.sum(axis=0)
    return loss, gradient


def _read(weights: Weights, name: str, inputs: Values) -> lstm.Trace:
    return lstm.forward(_times(inputs, weights[name]), weights[f"{name} recurrent"])


def _unread(
    weights: Weights, name: str, inputs: Values, trace: lstm.Trace, output_gradient: Values, gradient: Weights
) -> Values:
    """The reverse of `_read`: fill in that LSTM's `gradient`, and return that of its inputs."""
    gates, gradient[f"{name} recurrent"] = lstm.backward(trace, weights[f"{name} recurrent"], output_gradient)
    gradient[name] = _outer(inputs, gates)
    return _times(gates, weights[name].T)


def _times(vectors: Values, matrix: Values) -> Values:
    """One large product, where `@` would make a small one for each leading index."""
    return (vectors.reshape(-1, len(matrix)) @ matrix).reshape(*vectors.shape[:-1], -1)


def _outer(first: Values, second: Values) -> Values:
    return first.reshape(-1, first.shape[-1]).T @ second.reshape(-1, second.shape[-1])
