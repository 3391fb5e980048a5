"""What the numbers in a word's output vector mean, and the loss that teaches them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from ..analysis.words import feature_tags
from ..treebank.gold import GoldTree

# An arc's score is the product of two vectors of this length, one from the word and one from its head.
_ARC_RANK = 96
_ARC_SCALE = _ARC_RANK**-0.5
# The same for each label of an arc.
_LABEL_RANK = 8
# A word also scores how far off its head lies. Distances between two of these edges are one class.
_DISTANCE_EDGES = np.array([-20, -10, -6, -4, -3, -2, -1, 0, 2, 3, 4, 5, 7, 11, 21])
_TO_ROOT = len(_DISTANCE_EDGES) + 1
_IMPOSSIBLE = -1e4
NO_FUNCTION = ""


class Parts(NamedTuple):
    """One sentence's output, cut into named columns. Row 0 is the root, and row 1 the first word."""

    pos: np.ndarray
    features: np.ndarray
    functions: np.ndarray
    as_dependent: np.ndarray  # the word's side of its own arc's score
    as_head: np.ndarray  # its side of the scores of its dependents' arcs
    distances: np.ndarray
    label_bias: np.ndarray  # the score of each label, whatever the head
    label_factors: np.ndarray  # the word's side of each label's score
    as_label_head: np.ndarray  # the head's side

    def arc_scores(self) -> np.ndarray:
        """A row for each word, a column for each head."""
        size = len(self.pos)
        scores = self.as_dependent[1:] @ self.as_head.T * _ARC_SCALE
        scores += np.take_along_axis(self.distances[1:], _distance_classes(size), axis=1)
        # No word is its own head.
        scores[np.arange(size - 1), np.arange(1, size)] = _IMPOSSIBLE
        return scores

    def label_scores(self, dependents: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """A row for each pair of a dependent and a head, a column for each label."""
        factors = self.label_factors[dependents].reshape(len(dependents), -1, _LABEL_RANK)
        return self.label_bias[dependents] + (factors @ self.as_label_head[heads, :, None])[..., 0]


class Targets(NamedTuple):
    """The right answers for each word, as places in the inventory. `features` has a 0 or 1 for each."""

    pos: np.ndarray
    features: np.ndarray
    functions: np.ndarray
    heads: np.ndarray
    labels: np.ndarray


def _distance_classes(size: int) -> np.ndarray:
    """A row for each word, a column for each head. `size` counts the root."""
    classes = np.searchsorted(_DISTANCE_EDGES, np.arange(size) - np.arange(1, size)[:, None], side="right")
    classes[:, 0] = _TO_ROOT
    return classes


def _places(values: Sequence[str], known: Sequence[str]) -> np.ndarray:
    """Where each value stands among the known ones, or -1."""
    return np.array([known.index(value) if value in known else -1 for value in values], int)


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

    @classmethod
    def union(cls, inventories: Sequence[Inventory]) -> Inventory:
        return cls(
            sorted({pos for own in inventories for pos in own.pos}),
            sorted({feature for own in inventories for feature in own.features}),
            sorted({function for own in inventories for function in own.functions}),
            sorted({label for own in inventories for label in own.labels}),
        )

    def columns_of(self, smaller: Inventory) -> np.ndarray:
        """Which columns of our output make up the output of an inventory that is a part of this one."""
        columns = self.split(np.arange(self.width)[None])
        labels = _places(smaller.labels, self.labels)
        factors_by_label = columns.label_factors.reshape(-1, _LABEL_RANK)
        chosen = columns._replace(
            pos=columns.pos[:, _places(smaller.pos, self.pos)],
            features=columns.features[:, _places(smaller.features, self.features)],
            functions=columns.functions[:, _places(smaller.functions, self.functions)],
            label_bias=columns.label_bias[:, labels],
            label_factors=factors_by_label[labels].reshape(1, -1),
        )
        return np.hstack(chosen).ravel()

    @cached_property
    def _slices(self) -> list[slice]:
        """The columns of each of the `Parts`, in their order."""
        widths = {
            "pos": len(self.pos),
            "features": len(self.features),
            "functions": len(self.functions),
            "as_dependent": _ARC_RANK,
            "as_head": _ARC_RANK,
            "distances": _TO_ROOT + 1,
            "label_bias": len(self.labels),
            "label_factors": len(self.labels) * _LABEL_RANK,
            "as_label_head": _LABEL_RANK,
        }
        bounds = accumulate((widths[part] for part in Parts._fields), initial=0)
        return [slice(start, end) for start, end in pairwise(bounds)]

    @property
    def width(self) -> int:
        """How many numbers the network gives each word."""
        return self._slices[-1].stop

    def split(self, output: np.ndarray) -> Parts:
        """The parts are views, so writing to them writes to `output`."""
        return Parts._make(output[:, columns] for columns in self._slices)

    def targets(self, tree: GoldTree) -> Targets:
        tags = [set(feature_tags(reading.feats)) for reading in tree.readings]
        return Targets(
            _places([reading.pos for reading in tree.readings], self.pos),
            np.array([[feature in present for feature in self.features] for present in tags], "f"),
            _places([tree.function(word) or NO_FUNCTION for word in range(len(tags))], self.functions),
            np.array(tree.heads) + 1,
            _places(tree.labels, self.labels),
        )

    def loss(self, output: np.ndarray, targets: Targets) -> tuple[float, np.ndarray]:
        """One sentence's loss, and its gradient with respect to the output."""
        gradient = np.zeros_like(output)
        parts, d_parts = self.split(output), self.split(gradient)
        pos_loss, d_parts.pos[1:] = _cross_entropy(parts.pos[1:], targets.pos)
        function_loss, d_parts.functions[1:] = _cross_entropy(parts.functions[1:], targets.functions)
        feature_loss = _feature_loss(parts, targets, d_parts)
        arc_loss = _arc_loss(parts, targets, d_parts)
        label_loss = _label_loss(parts, targets, d_parts)
        return pos_loss + function_loss + feature_loss + arc_loss + label_loss, gradient


def _feature_loss(parts: Parts, targets: Targets, d_parts: Parts) -> float:
    """Each feature is a question of yes or no. Like the next two, this writes its gradient to `d_parts`."""
    logits = parts.features[1:]
    probabilities = 0.5 + 0.5 * np.tanh(0.5 * logits)
    d_parts.features[1:] = probabilities - targets.features
    return float((np.logaddexp(0, logits) - logits * targets.features).sum())


def _arc_loss(parts: Parts, targets: Targets, d_parts: Parts) -> float:
    size = len(parts.pos)
    loss, d_arcs = _cross_entropy(parts.arc_scores(), targets.heads)
    d_parts.as_dependent[1:] = d_arcs @ parts.as_head * _ARC_SCALE
    d_parts.as_head[:] = d_arcs.T @ parts.as_dependent[1:] * _ARC_SCALE
    np.add.at(d_parts.distances, (np.arange(1, size)[:, None], _distance_classes(size)), d_arcs)
    return loss


def _label_loss(parts: Parts, targets: Targets, d_parts: Parts) -> float:
    """Labels are learnt on the right arcs only."""
    words = np.arange(1, len(parts.pos))
    loss, d_labels = _cross_entropy(parts.label_scores(words, targets.heads), targets.labels)
    factors = parts.label_factors[1:].reshape(len(words), -1, _LABEL_RANK)
    d_factors = d_labels[:, :, None] * parts.as_label_head[targets.heads, None]
    d_parts.label_bias[1:] = d_labels
    d_parts.label_factors[1:] = d_factors.reshape(len(words), -1)
    np.add.at(d_parts.as_label_head, targets.heads, (d_labels[:, None] @ factors)[:, 0])
    return loss
