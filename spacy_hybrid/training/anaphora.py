"""Fits the preferences' weights to a corpus with coreference."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..analysis import Sentence
from ..anaphora.mentions import Mention
from ..anaphora.resolver import Option, Resolver, places
from ..errors import HybridError

# Each round resolves the corpus with the weights so far, so that the rules learn to live with their mistakes.
_ROUNDS, _STEPS, _RATE = 4, 200, 0.05
# How hard a weight is held to its written value.
_STIFFNESS = 25.0

_Example = list[tuple[int, bool]]
"""For each option, the rules that hold of it and whether it is right."""


def learn_weights(resolver: Resolver, documents: Sequence[Sequence[Sentence]]) -> str:
    """The text of a weights file. The sentences are parsed, and have the corpus's entities."""
    written = weights = np.array(resolver.rules.weights)
    examples: list[_Example] = []
    for _ in range(_ROUNDS):
        examples = examples[len(examples) // 2 :] + _examples(resolver, documents)
        if not examples:
            raise HybridError(
                "no pronoun in the treebank has an Entity in MISC, so there is nothing to learn"
            )
        weights = _fit(examples, written, weights)
        resolver.reweigh(weights.tolist())
    lines = [
        f"{rule.statement}\t{rule.name}\t{change:+.2f}\n"
        for rule, change in zip(resolver.rules.pairs, weights - written, strict=True)
        if round(change, 2)
    ]
    return (
        "# Written by spacy-hybrid train --anaphora. Each is added to a weight in anaphora.ana.\n"
        + "".join(lines)
    )


def _entities(mention: Mention) -> frozenset[str]:
    given = mention.scene.sentence.given_entities
    return given[mention.word] if given else frozenset()


def _examples(resolver: Resolver, documents: Sequence[Sequence[Sentence]]) -> list[_Example]:
    examples = []

    def observe(anaphor: Mention, options: Sequence[Option], abstaining: int) -> None:
        if (
            anaphor.rule
            and not anaphor.rule.manner
            and "PronType=Prs" in anaphor.scene.readings[anaphor.word].feats
        ):
            wanted = _entities(anaphor)
            # A coordination and its first conjunct have one head, and so seem to name the same entity.
            groups = {(m.noun.scene, m.noun.word) for m, _ in options if m.noun.is_group}
            nouns = [(held, m.noun) for m, held in options]
            rows = [
                (
                    held,
                    n.is_referent
                    and bool(wanted & _entities(n))
                    and n.is_group == ((n.scene, n.word) in groups),
                )
                for held, n in nouns
            ]
            examples.append([*rows, (abstaining, not any(right for _, right in rows))])

    for sentences in documents:
        resolver.annotate(sentences, observe)
    return examples if any(right for example in examples for _, right in example[:-1]) else []


def _fit(examples: list[_Example], written: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Adam on the log probability of the right options together."""
    rows = [row for example in examples for row in example]
    features = np.zeros((len(rows), len(weights)), "f4")
    for row, (held, _) in zip(features, rows, strict=True):
        row[places(held)] = 1
    right = np.array([is_right for _, is_right in rows])
    owners = np.repeat(np.arange(len(examples)), list(map(len, examples)))
    momentum, variance = np.zeros_like(weights), np.zeros_like(weights)
    for step in range(1, _STEPS + 1):
        odds = np.exp((features @ weights.astype("f4")).astype("f8"))
        excess = (
            odds / np.bincount(owners, odds)[owners]
            - odds * right / np.bincount(owners, odds * right)[owners]
        )
        gradient = excess.astype("f4") @ features + _STIFFNESS * (weights - written)
        momentum, variance = 0.9 * momentum + 0.1 * gradient, 0.99 * variance + 0.01 * gradient**2
        weights = weights - _RATE * momentum / (1 - 0.9**step) / (np.sqrt(variance / (1 - 0.99**step)) + 1e-8)
    return weights
