"""Compiles the common contexts, which need no scope and stay in their window, into quick functions.

They must answer as the interpreter in contexts.py does.
"""

from __future__ import annotations

from collections.abc import Callable

from ..syntax.rules import Test
from .sieve import view_of
from .states import DEEP, EVERY, FIRST, OWN, SOME
from .windows import WindowCohort

Check = Callable[[list[WindowCohort], int, int], bool]
"""Takes a window's cohorts, the place to start from, and the origin that may not be passed or NO_ORIGIN."""

NO_ORIGIN = -1
_QUICK = frozenset({"C", "NOT", "NEGATE", "*", "**", "O"})


def compile_check(test: Test) -> Check | None:
    """None for a context that only the interpreter can run."""
    sets = [members for members in (test.wanted, test.barrier, test.careful_barrier) if members]
    view, scans = view_of(test), "*" in test.marks or "**" in test.marks
    if not test.wanted or view is None or test.relation or not test.marks <= _QUICK:
        return None
    if not all(members.bit for members in sets) or (scans and not test.offset):
        return None
    link = test.link and compile_check(test.link)
    if test.link and not link:
        return None
    build = _glance if not scans else _scan_for_absence if "NOT" in test.marks else _scan
    check = build(test, test.wanted.bit, view, link)
    if "O" in test.marks:
        check = _setting_origin(check)
    return (
        (lambda cohorts, place, origin: not check(cohorts, place, origin))
        if "NEGATE" in test.marks
        else check
    )


def _setting_origin(check: Check) -> Check:
    return lambda cohorts, place, origin: check(cohorts, place, place or NO_ORIGIN)


def _glance(test: Test, bit: int, view: int, link: Check | None) -> Check:
    offset, inverted = test.offset, "NOT" in test.marks

    def check(cohorts: list[WindowCohort], place: int, origin: int) -> bool:
        place += offset
        if not 0 <= place < len(cohorts):
            return inverted and not link
        found = not (place == origin and offset) and bool(cohorts[place].state.profile[view] & bit)
        return found != inverted and (not link or link(cohorts, place, origin))

    return check


def _barriers(test: Test) -> tuple[int, int]:
    return test.barrier.bit if test.barrier else 0, test.careful_barrier.bit if test.careful_barrier else 0


def _scan(test: Test, bit: int, view: int, link: Check | None) -> Check:
    offset, step, first_only = test.offset, 1 if test.offset > 0 else -1, "*" in test.marks
    barrier, careful_barrier = _barriers(test)
    stopping = DEEP if test.level else SOME
    notable, shallow = bit | barrier | careful_barrier, not test.level

    def check(cohorts: list[WindowCohort], place: int, origin: int) -> bool:
        if (place := place + offset) < 0:
            return False
        end = origin if origin > 0 and (origin - place) * step >= 0 else None
        for cohort in cohorts[place:end:step]:
            profile = cohort.state.profile
            if not profile[stopping] & notable and shallow:
                continue
            if profile[stopping] & bit:
                if profile[view] & bit and (not link or link(cohorts, cohort.place, origin)):
                    return True
                if first_only:
                    return False
            if profile[OWN] & barrier or profile[EVERY] & careful_barrier:
                return False
        return False

    return check


def _scan_for_absence(test: Test, bit: int, view: int, link: Check | None) -> Check:
    offset, step, first_only = test.offset, 1 if test.offset > 0 else -1, "*" in test.marks
    barrier, careful_barrier = _barriers(test)
    stopping = DEEP if test.level else SOME

    def check(cohorts: list[WindowCohort], place: int, origin: int) -> bool:
        if not 0 <= place + offset < len(cohorts):
            return not link
        for cohort in cohorts[place + offset :: step]:
            profile = cohort.state.profile
            if cohort.place == origin:
                return not link or link(cohorts, origin, origin)
            if first_only and profile[stopping] & bit:
                break
            if barrier and not profile[OWN] & barrier:
                break
            if careful_barrier and not profile[FIRST] & careful_barrier:
                break
        return not profile[view] & bit and (not link or link(cohorts, cohort.place, origin))

    return check
