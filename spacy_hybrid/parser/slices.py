"""Cuts signs and rules into slices that unify on their own.

Features that no rule or entry ever ties together, such as agreement and punctuation, need not meet. There
are thousands of signs but few values of each slice, so a memo on slices is hit far sooner.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..unification.graphs import Frozen, Node, freeze, paths, thaw
from .grammar import Grammar


class Slicer:
    def __init__(self, grammar: Grammar) -> None:
        self._hierarchy = grammar.hierarchy
        features = frozenset(grammar.hierarchy.features)
        signs = [sign for entry in (*grammar.entries, *grammar.refinements) for sign in entry.signs]
        ties = [
            tie
            for sign in (*signs, *[root.sign for root in grammar.roots])
            for tie in _ties(sign, 0, features)
        ]
        ties += [tie for rule in grammar.rules for tie in _ties(rule.attempts[0].graph, 1, features)]
        # A subtype of sign would pass news from one feature to another, and so may a principle that waits.
        if grammar.hierarchy.masks["sign"].bit_count() > 1 or any(rule.waits for rule in grammar.rules):
            ties.append(features)
        self._groups = _merged([frozenset([feature]) for feature in grammar.sign_features], set(ties))

    def __len__(self) -> int:
        return len(self._groups)

    def sign(self, sign: Frozen) -> Iterator[Frozen]:
        whole = thaw(sign)
        return (freeze(self._hierarchy, _part(whole, group)) for group in self._groups)

    def rule(self, rule: Frozen) -> Iterator[Frozen]:
        whole = thaw(rule)
        for group in self._groups:
            root = Node(whole.mask)
            root.arcs = {role: _part(sign, group) for role, sign in whole.arcs.items()}
            yield freeze(self._hierarchy, root)


def _part(sign: Node, group: frozenset[str]) -> Node:
    """The sign itself where the group leaves nothing out, since something may share it whole."""
    if group.issuperset(sign.arcs):
        return sign
    part = Node(sign.mask)
    part.arcs = {feature: value for feature, value in sign.arcs.items() if feature in group}
    return part


def _ties(structure: Frozen, depth: int, features: frozenset[str]) -> Iterator[frozenset[str]]:
    """The features of signs, which lie at this depth, under which one value is found."""
    found: dict[int, list[frozenset[str]]] = {}
    for path, place in paths(structure):
        found.setdefault(place, []).append(frozenset(path[depth : depth + 1]) or features)
    if any(inner == 0 for _, arcs in structure for _, inner in arcs):
        yield features
    yield from (frozenset().union(*owners) for owners in found.values() if len(owners) > 1)


def _merged(groups: Sequence[frozenset[str]], ties: Iterable[frozenset[str]]) -> list[frozenset[str]]:
    for tie in ties:
        groups = [group for group in groups if not group & tie] + [tie.union(*[g for g in groups if g & tie])]
    return sorted(groups, key=sorted)
