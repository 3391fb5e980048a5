"""A bidirectional LSTM encoder.

Thinc has one, but it applies no dropout between layers and steps through each direction apart. This one
takes both directions of a whole batch in one matrix product per word position.
"""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from thinc.api import Dropout, Model, Ragged, chain, list2ragged, ragged2list, with_array


def build_bilstm(width: int, depth: int) -> Model:
    """Lists of arrays in and out, like spaCy's encoders. `width` counts both directions."""
    layers: list[Model] = []
    for _ in range(depth):
        dims = {"nO": width, "nI": None}
        layers.append(with_array(Dropout()))
        layers.append(
            Model(
                "bilstm",
                _forward,
                init=_init,
                dims=dims,
                params=dict.fromkeys("WUb"),
                attrs={"dropout_rate": 0.0},
            )
        )
    encoder: Model = chain(list2ragged(), *layers, ragged2list())
    encoder.set_dim("nO", width)
    return encoder


def _init(model: Model, X: Ragged | None = None, Y: Any = None) -> None:
    if X is not None:
        model.set_dim("nI", X.data.shape[1])
    inputs, size = model.get_dim("nI"), model.get_dim("nO") // 2
    bound = size**-0.5
    bias = np.zeros((2, 1, 4 * size), "f")
    bias[..., size : 2 * size] = 1  # start by remembering
    model.set_param("W", np.random.uniform(-bound, bound, (2, inputs, 4 * size)).astype("f"))
    model.set_param("U", np.random.uniform(-bound, bound, (2, size, 4 * size)).astype("f"))
    model.set_param("b", bias)


def _schedule(lengths: np.ndarray) -> tuple[np.ndarray, list[tuple[int, int]]]:
    """The order in which each direction reads the words, and the slice of it that each step takes."""
    longest_first = np.argsort(-lengths, kind="stable")
    starts, sizes = (np.cumsum(lengths) - lengths)[longest_first], lengths[longest_first]
    step, sentence = np.nonzero(np.arange(sizes[0])[:, None] < sizes)
    order = np.stack([starts[sentence] + step, starts[sentence] + sizes[sentence] - 1 - step])
    return order, list(pairwise([0, *np.cumsum(np.bincount(step)).tolist()]))


def _forward(model: Model, X: Ragged, is_train: bool) -> tuple[Ragged, Callable[[Ragged], Ragged]]:
    """W weighs the input and U the previous state. The first axis of most arrays is the direction."""
    W, U, bias = (np.asarray(model.get_param(name)) for name in "WUb")
    size = U.shape[1]
    # Dropout hides the same recurrent weights for the whole batch.
    rate = model.attrs["dropout_rate"]
    kept: Any = np.float32(1)
    if is_train and rate:
        kept = (np.random.random(U.shape) >= rate).astype("f") / (1 - rate)
    U = U * kept
    order, steps = _schedule(np.asarray(X.lengths))
    inputs = np.asarray(X.data)[order]
    gates = inputs @ W + bias  # admit, forget, emit, candidate
    cells, states = np.empty((2, 2, order.shape[1], size), "f")
    previous = 0
    for start, end in steps:
        now, before = gates[:, start:end], slice(previous, previous + end - start)
        if start:
            now += states[:, before] @ U
        # One tanh serves all four gates, because sigmoid(x) is (1 + tanh(x / 2)) / 2.
        sigmoids = now[..., : 3 * size]
        sigmoids *= 0.5
        np.tanh(now, out=now)
        sigmoids *= 0.5
        sigmoids += 0.5
        admit, forget = now[..., :size], now[..., size : 2 * size]
        emit, candidate = now[..., 2 * size : 3 * size], now[..., 3 * size :]
        cell = np.multiply(admit, candidate, out=cells[:, start:end])
        if start:
            cell += forget * cells[:, before]
        np.multiply(emit, np.tanh(cell), out=states[:, start:end])
        previous = start
    output = np.empty((order.shape[1], 2 * size), "f")
    output[order[0], :size], output[order[1], size:] = states

    def backprop(d_output: Ragged) -> Ragged:
        d_flat = np.asarray(d_output.data)
        d_states = np.stack([d_flat[order[0], :size], d_flat[order[1], size:]])
        d_gates, earlier_states = _backprop_steps(gates, cells, states, d_states, U, steps)
        model.inc_grad("W", inputs.transpose(0, 2, 1) @ d_gates)
        model.inc_grad("U", earlier_states.transpose(0, 2, 1) @ d_gates * kept)
        model.inc_grad("b", d_gates.sum(axis=1, keepdims=True))
        d_inputs = d_gates @ W.transpose(0, 2, 1)
        d_X = np.empty_like(inputs[0])
        d_X[order[0]] = d_inputs[0]
        d_X[order[1]] += d_inputs[1]
        return Ragged(model.ops.asarray(d_X), X.lengths)

    return Ragged(model.ops.asarray(output), X.lengths), backprop


def _backprop_steps(
    gates: np.ndarray,
    cells: np.ndarray,
    states: np.ndarray,
    d_states: np.ndarray,
    U: np.ndarray,
    steps: list[tuple[int, int]],
) -> tuple[np.ndarray, np.ndarray]:
    """The gradient of the gates before their activation, and the state that each step began with."""
    earlier_cells, earlier_states, d_cells = np.zeros((3, *cells.shape), "f")
    # Each step but the first, with the same sentences' places in the step before it.
    links = [
        (slice(previous, previous + end - start), slice(start, end))
        for (previous, _), (start, end) in pairwise(steps)
    ]
    for before, now in links:
        earlier_cells[:, now], earlier_states[:, now] = cells[:, before], states[:, before]
    admit, forget, emit, candidate = np.split(gates, 4, axis=2)
    squashed = np.tanh(cells)
    through_output = emit * (1 - squashed**2)
    d_gates = np.concatenate(
        [
            candidate * admit * (1 - admit),
            earlier_cells * forget * (1 - forget),
            squashed * emit * (1 - emit),
            admit * (1 - candidate**2),
        ],
        axis=2,
    )
    transposed = np.ascontiguousarray(U.transpose(0, 2, 1))
    for earlier, now in reversed([(None, slice(*steps[0])), *links]):
        d_cell = d_cells[:, now] + d_states[:, now] * through_output[:, now]
        d_gates[:, now] *= np.concatenate([d_cell, d_cell, d_states[:, now], d_cell], axis=2)
        if earlier:
            d_cells[:, earlier] = d_cell * forget[:, now]
            d_states[:, earlier] += d_gates[:, now] @ transposed
    return d_gates, earlier_states
