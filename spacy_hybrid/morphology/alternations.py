"""Reads two-level rules: `rule name := lexical:surface <=> left _ right ; filter.`"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from lark import Token

from ..grammar_files.notation import mistake, read
from ..grammar_files.sources import Source, suggestion
from ..unification import descriptions
from ..unification.graphs import Frozen, thaw, unify
from .contexts import MATCHED, Contexts, Expression, Pair, PairSet

ALTERNATIONS_FILE = "alternations.twol"
AFFIX_BOUNDARY, CLITIC_BOUNDARY, WORD_EDGE = "+", "~", "#"
_SYNTAX = (
    r"""
start: (letters | pairs | rule)*
letters: "class" PAIR "=" PAIR+ "."
pairs: "pairs" PAIR+ "."
rule: "rule" NAME ":=" centres OPERATOR contexts [";" description] "."
centres: PAIR+
contexts: context ("," context)*
context: row "_" row
row: item*
?item: atom | atom REPEAT -> repeated
?atom: PAIR | "(" row ("|" row)* ")" -> options
OPERATOR: "<=>" | "=>" | "<="
REPEAT: "*" | "?"
PAIR: /[^\s()|*?_;,.%<=>]+/
"""
    + descriptions.SYNTAX
)
_NULL = "0"


class Rule(NamedTuple):
    """One centre in one context."""

    name: Token
    source: Source
    centre: Pair
    restricts: bool  # the centre stands only here
    coerces: bool  # here the lexical symbol has only this spelling
    left: int  # a state of the contexts, which leads to MATCHED
    right: int  # one that leads to `ready`
    ready: int
    filter: int  # a bit that stands for one of the filters, or 0


class Alternations:
    def __init__(self, sources: list[Source], compiler: descriptions.Compiler) -> None:
        """A language's class or rule replaces its family's of the same name."""
        self.contexts, self._compiler = Contexts(), compiler
        self.filters: list[Frozen] = []
        self.defaults = {AFFIX_BOUNDARY: "", CLITIC_BOUNDARY: ""}
        self._classes: dict[str, frozenset[str]] = {}
        stated: dict[Any, Any] = {}
        for source in sources:
            for statement in read(_SYNTAX, source):
                parts: list[Any] = statement.children
                if statement.data == "letters":
                    members = [self._side(source, token, token) or () for token in parts[1:]]
                    self._classes[str(parts[0])] = frozenset().union(*members)
                elif statement.data == "pairs":
                    self.defaults.update(self._pair(source, token) for token in parts)
                else:
                    stated[parts[0]] = source, *parts
        self.rules = [rule for parts in stated.values() for rule in self._rules(*parts)]
        self._refuse_contradictions()

    def _rules(
        self, source: Source, name: Token, centres: Any, operator: str, contexts: Any, condition: Any
    ) -> Iterator[Rule]:
        bit = 0
        if condition:
            demand = self._compiler.single(source, condition)
            self.filters += [demand] * (demand not in self.filters)
            bit = 1 << self.filters.index(demand)
        for context in contexts.children:
            before, after = (self._expression(source, side) for side in context.children)
            ready = self.contexts.mark()
            sides = self.contexts.add(before, MATCHED), self.contexts.add(after, ready), ready
            for centre in (self._pair(source, token) for token in centres.children):
                yield Rule(name, source, centre, operator != "<=", operator != "=>", *sides, bit)

    @staticmethod
    def _pair(source: Source, token: Token) -> Pair:
        sides = token.split(":")
        if len(sides) != 2 or len(sides[0]) != 1 or not sides[1] or sides == [_NULL, _NULL]:
            raise mistake(source, token, "expected one lexical symbol, a colon and its spelling, as in y:i")
        return Pair._make("" if side == _NULL else side for side in sides)

    def _expression(self, source: Source, tree: Any) -> Expression | PairSet:
        if isinstance(tree, Token):
            lexical, colon, surface = tree.partition(":")
            sides = (lexical, surface if colon else lexical)
            if len(lexical) > 1 and lexical.islower():
                raise mistake(source, tree, f"set the symbols apart, as in {' '.join(tree)}")
            if not colon and lexical in self.defaults:
                sides = (lexical, "")
            return PairSet._make(self._side(source, tree, side) for side in sides)
        if tree.data == "repeated":
            return Expression(str(tree.children[1]), (self._expression(source, tree.children[0]),))
        parts = tuple(self._expression(source, part) for part in tree.children)
        return Expression("row" if tree.data == "row" else "either", parts)

    def _side(self, source: Source, token: Token, written: str) -> frozenset[str] | None:
        if written in self._classes or not written:
            return self._classes.get(written)
        if len(written) > 1 and written[0].isupper():
            raise mistake(source, token, f"there is no class {written}{suggestion(written, self._classes)}")
        return frozenset(["" if written == _NULL else str(written)])

    def _refuse_contradictions(self) -> None:
        coercing = [rule for rule in self.rules if rule.coerces]
        for one, other in combinations(coercing, 2):
            if (
                one.centre.lexical == other.centre.lexical
                and one.centre != other.centre
                and self._may_both_hold(one.filter, other.filter)
                and self._overlap(one, other)
            ):
                spellings = [f"'{rule.centre.surface or _NULL}'" for rule in (one, other)]
                cause = (
                    f"the rules {one.name} and {other.name} contradict each other: where both contexts hold, "
                    f"'{one.centre.lexical or _NULL}' must be spelt {' and '.join(spellings)}"
                )
                raise mistake(other.source, other.name, cause)

    def _may_both_hold(self, *filters: int) -> bool:
        demands = [thaw(self.filters[bit.bit_length() - 1]) for bit in filters if bit]
        return len(demands) < 2 or unify(self._compiler.hierarchy, *demands)

    def _overlap(self, one: Rule, other: Rule) -> bool:
        """Left contexts are read away from the centre. Right ones are read towards it, and may start late."""
        letters = {symbol for sides in self.contexts.sets.values() for side in sides for symbol in side or ()}
        pairs = {Pair(letter, self.defaults.get(letter, letter)) for letter in [*letters, "\0"] if letter}
        pairs |= {rule.centre for rule in self.rules}
        for start, kept, again, goal in (
            ((one.left, other.left), MATCHED, (0, 0), (MATCHED, MATCHED)),
            ((one.right, other.right), 0, (one.right, other.right), (one.ready, other.ready)),
        ):
            seen, pending = {start}, [start]
            while pending and not (pending[-1][0] & goal[0] and pending[-1][1] & goal[1]):
                first, second = pending.pop()
                for pair in pairs:
                    following = (
                        self.contexts.step(first, pair) | first & kept | again[0],
                        self.contexts.step(second, pair) | second & kept | again[1],
                    )
                    if all(following) and following not in seen:
                        seen.add(following)
                        pending.append(following)
            if not any(a & goal[0] and b & goal[1] for a, b in seen):
                return False
        return True
