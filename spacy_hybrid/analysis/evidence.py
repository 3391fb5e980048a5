"""Another parser's arcs, which make ours cheaper and bind nothing."""

from __future__ import annotations

from collections.abc import Sequence

from .layers import Arc
from .sentence import Sentence

_HEAD_BONUS, _LABEL_BONUS = 2.0, 1.5
# What an arc or a label costs before the bonus, if we had not thought of it.
_NEW_COST = 5.0
UNIVERSAL_RELATIONS = frozenset(
    """acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse dislocated
    expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan parataxis punct reparandum root
    vocative xcomp""".split()  # noqa: SIM905
)


def with_evidence(sentence: Sentence, arcs: Sequence[Sequence[Arc]]) -> Sequence[Sequence[Arc]]:
    if not sentence.evidence:
        return arcs
    return [
        _favouring(options, *given) if given else options
        for options, given in zip(arcs, sentence.evidence, strict=True)
    ]


def _favouring(options: Sequence[Arc], head: int, label: str) -> list[Arc]:
    heads = {own: (cost, labels) for own, cost, labels in options}
    cost, labels = heads.get(head, (_NEW_COST, {}))
    labels = labels | {label: min(labels.get(label, _NEW_COST), _NEW_COST) - _LABEL_BONUS}
    least = min(labels.values())
    heads[head] = min(cost, _NEW_COST) - _HEAD_BONUS, {name: own - least for name, own in labels.items()}
    ranked = sorted(heads.items(), key=lambda item: item[1][0])
    return [(own, cost - ranked[0][1][0], labels) for own, (cost, labels) in ranked]
