"""Pretrained vectors, which serve in training and then become ordinary rows of the embedding table.

The rows of all word beginnings are one learnt projection of their vectors. So the model also gets a row
for a word that its treebank lacks.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from thinc.api import Model

from ..analysis import Sentence
from ..errors import HybridError
from ..ranker.features import BEGINNING, longest_beginning

# Past this many, a multilingual table offers only words of other languages.
_MOST_BEGINNINGS = 16_000
_WIDTH = 256
# Shorter pieces belong to every language.
_TELLING_LENGTH = 5


def read_vectors(path: Path) -> tuple[list[str], np.ndarray]:
    try:
        with np.load(path, allow_pickle=False) as stored:
            words, vectors = list(map(str, stored["words"])), stored["vectors"].astype("f")
    except (ValueError, KeyError, TypeError, EOFError, BadZipFile):
        raise HybridError(f"{path}: expected a NumPy .npz file with the arrays words and vectors") from None
    if vectors.ndim != 2 or len(vectors) != len(words):
        raise HybridError(f"{path}: expected one row of vectors for each of the words")
    return words, vectors


def _principal(vectors: np.ndarray, width: int, power: float) -> np.ndarray:
    """The main components, each divided by this power of its variance."""
    centred = vectors - vectors.mean(axis=0)
    variances, axes = np.linalg.eigh(centred.T @ centred / len(centred))
    return centred @ (axes[:, -width:] / np.maximum(variances[-width:], 1e-9) ** power)


class Pretrained:
    def __init__(self, words: Sequence[str], vectors: np.ndarray, treebank: Sequence[Sentence]) -> None:
        places = {word: place for place, word in enumerate(words)}
        forms = {word.form for sentence in treebank for word in sentence.words}
        seen = sorted({places[found] for form in forms if (found := longest_beginning(form, places))})
        # In a multilingual table, a language's words lie on one side of the rest.
        whitened = _principal(vectors, vectors.shape[1], 0.5)
        telling = [place for place in seen if len(words[place]) >= _TELLING_LENGTH]
        likeness = whitened @ whitened[telling].sum(axis=0)
        likeness[seen] = np.inf
        chosen = np.argsort(-likeness, kind="stable")[:_MOST_BEGINNINGS]
        self.features = [f"{BEGINNING} {words[place]}" for place in chosen]
        self.seen = self.features[: len(seen)]
        reduced = _principal(vectors[chosen], _WIDTH, 0.25)
        self._vectors = reduced / (np.linalg.norm(reduced, axis=1, keepdims=True) + 1e-9)

    def attach(self, embed: Model, first_row: int) -> None:
        """The table's rows from this one on are those of `seen`."""
        self._embed, self._first_row = embed, first_row
        shape = self._vectors.shape[1], embed.get_dim("nO")
        weights = np.random.normal(0, 0.1, shape).astype("f")
        # A layer of its own, which is updated and saved like those of the network.
        self.projection: Model = Model("projection", _project, params={"W": weights})

    def fill(self, rows: np.ndarray) -> None:
        """Before a batch: compute those of its rows that come from vectors."""
        self._used = np.unique(rows[rows >= self._first_row])
        table = np.asarray(self._embed.get_param("E"))
        table[self._used], self._backprop = self.projection.begin_update(
            self._vectors[self._used - self._first_row]
        )

    def backprop(self) -> None:
        """After a batch: pass the gradient of those rows on to the projection."""
        gradient = np.asarray(self._embed.get_grad("E"))
        self._backprop(gradient[self._used])
        gradient[self._used] = 0

    def rows(self) -> np.ndarray:
        return self.projection.predict(self._vectors)


def _project(model: Model, vectors: np.ndarray, is_train: bool) -> tuple[np.ndarray, Callable]:
    def backprop(d_rows: np.ndarray) -> None:
        model.inc_grad("W", vectors.T @ d_rows)

    return vectors @ np.asarray(model.get_param("W")), backprop
