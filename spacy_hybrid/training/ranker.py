"""Trains the default ranker on a treebank, and on text that the large ranker has labelled."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from thinc.api import Model, fix_random_seed

from ..analysis import Sentence
from ..grammar_files.folders import GrammarFolder
from ..pipeline.runner import Runner
from ..pipeline.stages import step
from ..ranker.features import collect_features
from ..ranker.outputs import Inventory
from ..ranker.ranker import Lesson, Ranker
from ..treebank.gold import GoldTree
from .epochs import Course, checkpoint_path, run_epochs
from .progress import progress_bar
from .vectors import Pretrained

_DROPOUT = 0.3
_LEARNING_RATE = 0.004
# The share of the training in which the learning rate rises.
_WARM_UP = 0.02
# Related treebanks take part in this share of the epochs.
_SHARED_EPOCHS = 0.75
# Labelled text shows many more words than a treebank does, and is too large to be learnt by heart.
_MOST_FEATURES_WITH_TEXT = 40_000
_DROPOUT_WITH_TEXT = 0.2
# Beside the whole treebank an epoch has this much of the labelled text, so that a large text cannot drown it.
_TEXT_WORDS_PER_EPOCH = 200_000
_SENTENCES_PER_LOOK_UP = 1000


def add_readings(folder: GrammarFolder, sentences: Sequence[Sentence]) -> None:
    """Gives each word the readings that it would have by the time that it came to the ranker untagged."""
    runner = Runner([step("morphology", folder), step("cg", folder)])
    with progress_bar("looking up words", len(sentences), "sentences") as progress:
        for start in range(0, len(sentences), _SENTENCES_PER_LOOK_UP):
            batch = sentences[start : start + _SENTENCES_PER_LOOK_UP]
            bare = [Sentence(gold.text, [word._replace(xpos="") for word in gold.words]) for gold in batch]
            runner.run([bare])
            for gold, analysed in zip(batch, bare, strict=True):
                gold.cohorts, gold.spellings = analysed.cohorts, analysed.spellings
            progress.update(len(batch))


def train_ranker(
    network: Model,
    treebank: Sequence[Sentence],
    *,
    related: Sequence[Sentence] = (),
    labelled: Sequence[Sentence] = (),
    vectors: tuple[list[str], np.ndarray] | None = None,
    epochs: int,
    seed: int,
    work: Path | None = None,
) -> Ranker:
    """`related` are trees of another language, and `labelled` the teacher's trees of this one.

    The folder `work` keeps what a second run can resume from.
    """
    fix_random_seed(seed)
    if labelled:
        own_features = collect_features([*treebank, *labelled], _MOST_FEATURES_WITH_TEXT)
        dropout = _DROPOUT_WITH_TEXT
    else:
        own_features = collect_features(treebank)
        dropout = _DROPOUT
    features = sorted({*own_features, *collect_features(related)})
    inventory = Inventory.collect([GoldTree(sentence) for sentence in treebank])
    pretrained = Pretrained(*vectors, [*treebank, *related, *labelled]) if vectors else None
    ranker = Ranker(network, features + (pretrained.seen if pretrained else []), inventory)
    networks = [network]
    if pretrained:
        embed = network.get_ref("embed")
        pretrained.attach(embed, embed.get_dim("nV") - len(pretrained.seen))
        networks.append(pretrained.projection)

    gold_lessons = [ranker.lesson(sentence) for sentence in treebank]
    related_lessons = [ranker.lesson(sentence) for sentence in related]
    text_lessons = [ranker.lesson(sentence) for sentence in labelled]
    text_parts = _even_parts(text_lessons)

    def lessons(epoch: int) -> list[Lesson]:
        chosen = gold_lessons + text_parts[epoch % len(text_parts)]
        if epoch < _SHARED_EPOCHS * epochs:
            chosen += related_lessons
        return chosen

    def learn(batch: Sequence[Lesson]) -> float:
        if pretrained:
            pretrained.fill(np.concatenate([lesson.rows for lesson in batch]))
        loss = ranker.learn(batch, dropout)
        if pretrained:
            pretrained.backprop()
        return loss

    checkpoint = None
    if work:
        start = pretrained.rows().tobytes() if pretrained else b""
        settings = [seed, features, inventory, len(related), len(labelled), start]
        checkpoint = checkpoint_path(work, settings, [*gold_lessons, *related_lessons, *text_lessons])
    run_epochs(networks, Course(epochs, _learning_rate, lessons, _length, learn), checkpoint)

    ranker.keep_features(own_features)
    if pretrained:
        ranker.add_features(pretrained.features, pretrained.rows())
    return ranker


def _learning_rate(done: float, epochs: int) -> float:
    """It falls to zero by the last epoch, so no held-out data has to decide when to stop."""
    share = done / epochs
    return _LEARNING_RATE * min(share / _WARM_UP, 1 - share)


def _length(lesson: Lesson) -> int:
    return len(lesson.rows)


def _even_parts(lessons: list[Lesson]) -> list[list[Lesson]]:
    """At least one part. Each is drawn from the whole length of the text, and so from all its files."""
    count = max(1, round(sum(map(_length, lessons)) / _TEXT_WORDS_PER_EPOCH))
    return [lessons[part::count] for part in range(count)]
