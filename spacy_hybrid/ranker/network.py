"""The Thinc model: summed embeddings, an encoder, and one vector of scores and factors for each word."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from thinc.api import Dropout, Linear, Model, NumpyOps, Relu, chain, glorot_uniform_init, with_array

from .lstm import build_bilstm

DEFAULT_MODEL: dict[str, Any] = {
    "@architectures": "spacy_hybrid.Ranker.v1",
    "embed_width": 96,
    "hidden_width": 384,
    "encoder": {"@architectures": "spacy_hybrid.BiLSTM.v1", "width": 256, "depth": 2},
}


def default_network() -> Model:
    encoder = DEFAULT_MODEL["encoder"]
    return build_network(
        build_bilstm(encoder["width"], encoder["depth"]),
        DEFAULT_MODEL["embed_width"],
        DEFAULT_MODEL["hidden_width"],
    )


def build_network(encoder: Model, embed_width: int, hidden_width: int) -> Model:
    """From a list of feature-row arrays, one per sentence, to a list of output arrays."""
    embed = build_embedding(embed_width)
    network = build_scoring_network(with_array(embed), encoder, hidden_width)
    network.set_ref("embed", embed)
    return network


def build_embedding(width: int) -> Model:
    """Each word names several rows of a table, and gets their sum."""
    return Model("summed_embeddings", _embed, init=_init, dims={"nO": width, "nV": None}, params={"E": None})


def build_scoring_network(reader: Model, encoder: Model, hidden_width: int) -> Model:
    """`reader` gives each word a vector, `encoder` adds its context, and two more layers score it."""
    output = Linear(nI=hidden_width, init_W=glorot_uniform_init)
    layers: list[Model] = [Dropout(), Relu(hidden_width), Dropout(), output]
    top: Model = chain(*layers)
    network: Model = chain(reader, encoder, with_array(top))
    network.set_ref("output", output)
    # At these sizes NumPy's matrix product is about three times as fast as the BLIS that Thinc bundles.
    ops = NumpyOps(use_blis=False)
    for node in network.walk():
        node.ops = ops
    return network


def initialize_network(network: Model, rows: int, outputs: int) -> None:
    network.get_ref("embed").set_dim("nV", rows, force=True)
    output = network.get_ref("output")
    output.set_dim("nO", outputs, force=True)
    network.initialize(X=[np.zeros((2, 1), "i")])


def _init(model: Model, X: Any = None, Y: Any = None) -> None:
    table = np.random.normal(0, 0.1, (model.get_dim("nV"), model.get_dim("nO")))
    model.set_param("E", model.ops.asarray(table.astype("f")))


def _embed(model: Model, rows: np.ndarray, is_train: bool) -> tuple[np.ndarray, Callable[[np.ndarray], Any]]:
    table = np.asarray(model.get_param("E"))

    def backprop(d_sums: np.ndarray) -> np.ndarray:
        # The table is large and few rows change, so the gradient is added in place.
        if not model.has_grad("E"):
            model.set_grad("E", model.ops.asarray(np.zeros_like(table)))
        gradient: Any = model.get_grad("E")
        for column in rows.T:
            model.ops.scatter_add(gradient, np.ascontiguousarray(column), np.ascontiguousarray(d_sums))
        return rows

    return table[rows].sum(axis=1), backprop
