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
    """A type with features, whose values are feature structures in turn. `Signature.structure` makes them.

    A structure never changes. Two are equal when they hold the same information. `structure["HEAD.CASE"]`
    gives the value at a path, and `print` shows the whole as an attribute-value matrix.
    """

    _hierarchy: Hierarchy
    _nodes: Frozen
    _principles: Principles

    @property
    def type(self) -> str:
        """The name of its type. If it may be one of several, their names are joined by `|`."""
        return self._hierarchy.name(self._mask(0))

    @property
    def text(self) -> str | None:
        """The string that it stands for. None if it is no string, or a part of the string is unknown."""
        return self._text(0)

    def _mask(self, place: int) -> int:
        mask, _ = self._nodes[place]
        return mask

    def _features(self, place: int) -> dict[str, int]:
        """Each feature of that node, with the place of its value."""
        _, arcs = self._nodes[place]
        return dict(arcs)

    def _text(self, place: int) -> str | None:
        """A string is a list of the hexadecimal digits of its bytes."""
        masks, digits = self._hierarchy.masks, ""
        values = {masks[digit]: digit.strip("'") for digit in DIGITS}
        while self._mask(place) != masks[EMPTY_LIST]:
            arcs = self._features(place)
            if len(arcs) != 2 or FIRST not in arcs or len(digits) > len(self._nodes):
                return None
            digits += values.get(self._mask(arcs[FIRST]), "?")
            place = arcs[REST]
        try:
            return bytes.fromhex(digits).decode()
        except ValueError:
            return None

    def unify(self, other: FeatureStructure) -> FeatureStructure | None:
        """Combine the information of two structures.

        Args:
            other: A structure of the same signature.

        Returns:
            A structure with all that both say and that the principles add, or None if they clash.

        Raises:
            HybridError: If `other` was made by another signature.
        """
        if other._hierarchy is not self._hierarchy:
            raise HybridError("only structures of one signature can be unified")
        graph = thaw(self._nodes)
        if not unify(self._hierarchy, graph, thaw(other._nodes)) or self._principles.enforce(graph):
            return None
        return replace(self, _nodes=freeze(self._hierarchy, graph))

    def subsumes(self, other: FeatureStructure) -> bool:
        """Whether this structure is at least as general as another, and so adds nothing to it.

        Args:
            other: A structure of the same signature.
        """
        return self.unify(other) == other

    def __getitem__(self, path: str) -> FeatureStructure:
        """The value at a path.

        Args:
            path: Features joined by full stops, such as `HEAD.CASE`.

        Raises:
            KeyError: If a structure of this type cannot have that path.
        """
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
            # A list is shown as one up to the first cell that is shared.
            while self._mask(cell) == hierarchy.masks[CONS] and (not members or arrivals[cell] == 1):
                arcs = self._features(cell)
                members.append(arcs.get(FIRST, "top"))
                if REST not in arcs:
                    return Collection("<>", [*members, "..."])
                cell = arcs[REST]
            if self._mask(cell) == hierarchy.masks[EMPTY_LIST] and (not members or arrivals[cell] == 1):
                return Collection("<>", members)
            if members:
                return Collection("<>", [*members, "...", cell])
            arcs = self._features(place)
            rows = [(name, arcs[name]) for name in sorted(arcs, key=hierarchy.features.__getitem__)]
            return Matrix(hierarchy.name(self._mask(place)), rows)

        return draw(0, view)
