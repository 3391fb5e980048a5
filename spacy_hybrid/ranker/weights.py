"""The stored form of a network's weights: a byte for each weight, and a scale for each row."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import srsly
from thinc.api import Model

from ..errors import HybridError

# Format 2 may have features of the lexicon, which an earlier reader would silently ignore.
FORMAT = 2


class Parameter(NamedTuple):
    """Where a network keeps one array of weights."""

    layer: Model
    name: str

    def get(self) -> np.ndarray:
        return np.asarray(self.layer.get_param(self.name))

    def set(self, array: np.ndarray) -> None:
        self.layer.set_param(self.name, self.layer.ops.asarray(array))


def parameters(network: Model) -> list[Parameter]:
    return [Parameter(layer, name) for layer in network.walk(order="dfs_pre") for name in layer.param_names]


def read_stored(data: bytes, file: str) -> dict[str, Any]:
    """What a file of weights holds, once it is known to be such a file."""
    try:
        # Not srsly.msgpack_loads, which switches the host's garbage collector off and on.
        stored = srsly.msgpack.loads(data, raw=False)
        version = stored["format"]
    except (ValueError, KeyError, TypeError):
        raise HybridError(f"{file}: this is not a file of ranker weights, or it is damaged") from None
    if version not in (1, FORMAT):
        raise HybridError(f"{file}: weights format {version} needs a newer spacy-hybrid")
    return stored


def pack_weights(network: Model) -> list[tuple[tuple[int, ...], bytes, bytes]]:
    """The shape, the bytes and the scales of each array. Packing what was unpacked changes nothing."""
    packed = []
    for parameter in parameters(network):
        array = parameter.get()
        rows = array.reshape(-1, array.shape[-1])
        scales = np.maximum(np.abs(rows).max(axis=1, keepdims=True) / 127, 1e-4).astype("<f2")
        steps = (rows / scales).round().clip(-127, 127).astype("i1")
        packed.append((array.shape, steps.tobytes(), scales.tobytes()))
    return packed


def unpack_weights(network: Model, packed: Sequence[tuple[Sequence[int], bytes, bytes]], file: str) -> None:
    own = parameters(network)
    if [tuple(shape) for shape, _, _ in packed] != [parameter.get().shape for parameter in own]:
        raise HybridError(f"{file}: the weights do not fit the model in the config; train that model first")
    for parameter, (shape, steps, scales) in zip(own, packed, strict=True):
        rows = np.frombuffer(steps, "i1").reshape(-1, shape[-1]).astype("f")
        row_scales = np.frombuffer(scales, "<f2").astype("f")[:, None]
        parameter.set((rows * row_scales).reshape(shape))


@contextmanager
def keeping_random_state() -> Iterator[None]:
    """Building a network draws random numbers, and loading weights must not disturb a caller's seed."""
    state = np.random.get_state()
    try:
        yield
    finally:
        np.random.set_state(state)
