"""The cheapest dependency tree over candidate arcs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from .layers import ROOT, Arc, Dependency

# Any word may be the root or hang from its neighbour at this price, so that some tree always exists.
_LAST_RESORT = 1e3
# Each root pays this, so that one is enough.
_ROOT_TOLL = 1e7


class _Edge(NamedTuple):
    cost: float
    head: int
    word: int


class _Contraction(NamedTuple):
    """A cycle that has been replaced by one new node."""

    merged: int  # the new node
    members: dict[int, int]  # for each word inside it, the node of the cycle that held the word
    inner: dict[int, _Edge]  # the edge into each node of the cycle


def best_tree(arcs: Sequence[Sequence[Arc]]) -> list[Dependency]:
    """A tree with one root. Each word's arcs come cheapest first."""
    heads = [options[0].head if options else ROOT for options in arcs]
    if heads.count(ROOT) != 1 or _cycle(dict(enumerate(heads))):
        heads = _cheapest_heads(arcs)
    return [Dependency(head, _label(options, head)) for head, options in zip(heads, arcs, strict=True)]


def _label(options: Sequence[Arc], head: int) -> str:
    if head == ROOT:
        return "root"
    # An arc of last resort borrows the label of the word's likeliest arc.
    for _, _, labels in sorted(options, key=lambda arc: arc.head != head):
        if usable := [label for label in labels if label != "root"]:
            return min(usable, key=labels.__getitem__)
    return "dep"


def _cycle(heads: dict[int, int]) -> list[int]:
    """The nodes of one cycle, or none."""
    reached_from: dict[int, int] = {}
    for start in heads:
        node = start
        while node != ROOT and node not in reached_from:
            reached_from[node] = start
            node = heads[node]
        if node != ROOT and reached_from[node] == start:
            cycle = [node]
            while heads[cycle[-1]] != node:
                cycle.append(heads[cycle[-1]])
            return cycle
    return []


def _cheapest_heads(arcs: Sequence[Sequence[Arc]]) -> list[int]:
    """Chu, Liu and Edmonds: contract cycles until none is left, then open them again."""
    incoming: dict[int, list[_Edge]] = {}
    for word, options in enumerate(arcs):
        costs = {head: _LAST_RESORT for head in (ROOT, word - 1, word + 1) if head < len(arcs)}
        costs |= {head: cost for head, cost, _ in options}
        costs[ROOT] += _ROOT_TOLL
        incoming[word] = [_Edge(cost, head, word) for head, cost in costs.items()]
    group = {word: word for word in (*incoming, ROOT)}
    chosen = {word: min(edges) for word, edges in incoming.items()}
    contractions: list[_Contraction] = []
    while cycle := _cycle({node: group[edge.head] for node, edge in chosen.items()}):
        merged = len(arcs) + len(contractions)
        members = {word: node for word, node in group.items() if node in cycle}
        inner = {node: chosen.pop(node) for node in cycle}
        group |= dict.fromkeys(members, merged)
        incoming[merged] = [
            _Edge(cost - inner[node].cost, head, word)
            for node in cycle
            for cost, head, word in incoming.pop(node)
            if head not in members
        ]
        chosen[merged] = min(incoming[merged])
        contractions.append(_Contraction(merged, members, inner))
    for merged, members, inner in reversed(contractions):
        entry = chosen.pop(merged)
        chosen |= inner | {members[entry.word]: entry}
    return [chosen[word].head for word in range(len(arcs))]
