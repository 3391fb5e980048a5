"""Trains the large ranker on the treebanks of one language or several."""

from __future__ import annotations

import math
import random
import statistics
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path

import numpy as np
from thinc.api import fix_random_seed

from ..analysis import Sentence
from ..ranker.features import collect_features
from ..ranker.large import LargeLesson, LargeModel, Scaling, encoder_input
from ..ranker.large_network import Sizes
from ..ranker.outputs import Inventory
from ..ranker.ranker import Lesson
from ..treebank.gold import GoldTree
from .epochs import Course, checkpoint_path, run_epochs
from .vector_store import VectorStore

_DROPOUT = 0.15
_LEARNING_RATE = 0.003
# The rate rises in the first part of an epoch, and falls to zero in the final epochs. Between them it is
# steady, so that a run with more epochs can go on from where an earlier one began to slow down.
_WARM_UP_EPOCHS = 0.1
_FINAL_EPOCHS = 3
# The encoder knows the rarer words.
_MOST_FEATURES = 8000
_SENTENCES_FOR_SCALING = 1000


def train_large_ranker(
    treebanks: Mapping[str, Sequence[Sentence]], *, encoder_name: str, epochs: int, seed: int, work: Path
) -> LargeModel:
    """`treebanks` are by language. The folder `work` keeps what a second run can resume from."""
    sentences = [sentence for treebank in treebanks.values() for sentence in treebank]
    features = collect_features(sentences, _MOST_FEATURES)
    inventories = {
        language: Inventory.collect([GoldTree(sentence) for sentence in treebank])
        for language, treebank in treebanks.items()
    }
    with closing(VectorStore(work, encoder_name)) as store:
        store.fill(map(encoder_input, sentences))
        fix_random_seed(seed)
        model = LargeModel(encoder_name, _scaling(store, sentences), features, inventories, Sizes())
        by_language = [
            [_lesson(model, language, sentence) for sentence in treebank]
            for language, treebank in treebanks.items()
        ]

        def learn(batch: Sequence[LargeLesson]) -> float:
            return model.learn(batch, [store.vectors(lesson.forms) for lesson in batch], _DROPOUT)

        course = Course(
            epochs=epochs,
            learning_rate=_learning_rate,
            lessons=lambda epoch: _balanced(by_language),
            length=lambda lesson: len(lesson.forms),
            learn=learn,
            final_epochs=_FINAL_EPOCHS,
        )
        settings = [encoder_name, Sizes(), seed, features, inventories]
        checkpoint = checkpoint_path(work, settings, (lesson.plain for own in by_language for lesson in own))
        run_epochs([model.network], course, checkpoint)
    return model


def _learning_rate(done: float, epochs: int) -> float:
    return _LEARNING_RATE * min(done / _WARM_UP_EPOCHS, 1, (epochs - done) / _FINAL_EPOCHS)


def _lesson(model: LargeModel, language: str, sentence: Sentence) -> LargeLesson:
    targets = model.inventories[language].targets(GoldTree(sentence))
    return LargeLesson(language, encoder_input(sentence), Lesson(model.table.rows(sentence), targets))


def _scaling(store: VectorStore, sentences: Sequence[Sentence]) -> Scaling:
    sample = random.sample(sentences, min(len(sentences), _SENTENCES_FOR_SCALING))
    vectors = np.concatenate([store.vectors(encoder_input(sentence)) for sentence in sample]).astype("f")
    return Scaling(vectors.mean(axis=0), vectors.std(axis=0) + 1e-3)


def _balanced(by_language: Sequence[Sequence[LargeLesson]]) -> list[LargeLesson]:
    """An epoch's lessons. A small treebank is repeated, and a large one is sampled.

    One with a quarter of the usual number of words comes twice. Of one with four times as many, half comes.
    """
    sizes = [sum(len(lesson.forms) for lesson in lessons) for lessons in by_language]
    usual = statistics.median(sizes)
    chosen: list[LargeLesson] = []
    for lessons, size in zip(by_language, sizes, strict=True):
        wanted = math.ceil(len(lessons) * math.sqrt(usual / size))
        passes, rest = divmod(wanted, len(lessons))
        for _ in range(passes):
            chosen += lessons
        chosen += random.sample(lessons, rest)
    return chosen
