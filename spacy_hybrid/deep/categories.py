"""Unify once: signs are interned, and what a rule makes of two of them is remembered."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..unification.graphs import Frozen, Path, follow, freeze, paths, thaw, unify
from .grammar import Grammar
from .rules import DEPENDENT, FAR_BEFORE, FUNCTION_PATH, GOVERNOR, MOTHER, ORDERS, Condition, Constraint, Rule


class Category:
    """A sign without what is only carried. The masks have a bit for each rule that might take it."""

    __slots__ = ("depends", "functions", "governs", "joins", "label", "residues", "results", "roots", "sign")

    def __init__(self, sign: Frozen, governs: tuple[int, ...], depends: int, functions: int) -> None:
        self.sign, self.depends, self.functions = sign, depends, functions
        self.governs = governs  # for each order
        self.joins: tuple[dict[Category, list[Join]], ...] = tuple({} for _ in ORDERS)
        self.residues: dict[int, Frozen | None] = {}
        self.results: dict[int, Category | None] = {}
        self.roots: list[Condition] | None = None
        self.label: str | None = None


class Join:
    """A rule that may combine two categories. Whether it does is found out when a search gets that far."""

    __slots__ = ("dropped", "mother", "rule", "tried")

    def __init__(self, rule: Rule) -> None:
        self.rule, self.tried = rule, False
        self.mother: Category | None = None
        self.dropped: Constraint | None = None


class _QuickCheck:
    """Tells from the types along single paths which rules cannot take a sign as one of their daughters."""

    def __init__(self, rules: Sequence[Rule], role: str) -> None:
        self._all = (1 << len(rules)) - 1
        self._demands: dict[Path, list[tuple[int, int]]] = {}
        self._allowed: dict[tuple[Path, int], int] = {}
        for number, rule in enumerate(rules):
            if (start := follow(rule.loose, [role])) is not None:
                for path, place in paths(rule.loose, start):
                    self._demands.setdefault(path, []).append((1 << number, rule.loose[place][0]))

    def rules(self, values: Sequence[tuple[Path, int]]) -> int:
        possible = self._all
        for value in values:
            if value not in self._allowed:
                clashing = sum(bit for bit, mask in self._demands.get(value[0], ()) if not mask & value[1])
                self._allowed[value] = self._all ^ clashing
            possible &= self._allowed[value]
        return possible


class Categories:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._hierarchy = grammar, grammar.hierarchy
        self._checks = _QuickCheck(grammar.rules, GOVERNOR), _QuickCheck(grammar.rules, DEPENDENT)
        self._by_order = [
            sum(1 << number for number, rule in enumerate(grammar.rules) if rule.order == order)
            for order in range(len(ORDERS))
        ]
        self.far_rules = self._by_order[FAR_BEFORE]
        self._known: dict[Frozen, Category] = {}
        self._residues: dict[Frozen, Frozen] = {}
        self.size = 0

    def intern(self, sign: Frozen) -> Category:
        if (category := self._known.get(sign)) is None:
            values = {path: sign[place][0] for path, place in paths(sign)}
            governor, dependent = (check.rules(list(values.items())) for check in self._checks)
            governs = tuple([governor & rules for rules in self._by_order])
            category = self._known[sign] = Category(sign, governs, dependent, values.get(FUNCTION_PATH, -1))
            self.size += 10
        return category

    def joins(self, governor: Category, dependent: Category, order: int) -> list[Join]:
        found, rules = [], governor.governs[order] & dependent.depends
        while rules:
            found.append(Join(self._grammar.rules[(rules & -rules).bit_length() - 1]))
            rules &= rules - 1
        governor.joins[order][dependent] = found
        self.size += 1
        return found

    def resolve(self, join: Join, governor: Category, dependent: Category) -> None:
        """In two steps, because many dependents leave the same residue of a rule for the governor to meet."""
        for rule, dropped in join.rule.attempts:
            if id(rule) not in dependent.residues:
                rest = self._take(rule, DEPENDENT, dependent)
                dependent.residues[id(rule)] = rest and self._residues.setdefault(rest, rest)
            if (residue := dependent.residues[id(rule)]) is None:
                continue
            if id(residue) not in governor.results:
                sign = self._take(residue, GOVERNOR, governor)
                governor.results[id(residue)] = self.intern(sign) if sign else None
            if mother := governor.results[id(residue)]:
                join.mother, join.dropped = mother, dropped
                break
        join.tried = True

    def _take(self, rule: Frozen, role: str, category: Category) -> Frozen | None:
        graph = thaw(rule)
        daughter = graph.arcs.pop(role, None)
        if daughter and not unify(self._hierarchy, daughter, thaw(category.sign)):
            return None
        return freeze(self._hierarchy, graph if role == DEPENDENT else graph.arcs[MOTHER])

    def _fits(self, category: Category, condition: Condition) -> bool:
        return unify(self._hierarchy, thaw(condition.sign), thaw(category.sign))

    def roots(self, category: Category) -> list[Condition]:
        """The cheapest kind of sentence that the category is, if any."""
        if category.roots is None:
            fitting = (root for root in self._grammar.roots if self._fits(category, root))
            category.roots = sorted(fitting, key=lambda root: root.weight)[:1]
        return category.roots

    def label(self, category: Category) -> str:
        if category.label is None:
            values = {path: category.sign[place][0] for path, place in paths(category.sign)}
            category.label = next((name for name, demands in self._labels if _allows(demands, values)), "XP")
        return category.label

    @cached_property
    def _labels(self) -> list[tuple[str, list[tuple[Path, int]]]]:
        return [
            (c.name, [(path, c.sign[at][0]) for path, at in paths(c.sign)])
            for c in self._grammar.phrase_labels
        ]


def _allows(demands: list[tuple[Path, int]], values: dict[Path, int]) -> bool:
    return all(mask & values.get(path, -1) for path, mask in demands)
