"""The feature structure that users hold: immutable, comparable and printable."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

from ..errors import HybridError
from .graphs import Frozen, freeze, reach, thaw, unify
from .hierarchy import CONS, DIGITS, EMPTY_LIST, FIRST, REST, DeclarationError, Hierarchy
from .matrices import Collection, Matrix, draw
from .principles import Principles


@dataclass(frozen=True, repr=False)
class FeatureStructure:
    """Made by `Signature.structure`. Two are equal when they hold the same information."""

    _hierarchy: Hierarchy
    _nodes: Frozen
    _principles: Principles

    @property
    def type(self) -> str:
        return self._hierarchy.name(self._nodes[0][0])

    @property
    def text(self) -> str | None:
        """The text that this is, if it is text and all of it is known."""
        return self._text(0)

    def _text(self, place: int) -> str | None:
        masks, digits = self._hierarchy.masks, ""
        values = {masks[digit]: digit[1] for digit in DIGITS}
        while self._nodes[place][0] != masks[EMPTY_LIST]:
            arcs = dict(self._nodes[place][1])
            if len(arcs) != 2 or FIRST not in arcs or len(digits) > len(self._nodes):
                return None
            digits, place = digits + values.get(self._nodes[arcs[FIRST]][0], "?"), arcs[REST]
        try:
            return bytes.fromhex(digits).decode()
        except ValueError:
            return None

    def unify(self, other: FeatureStructure) -> FeatureStructure | None:
        """All that both say and that the principles add, or None where that clashes."""
        if other._hierarchy is not self._hierarchy:
            raise HybridError("only structures of one signature can be unified")
        graph = thaw(self._nodes)
        if not unify(self._hierarchy, graph, thaw(other._nodes)) or self._principles.enforce(graph):
            return None
        return replace(self, _nodes=freeze(self._hierarchy, graph))

    def subsumes(self, other: FeatureStructure) -> bool:
        return self.unify(other) == other

    def __getitem__(self, path: str) -> FeatureStructure:
        """The value at a path such as `HEAD.CASE`."""
        try:
            node = reach(self._hierarchy, thaw(self._nodes), path.split("."))
        except DeclarationError:
            node = None
        if node is None:
            raise KeyError(path)
        return replace(self, _nodes=freeze(self._hierarchy, node))

    def __repr__(self) -> str:
        hierarchy, nodes = self._hierarchy, self._nodes
        arrivals = Counter([0, *[place for _, arcs in nodes for _, place in arcs]])

        def view(place: Any) -> Matrix | Collection:
            if text := self._text(place):
                return Matrix(f'"{text}"', [])
            members: list[Any] = []
            cell = place
            while nodes[cell][0] == hierarchy.masks[CONS] and (not members or arrivals[cell] == 1):
                arcs: dict[str, Any] = dict(nodes[cell][1])
                members.append(arcs.get(FIRST, "top"))
                if REST not in arcs:
                    return Collection("<>", [*members, "..."])
                cell = arcs[REST]
            if nodes[cell][0] == hierarchy.masks[EMPTY_LIST] and (not members or arrivals[cell] == 1):
                return Collection("<>", members)
            if members:
                return Collection("<>", [*members, "...", cell])
            rows = sorted(nodes[place][1], key=lambda arc: hierarchy.features[arc[0]])
            return Matrix(hierarchy.name(nodes[place][0]), rows)

        return draw(0, view)
