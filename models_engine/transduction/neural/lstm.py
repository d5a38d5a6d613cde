"""An LSTM layer and its gradient. Arrays are time × batch × width; gates are input, forget, output, candidate."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.floating]


class Trace(NamedTuple):
    """What the gradient needs of a forward pass. `hidden` and `cells` begin with the state before the first step."""

    gates: Values
    cells: Values
    hidden: Values


def step(gates: Values, cells: Values) -> tuple[Values, Values]:
    """The next output and cells. `gates` comes in as the sum of the inputs, and is squashed in place."""
    width = cells.shape[-1]
    np.tanh(gates, out=gates)
    # (tanh x + 1) / 2 is the logistic function of 2x, so one call to tanh serves all four gates.
    sigmoids = gates[..., : 3 * width]
    sigmoids += 1
    sigmoids *= 0.5
    cells = gates[..., width : 2 * width] * cells + gates[..., :width] * gates[..., 3 * width :]
    return gates[..., 2 * width : 3 * width] * np.tanh(cells), cells


def forward(inputs: Values, recurrent: Values) -> Trace:
    """`inputs` is what the layer below adds to the gates at each step. It is overwritten."""
    steps, batch, _ = inputs.shape
    hidden, cells = np.zeros((2, steps + 1, batch, len(recurrent)), inputs.dtype)
    for time in range(steps):
        inputs[time] += hidden[time] @ recurrent
        hidden[time + 1], cells[time + 1] = step(inputs[time], cells[time])
    return Trace(inputs, cells, hidden)


def backward(trace: Trace, recurrent: Values, output_gradient: Values) -> tuple[Values, Values]:
    """The gradients of the inputs and of the recurrent weights."""
    steps, batch, width = output_gradient.shape
    write, forget, show, candidate = np.ascontiguousarray(
        trace.gates.reshape(steps, batch, 4, width).transpose(2, 0, 1, 3)
    )
    squashed = np.tanh(trace.cells[1:])
    through_output = show * (1 - squashed * squashed)
    gates = np.stack(
        [
            candidate * 2 * write * (1 - write),
            trace.cells[:-1] * 2 * forget * (1 - forget),
            squashed * 2 * show * (1 - show),
            write * (1 - candidate * candidate),
        ],
        axis=2,
    )
    transposed = np.ascontiguousarray(recurrent.T)
    hidden, cells = np.zeros((2, batch, width), gates.dtype)
    for time in reversed(range(steps)):
        hidden += output_gradient[time]
        cells += hidden * through_output[time]
        gates[time] *= np.stack([cells, cells, hidden, cells], axis=1)
        hidden = gates[time].reshape(batch, -1) @ transposed
        cells *= forget[time]
    flat = gates.reshape(steps * batch, -1)
    return flat.reshape(steps, batch, -1), trace.hidden[:-1].reshape(steps * batch, width).T @ flat
