"""Another parser's arcs, which make ours cheaper and bind nothing."""

from __future__ import annotations

from collections.abc import Sequence

from .layers import Arc, Dependency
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
    """The arcs, with those that the other parser has chosen made cheaper."""
    if not sentence.evidence:
        return arcs
    return [
        _favouring(options, given) if given else options
        for options, given in zip(arcs, sentence.evidence, strict=True)
    ]


def _favouring(options: Sequence[Arc], given: Dependency) -> list[Arc]:
    by_head = {arc.head: arc for arc in options}
    own = by_head.get(given.head, Arc(given.head, _NEW_COST, {}))
    label_cost = min(own.labels.get(given.label, _NEW_COST), _NEW_COST) - _LABEL_BONUS
    labels = own.labels | {given.label: label_cost}
    least = min(labels.values())
    labels = {label: round(cost - least, 1) for label, cost in labels.items()}
    by_head[given.head] = Arc(given.head, min(own.cost, _NEW_COST) - _HEAD_BONUS, labels)
    ranked = sorted(by_head.values(), key=lambda arc: arc.cost)
    return [Arc(arc.head, round(arc.cost - ranked[0].cost, 1), arc.labels) for arc in ranked]
