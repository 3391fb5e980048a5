"""How each rule is run once the sieve has let it through, so that little is left to the interpreter."""

from __future__ import annotations

from collections.abc import Iterator

import cython

from ..syntax.rules import Rule, Test
from ..syntax.sets import Combination, Set, TagList, Unified
from ..syntax.tags import PLAIN
from .attaching import ATTACHING
from .membership import Memo
from .reshaping import RESHAPING
from .scans import Check, compile_check
from .windows import WindowCohort

_SWEEPING = frozenset({*RESHAPING, "WITH", "JUMP", "DELIMIT"})
_LOOKING_FURTHER = frozenset({"LOOKDELETED", "LOOKDELAYED", "LOOKIGNORED"})
_SITUATED = frozenset({"ENCL_INNER", "ENCL_OUTER", "NOPARENT", *_LOOKING_FURTHER})
_POSITIONAL = frozenset({"C", "NOT", "NEGATE"})


@cython.no_gc
@cython.cclass
class Plan:
    def __init__(self, rule: Rule, open_tests: list[Test], quick: bool) -> None:
        """Without `quick`, all tests go to the interpreter."""
        self.rule, self._open_tests, self._quick = rule, open_tests, quick
        self.iterates = "ITERATE" in rule.flags or any("ITERATE" in one.flags for one in rule.family())
        # Such a rule goes over the whole window in one go, because it changes where the cohorts are.
        self.sweeps = rule.action in _SWEEPING or "REPEAT" in rule.flags
        self.is_prepared = False
        self.checks: list[Check] = []  # the tests that are compiled
        self.scoped = rule.tests  # those that are left to the interpreter
        self.decided = False  # once the checks pass, the outcome depends on the target cohort's state alone
        self.agreement: Agreement | None = None  # a memo for the scoped tests

    def prepare(self) -> None:
        """Sorts the tests by how they are run. Many rules never get this far."""
        rule, self.is_prepared = self.rule, True
        if not self._quick or self.sweeps or rule.action == "IFF" or rule.flags & _SITUATED:
            return
        compiled = [compile_check(test) for test in self._open_tests]
        self.checks = [check for check in compiled if check]
        if rule.capturing:
            return  # the tests run again, for the groups of their regular expressions
        self.scoped = tuple(
            [test for test, check in zip(self._open_tests, compiled, strict=True) if not check]
        )
        if rule.action in ATTACHING or rule.action.endswith("VARIABLE"):
            return
        lists = (rule.target, rule.tags, rule.other_tags, rule.beside)
        self.decided = not self.scoped and all(members is None or members.static for members in lists)
        if not self.decided:
            self.agreement = _agreement(rule, self.scoped)


class Agreement:
    """Remembers which readings pass a rule that unifies over a few neighbours.

    Only the rule's own sets matter to that, and words fall into few classes by those.
    """

    def __init__(self, distances: list[int], relevant: int) -> None:
        self._distances = distances
        self._class: dict[tuple[int, ...], tuple[int, ...]] = Memo(
            lambda bits: tuple([one & relevant for one in bits]), 5000
        )
        self.passing: dict[tuple, tuple[int, ...]] = {}

    def situation(self, cohorts: list[WindowCohort], place: int) -> tuple | None:
        """None where more than the sets of the readings could matter."""
        classes = []
        for distance in self._distances:
            if 0 <= place + distance < len(cohorts):
                cohort = cohorts[place + distance]
                state = cohort.state
                if state.rest.static:
                    return None
                classes.append(self._class[state.bits])
            else:
                classes.append(())
        if len(self.passing) > 5000:
            self.passing.clear()
        return tuple(classes)


def _agreement(rule: Rule, tests: tuple[Test, ...]) -> Agreement | None:
    if rule.action not in ("SELECT", "REMOVE") or rule.level or "NOMAPPED" in rule.flags:
        return None
    distances, sets = {0}, [rule.target]
    for test in tests:
        distance = 0
        for step in test.steps():
            if not step.wanted or step.level or step.relation or not step.marks <= _POSITIONAL:
                return None
            distances.add(distance := distance + step.offset)
            sets += filter(None, (step.wanted, step.barrier, step.careful_barrier))
    relevant = 0
    for bit in (bit for members in sets for bit in _deciding_bits(members, False)):
        if not bit:
            return None
        relevant |= bit
    return Agreement(sorted(distances), relevant)


def _deciding_bits(members: Set, by_entry: bool) -> Iterator[int]:
    """The bits that decide how a reading matches the set, and 0 for anything else that does."""
    if isinstance(members, Unified):
        operands = members.base.operands if isinstance(members.base, Combination) else [members.base]
        for operand in operands:
            yield from _deciding_bits(operand, by_entry or not members.by_operand)
    elif members.static and not by_entry:
        yield members.bit
    elif isinstance(members, Combination):
        for operand in members.operands:
            yield from _deciding_bits(operand, by_entry)
    elif isinstance(members, TagList):
        plain = all(tag.kind == PLAIN for entry in members.entries for tag in entry)
        yield members.entry_bits if members.bit and plain else 0
        yield members.bit
