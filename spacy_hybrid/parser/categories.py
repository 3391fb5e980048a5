"""Unify once: signs are interned, and what a rule makes of each slice of a sign is remembered.

Slices, and the parts of rules that meet them, go by numbers. So applying a rule again is a few look-ups in
tables of numbers. A set of rules is a row of 64-bit words, with a bit for each rule.
"""

from __future__ import annotations

from array import array
from typing import NamedTuple

import cython

from ..kernels.bits import bit
from ..kernels.pair_map import PairMap
from ..unification.graphs import Frozen, Node, Path, freeze, paths, reach, subsumes, thaw, unify
from .grammar import Grammar
from .quick_check import QuickCheck
from .rules import (
    DEPENDENT,
    FAR_AFTER,
    FAR_BEFORE,
    FUNCTION_PATH,
    GOVERNOR,
    MOTHER,
    ORDERS,
    Condition,
    Requirement,
    Rule,
)
from .slices import Slicer

_WORD_MASK = (1 << 64) - 1


class Slice(NamedTuple):
    """One slice of a sign. The masks have a bit for each rule that might take it."""

    sign: Frozen
    values: dict[Path, int]
    governs: int
    depends: int


@cython.no_gc
@cython.cclass
class Category:
    """A sign without what is only carried, such as its words."""

    def __init__(
        self, number: int, functions: int, governs_far: bool, depends_far: bool, table: list
    ) -> None:
        self.number, self.functions = number, functions
        self.governs_far, self.depends_far = governs_far, depends_far
        self.slice_numbers: tuple[int, ...] = ()
        self.roots: tuple[Condition, ...] | None = None
        self.label: str | None = None
        self._table = table  # of all slices

    @property
    def slices(self) -> list[Slice]:
        return [self._table[number] for number in self.slice_numbers]

    def values(self) -> dict[Path, int]:
        return {path: mask for part in self.slices for path, mask in part.values.items()}


class Join:
    """A rule, with what the chart asks of it at hand."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self.weight, self.labels = rule, rule.weight, rule.function.labels
        self.open_yield, self.placements, self.waits = rule.open_yield, rule.placements, rule.waits
        self.attempts = len(rule.attempts)
        self.first_attempt = -1  # its number, once the rule has been cut into parts


class Categories:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar, self._hierarchy = grammar, grammar.hierarchy
        self._checks = QuickCheck(grammar.rules, GOVERNOR), QuickCheck(grammar.rules, DEPENDENT)
        self.joins = [Join(rule) for rule in grammar.rules]
        self._by_order = [
            sum([bit(number) for number, rule in enumerate(grammar.rules) if rule.order == order])
            for order in range(len(ORDERS))
        ]
        self._slicer = Slicer(grammar)
        self._groups = len(self._slicer)
        self._roots = [(root, list(self._slicer.sign(root.sign))) for root in grammar.roots]
        self._labels = [(label.name, _values(label.sign)) for label in grammar.phrase_labels]
        self._demands = {r: [list(self._slicer.sign(sign)) for sign in r.signs] for r in grammar.requirements}
        self._verdicts: dict[tuple, bool] = {}

        # Number 0 is that of no slice, part or category, and stands for failure.
        self._slices: list = [None]
        self._slice_numbers: dict[tuple[int, Frozen], int] = {}
        self._parts: list = [None]
        self._part_numbers: dict[Frozen, int] = {}
        self._known: list = [None]
        self._residues = PairMap()  # what a dependent's slice leaves of a part
        self._results = PairMap()  # the mother's slice, from a governor's slice and such a residue
        self._prefixes = PairMap()  # a trie over rows of slices
        self._by_prefix = PairMap()  # the category of each whole row
        self._waiting: dict[tuple[int, int, int], int] = {}

        # Each table has a row of fixed length for each category or attempt, and grows by doubling.
        self.width = len(grammar.rules) // 64 + 1
        self._rule_sets = array("Q", [0]) * self.width  # those it may govern by in each order, then depend by
        self._slices_of = array("i", [0]) * self._groups
        self._parts_of = array("i", [0]) * self._groups
        self._attempts = 0
        self._scratch = array("i", [0]) * self._groups

    def __len__(self) -> int:
        return len(self._known)

    def rules_between(self, governor: Category, dependent: Category, order: int, place: int) -> int:
        """One word of the set of rules that pass the quick check."""
        governs = self._rule_sets[(5 * governor.number + order) * self.width + place]
        return governs & self._rule_sets[(5 * dependent.number + 4) * self.width + place]

    def may_join(self, governor: Category, dependent: Category, order: int) -> bool:
        for place in range(self.width):  # noqa: SIM110
            if self.rules_between(governor, dependent, order, place):
                return True
        return False

    def intern(self, sign: Frozen) -> Category:
        for group, part in enumerate(self._slicer.sign(sign)):
            self._scratch[group] = self._slice(group, part)
        return self._category()

    def _slice(self, group: int, sign: Frozen) -> int:
        if (number := self._slice_numbers.get((group, sign))) is None:
            values = _values(sign)
            governs, depends = [check.rules(list(values.items())) for check in self._checks]
            number = self._slice_numbers[group, sign] = len(self._slices)
            self._slices.append(Slice(sign, values, governs, depends))
        return number

    def _part(self, rule: Frozen) -> int:
        if (number := self._part_numbers.get(rule)) is None:
            number = self._part_numbers[rule] = len(self._parts)
            self._parts.append(rule)
        return number

    def _category(self) -> Category:
        """That of the slices in `_scratch`."""
        prefix = 0
        for group in range(self._groups):
            longer = self._prefixes.get(prefix, self._scratch[group])
            if longer < 0:
                longer = self._prefixes.size + 1
                self._prefixes.put(prefix, self._scratch[group], longer)
            prefix = longer
        number = self._by_prefix.get(prefix, 0)
        if number < 0:
            number = self._add_category()
            self._by_prefix.put(prefix, 0, number)
        return self._known[number]

    def _add_category(self) -> int:
        number, width = len(self._known), self.width
        slice_numbers = tuple([self._scratch[group] for group in range(self._groups)])
        governs = depends = functions = -1
        for slice_number in slice_numbers:
            _, values, own_governs, own_depends = self._slices[slice_number]
            governs, depends = governs & own_governs, depends & own_depends
            functions &= values.get(FUNCTION_PATH, -1)
        while len(self._slices_of) < (number + 1) * self._groups:
            self._slices_of = _doubled("i", self._slices_of)
        while len(self._rule_sets) < 5 * (number + 1) * width:
            self._rule_sets = _doubled("Q", self._rule_sets)
        for group in range(self._groups):
            self._slices_of[number * self._groups + group] = self._scratch[group]
        for row, rules in enumerate([*[governs & own for own in self._by_order], depends]):
            for place in range(width):
                self._rule_sets[(5 * number + row) * width + place] = rules & _WORD_MASK
                rules >>= 64
        far = self._by_order[FAR_BEFORE] | self._by_order[FAR_AFTER]
        category = Category(number, functions, bool(governs & far), bool(depends & far), self._slices)
        category.slice_numbers = slice_numbers
        self._known.append(category)
        return number

    def apply(self, join: Join, attempt: int, governor: Category, dependent: Category) -> Category | None:
        """The mother. In two steps, because many dependents leave the same residue for a governor to meet."""
        if join.first_attempt < 0:
            self._cut(join)
        if join.waits:
            return self._apply_with_principles(join, attempt, governor, dependent)
        groups = self._groups
        for group in range(groups):
            part = self._parts_of[(join.first_attempt + attempt) * groups + group]
            depending = self._slices_of[dependent.number * groups + group]
            residue = self._residues.get(depending, part)
            if residue < 0:
                rest = self._take(part, DEPENDENT, depending)
                residue = self._part(rest) if rest else 0
                self._residues.put(depending, part, residue)
            if not residue:
                return None
            governing = self._slices_of[governor.number * groups + group]
            result = self._results.get(governing, residue)
            if result < 0:
                rest = self._take(residue, GOVERNOR, governing)
                result = self._slice(group, rest) if rest else 0
                self._results.put(governing, residue, result)
            if not result:
                return None
            self._scratch[group] = result
        return self._category()

    def _cut(self, join: Join) -> None:
        join.first_attempt = self._attempts
        self._attempts += join.attempts
        while len(self._parts_of) < self._attempts * self._groups:
            self._parts_of = _doubled("i", self._parts_of)
        parts = [part for attempt in join.rule.attempts for part in self._slicer.rule(attempt.graph)]
        for place, part in enumerate(parts, join.first_attempt * self._groups):
            self._parts_of[place] = self._part(part)

    def _take(self, part: int, role: str, slice_number: int) -> Frozen | None:
        graph = thaw(self._parts[part])
        daughter = graph.arcs.pop(role, None)
        if daughter and not unify(self._hierarchy, daughter, thaw(self._slices[slice_number].sign)):
            return None
        if role == GOVERNOR:
            graph = graph.arcs.get(MOTHER) or Node(self._hierarchy.masks["sign"])
        return freeze(self._hierarchy, graph)

    def _apply_with_principles(
        self, join: Join, attempt: int, governor: Category, dependent: Category
    ) -> Category | None:
        key = join.first_attempt + attempt, governor.number, dependent.number
        if key not in self._waiting:
            sign = self._mother(join.rule.attempts[attempt].graph, governor, dependent)
            self._waiting[key] = self.intern(sign).number if sign else 0
        return self._known[self._waiting[key]]

    def _mother(self, rule: Frozen, governor: Category, dependent: Category) -> Frozen | None:
        graph = thaw(rule)
        for role, category in ((GOVERNOR, governor), (DEPENDENT, dependent)):
            [whole], daughter = category.slices, reach(self._hierarchy, graph, [role])
            if not (daughter and unify(self._hierarchy, daughter, thaw(whole.sign))):
                return None
        mother = reach(self._hierarchy, graph, [MOTHER])
        if not mother or self._grammar.principles.enforce(graph):
            return None
        return freeze(self._hierarchy, mother)

    def _fits(self, category: Category, demands: list[Frozen], surely: bool) -> bool:
        for demand, number in zip(demands, category.slice_numbers, strict=True):
            key = id(demand), number, surely
            if (verdict := self._verdicts.get(key)) is None:
                sign = thaw(self._slices[number].sign)
                if surely:
                    verdict = subsumes(self._hierarchy, demand, sign)
                else:
                    verdict = unify(self._hierarchy, thaw(demand), sign)
                self._verdicts[key] = verdict
            if not verdict:
                return False
        return True

    def meets(self, category: Category, requirement: Requirement, surely: bool) -> bool:
        """Whether the category may be one of the requirement's signs, or else whether it `surely` is."""
        for demands in self._demands[requirement]:  # noqa: SIM110
            if self._fits(category, demands, surely):
                return True
        return False

    def roots(self, category: Category) -> tuple[Condition, ...]:
        """The cheapest kind of sentence that the category is, if any."""
        if category.roots is None:
            fitting = [root for root, demands in self._roots if self._fits(category, demands, False)]
            category.roots = (min(fitting, key=_weight),) if fitting else ()
        return category.roots

    def label(self, category: Category) -> str:
        if category.label is None:
            values = category.values()
            category.label = "XP"
            for name, demands in self._labels:
                if _allows(demands, values):
                    category.label = name
                    break
        return category.label


def _doubled(kind: str, numbers: array) -> array:
    return array(kind, bytes(numbers)) * 2


def _weight(root: Condition) -> float:
    return root.weight


def _values(sign: Frozen) -> dict[Path, int]:
    return {path: sign[place][0] for path, place in paths(sign)}


def _allows(demands: dict[Path, int], values: dict[Path, int]) -> bool:
    return all(mask & values.get(path, -1) for path, mask in demands.items())
