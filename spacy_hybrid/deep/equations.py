"""Functional equations, and the f-structures that they build along a derivation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..notation import unquote

SYNTAX = r"""
equations: "{" (equation ("," equation)*)? "}"
equation: DESIGNATOR (SETS | DEFAULTS) (DESIGNATOR | STRING) | DESIGNATOR IN DESIGNATOR
DESIGNATOR: /(up|down)(\._?[A-Z][A-Z0-9]*)*/
SETS: "="
DEFAULTS: "?="
IN: "in"
"""
_NONLOCAL = "_"

Designator = tuple[str, ...]


class Equation(NamedTuple):
    target: Designator
    operator: str
    value: Designator | str


class Node(dict):
    """An f-structure. `word` is None for one that no word expresses, such as a dropped subject."""

    word: int | None = None


def read_equations(tree: Any) -> tuple[Equation, ...]:
    equations = []
    for equation in tree.children if tree else ():
        left, operator, right = equation.children
        target, value = (right, left) if operator == "in" else (left, right)
        parsed = unquote(value) if value.type == "STRING" else tuple(value.split("."))
        equations.append(Equation(tuple(target.split(".")), str(operator), parsed))
    return tuple(equations)


class Link(NamedTuple):
    """A dependent with the equations of its function."""

    rank: int
    word: int
    equations: Sequence[Equation]


def build(
    lemmas: Sequence[str],
    lexical: Sequence[Sequence[Equation]],
    links: Sequence[list[Link]],
    tops: Sequence[int],
) -> list[Node]:
    """One f-structure per word. Plain equations apply from the leaves up, then defaults from the top."""
    nodes = [Node(PRED=lemma) for lemma in lemmas]
    downwards = list(tops)
    for word in downwards:
        links[word].sort()
        downwards += [link.word for link in links[word]]
    for word in reversed(downwards):
        up = nodes[word]
        up.word = word
        _apply(lexical[word], up, up, defaults=False)
        for _, dependent, equations in links[word]:
            _apply(equations, up, nodes[dependent], defaults=False)
            _pass_on(equations, up, nodes[dependent])
    for word in downwards:
        _apply(lexical[word], nodes[word], nodes[word], defaults=True)
        for _, dependent, equations in links[word]:
            _apply(equations, nodes[word], nodes[dependent], defaults=True)
    return nodes


def _pass_on(equations: Sequence[Equation], up: Node, down: Node) -> None:
    """A non-local attribute climbs until an equation mentions it."""
    for attribute in [name for name in down if name[0] == _NONLOCAL]:
        value = down.pop(attribute)
        if not any(
            attribute in equation.target or attribute in tuple(equation.value) for equation in equations
        ):
            up.setdefault(attribute, value)


def _follow(path: Designator, up: Node, down: Node) -> Any:
    value: Any = up if path[0] == "up" else down
    for attribute in path[1:]:
        value = value.get(attribute) if isinstance(value, Node) else None
    return value


def _apply(equations: Sequence[Equation], up: Node, down: Node, defaults: bool) -> None:
    """An equation whose paths lead nowhere says nothing, but text may open one new f-structure."""
    for target, operator, source in equations:
        if (operator == "?=") != defaults or len(target) < 2:
            continue
        value = source if isinstance(source, str) else _follow(source, up, down)
        owner = _follow(target[:-1], up, down)
        if (
            owner is None
            and isinstance(source, str)
            and isinstance(outer := _follow(target[:-2], up, down), Node)
        ):
            owner = outer[target[-2]] = Node()
        if value is None or not isinstance(owner, Node):
            continue
        if operator == "in":
            members = owner.get(target[-1])
            if isinstance(value, Node):
                owner[target[-1]] = [*members, value] if isinstance(members, list) else [value]
        elif not defaults or target[-1] not in owner:
            owner[target[-1]] = value


def flatten(top: Node) -> tuple[dict[str, Any], ...]:
    """The table that a `Parse` stores."""
    places, nodes, table = {id(top): 0}, [top], []

    def place(node: Node) -> int:
        if id(node) not in places:
            places[id(node)] = len(nodes)
            nodes.append(node)
        return places[id(node)]

    for node in nodes:
        row: dict[str, Any] = {}
        for attribute, value in node.items():
            if attribute[0] == _NONLOCAL:
                continue
            if isinstance(value, list):
                value = tuple(map(place, value))
            row[attribute] = place(value) if isinstance(value, Node) else value
        table.append(row)
    return tuple(table)
