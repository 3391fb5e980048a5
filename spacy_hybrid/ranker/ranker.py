"""A network together with the features and labels that it was trained on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import NamedTuple

import numpy as np
import srsly
from thinc.api import Model, set_dropout_rate

from ..analysis import Sentence
from ..analysis.limits import passed_limit
from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..treebank.gold import GoldTree
from .features import FeatureTable, blur, collect_features
from .network import initialize_network
from .outputs import Inventory, Targets, costs
from .scoring import Scorer

WEIGHTS_FILE = "ranker.msgpack"
FORMAT = 1


class Lesson(NamedTuple):
    """A treebank sentence, ready for the network."""

    rows: np.ndarray
    targets: Targets


class Ranker:
    def __init__(self, network: Model, features: Sequence[str], inventory: Inventory) -> None:
        self.network, self.inventory = network, inventory
        self._features = features
        self._table = FeatureTable(features)
        self._scorer = Scorer(inventory)
        initialize_network(network, self._table.size, inventory.width)

    @classmethod
    def untrained(cls, network: Model, treebank: Sequence[Sentence]) -> Ranker:
        return cls(network, collect_features(treebank), Inventory.collect([GoldTree(s) for s in treebank]))

    @classmethod
    def from_folder(cls, network: Model, folder: GrammarFolder) -> Ranker:
        data = folder.data(WEIGHTS_FILE)
        if data is None:
            raise HybridError(
                f"'{folder.name}' has no {WEIGHTS_FILE}: run 'spacy-hybrid train', or disable the ranker"
            )
        return cls.from_bytes(network, data, f"{folder.name}/{WEIGHTS_FILE}")

    def keep_features(self, features: Sequence[str]) -> None:
        embed = self.network.get_ref("embed")
        table = embed.get_param("E")[self._table.rows_of(features)]
        embed.set_param("E", table)
        self._features, self._table = features, FeatureTable(features)

    def add_features(self, features: Sequence[str], rows: np.ndarray) -> None:
        embed = self.network.get_ref("embed")
        embed.set_param("E", np.concatenate([embed.get_param("E"), rows]))
        self._features = [*self._features, *features]
        self._table = FeatureTable(self._features)

    def rank(self, sentences: Sequence[Sentence]) -> None:
        worded = [sentence for sentence in sentences if not passed_limit(sentence)]
        outputs = self.network.predict([self._table.rows(sentence) for sentence in worded]) if worded else []
        for sentence, output in zip(worded, outputs, strict=True):
            self._scorer.annotate(sentence, output)

    def parts_of_speech(self, sentences: Sequence[Sentence]) -> list[list[dict[str, float]]]:
        """For each word of each sentence, the probability of each part of speech."""
        outputs = self.network.predict([self._table.rows(sentence) for sentence in sentences])
        tables = [np.exp(-costs(self.inventory.split(output).pos[1:])).tolist() for output in outputs]
        return [[dict(zip(self.inventory.pos, row, strict=True)) for row in table] for table in tables]

    def lesson(self, gold: Sentence) -> Lesson:
        return Lesson(self._table.rows(gold), self.inventory.targets(GoldTree(gold)))

    def learn(self, lessons: Sequence[Lesson], dropout: float) -> float:
        """Add this batch's gradient to the network's, and return the loss per word."""
        set_dropout_rate(self.network, dropout)
        outputs, backprop = self.network.begin_update([blur(lesson.rows) for lesson in lessons])
        results = [
            self.inventory.loss(out, lesson.targets) for out, lesson in zip(outputs, lessons, strict=True)
        ]
        words = sum(len(lesson.rows) - 1 for lesson in lessons)
        backprop([gradient / words for _, gradient in results])
        return sum(loss for loss, _ in results) / words

    def to_bytes(self) -> bytes:
        weights = [np.asarray(node.get_param(name)) for node, name in _parameters(self.network)]
        stored = {
            "format": FORMAT,
            "features": list(self._features),
            "inventory": asdict(self.inventory),
            "weights": list(map(_packed, weights)),
        }
        return srsly.msgpack_dumps(stored)

    @classmethod
    def from_bytes(cls, network: Model, data: bytes, name: str) -> Ranker:
        try:
            stored = srsly.msgpack_loads(data)
            version = stored["format"]
        except (ValueError, KeyError, TypeError):
            raise HybridError(f"{name}: this is not a file of ranker weights, or it is damaged") from None
        if version != FORMAT:
            raise HybridError(f"{name}: weights format {version} needs a newer spacy-hybrid")
        # Initializing draws random numbers, and loading must not disturb a caller's seed.
        state = np.random.get_state()
        ranker = cls(network, stored["features"], Inventory(**stored["inventory"]))
        np.random.set_state(state)
        parameters = _parameters(network)
        if [tuple(shape) for shape, *_ in stored["weights"]] != [
            node.get_param(p).shape for node, p in parameters
        ]:
            raise HybridError(
                f"{name}: the weights do not fit the model in the config; train that model first"
            )
        for (node, parameter), packed in zip(parameters, stored["weights"], strict=True):
            node.set_param(parameter, node.ops.asarray(_unpacked(*packed)))
        return ranker


def _packed(array: np.ndarray) -> tuple[tuple[int, ...], bytes, bytes]:
    """A byte for each weight, and a scale for each row. Packing what was unpacked changes nothing."""
    rows = array.reshape(-1, array.shape[-1])
    scales = np.maximum(np.abs(rows).max(axis=1, keepdims=True) / 127, 1e-4).astype("<f2")
    return array.shape, (rows / scales).round().clip(-127, 127).astype("i1").tobytes(), scales.tobytes()


def _unpacked(shape: Sequence[int], steps: bytes, scales: bytes) -> np.ndarray:
    rows = np.frombuffer(steps, "i1").reshape(-1, shape[-1]).astype("f")
    return (rows * np.frombuffer(scales, "<f2").astype("f")[:, None]).reshape(shape)


def _parameters(network: Model) -> list[tuple[Model, str]]:
    return [(node, name) for node in network.walk(order="dfs_pre") for name in node.param_names]
