"""Unification on mutable graphs, and the frozen form in which equal structures are equal tuples."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..kernels.bits import bit
from .hierarchy import Hierarchy

Frozen = tuple[tuple[int, tuple[tuple[str, int], ...]], ...]
"""Nodes, the root first. Each is a type mask, and features that lead to places in this tuple."""

Path = tuple[str, ...]


class Node:
    """A node of a graph: its type as a mask, and its features. Unification sets `forward` on one of two."""

    def __init__(self, mask: int) -> None:
        self.mask = mask
        self.arcs: dict[str, Node] = {}
        self.forward: Node | None = None

    def current(self) -> Node:
        """The node that this one has been merged into."""
        while self.forward is not None:
            self = self.forward
        return self

    def find(self, path: Iterable[str]) -> Node | None:
        node = self.current()
        for feature in path:
            if feature not in node.arcs:
                return None
            node = node.arcs[feature].current()
        return node


def thaw(frozen: Frozen) -> Node:
    """A new graph, which the caller may unify and so change."""
    nodes = [Node(mask) for mask, _ in frozen]
    for node, (_, arcs) in zip(nodes, frozen, strict=True):
        if arcs:
            node.arcs = {feature: nodes[place] for feature, place in arcs}
    return nodes[0]


def unify(hierarchy: Hierarchy, first: Node, second: Node) -> bool:
    """Merge two graphs in place. After a failure both are spoilt."""
    pending = [(first, second)]
    while pending:
        kept, merged = pending.pop()
        while kept.forward is not None:
            kept = kept.forward
        while merged.forward is not None:
            merged = merged.forward
        if kept is merged:
            continue
        kept.mask = mask = kept.mask & merged.mask
        if not mask:
            return False
        merged.forward = kept
        arcs = kept.arcs
        for feature, value in merged.arcs.items():
            if feature in arcs:
                pending.append((arcs[feature], value))
            else:
                arcs[feature] = value
        if arcs and mask & hierarchy.narrowing:
            for feature, value in arcs.items():
                if value.current().mask & ~(allowed := hierarchy.value_type(mask, feature)):
                    pending.append((value, Node(allowed)))
    return True


def subsumes(hierarchy: Hierarchy, general: Frozen, specific: Node) -> bool:
    """Whether the node has all the types and all the sharing that the frozen structure has."""
    met: dict[int, Node] = {}
    pending = [(0, specific)]
    for place, node in pending:
        node = node.current()
        if place in met:
            if met[place] is not node:
                return False
            continue
        met[place] = node
        if node.mask & ~general[place][0]:
            return False
        for feature, inner in general[place][1]:
            pending.append((inner, node.arcs.get(feature) or Node(hierarchy.value_type(node.mask, feature))))
    return True


def reach(hierarchy: Hierarchy, node: Node, path: Iterable[str]) -> Node | None:
    """The node at the end of a path, made if need be. Each feature infers the type that bears it."""
    for feature in path:
        node = node.current()
        if feature not in node.arcs:
            if not unify(hierarchy, node, Node(hierarchy.bearer(feature))):
                return None
            node.arcs[feature] = Node(hierarchy.value_type(node.mask, feature))
        node = node.arcs[feature]
    return node.current()


def freeze(hierarchy: Hierarchy, root: Node) -> Frozen:
    """The graph as a tuple. A value that says no more than its feature's declaration is left out."""
    root = root.current()
    seen, shared, nodes = {root}, set(), [root]
    for node in nodes:
        arcs = node.arcs
        for feature, value in arcs.items():
            if value.forward is not None:
                arcs[feature] = value = value.current()
            if value in seen:
                shared.add(value)
            else:
                seen.add(value)
                nodes.append(value)
    value_type = hierarchy.value_type
    telling: dict[Node, list[str]] = {}
    for node in reversed(nodes):
        if node.arcs:
            mask = node.mask
            features = [
                f
                for f, v in node.arcs.items()
                if v in telling or v in shared or v.mask != value_type(mask, f)
            ]
            if features:
                telling[node] = sorted(features)
    places, ordered, rows = {root: 0}, [root], []
    for node in ordered:
        row = []
        for feature in telling.get(node, ()):
            value = node.arcs[feature]
            if value not in places:
                places[value] = len(ordered)
                ordered.append(value)
            row.append((feature, places[value]))
        rows.append((node.mask, tuple(row)))
    return tuple(rows)


def paths(frozen: Frozen, start: int = 0) -> Iterator[tuple[Path, int]]:
    """Every path that goes round no cycle, with the place that it leads to."""
    pending: list[tuple[Path, int, int]] = [((), start, bit(start))]
    while pending:
        path, place, above = pending.pop()
        yield path, place
        for feature, inner in frozen[place][1]:
            if not above >> inner & 1:
                pending.append(((*path, feature), inner, above | bit(inner)))


def follow(frozen: Frozen, path: Iterable[str]) -> int | None:
    """The place that a path leads to."""
    place: int | None = 0
    for feature in path:
        if place is not None:
            place = dict(frozen[place][1]).get(feature)
    return place
