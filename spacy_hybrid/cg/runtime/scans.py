"""Compiles the common contexts, which need no scope and stay in their window, into quick checks.

They must answer as the interpreter in contexts.py does.
"""

from __future__ import annotations

import cython

from ...kernels.bits import has
from ..syntax.rules import Test
from ..syntax.sets import Set
from .sieve import view_of
from .states import DEEP, EVERY, FIRST, OWN, SOME
from .windows import WindowCohort

NO_ORIGIN = -1
# The place of a set that no row has.
_NO_SET = 1 << 30
_OWN, _EVERY, _FIRST = OWN, EVERY, FIRST  # as C numbers
_QUICK = frozenset({"C", "NOT", "NEGATE", "*", "**", "O"})


def compile_check(test: Test) -> Check | None:
    """None for a context that only the interpreter can run."""
    sets = [members for members in (test.wanted, test.barrier, test.careful_barrier) if members]
    view, scans = view_of(test), "*" in test.marks or "**" in test.marks
    if not test.wanted or view is None or test.relation or not test.marks <= _QUICK:
        return None
    if not all(members.bit for members in sets) or (scans and not test.offset):
        return None
    link = compile_check(test.link) if test.link else None
    return Check(test, view, link) if link or not test.link else None


def _place(members: Set | None) -> int:
    return members.bit.bit_length() - 1 if members else _NO_SET


@cython.no_gc
@cython.cclass
class Check:
    def __init__(self, test: Test, view: int, link: Check | None) -> None:
        marks = test.marks
        self._wanted, self._view, self._link, self._offset = _place(test.wanted), view, link, test.offset
        self._step = 1 if test.offset > 0 else -1
        self._scans, self._first_only = "*" in marks or "**" in marks, "*" in marks
        self._inverted, self._negated, self._sets_origin = "NOT" in marks, "NEGATE" in marks, "O" in marks
        self._barrier, self._careful_barrier = _place(test.barrier), _place(test.careful_barrier)
        self._stopping = DEEP if test.level else SOME

    def holds(self, cohorts: list[WindowCohort], place: int, origin: int) -> bool:
        """From this place in a window. `origin` is the place that may not be passed, or NO_ORIGIN."""
        if self._sets_origin:
            origin = place or NO_ORIGIN
        place += self._offset
        if not 0 <= place < len(cohorts):
            found = self._inverted and self._link is None
        elif not self._scans:
            found = self._glance(cohorts, place, origin)
        elif self._inverted:
            found = self._scan_for_absence(cohorts, place, origin)
        else:
            found = self._scan(cohorts, place, origin)
        return found != self._negated

    def _onward(self, cohorts: list[WindowCohort], place: int, origin: int) -> bool:
        return self._link is None or self._link.holds(cohorts, place, origin)

    def _glance(self, cohorts: list[WindowCohort], place: int, origin: int) -> bool:
        cohort = cohorts[place]
        found = not (place == origin and self._offset) and has(
            cohort.state.profile.rows[self._view], self._wanted
        )
        return found != self._inverted and self._onward(cohorts, place, origin)

    def _scan(self, cohorts: list[WindowCohort], place: int, origin: int) -> bool:
        while 0 <= place < len(cohorts) and not (origin > 0 and place == origin):
            cohort = cohorts[place]
            rows = cohort.state.profile.rows
            if has(rows[self._stopping], self._wanted):
                if has(rows[self._view], self._wanted) and self._onward(cohorts, place, origin):
                    return True
                if self._first_only:
                    return False
            if has(rows[_OWN], self._barrier) or has(rows[_EVERY], self._careful_barrier):
                return False
            place += self._step
        return False

    def _scan_for_absence(self, cohorts: list[WindowCohort], place: int, origin: int) -> bool:
        while True:
            if place == origin:
                return self._onward(cohorts, origin, origin)
            cohort = cohorts[place]
            rows = cohort.state.profile.rows
            if (
                (self._first_only and has(rows[self._stopping], self._wanted))
                or (self._barrier != _NO_SET and not has(rows[_OWN], self._barrier))
                or (self._careful_barrier != _NO_SET and not has(rows[_FIRST], self._careful_barrier))
                or not 0 <= place + self._step < len(cohorts)
            ):
                return not has(rows[self._view], self._wanted) and self._onward(cohorts, place, origin)
            place += self._step
