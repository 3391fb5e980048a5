"""The notation for types, macros and feature structures, compiled to graphs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from lark import Token, Tree

from ..grammar_files.notation import mistake, unquote
from ..grammar_files.sources import Source, suggestion
from .graphs import Frozen, Node, freeze, paths, reach, thaw, unify
from .hierarchy import CONS, DIGITS, EMPTY_LIST, FIRST, REST, Declaration, DeclarationError, Hierarchy
from .principles import RELATIONS, Goal, Principle, Principles

SYNTAX = r"""
type: "type" NAME [parents] [features] "."
enumeration: "type" NAME "=" NAME ("|" NAME)* "."
macro: ("macro" | "schema") NAME [parameters] ":=" description "."
principle: "principle" NAME ":=" description "=>" description ["where" goals] "."
goals: goal ("," goal)*
goal: NAME "(" TAG "," TAG "," TAG ")"
parents: "<" NAME ("," NAME)*
features: "[" PATH NAME ("," PATH NAME)* "]"
parameters: "(" PARAMETER ("," PARAMETER)* ")"

?description: conjunction | conjunction ("or" conjunction)+ -> either
?conjunction: term | term ("&" term)+ -> both
?term: NAME ("|" NAME)* -> types
    | "~" NAME ("|" NAME)* -> other_types
    | "[" (PATH description ("," PATH description)*)? "]" -> matrix
    | "<" (description ("," description)*)? ">" -> closed_list
    | "<" description ("," description)* "..." [description] ">" -> open_list
    | STRING -> text
    | TAG -> tag
    | PARAMETER -> parameter
    | MACRO ("(" description ("," description)* ")")? -> call
    | "(" description ")"

NAME: /[a-z][a-z0-9_]*/
PATH: /[A-Z][A-Z0-9_]*(\.[A-Z][A-Z0-9_]*)*/
TAG: /#\w+/
PARAMETER: /\$\w+/
MACRO: /@[a-z][a-z0-9_]*/
%ignore /%[^\n]*/
"""
_MOST_ALTERNATIVES = 500

Statement = tuple[Source, Any]


class _Tag(NamedTuple):
    """A name such as `#n` for a shared value, with the number of the scope that it is local to."""

    scope: int
    name: str


class Constraint(NamedTuple):
    """That the value at a path has a type, or is the one that bears a tag."""

    path: tuple[str, ...]
    mask: int
    tag: _Tag | None
    source: Source
    token: Token | None


Alternative = tuple[Constraint, ...]


class _Scope(NamedTuple):
    """A tag is local to one use of a macro, and an argument keeps the scope in which it was written."""

    source: Source
    arguments: dict[str, tuple[Tree, _Scope]]
    callers: tuple[str, ...]
    number: int


class Compiler:
    """Turns parsed descriptions into graphs, under the types and macros of some statements."""

    def __init__(self, statements: Sequence[Statement]) -> None:
        """Takes the types, macros and principles. A later macro or principle replaces one of its name."""
        declared = [(source, d) for source, tree in statements for d in _declarations(tree)]
        try:
            self.hierarchy = Hierarchy([declaration for _, declaration in declared])
        except DeclarationError as error:
            source = next(s for s, t in statements if any(t.scan_values(lambda v, e=error: v is e.name)))
            raise mistake(source, error.name, error.cause) from None  # type: ignore[arg-type]
        self._macros = {f"@{t.children[0]}": (source, t) for source, t in statements if t.data == "macro"}
        self._scopes = 0
        stated: dict[Any, Any] = {
            t.children[0]: (source, *t.children) for source, t in statements if t.data == "principle"
        }
        self.principles = Principles(self.hierarchy, [self._principle(*parts) for parts in stated.values()])

    def _principle(self, source: Source, name: Token, condition: Tree, demand: Tree, goals: Any) -> Principle:
        typing = self.single(source, condition)
        types = [(path, typing[place][0]) for path, place in paths(typing)]
        if len(types) > len(typing) or any(inner == 0 for _, arcs in typing for _, inner in arcs):
            raise mistake(source, name, "a principle's condition has types only, and no shared value")
        scope = self._scope(source, {}, ())
        constraints = self._expand(demand, (), scope)[0]
        tagged = {c.tag.name: c.path for c in constraints if c.tag and c.tag.scope == scope.number}
        stated = []
        written = goals.children if goals else []
        for relation, *tags in (goal.children for goal in written):
            if relation not in RELATIONS:
                raise mistake(source, relation, f"the relations are {' and '.join(RELATIONS)}")
            if unknown := [tag for tag in tags if tag not in tagged]:
                raise mistake(source, unknown[0], f"{unknown[0]} stands nowhere after '=>'")
            stated.append(Goal(str(relation), tuple(tagged[tag] for tag in tags)))
        whole = self.single(source, Tree("both", [condition, demand]))
        return Principle(str(name), tuple(types), whole, tuple(stated))

    def _alternatives(self, source: Source, description: Tree) -> list[Alternative]:
        """Macros expanded, and every `or` multiplied out."""
        return self._expand(description, (), self._scope(source, {}, ()))

    def graphs(self, source: Source, description: Tree, *also: Alternative) -> list[Node]:
        """The alternatives that are consistent. It is a mistake if none is."""
        built = [self._build(sum(also, ()) + option) for option in self._alternatives(source, description)]
        if graphs := [graph for graph in built if isinstance(graph, Node)]:
            return graphs
        clash = built[0]
        assert isinstance(clash, Constraint)
        token = clash.token or _first_token(description)
        what = clash.tag.name if clash.tag else self.hierarchy.name(clash.mask)
        cause = f"{'.'.join(clash.path) or 'this'} cannot be {what}: that clashes with the rest"
        raise mistake(clash.source if clash.token else source, token, cause)

    def single(self, source: Source, description: Tree) -> Frozen:
        """For the places that have no use for alternatives."""
        graph, *others = self.graphs(source, description)
        if others:
            raise mistake(
                source, _first_token(description), "'or' makes several structures where one is needed"
            )
        return freeze(self.hierarchy, graph)

    def narrowed(self, source: Source, description: Tree, other: Frozen | None) -> list[Frozen]:
        """The alternatives that unify with another structure. It is a mistake if none does."""
        graphs = self.graphs(source, description)
        if other and not (graphs := [g for g in graphs if unify(self.hierarchy, g, thaw(other))]):
            raise mistake(source, _first_token(description), "this clashes with the row that it fills")
        return [freeze(self.hierarchy, graph) for graph in graphs]

    def _build(self, constraints: Alternative) -> Node | Constraint:
        """The graph, or the first constraint that cannot be met."""
        root = Node(self.hierarchy.top)
        tags: dict[_Tag, Node] = {}
        for constraint in constraints:
            node = reach(self.hierarchy, root, constraint.path)
            other = (
                tags.setdefault(constraint.tag, node) if node and constraint.tag else Node(constraint.mask)
            )
            if node is None or not unify(self.hierarchy, node, other):
                return constraint
        return root.current()

    def _scope(self, source: Source, arguments: dict, callers: tuple[str, ...]) -> _Scope:
        self._scopes += 1
        return _Scope(source, arguments, callers, self._scopes)

    def _expand(self, tree: Any, path: tuple[str, ...], scope: _Scope) -> list[Alternative]:
        parts, top = tree.children, self.hierarchy.top
        match tree.data:
            case "either":
                return [option for part in parts for option in self._expand(part, path, scope)]
            case "both":
                return _combine(tree, scope, [self._expand(part, path, scope) for part in parts])
            case "matrix":
                pairs = zip(parts[::2], parts[1::2], strict=True)
                values = [self._expand(value, path + self._path(key, scope), scope) for key, value in pairs]
                return _combine(tree, scope, [[(Constraint(path, top, None, scope.source, None),)], *values])
            case "types" | "other_types":
                mask = 0
                for name in parts:
                    mask |= self._checked(self.hierarchy.mask, name, name, scope)
                if tree.data == "other_types":
                    mask = top & ~mask
                return [(Constraint(path, mask, None, scope.source, parts[0]),)]
            case "text":
                digits = [DIGITS[int(digit, 16)] for digit in unquote(parts[0]).encode().hex()]
                members = [Tree("types", [parts[0].update(value=digit)]) for digit in digits]
                return self._list(Tree("closed_list", list(members)), path, scope)
            case "tag":
                return [(Constraint(path, top, _Tag(scope.number, str(parts[0])), scope.source, parts[0]),)]
            case "parameter":
                if parts[0] not in scope.arguments:
                    raise mistake(scope.source, parts[0], f"{parts[0]} is not a parameter here")
                argument, written_in = scope.arguments[parts[0]]
                return self._expand(argument, path, written_in)
            case "call":
                return self._call(parts[0], parts[1:], path, scope)
        return self._list(tree, path, scope)

    def _list(self, tree: Any, path: tuple[str, ...], scope: _Scope) -> list[Alternative]:
        *items, tail = tree.children if tree.data == "open_list" else [*tree.children, None]
        parts = [
            self._expand(item, (*path, *[REST] * place, FIRST), scope) for place, item in enumerate(items)
        ]
        end = (*path, *[REST] * len(items))
        if tail is not None:
            parts.append(self._expand(tail, end, scope))
        where, kind = (end, EMPTY_LIST) if tree.data == "closed_list" else (path, CONS)
        return _combine(
            tree,
            scope,
            [*parts, [(Constraint(where, self.hierarchy.masks[kind], None, scope.source, None),)]],
        )

    def _call(
        self, name: Token, arguments: list[Tree], path: tuple[str, ...], scope: _Scope
    ) -> list[Alternative]:
        if name not in self._macros:
            raise mistake(scope.source, name, f"there is no macro {name}{suggestion(name, self._macros)}")
        if name in scope.callers:
            raise mistake(scope.source, name, f"the macro {name} uses itself")
        source, macro = self._macros[name]
        _, declared, body = macro.children
        parameters = declared.children if declared else []
        if len(parameters) != len(arguments):
            raise mistake(
                scope.source, name, f"{name} takes {len(parameters)} arguments, not {len(arguments)}"
            )
        bound = {
            parameter: (argument, scope) for parameter, argument in zip(parameters, arguments, strict=True)
        }
        return self._expand(body, path, self._scope(source, bound, (*scope.callers, name)))

    def _path(self, token: Token, scope: _Scope) -> tuple[str, ...]:
        features = tuple(str(token).split("."))
        for feature in features:
            self._checked(self.hierarchy.bearer, feature, token, scope)
        return features

    @staticmethod
    def _checked(look_up: Any, name: str, token: Token, scope: _Scope) -> int:
        try:
            return look_up(name)
        except DeclarationError as error:
            raise mistake(scope.source, token, error.cause) from None


def _first_token(tree: Tree) -> Token:
    return next(tree.scan_values(lambda value: isinstance(value, Token)), Token("EMPTY", ""))


def _combine(tree: Tree, scope: _Scope, parts: list[list[Alternative]]) -> list[Alternative]:
    combined = []
    for choice in product(*parts):
        combined.append(sum(choice, ()))
        if len(combined) > _MOST_ALTERNATIVES:
            raise mistake(
                scope.source, _first_token(tree), f"this has more than {_MOST_ALTERNATIVES} alternatives"
            )
    return combined


def _declarations(tree: Any) -> Iterator[Declaration]:
    if tree.data == "enumeration":
        name, *members = tree.children
        yield Declaration(name, closed=True)
        yield from (Declaration(member, [name]) for member in members)
    elif tree.data == "type":
        name, parents, features = tree.children
        pairs = features.children if features else []
        yield Declaration(
            name, parents.children if parents else (), list(zip(pairs[::2], pairs[1::2], strict=True))
        )
