"""Fits the preferences' weights to a corpus with coreference."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..analysis import Sentence
from ..anaphora.mentions import Mention
from ..anaphora.resolver import Option, Resolver, places
from ..errors import HybridError

# Each round resolves the corpus with the weights so far, so that the rules learn to live with their mistakes.
_ROUNDS, _STEPS, _RATE = 4, 200, 0.05
# How hard a weight is held to its written value.
_STIFFNESS = 25.0


class _Answer(NamedTuple):
    held: int  # a bit for each rule that holds of it
    is_right: bool


_Example = list[_Answer]
"""The answers for one pronoun: each candidate, and last of all no antecedent."""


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
        is_personal = "PronType=Prs" in anaphor.scene.readings[anaphor.word].feats
        if not anaphor.rule or anaphor.rule.manner or not is_personal:
            return
        wanted = _entities(anaphor)
        nouns = [option.mention.noun for option in options]
        # A coordination and its first conjunct have one head, and so seem to name the same entity.
        groups = {(noun.scene, noun.word) for noun in nouns if noun.is_group}
        answers = []
        for option, noun in zip(options, nouns, strict=True):
            names_entity = noun.is_referent and not wanted.isdisjoint(_entities(noun))
            is_first_conjunct = not noun.is_group and (noun.scene, noun.word) in groups
            answers.append(_Answer(option.held, names_entity and not is_first_conjunct))
        answers.append(_Answer(abstaining, not any(answer.is_right for answer in answers)))
        examples.append(answers)

    for sentences in documents:
        resolver.annotate(sentences, observe)
    has_antecedents = any(answer.is_right for example in examples for answer in example[:-1])
    return examples if has_antecedents else []


def _fit(examples: list[_Example], written: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Adam on the log probability of the right options together."""
    answers = [answer for example in examples for answer in example]
    features = np.zeros((len(answers), len(weights)), "f4")
    for row, answer in zip(features, answers, strict=True):
        row[places(answer.held)] = 1
    right = np.array([answer.is_right for answer in answers])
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
