"""A log-linear ranker over hashed features, trained by AdaGrad.

Its scores feed a later stage, which must see them as they are on new text. So each fold gets a model that never
learned from it. The models lie side by side in one cache line for each feature, and all are trained in one pass.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from models_engine.linking.ranker.arrays import Flags, Floats, Ints, compiled

FOLDS = 7
_LANES = FOLDS + 1
"""A model for each fold and one for all, which fill a vector register."""
_TURNS = 32
"""In an epoch, each fold has so many turns, so that the last fold does not have the last word."""
_LEAST_TABLE_BITS, _MOST_TABLE_BITS = 10, 20
_LEAST_ERROR = 2e-3
"""A smaller gradient is not worth the scattered writes to the hashed weights."""
_GOLDEN_RATIO = -7046029254386353131
"""As a signed fraction of 2⁶⁴: the usual multiplier for hashing."""


class Choices(NamedTuple):
    """Choices among options. Choice `c` has the `sizes[c]` options from `starts[c]` on; choices may share options."""

    starts: Ints
    sizes: Ints
    keys: Ints
    """32-bit hashes, a row for each option."""
    values: Floats
    """Real features, a row for each option."""
    context: Ints
    """32-bit hashes, a row for each choice."""
    templates: Ints
    """A row for each hashed feature: a column of `keys`, a column of `context`, and a name that rows may share."""
    hopeless: Flags | None = None
    """The options that are scored by their `values` alone, which saves most of the time."""

    @classmethod
    def without_context(cls, starts: Ints, sizes: Ints, keys: Ints, values: Floats) -> "Choices":
        templates = np.array([(column, 0, column) for column in range(keys.shape[1])])
        return cls(starts, sizes, keys, values, np.zeros((len(starts), 1), np.int32), templates)

    @property
    def bounds(self) -> Ints:
        """Where the scores of each choice start, and where the last end."""
        return np.concatenate([[0], np.cumsum(self.sizes)])

    @property
    def arrays(self) -> tuple[Ints, Ints, Ints, Floats, Ints, Ints, Flags]:
        """As the compiled loops take them."""
        return *self[:-1], np.zeros(len(self.keys), bool) if self.hopeless is None else self.hopeless

    def take(self, chosen: Ints) -> "Choices":
        return self._replace(starts=self.starts[chosen], sizes=self.sizes[chosen], context=self.context[chosen])


class Answers(NamedTuple):
    """The training examples of one fold."""

    choices: Choices
    right: Ints
    """The place of the right option in each choice."""
    weight: Floats
    """32-bit. Choices of no weight are passed over."""
    fold: int
    home: Ints | None = None
    """For each choice, a second fold whose model must not learn from it."""


@dataclass
class Linear:
    """Weights for hashed features and for real ones."""

    hashed: Floats
    """A row for each hash, and a column for each model. The last has learned from every fold."""
    weights: Floats

    @classmethod
    def untrained(cls, prior: Floats) -> "Linear":
        return cls(np.zeros((1, 1), np.float32), prior.astype(np.float32).reshape(-1, 1))

    @classmethod
    def fit(cls, parts: Sequence["Answers"], prior: Floats, rate: float, epochs: int) -> "Linear":
        """Learn from the answered choices of each fold, a little from each in turn."""
        features = sum(np.count_nonzero(part.weight) * len(part.choices.templates) for part in parts)
        size = 1 << min(max(int(features).bit_length(), _LEAST_TABLE_BITS), _MOST_TABLE_BITS)
        hashed, weights = np.zeros((size, 2 * _LANES), np.float32), np.zeros((len(prior), 2 * _LANES), np.float32)
        weights[:, :_LANES] = prior[:, None]
        random = np.random.default_rng(0)
        homes = [np.full(len(part.right), part.fold) if part.home is None else part.home for part in parts]
        for _ in range(epochs):
            turns = [np.array_split(random.permutation(np.flatnonzero(part.weight)), _TURNS) for part in parts]
            for turn in zip(*turns, strict=True):
                for (choices, right, weight, fold, _), home, order in zip(parts, homes, turn, strict=True):
                    _train(*choices.arrays, right, fold, home, weight, order, hashed, weights, np.float32(rate))
        return cls(np.ascontiguousarray(hashed[:, :_LANES]), np.ascontiguousarray(weights[:, :_LANES]))

    def scores(self, choices: Choices, fold: int | None = None) -> Floats:
        """For every option of every choice in turn; by the model that did not see `fold`, if one is given."""
        lane = self.hashed.shape[1] - 1 if fold is None else fold
        scores = np.empty(int(choices.sizes.sum()), np.float32)
        _score(*choices.arrays, lane, self.hashed, self.weights, scores)
        return scores

    def final(self) -> "Linear":
        return Linear(self.hashed[:, -1:].copy(), self.weights[:, -1:].copy())


@compiled
def _slot(key: int, context: int, name: int, size: int) -> int:
    mixed = ((key << 32) + context + name * 0x632BE59BD9B4E019) * _GOLDEN_RATIO
    return ((mixed ^ mixed >> 32) * _GOLDEN_RATIO >> 36) & size - 1


@compiled
def _score(
    starts: Ints,
    sizes: Ints,
    keys: Ints,
    values: Floats,
    context: Ints,
    templates: Ints,
    hopeless: Flags,
    lane: int,
    hashed: Floats,
    weights: Floats,
    scores: Floats,
) -> None:
    row = 0
    for choice in range(len(starts)):
        for option in range(starts[choice], starts[choice] + sizes[choice]):
            score = np.float32(0)
            for t in range(0 if hopeless[option] else len(templates)):
                key, around = keys[option, templates[t, 0]], context[choice, templates[t, 1]]
                score += hashed[_slot(key, around, templates[t, 2], len(hashed)), lane]
            for column in range(len(weights)):
                score += weights[column, lane] * values[option, column]
            scores[row] = score
            row += 1


@compiled
def _train(
    starts: Ints,
    sizes: Ints,
    keys: Ints,
    values: Floats,
    context: Ints,
    templates: Ints,
    hopeless: Flags,
    right: Ints,
    fold: int,
    home: Ints,
    weight: Floats,
    order: Ints,
    hashed: Floats,
    weights: Floats,
    rate: np.float32,
) -> None:
    """In `hashed` and `weights`, each model's weight is followed `_LANES` later by its squared gradients."""
    most = 1
    for size in sizes:
        most = max(most, size)
    slots = np.empty((most, len(templates)), np.int64)
    errors = np.empty((most, _LANES), np.float32)
    summed = np.empty(_LANES, np.float32)
    one = np.float32(1)
    for choice in order:
        first, size = starts[choice], sizes[choice]
        for option in range(size):
            for t in range(0 if hopeless[first + option] else len(templates)):
                key, around = keys[first + option, templates[t, 0]], context[choice, templates[t, 1]]
                slots[option, t] = _slot(key, around, templates[t, 2], len(hashed))
        for option in range(size):
            summed[:] = 0
            for t in range(0 if hopeless[first + option] else len(templates)):
                _add_lanes(summed, hashed, slots[option, t], one)
            for column in range(len(weights)):
                _add_lanes(summed, weights, column, values[first + option, column])
            for lane in range(_LANES):
                errors[option, lane] = summed[lane]
        for lane in range(_LANES):
            highest, total = errors[0, lane], np.float32(0)
            for option in range(size):
                highest = max(highest, errors[option, lane])
            for option in range(size):
                errors[option, lane] = np.exp(max(errors[option, lane] - highest, np.float32(-30)))
                total += errors[option, lane]
            errors[right[choice], lane] -= total
            for option in range(size):
                errors[option, lane] *= weight[choice] / total * (lane != fold and lane != home[choice])
        for option in range(size):
            # A model's step may depend on its own error alone, or it would learn of its fold from the others.
            moves = False
            for lane in range(_LANES):
                summed[lane] = errors[option, lane] * (abs(errors[option, lane]) > _LEAST_ERROR)
                moves |= summed[lane] != 0
            if moves and not hopeless[first + option]:
                for t in range(len(templates)):
                    _descend(summed, hashed, slots[option, t], rate)
        for column in range(len(weights)):
            summed[:] = 0
            for option in range(size):
                _add_lanes(summed, errors, option, values[first + option, column])
            _descend(summed, weights, column, rate)


# Numba unrolls a loop over the lanes into scalar instructions, so these two are written as LLVM's vector ones.
_VECTOR = ir.VectorType(ir.FloatType(), _LANES)
_instruction: Callable[[Any], Any] = intrinsic


@_instruction
def _add_lanes(typing: Any, sums: Any, table: Any, row: Any, factor: Any) -> Any:
    """`sums += factor * table[row, :_LANES]`"""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        sums, row, _, factor = _operands(context, builder, signature, arguments)
        product = builder.fmul(factor, builder.load(row, align=4), flags=["contract"])
        builder.store(builder.fadd(builder.load(sums, align=4), product, flags=["contract"]), sums, align=4)

    return types.void(sums, table, types.intp, types.float32), generate


@_instruction
def _descend(typing: Any, gradient: Any, table: Any, row: Any, rate: Any) -> Any:
    """AdaGrad's step for one row: `squares += gradient**2`, and `weights -= rate * gradient / sqrt(1 + squares)`."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        at_gradient, at_weights, at_squares, rate = _operands(context, builder, signature, arguments)
        gradient, weights, squares = (builder.load(at, align=4) for at in (at_gradient, at_weights, at_squares))
        squares = builder.fadd(squares, builder.fmul(gradient, gradient, flags=["contract"]), flags=["contract"])
        sqrt = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_VECTOR, [_VECTOR]), f"llvm.sqrt.v{_LANES}f32"
        )
        spread = builder.call(sqrt, [builder.fadd(squares, _VECTOR([1.0] * _LANES))])
        builder.store(squares, at_squares, align=4)
        builder.store(builder.fsub(weights, builder.fdiv(builder.fmul(rate, gradient), spread)), at_weights, align=4)

    return types.void(gradient, table, types.intp, types.float32), generate


def _operands(context: Any, builder: Any, signature: Any, arguments: Any) -> tuple[Any, Any, Any, Any]:
    """Pointers to the vector, the row, and the row's second half; and the number in every lane."""
    vector, table = (context.make_array(signature.args[at])(context, builder, arguments[at]) for at in (0, 1))
    row = cgutils.get_item_pointer(context, builder, signature.args[1], table, [arguments[2], arguments[2].type(0)])
    pointers = (vector.data, row, builder.gep(row, [cgutils.intp_t(_LANES)]))
    number = _VECTOR(ir.Undefined)
    for lane in range(_LANES):
        number = builder.insert_element(number, arguments[3], cgutils.int32_t(lane))
    first, second, third = (builder.bitcast(pointer, _VECTOR.as_pointer()) for pointer in pointers)
    return first, second, third, number
