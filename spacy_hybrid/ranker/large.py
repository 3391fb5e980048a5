"""The large ranker: one network for several languages, on top of a pretrained encoder.

It gives the same scores as the small ranker and stands in its place. It also teaches the small one, by
labelling running text.
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import srsly
from thinc.api import set_dropout_rate

from ..analysis import Sentence
from ..analysis.limits import passed_limit
from ..analysis.words import plain_spelling
from ..errors import HybridError
from .features import FeatureTable
from .large_network import Sizes, Words, build_large_network
from .outputs import Inventory
from .ranker import Lesson
from .scoring import Scorer
from .weights import FORMAT, keeping_random_state, pack_weights, unpack_weights

if TYPE_CHECKING:
    from .encoder import Encoder

_ENCODER_VARIABLE = "SPACY_HYBRID_ENCODER"


def load_encoder(name: str) -> Encoder:
    """The encoder of this name, or the copy of it that the environment names. All languages share it."""
    return _shared_encoder(os.environ.get(_ENCODER_VARIABLE) or name)


@lru_cache(maxsize=1)
def _shared_encoder(name: str) -> Encoder:
    try:
        from .encoder import Encoder
    except ModuleNotFoundError as error:
        raise HybridError(
            f"the large ranker needs {error.name}: in the clone, run pip install '.[large]'"
        ) from None
    return Encoder(name)


def encoder_input(sentence: Sentence) -> list[str]:
    return [plain_spelling(word.form) for word in sentence.usual_words()]


class Scaling(NamedTuple):
    """The mean and the spread of each number in the encoder's vectors. A few are far larger than the rest."""

    mean: np.ndarray
    spread: np.ndarray


class LargeModel:
    """What a file of large weights holds.

    Treebanks differ in their tags and labels, so each language has its own inventory. The network scores
    the union of them, and a language reads only its own columns.
    """

    def __init__(
        self,
        encoder_name: str,
        scaling: Scaling,
        features: Sequence[str],
        inventories: Mapping[str, Inventory],
        sizes: Sizes,
    ) -> None:
        self.encoder_name, self.inventories = encoder_name, inventories
        self.vector_width = len(scaling.mean)
        self._scaling, self._features, self._sizes = scaling, features, sizes
        self.table = FeatureTable(features)
        languages = sorted(inventories)
        self._language_rows = {language: row for row, language in enumerate(languages, self.table.size)}
        union = Inventory.union(list(inventories.values()))
        self._columns = {language: union.columns_of(own) for language, own in inventories.items()}
        rows = self.table.size + len(languages)
        self.network = build_large_network(sizes, rows, self.vector_width, union.width)

    def _words(self, language: str, rows: np.ndarray, vectors: np.ndarray) -> Words:
        language_column = np.full((len(rows), 1), self._language_rows[language], "i")
        scaled = np.zeros((len(rows), self.vector_width), "f")
        scaled[1:] = (vectors - self._scaling.mean) / self._scaling.spread
        return Words(np.hstack([rows, language_column]), scaled)

    def predict(
        self, language: str, sentences: Sequence[Sentence], vectors: Sequence[np.ndarray]
    ) -> list[np.ndarray]:
        """Each sentence's output, as the language's inventory lays it out."""
        inputs = [
            self._words(language, self.table.rows(sentence), own)
            for sentence, own in zip(sentences, vectors, strict=True)
        ]
        return [output[:, self._columns[language]] for output in self.network.predict(inputs)]

    def learn(self, lessons: Sequence[LargeLesson], vectors: Sequence[np.ndarray], dropout: float) -> float:
        """Add this batch's gradient to the network's, and return the loss per word."""
        set_dropout_rate(self.network, dropout)
        inputs = [
            self._words(lesson.language, self.table.blur(lesson.plain.rows), own)
            for lesson, own in zip(lessons, vectors, strict=True)
        ]
        outputs, backprop = self.network.begin_update(inputs)
        words = sum(len(lesson.forms) for lesson in lessons)
        total, gradients = 0.0, []
        for lesson, output in zip(lessons, outputs, strict=True):
            columns = self._columns[lesson.language]
            loss, own = self.inventories[lesson.language].loss(output[:, columns], lesson.plain.targets)
            gradient = np.zeros_like(output)
            gradient[:, columns] = own / words
            gradients.append(gradient)
            total += loss
        backprop(gradients)
        return total / words

    def to_bytes(self) -> bytes:
        stored = {
            "format": FORMAT,
            "encoder": self.encoder_name,
            "mean": self._scaling.mean.astype("<f4").tobytes(),
            "spread": self._scaling.spread.astype("<f4").tobytes(),
            "features": list(self._features),
            "inventories": {language: asdict(own) for language, own in self.inventories.items()},
            "sizes": self._sizes._asdict(),
            "weights": pack_weights(self.network),
        }
        return srsly.msgpack_dumps(stored)

    @classmethod
    def from_stored(cls, stored: dict[str, Any], file: str) -> LargeModel:
        scaling = Scaling(np.frombuffer(stored["mean"], "<f4"), np.frombuffer(stored["spread"], "<f4"))
        inventories = {language: Inventory(**own) for language, own in stored["inventories"].items()}
        with keeping_random_state():
            model = cls(stored["encoder"], scaling, stored["features"], inventories, Sizes(**stored["sizes"]))
        unpack_weights(model.network, stored["weights"], file)
        return model


class LargeLesson(NamedTuple):
    """A treebank sentence. Its vectors are too many to keep in memory, and are looked up by its forms."""

    language: str
    forms: list[str]
    plain: Lesson  # what the small ranker would learn from


class LargeRanker:
    """The large model at work on one language."""

    def __init__(self, model: LargeModel, language: str) -> None:
        self._model, self._language = model, language
        if language not in self._model.inventories:
            known = ", ".join(sorted(self._model.inventories))
            raise HybridError(
                f"the large ranker knows {known}, but not '{language}': run 'spacy-hybrid train-large'"
            )
        self._scorer = Scorer(self._model.inventories[language])
        self._encoder = load_encoder(self._model.encoder_name)
        if self._encoder.width != self._model.vector_width:
            raise HybridError(
                f"the large ranker was trained on the encoder '{self._model.encoder_name}', "
                "and the one that was loaded has vectors of another width"
            )

    def to_bytes(self) -> bytes:
        return self._model.to_bytes()

    def rank(self, sentences: Sequence[Sentence]) -> None:
        worded = [sentence for sentence in sentences if not passed_limit(sentence)]
        if not worded:
            return
        vectors = self._encoder.encode([encoder_input(sentence) for sentence in worded])
        outputs = self._model.predict(self._language, worded, vectors)
        for sentence, output in zip(worded, outputs, strict=True):
            self._scorer.annotate(sentence, output)
