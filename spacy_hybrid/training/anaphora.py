"""Fits the preferences' weights to a corpus with coreference."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from ..analysis import Sentence
from ..anaphora.mentions import Mention
from ..anaphora.resolver import Option, Resolver
from ..anaphora.rules import TRUST
from ..errors import HybridError
from ..kernels.bits import places

_STEPS, _RATE = 120, 0.08
# How hard a weight is held to its written value. A small corpus has a few long chains, whose links say much
# the same, so there it is held harder. That of one kind of anaphor is held to the general one harder still.
_STIFFNESS, _STIFFNESS_IF_FEW, _FEW_EXAMPLES, _FACTOR_OF_KIND = 10.0, 80.0, 2000, 3
_LEAST_CHANGE = 0.03
# Fewer links of a kind tell too little of how far its probabilities can be trusted.
_FEWEST_LINKS = 30

Gold = Callable[[Mention], frozenset[str] | None]
"""The entities that an anaphor refers to, or None if the corpus says nothing of it."""


class _Example(NamedTuple):
    """The answers for one anaphor: its candidates, of which some are right."""

    kind: str
    held: list[int]  # a bit for each rule that holds of the answer
    is_right: list[bool]


def personal_pronouns(anaphor: Mention) -> frozenset[str] | None:
    """For a corpus that marks every personal pronoun, and no other anaphor."""
    is_personal = "PronType=Prs" in anaphor.scene.readings[anaphor.word].feats
    return _entities(anaphor) if anaphor.rule and not anaphor.rule.manner and is_personal else None


def learn_weights(
    resolver: Resolver,
    documents: Sequence[Sequence[Sentence]],
    gold: Gold = personal_pronouns,
) -> str:
    """The text of a weights file. The sentences are parsed, and have the corpus's entities."""
    kinds = list(dict.fromkeys(rule.name for rule in resolver.rules.anaphors))
    written = np.array(resolver.rules.weights)
    if not (examples := _examples(resolver, documents, gold)):
        raise HybridError("no pronoun in the treebank has an Entity in MISC, so there is nothing to learn")
    changes = _fit(examples, kinds, written)
    resolver.reweigh((written + changes[0]).tolist(), dict(zip(kinds, changes[1:].tolist(), strict=True)))
    lines = [
        f"{rule.statement}\t{rule.name}\t{change:+.2f}\t{kind}".rstrip() + "\n"
        for kind, row in zip(["", *kinds], changes, strict=True)
        for rule, change in zip(resolver.rules.pairs, row, strict=True)
        if abs(change) >= _LEAST_CHANGE
    ]
    lines += [
        f"{TRUST}\t-\t{share:.2f}\t{kind}\n" for kind, share in _trust(resolver, documents, gold).items()
    ]
    heading = (
        "# Learnt changes to the weights in anaphora.ana: statement, name, change, kind of anaphor or all.\n"
    )
    return heading + "".join(lines)


def _trust(resolver: Resolver, documents: Sequence[Sequence[Sentence]], gold: Gold) -> dict[str, float]:
    """For each kind of anaphor: the links that are right, as a share of those that the odds promise."""
    resolver.trust = {}
    right, promised = Counter[str](), defaultdict[str, float](float)
    for sentences in documents:
        wanted: dict[tuple[int, int, str], frozenset[str] | None] = {}

        def observe(anaphor: Mention, options: Sequence[Option], wanted: dict = wanted) -> None:
            if anaphor.rule:
                wanted[anaphor.scene.number, anaphor.bearer, anaphor.rule.name] = gold(anaphor)

        resolver.annotate(sentences, observe)
        for number, sentence in enumerate(sentences):
            for link in sentence.anaphors:
                if (entities := wanted.get((number, link.word, link.kind))) is not None:
                    chosen = link.referents[0]
                    named = sentences[number - chosen.back].given_entities
                    right[link.kind] += bool(named and entities & named[chosen.word])
                    promised[link.kind] += chosen.probability
    return {kind: min(1.0, right[kind] / total) for kind, total in promised.items() if total >= _FEWEST_LINKS}


def _entities(mention: Mention) -> frozenset[str]:
    given = mention.scene.sentence.given_entities
    return given[mention.word] if given else frozenset()


def _examples(resolver: Resolver, documents: Sequence[Sequence[Sentence]], gold: Gold) -> list[_Example]:
    """Each anaphor is linked rightly. Wrong chains would teach the weights to distrust every chain."""
    examples = []

    def observe(anaphor: Mention, options: Sequence[Option]) -> list[Option] | None:
        if not anaphor.rule or (wanted := gold(anaphor)) is None:
            return None
        nouns = [option.mention.noun for option in options]
        # A coordination and its first conjunct have one head, and so seem to name the same entity.
        groups = {(noun.scene, noun.word) for noun in nouns if noun.is_group}
        is_right = []
        for noun in nouns:
            names_entity = noun.is_referent and not wanted.isdisjoint(_entities(noun))
            is_first_conjunct = not noun.is_group and (noun.scene, noun.word) in groups
            is_right.append(names_entity and not is_first_conjunct)
        # Corpora leave many antecedents unmarked, so when to abstain is not learnt from them.
        if any(is_right):
            examples.append(_Example(anaphor.rule.name, [option.held for option in options], is_right))
        return list(compress(options, is_right))

    for sentences in documents:
        resolver.annotate(sentences, observe)
    return examples


def _fit(examples: list[_Example], kinds: list[str], written: np.ndarray) -> np.ndarray:
    """Adam on the log probability of the right answers together.

    Returns a row of changes for all anaphors, and then one for each kind.
    """
    changes = np.zeros((1 + len(kinds), len(written)))
    answers = [(example.kind, places(held)) for example in examples for held in example.held]
    # Each rule that holds of an answer: the answer's place, and the weight's among those of all kinds.
    rows = np.repeat(np.arange(len(answers)), [len(rules) for _, rules in answers])
    cells = np.array(
        [kinds.index(kind) * len(written) + rule for kind, rules in answers for rule in rules], int
    )
    right = np.array([is_right for example in examples for is_right in example.is_right])
    owners = np.repeat(np.arange(len(examples)), [len(example.held) for example in examples])
    general = _STIFFNESS_IF_FEW if len(examples) < _FEW_EXAMPLES else _STIFFNESS
    stiffness = np.array([general, *[general * _FACTOR_OF_KIND] * len(kinds)])[:, None]
    momentum, variance = np.zeros_like(changes), np.zeros_like(changes)
    for step in range(1, _STEPS + 1):
        weights = written + changes[0] + changes[1:]
        odds = np.exp(np.bincount(rows, weights.ravel()[cells], len(answers)))
        shares = odds / np.bincount(owners, odds)[owners]
        right_shares = odds * right / np.bincount(owners, odds * right)[owners]
        by_kind = np.bincount(cells, (shares - right_shares)[rows], weights.size).reshape(weights.shape)
        gradient = np.vstack([by_kind.sum(axis=0), by_kind]) + stiffness * changes
        momentum, variance = 0.9 * momentum + 0.1 * gradient, 0.99 * variance + 0.01 * gradient**2
        size = _RATE * (1 - step / (_STEPS + 1)) / (np.sqrt(variance / (1 - 0.99**step)) + 1e-8)
        changes = changes - size * momentum / (1 - 0.9**step)
    return changes
