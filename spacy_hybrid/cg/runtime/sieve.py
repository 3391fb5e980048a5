"""Tells for all rules at once which of them can apply to a cohort.

Most tests look at a cohort a few places away. So each state has, for each such distance, an integer with a
bit for every rule whose tests it would pass there. The rules that can apply at a place are the AND of
those integers around it. What is left of a rule's tests is run only where its bit survives.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ..syntax.rules import ALL_LEVELS, NARROWING, Rule, Test
from .membership import Membership, Memo
from .options import Options
from .states import AMBIGUOUS, DEEP, DIVIDED, EVERY, FIRST, OWN, PRESENT, SIZE, SOME, UNMAPPED, Profile

REACH = 3
_POSITIONAL = frozenset({"C", "NOT", "NEGATE"})
_LOOKING_FURTHER = frozenset({"LOOKDELETED", "LOOKDELAYED", "LOOKIGNORED"})


class _Condition(NamedTuple):
    distance: int
    view: int
    bit: int
    wanted: bool


def view_of(test: Test) -> int | None:
    """The part of a profile that answers a test, if one does."""
    if test.level not in (0, ALL_LEVELS):
        return None
    view = SOME if "C" not in test.marks else FIRST if "NOT" in test.marks else EVERY
    return DEEP + view if test.level else view


class Sieve:
    """The first rule has the highest bit."""

    def __init__(self, rules: Sequence[Rule], membership: Membership, options: Options) -> None:
        self._membership, self._options = membership, options
        self._protects = any(inner.action == "PROTECT" for rule in rules for inner in rule.family())
        self._size = len(rules)
        self._known: dict[int, tuple[list[_Condition], bool]] = {}
        self.undecided: list[list[Test]] = []  # for each rule, the tests that the sieve does not settle
        self._tables = [_Table(self._size) for _ in range(2 * REACH + 1)]
        self._single, self._for_single = _Table(self._size), 0
        for place, rule in enumerate(rules):
            self._add(rule, self._size - 1 - place)
        self._lookups = [table.compiled() for table in self._tables]
        # Few rules can change a cohort with one reading, and most cohorts are such.
        self._single_lookups = list(self._lookups)
        self._single_lookups[REACH] = self._single.compiled(self._for_single)

    def fits(self, profile: Profile) -> tuple[int, ...]:
        return tuple(
            [
                lookup(profile)
                for lookup in (self._lookups if profile.size & AMBIGUOUS else self._single_lookups)
            ]
        )

    def _add(self, rule: Rule, position: int) -> None:
        conditions, undecided = self._target(rule), []
        if rule.needs_unmapped and not rule.level:
            conditions.append(_Condition(0, SIZE, UNMAPPED, True))
        tests_must_hold = rule.action != "IFF" and _LOOKING_FURTHER.isdisjoint(rule.flags)
        for test in rule.tests:
            if id(test) not in self._known:
                self._known[id(test)] = self._conditions(test)
            more, decided = self._known[id(test)] if tests_must_hold else ([], False)
            conditions += more
            if not decided:
                undecided.append(test)
        self.undecided.append(undecided)
        layers = [0] * len(self._tables)
        for_single = conditions[0].view != DIVIDED and _Condition(0, SIZE, AMBIGUOUS, True) not in conditions
        if for_single:
            self._for_single |= 1 << position
        for distance, view, bit, wanted in dict.fromkeys(conditions):
            plane = 0
            if wanted:
                layers[distance + REACH] += 1
                plane = layers[distance + REACH]
            if for_single and not distance:
                self._single.add(view, bit, plane, position)
            self._tables[distance + REACH].add(view, bit, plane, position)

    def _target(self, rule: Rule) -> list[_Condition]:
        if rule.level not in (0, ALL_LEVELS) or self._protects:
            return [_Condition(0, SIZE, PRESENT, True)]
        bit = self._membership.register(rule.target)
        if rule.level:
            return [_Condition(0, DEEP, bit, True)]
        unsafe = "UNSAFE" in rule.flags or (self._options.unsafe and "SAFE" not in rule.flags)
        if rule.action not in NARROWING or (
            rule.action != "SELECT" and (unsafe or "UNMAPLAST" in rule.flags)
        ):
            return [_Condition(0, OWN, bit, True)]
        if rule.target.static and not rule.capturing and not rule.asks_which_reading:
            return [_Condition(0, DIVIDED, bit, True)]
        return [_Condition(0, OWN, bit, True), _Condition(0, SIZE, AMBIGUOUS, True)]

    def _conditions(self, context: Test) -> tuple[list[_Condition], bool]:
        """What must be true if the context is, and whether that is enough."""
        conditions: list[_Condition] = []
        test: Test | None = context
        distance, decided = 0, True
        while test:
            distance += test.offset
            view, negated = view_of(test), "NEGATE" in test.marks
            negative = negated != ("NOT" in test.marks)
            plain = test.marks <= _POSITIONAL and not test.relation and view is not None
            if (
                not plain
                or not test.wanted
                or abs(distance) > REACH
                or (negated and (test.link or not negative))
            ):
                return conditions, False
            if test is not context and self._options.no_pass_origin:
                return conditions, False
            assert view is not None
            decided &= test.wanted.static
            conditions.append(
                _Condition(distance, view, self._membership.register(test.wanted, negative), not negative)
            )
            if negative and test.link:
                conditions.append(_Condition(distance, SIZE, PRESENT, True))
            test = test.link
        return conditions, decided


class _Table:
    """The conditions at one distance. A rule's nth positive one is in plane n, and its negative ones in 0."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._slots: dict[int, dict[int, int]] = defaultdict(dict)  # by view and by the length of a set's bit
        self._used = 0

    def add(self, view: int, bit: int, plane: int, position: int) -> None:
        slots, slot = self._slots[view], 1 << plane * self._size + position
        slots[bit.bit_length()] = slots.get(bit.bit_length(), 0) | slot
        if plane:
            self._used |= slot

    def compiled(self, rules: int = -1) -> Callable[[Profile], int]:
        views = [
            (view, sum(1 << length - 1 for length in slots), Memo(partial(_true_slots, slots), 10_000))
            for view, slots in self._slots.items()
        ]
        size, used, everything = self._size, self._used, (1 << self._size) - 1

        def lookup(profile: Profile) -> int:
            true = 0
            for view, relevant, slots_of in views:
                true |= slots_of[profile[view] & relevant]
            failing, failed = true ^ used, 0
            while failing:
                failed |= failing & everything
                failing >>= size
            return (everything ^ failed) & rules

        return lookup


def _true_slots(slots: dict[int, int], bits: int) -> int:
    true = 0
    while bits:
        length = bits.bit_length()
        true |= slots[length]
        bits ^= 1 << length - 1
    return true
