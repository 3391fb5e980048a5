"""A network together with the features and labels that it was trained on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

import numpy as np
import srsly
from thinc.api import Model, set_dropout_rate

from ..analysis import Sentence
from ..analysis.limits import passed_limit
from ..treebank.gold import GoldTree
from .features import FeatureTable, collect_features
from .network import initialize_network
from .outputs import Inventory, Targets, costs
from .scoring import Scorer
from .weights import FORMAT, keeping_random_state, pack_weights, unpack_weights


class Lesson(NamedTuple):
    """A treebank sentence, ready for the network."""

    rows: np.ndarray  # of the embedding table; the first line is the root's
    targets: Targets
    open_rows: np.ndarray | None = None  # the same with all the readings that the morphology gives


class Ranker:
    """The default ranker, which is small and sees only how words are spelt and what readings they have."""

    def __init__(self, network: Model, features: Sequence[str], inventory: Inventory) -> None:
        self.network, self.inventory = network, inventory
        self._features = features
        self._table = FeatureTable(features)
        self._scorer = Scorer(inventory)
        initialize_network(network, self._table.size, inventory.width)

    @classmethod
    def untrained(cls, network: Model, treebank: Sequence[Sentence]) -> Ranker:
        return cls(network, collect_features(treebank), Inventory.collect([GoldTree(s) for s in treebank]))

    def keep_features(self, features: Sequence[str]) -> None:
        """Drop the embeddings of all others."""
        embed = self.network.get_ref("embed")
        table = embed.get_param("E")[self._table.rows_of(features)]
        embed.set_param("E", table)
        self._features, self._table = features, FeatureTable(features)

    def add_features(self, features: Sequence[str], rows: np.ndarray) -> None:
        """With their embeddings."""
        embed = self.network.get_ref("embed")
        embed.set_param("E", np.concatenate([embed.get_param("E"), rows]))
        self._features = [*self._features, *features]
        self._table = FeatureTable(self._features)

    def rank(self, sentences: Sequence[Sentence]) -> None:
        worded = [sentence for sentence in sentences if not passed_limit(sentence)]
        if not worded:
            return
        outputs = self.network.predict([self._table.rows(sentence) for sentence in worded])
        for sentence, output in zip(worded, outputs, strict=True):
            self._scorer.annotate(sentence, output)

    def parts_of_speech(self, sentences: Sequence[Sentence]) -> list[list[dict[str, float]]]:
        """For each word of each sentence, the probability of each part of speech."""
        outputs = self.network.predict([self._table.rows(sentence) for sentence in sentences])
        tables = [np.exp(-costs(self.inventory.split(output).pos[1:])).tolist() for output in outputs]
        return [[dict(zip(self.inventory.pos, row, strict=True)) for row in table] for table in tables]

    def lesson(self, gold: Sentence) -> Lesson:
        rows, targets = self._table.rows(gold, gold.given), self.inventory.targets(GoldTree(gold))
        return Lesson(rows, targets, self._table.rows(gold) if gold.cohorts else None)

    def learn(self, lessons: Sequence[Lesson], dropout: float) -> float:
        """Add this batch's gradient to the network's, and return the loss per word."""
        set_dropout_rate(self.network, dropout)
        blurred = [self._table.blur(lesson.rows, lesson.open_rows) for lesson in lessons]
        outputs, backprop = self.network.begin_update(blurred)
        results = [
            self.inventory.loss(out, lesson.targets) for out, lesson in zip(outputs, lessons, strict=True)
        ]
        words = sum(len(lesson.rows) - 1 for lesson in lessons)
        backprop([gradient / words for _, gradient in results])
        return sum(loss for loss, _ in results) / words

    def to_bytes(self) -> bytes:
        stored = {
            "format": FORMAT,
            "features": list(self._features),
            "inventory": asdict(self.inventory),
            "weights": pack_weights(self.network),
        }
        return srsly.msgpack_dumps(stored)

    @classmethod
    def from_stored(cls, network: Model, stored: dict[str, Any], file: str) -> Ranker:
        with keeping_random_state():
            ranker = cls(network, stored["features"], Inventory(**stored["inventory"]))
        unpack_weights(network, stored["weights"], file)
        return ranker
