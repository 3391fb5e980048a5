"""Unify once: signs are interned, and what a rule makes of two of them is remembered."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from ..unification.graphs import Frozen, Node, Path, follow, freeze, paths, reach, subsumes, thaw, unify
from .grammar import Grammar
from .rules import (
    DEPENDENT,
    FAR_AFTER,
    FAR_BEFORE,
    FUNCTION_PATH,
    GOVERNOR,
    MOTHER,
    ORDERS,
    Condition,
    Constraint,
    Requirement,
    Rule,
)
from .slices import Slicer

_MOST_PAIRS = 200_000


class _Slice:
    """One slice of a sign. The masks have a bit for each rule that might take it."""

    __slots__ = ("depends", "governs", "residues", "results", "sign", "values")

    def __init__(self, sign: Frozen, values: dict[Path, int], governs: int, depends: int) -> None:
        self.sign, self.values, self.governs, self.depends = sign, values, governs, depends
        self.residues: dict[int, Frozen | None] = {}
        self.results: dict[int, _Slice | None] = {}


class Category:
    """A sign without what is only carried, such as its words."""

    __slots__ = ("depends", "functions", "governs", "joins", "label", "roots", "slices")

    def __init__(self, slices: tuple[_Slice, ...], rules_by_order: Sequence[int]) -> None:
        governs = self.depends = self.functions = -1
        for part in slices:
            governs &= part.governs
            self.depends &= part.depends
            self.functions &= part.values.get(FUNCTION_PATH, -1)
        self.slices = slices
        # These two have a member for each order.
        self.governs = tuple([governs & rules for rules in rules_by_order])
        self.joins: tuple[dict[Category, tuple[Join, ...]], ...] = ({}, {}, {}, {})
        self.roots: list[Condition] | None = None
        self.label: str | None = None

    def values(self) -> dict[Path, int]:
        return {path: mask for part in self.slices for path, mask in part.values.items()}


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
                path, types = value
                clashing = sum(bit for bit, mask in self._demands.get(path, ()) if not mask & types)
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
        self.far_rules = self._by_order[FAR_BEFORE] | self._by_order[FAR_AFTER]
        self._slicer = Slicer(grammar)
        self._roots = [(root, list(self._slicer.sign(root.sign))) for root in grammar.roots]
        self._labels = [(label.name, _values(label.sign)) for label in grammar.phrase_labels]
        self._slices: dict[tuple[int, Frozen], _Slice] = {}
        self._known: dict[tuple[_Slice, ...], Category] = {}
        self._parts_of_rules: dict[Frozen, Frozen] = {}
        self._sliced_rules: dict[int, list[Frozen]] = {}
        self._demands = {r: [list(self._slicer.sign(sign)) for sign in r.signs] for r in grammar.requirements}
        self.may_be, self.must_be = cache(self._may_be), cache(self._must_be)
        self._pairs = 0

    def __len__(self) -> int:
        return len(self._known)

    def trim(self) -> None:
        """Pairs of categories are most of the memo, and are soon made again from the slices."""
        if self._pairs > _MOST_PAIRS:
            self._pairs = 0
            for category in self._known.values():
                for joins in category.joins:
                    joins.clear()

    def intern(self, sign: Frozen) -> Category:
        return self._category(tuple([self._slice(*part) for part in enumerate(self._slicer.sign(sign))]))

    def _slice(self, group: int, sign: Frozen) -> _Slice:
        if (group, sign) not in self._slices:
            values = _values(sign)
            masks = (check.rules(list(values.items())) for check in self._checks)
            self._slices[group, sign] = _Slice(sign, values, *masks)
        return self._slices[group, sign]

    def _category(self, slices: tuple[_Slice, ...]) -> Category:
        if (category := self._known.get(slices)) is None:
            category = self._known[slices] = Category(slices, self._by_order)
        return category

    def _shared(self, rule: Frozen) -> Frozen:
        """Equal parts of rules are one object, which the memos then know by its identity."""
        return self._parts_of_rules.setdefault(rule, rule)

    def joins(self, governor: Category, dependent: Category, order: int) -> tuple[Join, ...]:
        found, rules = [], governor.governs[order] & dependent.depends
        while rules:
            found.append(Join(self._grammar.rules[(rules & -rules).bit_length() - 1]))
            rules &= rules - 1
        governor.joins[order][dependent] = joins = tuple(found)
        self._pairs += 1
        return joins

    def resolve(self, join: Join, governor: Category, dependent: Category) -> None:
        for rule, dropped in join.rule.attempts:
            apply = self._apply_with_principles if join.rule.waits else self._apply
            if mother := apply(rule, governor, dependent):
                join.mother, join.dropped = mother, dropped
                break
        join.tried = True

    def _apply_with_principles(
        self, rule: Frozen, governor: Category, dependent: Category
    ) -> Category | None:
        graph = thaw(rule)
        for role, category in ((GOVERNOR, governor), (DEPENDENT, dependent)):
            [whole], daughter = category.slices, reach(self._hierarchy, graph, [role])
            if not (daughter and unify(self._hierarchy, daughter, thaw(whole.sign))):
                return None
        mother = reach(self._hierarchy, graph, [MOTHER])
        if not mother or self._grammar.principles.enforce(graph):
            return None
        return self.intern(freeze(self._hierarchy, mother))

    def _apply(self, rule: Frozen, governor: Category, dependent: Category) -> Category | None:
        """In two steps, because many dependents leave the same residue of a rule for the governor to meet."""
        if (parts := self._sliced_rules.get(id(rule))) is None:
            parts = self._sliced_rules[id(rule)] = list(map(self._shared, self._slicer.rule(rule)))
        slices: list[_Slice] = []
        for part, governing, depending in zip(parts, governor.slices, dependent.slices, strict=True):
            if id(part) not in depending.residues:
                rest = self._take(part, DEPENDENT, depending.sign)
                depending.residues[id(part)] = rest and self._shared(rest)
            if (residue := depending.residues[id(part)]) is None:
                return None
            if id(residue) not in governing.results:
                sign = self._take(residue, GOVERNOR, governing.sign)
                governing.results[id(residue)] = self._slice(len(slices), sign) if sign else None
            if (result := governing.results[id(residue)]) is None:
                return None
            slices.append(result)
        return self._category(tuple(slices))

    def _take(self, rule: Frozen, role: str, sign: Frozen) -> Frozen | None:
        graph = thaw(rule)
        daughter = graph.arcs.pop(role, None)
        if daughter and not unify(self._hierarchy, daughter, thaw(sign)):
            return None
        if role == GOVERNOR:
            graph = graph.arcs.get(MOTHER) or Node(self._hierarchy.masks["sign"])
        return freeze(self._hierarchy, graph)

    def _fits(self, category: Category, demands: list[Frozen]) -> bool:
        parts = zip(demands, category.slices, strict=True)
        return all(unify(self._hierarchy, thaw(demand), thaw(part.sign)) for demand, part in parts)

    def _may_be(self, category: Category, requirement: Requirement) -> bool:
        return any(self._fits(category, demands) for demands in self._demands[requirement])

    def _must_be(self, category: Category, requirement: Requirement) -> bool:
        return any(
            all(
                subsumes(self._hierarchy, d, thaw(part.sign))
                for d, part in zip(demands, category.slices, strict=True)
            )
            for demands in self._demands[requirement]
        )

    def roots(self, category: Category) -> list[Condition]:
        """The cheapest kind of sentence that the category is, if any."""
        if category.roots is None:
            fitting = (root for root, demands in self._roots if self._fits(category, demands))
            category.roots = sorted(fitting, key=lambda root: root.weight)[:1]
        return category.roots

    def label(self, category: Category) -> str:
        if category.label is None:
            values = category.values()
            category.label = next((name for name, demands in self._labels if _allows(demands, values)), "XP")
        return category.label


def _values(sign: Frozen) -> dict[Path, int]:
    return {path: sign[place][0] for path, place in paths(sign)}


def _allows(demands: dict[Path, int], values: dict[Path, int]) -> bool:
    return all(mask & values.get(path, -1) for path, mask in demands.items())
