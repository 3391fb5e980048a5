"""The large ranker's own network. It is the small one's, with the encoder's vectors beside the embeddings."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from thinc.api import Model

from .lstm import build_bilstm
from .network import build_embedding, build_scoring_network


class Sizes(NamedTuple):
    """The widths of the layers, from the first to the last. A file of weights records its own."""

    embedding: int = 64
    projection: int = 256
    lstm: int = 256
    lstm_depth: int = 2
    hidden: int = 384


class Words(NamedTuple):
    """What the network sees of a sentence. The first line of each array is the root's."""

    rows: np.ndarray  # of the embedding table
    vectors: np.ndarray  # from the encoder


def build_large_network(sizes: Sizes, rows: int, vector_width: int, outputs: int) -> Model:
    """From a list of `Words` to a list of output arrays, with random weights."""
    embed = build_embedding(sizes.embedding)
    embed.set_dim("nV", rows)
    reader: Model = Model(
        "embeddings_and_vectors",
        _forward,
        init=_init,
        layers=[embed],
        dims={"nO": sizes.embedding + sizes.projection},
        params={"W": None},
        attrs={"dropout_rate": 0.0, "projection": sizes.projection},
    )
    network = build_scoring_network(reader, build_bilstm(sizes.lstm, sizes.lstm_depth), sizes.hidden)
    network.get_ref("output").set_dim("nO", outputs)
    network.initialize(X=[Words(np.zeros((2, 1), "i"), np.zeros((2, vector_width), "f"))])
    return network


def _init(model: Model, X: Any = None, Y: Any = None) -> None:
    [embed] = model.layers
    embed.initialize()
    vector_width = X[0].vectors.shape[1]
    projection = np.random.normal(0, 0.5 * vector_width**-0.5, (model.attrs["projection"], vector_width))
    model.set_param("W", projection.astype("f"))


def _forward(
    model: Model, sentences: Sequence[Words], is_train: bool
) -> tuple[list[np.ndarray], Callable[[list[np.ndarray]], Any]]:
    [embed] = model.layers
    embedded, backprop_embedding = embed(np.concatenate([words.rows for words in sentences]), is_train)
    vectors = np.concatenate([words.vectors for words in sentences])
    rate = model.attrs["dropout_rate"]
    if is_train and rate:
        # There are many numbers to draw, and bytes are drawn much faster than floats.
        vectors *= np.random.randint(256, size=vectors.shape, dtype=np.uint8) >= round(256 * rate)
        vectors /= 1 - rate
    joined = np.hstack([embedded, vectors @ np.asarray(model.get_param("W")).T])

    def backprop(d_sentences: list[np.ndarray]) -> Sequence[Words]:
        """The encoder is frozen, so the vectors need no gradient."""
        d_embedded, d_projected = np.hsplit(np.concatenate(d_sentences), [embedded.shape[1]])
        backprop_embedding(d_embedded)
        model.inc_grad("W", d_projected.T @ vectors)
        return sentences

    ends = np.cumsum([len(words.rows) for words in sentences])
    return np.split(joined, ends[:-1]), backprop
