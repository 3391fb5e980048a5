"""What the numbers in a word's output vector mean, and the loss that teaches them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ..analysis.words import feature_tags
from ..treebank.gold import GoldTree

_ARC_RANK = 96
_LABEL_RANK = 8
_DISTANCE_EDGES = np.array([-20, -10, -6, -4, -3, -2, -1, 0, 2, 3, 4, 5, 7, 11, 21])
_TO_ROOT = len(_DISTANCE_EDGES) + 1
_ARC_SCALE = _ARC_RANK**-0.5
NO_FUNCTION = ""


class Parts(NamedTuple):
    """Views of one sentence's output. Row 0 is the root."""

    pos: np.ndarray
    features: np.ndarray
    functions: np.ndarray
    as_dependent: np.ndarray
    as_head: np.ndarray
    distances: np.ndarray
    label_bias: np.ndarray
    label_factors: np.ndarray
    as_label_head: np.ndarray

    def arc_scores(self) -> np.ndarray:
        """A row for each word, a column for each head."""
        size = len(self.pos)
        scores = self.as_dependent[1:] @ self.as_head.T * _ARC_SCALE
        scores += np.take_along_axis(self.distances[1:], _distance_classes(size), axis=1)
        scores[np.arange(size - 1), np.arange(1, size)] = -1e4
        return scores

    def label_scores(self, dependents: np.ndarray, heads: np.ndarray) -> np.ndarray:
        factors = self.label_factors[dependents].reshape(len(dependents), -1, _LABEL_RANK)
        return self.label_bias[dependents] + (factors @ self.as_label_head[heads, :, None])[..., 0]


class Targets(NamedTuple):
    pos: np.ndarray
    features: np.ndarray
    functions: np.ndarray
    heads: np.ndarray
    labels: np.ndarray


def _distance_classes(size: int) -> np.ndarray:
    classes = np.searchsorted(_DISTANCE_EDGES, np.arange(size) - np.arange(1, size)[:, None], side="right")
    classes[:, 0] = _TO_ROOT
    return classes


def costs(scores: np.ndarray) -> np.ndarray:
    """Each row as negative log probabilities."""
    below_best = scores.max(axis=-1, keepdims=True) - scores
    return below_best + np.log(np.exp(-below_best).sum(axis=-1, keepdims=True))


def _cross_entropy(scores: np.ndarray, truth: np.ndarray) -> tuple[float, np.ndarray]:
    """The loss and its gradient. A truth of -1 teaches nothing."""
    row_costs, rows = costs(scores), np.arange(len(truth))
    gradient = np.exp(-row_costs)
    gradient[rows, truth] -= 1
    gradient[truth < 0] = 0
    return float(row_costs[rows, truth][truth >= 0].sum()), gradient


@dataclass(frozen=True)
class Inventory:
    """The tags and labels that a model tells apart."""

    pos: Sequence[str]
    features: Sequence[str]
    functions: Sequence[str]
    labels: Sequence[str]

    @classmethod
    def collect(cls, trees: Sequence[GoldTree]) -> Inventory:
        readings = {reading for tree in trees for reading in tree.readings}
        return cls(
            sorted({reading.pos for reading in readings if reading.pos} or {"X"}),
            sorted({tag for reading in readings for tag in feature_tags(reading.feats)}),
            sorted({tree.function(word) or NO_FUNCTION for tree in trees for word in range(len(tree.heads))}),
            sorted({label for tree in trees for label in tree.labels}),
        )

    @cached_property
    def _bounds(self) -> list[int]:
        labels = len(self.labels)
        tags = [len(self.pos), len(self.features), len(self.functions)]
        return [
            0,
            *accumulate(
                [*tags, _ARC_RANK, _ARC_RANK, _TO_ROOT + 1, labels, labels * _LABEL_RANK, _LABEL_RANK]
            ),
        ]

    @property
    def width(self) -> int:
        return self._bounds[-1]

    def split(self, output: np.ndarray) -> Parts:
        return Parts._make(
            output[:, start:end] for start, end in zip(self._bounds, self._bounds[1:], strict=False)
        )

    def targets(self, tree: GoldTree) -> Targets:
        def places(values: Sequence[str], known: Sequence[str]) -> np.ndarray:
            return np.array([known.index(value) if value in known else -1 for value in values])

        tags = [set(feature_tags(reading.feats)) for reading in tree.readings]
        return Targets(
            places([reading.pos for reading in tree.readings], self.pos),
            np.array([[feature in present for feature in self.features] for present in tags], "f"),
            places([tree.function(word) or NO_FUNCTION for word in range(len(tags))], self.functions),
            np.array(tree.heads) + 1,
            places(tree.labels, self.labels),
        )

    def loss(self, output: np.ndarray, targets: Targets) -> tuple[float, np.ndarray]:
        """One sentence's loss, and its gradient with respect to the output."""
        gradient = np.zeros_like(output)
        parts, d = self.split(output), self.split(gradient)
        words = np.arange(1, len(output))

        pos_loss, d.pos[1:] = _cross_entropy(parts.pos[1:], targets.pos)
        function_loss, d.functions[1:] = _cross_entropy(parts.functions[1:], targets.functions)
        logits = parts.features[1:]
        feature_loss = float((np.logaddexp(0, logits) - logits * targets.features).sum())
        d.features[1:] = 0.5 + 0.5 * np.tanh(0.5 * logits) - targets.features

        arc_loss, d_arcs = _cross_entropy(parts.arc_scores(), targets.heads)
        d.as_dependent[1:] = d_arcs @ parts.as_head * _ARC_SCALE
        d.as_head[:] = d_arcs.T @ parts.as_dependent[1:] * _ARC_SCALE
        np.add.at(d.distances, (words[:, None], _distance_classes(len(output))), d_arcs)

        label_loss, d_labels = _cross_entropy(parts.label_scores(words, targets.heads), targets.labels)
        factors = parts.label_factors[1:].reshape(len(words), -1, _LABEL_RANK)
        d.label_bias[1:] = d_labels
        d.label_factors[1:] = (d_labels[:, :, None] * parts.as_label_head[targets.heads, None]).reshape(
            len(words), -1
        )
        np.add.at(d.as_label_head, targets.heads, (d_labels[:, None] @ factors)[:, 0])
        return pos_loss + function_loss + feature_loss + arc_loss + label_loss, gradient
