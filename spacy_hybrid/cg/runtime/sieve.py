"""Tells for all rules at once which of them can apply to a cohort.

Most tests look at a cohort a few places away. So each state has, for each such distance, a row with a
bit for every rule whose tests it would pass there. The rules that can apply at a place are the AND of
those rows around it. What is left of a rule's tests is run only where its bit survives.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import NamedTuple

from ..syntax.rules import ALL_LEVELS, NARROWING, Rule, Test
from .fitting import Fitting
from .membership import Membership
from .options import Options
from .states import AMBIGUOUS, DEEP, DIVIDED, EVERY, FIRST, OWN, PRESENT, SIZE, SOME, UNMAPPED, VIEWS, Profile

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
    def __init__(self, rules: Sequence[Rule], membership: Membership, options: Options) -> None:
        self._membership, self._options = membership, options
        self._width = len(rules) // 64 + 1
        self._known: dict[int, tuple[list[_Condition], bool]] = {}
        self.undecided: list[list[Test]] = []  # for each rule, the tests that the sieve does not settle
        slots: list[dict[int, list[tuple[int, bool]]]] = [{} for _ in range(VIEWS)]
        for number, rule in enumerate(rules):
            for distance, view, bit, wanted in dict.fromkeys(self._of_rule(rule)):
                slot = 64 * self._width * (distance + REACH) + number
                slots[view].setdefault(bit.bit_length() - 1, []).append((slot, wanted))
        self._fitting = Fitting(64 * self._width * (2 * REACH + 1), slots)

    def fits(self, profile: Profile) -> array:
        """For each distance from -REACH to REACH, a row of words with a bit for each rule."""
        fits = self._fitting.fits(profile)
        if profile.is_protected:
            # A protected reading changes what a rule's target means, so any rule may apply here.
            for word in range(REACH * self._width, (REACH + 1) * self._width):
                fits[word] = (1 << 64) - 1
        return fits

    def _of_rule(self, rule: Rule) -> list[_Condition]:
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
        return conditions

    def _target(self, rule: Rule) -> list[_Condition]:
        if rule.level not in (0, ALL_LEVELS):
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
