"""Trains a ranker on a treebank."""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence

import numpy as np
from thinc.api import Adam, Model, fix_random_seed

from ..analysis import Sentence
from ..ranker.features import collect_features
from ..ranker.outputs import Inventory
from ..ranker.ranker import Lesson, Ranker
from ..treebank.gold import GoldTree
from .vectors import Pretrained

_DROPOUT = 0.3
_LEARNING_RATE = 0.004
_WARM_UP = 0.02
# Related treebanks take part in this share of the epochs.
_SHARED_EPOCHS = 0.75
_WORDS_PER_BATCH = 700


def train_ranker(
    network: Model,
    treebank: Sequence[Sentence],
    *,
    related: Sequence[Sentence] = (),
    vectors: tuple[list[str], np.ndarray] | None = None,
    epochs: int,
    seed: int,
    report: Callable[[int, float], None],
) -> Ranker:
    """The learning rate falls to zero by the last epoch, so no held-out data decides when to stop."""
    fix_random_seed(seed)
    own_features = collect_features(treebank)
    features = sorted({*own_features, *collect_features(related)})
    pretrained = Pretrained(*vectors, [*treebank, *related]) if vectors else None
    inventory = Inventory.collect([GoldTree(sentence) for sentence in treebank])
    ranker = Ranker(network, features + (pretrained.seen if pretrained else []), inventory)
    if pretrained:
        embed = network.get_ref("embed")
        pretrained.attach(embed, embed.get_dim("nV") - len(pretrained.seen))
    lessons, others = ([ranker.lesson(sentence) for sentence in part] for part in (treebank, related))
    optimizer = Adam(_LEARNING_RATE, beta2=0.98, L2=0.03, grad_clip=5.0, use_averages=False)
    for epoch in range(epochs):
        batches, losses = _batches(lessons + others * (epoch < _SHARED_EPOCHS * epochs)), []
        for step, batch in enumerate(batches):
            done = (epoch + (step + 0.5) / len(batches)) / epochs
            optimizer.learn_rate = _LEARNING_RATE * min(done / _WARM_UP, 1 - done)
            if pretrained:
                pretrained.fill(np.concatenate([lesson.rows for lesson in batch]))
            losses.append(ranker.learn(batch, _DROPOUT))
            if pretrained:
                pretrained.update(optimizer)
            network.finish_update(optimizer)
        report(epoch + 1, sum(losses) / len(losses))
    ranker.keep_features(own_features)
    if pretrained:
        ranker.add_features(pretrained.features, pretrained.rows())
    return ranker


def _batches(lessons: Sequence[Lesson]) -> list[list[Lesson]]:
    """Sentences of about one length go together, because the encoder takes a step per word position."""
    batches: list[list[Lesson]] = []
    words = _WORDS_PER_BATCH
    for lesson in sorted(lessons, key=lambda lesson: len(lesson.rows) * random.uniform(0.7, 1.3)):
        if words >= _WORDS_PER_BATCH:
            batches.append([])
            words = 0
        batches[-1].append(lesson)
        words += len(lesson.rows)
    random.shuffle(batches)
    return batches
