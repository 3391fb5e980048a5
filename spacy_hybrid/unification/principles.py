"""Principles: whatever node meets a condition must also meet a demand, and perhaps relations like `append`.

Nothing is queued. Every node is checked again after a unification, so a principle waits for as long as its
condition is open, and one whose condition has become impossible never applies.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..errors import HybridError
from .graphs import Frozen, Node, Path, freeze, reach, thaw, unify
from .hierarchy import CONS, EMPTY_LIST, FIRST, LIST, REST, Hierarchy

# Principles may call for ever more structure. No grammar needs this much.
_MOST_NODES = 2000


class Goal(NamedTuple):
    relation: str
    arguments: tuple[Path, ...]


class Principle(NamedTuple):
    name: str
    condition: tuple[tuple[Path, int], ...]  # types at paths, the node's own first
    demand: Frozen
    goals: tuple[Goal, ...]


class Principles:
    def __init__(self, hierarchy: Hierarchy, principles: Sequence[Principle]) -> None:
        self._hierarchy, self._principles = hierarchy, principles

    def enforce(self, root: Node) -> Principle | None:
        """Apply what can be applied, in place. Returns a principle that the graph breaks, if any."""
        applied: set[tuple[int, Node]] = set()
        before = None
        while due := [(p, n) for n in _nodes(root) for p in self._principles if self._is_met(p, n)]:
            for principle, node in due:
                fresh = (id(principle), node) not in applied
                applied.add((id(principle), node))
                if fresh and not unify(self._hierarchy, node, thaw(principle.demand)):
                    return principle
                if any(self._pursue(goal, node) is False for goal in principle.goals):
                    return principle
            after = freeze(self._hierarchy, root)
            if after == before:
                break
            before = after
            if len(before) > _MOST_NODES or len(applied) > _MOST_NODES // 10:
                last, _ = due[-1]
                raise HybridError(f"the principle {last.name} calls for a structure without end")
        return None

    def wait(self, root: Node, below: int) -> bool:
        """Whether more news could set a principle off: at the root, or at any node of the types `below`."""
        for principle in self._principles:
            _, own_type = principle.condition[0]
            if own_type & below:
                return True
            if self._is_met(principle, root):
                if any(self._pursue(goal, root) is None for goal in principle.goals):
                    return True
            elif all(self._type_at(root, path) & mask for path, mask in principle.condition):
                return True
        return False

    def _is_met(self, principle: Principle, node: Node) -> bool:
        """Whether the node is sure to have each type that the condition asks for."""
        for path, mask in principle.condition:
            own = self._type_at(node, path)
            if not own or own & ~mask:
                return False
        return True

    def _type_at(self, node: Node, path: Path) -> int:
        node = node.current()
        for step, feature in enumerate(path):
            if feature not in node.arcs:
                mask = node.mask
                for inferred in path[step:]:
                    bearer = mask & self._hierarchy.bearer(inferred)
                    mask = bearer and self._hierarchy.value_type(bearer, inferred)
                return mask
            node = node.arcs[feature].current()
        return node.mask

    def _pursue(self, goal: Goal, node: Node) -> bool | None:
        arguments = [reach(self._hierarchy, node, path) for path in goal.arguments]
        return all(arguments) and RELATIONS[goal.relation](self._hierarchy, *arguments)


def _nodes(root: Node) -> Iterator[Node]:
    found = [root.current()]
    seen = set(found)
    for node in found:
        yield node
        for value in map(Node.current, node.arcs.values()):
            if value not in seen:
                seen.add(value)
                found.append(value)


def _cells(hierarchy: Hierarchy, node: Node) -> tuple[list[Node], Node]:
    """The cells that a list is known to have, and what comes after them. A cycle is passed once."""
    cells: dict[Node, None] = {}
    while (node := node.current()).mask == hierarchy.masks[CONS] and node not in cells:
        cells[node] = None
        node = reach(hierarchy, node, [REST]) or node
    return list(cells), node


def _append(hierarchy: Hierarchy, front: Node, back: Node, whole: Node) -> bool | None:
    """True, False, or None while too little is known. It never guesses a length, and so never loops."""
    cons, empty = hierarchy.masks[CONS], hierarchy.masks[EMPTY_LIST]
    if not all(unify(hierarchy, node, Node(hierarchy.masks[LIST])) for node in (front, back, whole)):
        return False
    own, end = _cells(hierarchy, front)
    later, back_end = _cells(hierarchy, back)
    all_cells, whole_end = _cells(hierarchy, whole)
    if end.mask == cons:
        return False
    if (
        end.mask != empty
        and whole_end.mask == empty
        and (back_end.mask == empty or len(all_cells) <= len(own))
    ):
        missing = len(all_cells) - len(later) - len(own)
        last = reach(hierarchy, end, [REST] * missing) if missing >= 0 else None
        return bool(last and unify(hierarchy, last, Node(empty))) and _append(hierarchy, front, back, whole)
    if end.mask != empty and end in (whole_end, back_end):
        # The list would have to grow to match itself.
        return None
    for cell in own:
        first, other = reach(hierarchy, cell, [FIRST]), reach(hierarchy, whole, [FIRST])
        if not (first and other and unify(hierarchy, first, other)):
            return False
        whole = reach(hierarchy, whole, [REST]) or whole
    return unify(hierarchy, whole, back) if end.current().mask == empty else None


# Text is a list of letters, so the two relations are one.
RELATIONS: dict[str, Callable[..., bool | None]] = {"append": _append, "concat": _append}
