"""Functional equations, and the f-structures that they build along a derivation."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..grammar_files.notation import unquote

SYNTAX = r"""
equations: "{" (equation ("," equation)*)? "}"
equation: DESIGNATOR (SETS | DEFAULTS) value ("+" value)* | DESIGNATOR IN DESIGNATOR
?value: DESIGNATOR | STRING
DESIGNATOR: /(up|down|new)(\._?[A-Z][A-Z0-9]*\*?)*/
SETS: "="
DEFAULTS: "?="
IN: "in"
"""
_NONLOCAL = "_"
# `XCOMP*` follows that attribute as far as it leads.
_DEEPEST, _LONGEST_PATH = "*", 6
# A second phrase for one of these functions, such as the rest of a split quotation, becomes an adjunct.
_ARGUMENTS, _SPARE, _DEPENDENT = ("SUBJ", "OBJ", "OBJ2", "COMP", "XCOMP"), "ADJUNCT", ("down",)

Designator = tuple[str, ...]


class Equation(NamedTuple):
    target: Designator
    operator: str
    value: tuple[Designator | str, ...]  # several are text, and are joined


class Node(dict):
    """An f-structure. `word` is None for one that no word expresses, such as a dropped subject."""

    word: int | None = None


_Scope = dict[str, Node]
"""What `up` and `down` stand for, and `new`, an f-structure that no word expresses."""


def read_equations(tree: Any) -> tuple[Equation, ...]:
    equations = []
    for equation in tree.children if tree else ():
        left, operator, *right = equation.children
        target, values = (right[0], [left]) if operator == "in" else (left, right)
        parsed = tuple(
            unquote(value) if value.type == "STRING" else tuple(value.split(".")) for value in values
        )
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
    scopes: list[list[tuple[Sequence[Equation], _Scope]]] = [[] for _ in nodes]
    for word in reversed(downwards):
        up = nodes[word]
        up.word = word
        for _, dependent, equations in ((0, word, lexical[word]), *links[word]):
            if equations:
                scope = {"up": up, "down": nodes[dependent]}
                if _apply(equations, scope, False):
                    scopes[word].append((equations, scope))
            if dependent != word:
                _pass_on(equations, up, nodes[dependent])
    for word in downwards:
        for equations, scope in scopes[word]:
            _apply(equations, scope, True)
    return nodes


def _pass_on(equations: Sequence[Equation], up: Node, down: Node) -> None:
    """A non-local attribute climbs until an equation mentions it."""
    for attribute in [name for name in down if name.startswith(_NONLOCAL)]:
        value = down.pop(attribute)
        if not _mention(equations, attribute):
            up.setdefault(attribute, value)


def _mention(equations: Sequence[Equation], attribute: str) -> bool:
    return any(attribute in path for target, _, values in equations for path in (target, *values))


def _follow(path: Designator, length: int, scope: _Scope) -> Any:
    """Along so many steps of the path."""
    value: Any = scope[path[0]] if path[0] in scope else scope.setdefault(path[0], Node())
    for step in range(1, length):
        attribute = path[step]
        if attribute.endswith(_DEEPEST):
            for _ in range(_LONGEST_PATH):
                value = value.get(attribute[:-1], value) if isinstance(value, Node) else None
        else:
            value = value.get(attribute) if isinstance(value, Node) else None
    return value


def _apply(equations: Sequence[Equation], scope: _Scope, defaults: bool) -> bool:
    """Applies either the defaults or the others, and returns whether it has left any out.

    An equation whose paths lead nowhere says nothing, but text may open one new f-structure.
    """
    has_others = False
    for equation in equations:
        target, operator, sources = equation.target, equation.operator, equation.value
        if (operator == "?=") != defaults or len(target) < 2:
            has_others = True
            continue
        value = source if isinstance(source := sources[0], str) else _follow(source, len(source), scope)
        if len(sources) > 1:
            parts = [part if isinstance(part, str) else _follow(part, len(part), scope) for part in sources]
            value = "".join([str(part or "") for part in parts])
        owner = _follow(target, len(target) - 1, scope)
        if (
            owner is None
            and isinstance(source, str)
            and isinstance(outer := _follow(target, len(target) - 2, scope), Node)
        ):
            owner = outer[target[-2]] = Node()
        if value is None or not isinstance(owner, Node):
            continue
        if operator == "in":
            members = owner.get(target[-1])
            if isinstance(value, Node) and isinstance(members, list):
                members.append(value)
            elif isinstance(value, Node):
                owner[target[-1]] = [value]
        elif not defaults and source == _DEPENDENT and _is_filled(owner, target[-1]):
            owner.setdefault(_SPARE, []).append(value)
        elif not defaults or target[-1] not in owner:
            # A set grows in place, so no two f-structures may share one.
            owner[target[-1]] = list(value) if isinstance(value, list) else value
    return has_others


def _is_filled(node: Node, attribute: str) -> bool:
    filler = node.get(attribute)
    return attribute in _ARGUMENTS and isinstance(filler, Node) and filler.word is not None


def reachable(top: Node) -> list[Node]:
    """Breadth first, and each once."""
    seen, nodes = {id(top)}, [top]
    for node in nodes:
        for attribute, value in node.items():
            for member in value if isinstance(value, list) else [value]:
                if isinstance(member, Node) and attribute[0] != _NONLOCAL and id(member) not in seen:
                    seen.add(id(member))
                    nodes.append(member)
    return nodes


def flatten(nodes: Sequence[Node]) -> tuple[dict[str, Any], ...]:
    """The table that a `Parse` stores."""
    places = {id(node): place for place, node in enumerate(nodes)}
    return tuple([{a: _stored(v, places) for a, v in node.items() if a[0] != _NONLOCAL} for node in nodes])


def _stored(value: Any, places: dict[int, int]) -> Any:
    if isinstance(value, list):
        return tuple([places[id(member)] for member in value])
    return places[id(value)] if isinstance(value, Node) else value
