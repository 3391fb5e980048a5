"""Compiles the common contexts, which need no scope and stay in their window, into quick functions."""

from __future__ import annotations

from collections.abc import Callable

from .rules import Test
from .sieve import view_of
from .states import DEEP, EVERY, FIRST, OWN, SOME
from .windows import Cohort

Check = Callable[[list[Cohort], int], bool]
_QUICK = frozenset({"C", "NOT", "NEGATE", "*", "**"})


def compile_check(test: Test) -> Check | None:
    """None for a context that only the general interpreter can run."""
    sets = [members for members in (test.wanted, test.barrier, test.careful_barrier) if members]
    view, scans = view_of(test), "*" in test.marks or "**" in test.marks
    if not test.wanted or view is None or test.relation or not test.marks <= _QUICK:
        return None
    if not all(members.bit for members in sets) or (scans and not test.offset):
        return None
    link = test.link and compile_check(test.link)
    if test.link and not link:
        return None
    check = _scan(test, view, link) if scans else _glance(test, view, link)
    return (lambda cohorts, place: not check(cohorts, place)) if "NEGATE" in test.marks else check


def _glance(test: Test, view: int, link: Check | None) -> Check:
    assert test.wanted
    offset, bit, inverted = test.offset, test.wanted.bit, "NOT" in test.marks

    def check(cohorts: list[Cohort], place: int) -> bool:
        place += offset
        if not 0 <= place < len(cohorts):
            return inverted and not link
        if bool(cohorts[place].state.profile[view] & bit) == inverted:
            return False
        return not link or link(cohorts, place)

    return check


def _scan(test: Test, view: int, link: Check | None) -> Check:
    assert test.wanted
    offset, bit, inverted = test.offset, test.wanted.bit, "NOT" in test.marks
    barrier = test.barrier.bit if test.barrier else 0
    careful_barrier = test.careful_barrier.bit if test.careful_barrier else 0
    step, first_only = 1 if offset > 0 else -1, "*" in test.marks
    stopping = DEEP if test.level else SOME
    notable = -1 if test.level else bit | barrier | careful_barrier

    def check(cohorts: list[Cohort], place: int) -> bool:
        if place + offset < 0:
            return False
        for cohort in cohorts[place + offset :: step]:
            profile = cohort.state.profile
            if not profile[stopping] & notable:
                continue
            if profile[stopping] & bit:
                if profile[view] & bit and (not link or link(cohorts, cohort.place)):
                    return True
                if first_only:
                    return False
            if profile[OWN] & barrier or profile[EVERY] & careful_barrier:
                return False
        return False

    def check_inverted(cohorts: list[Cohort], place: int) -> bool:
        if not 0 <= place + offset < len(cohorts):
            return not link
        for cohort in cohorts[place + offset :: step]:
            profile = cohort.state.profile
            if first_only and profile[stopping] & bit:
                break
            if (barrier and not profile[OWN] & barrier) or (
                careful_barrier and not profile[FIRST] & careful_barrier
            ):
                break
        return not profile[view] & bit and (not link or link(cohorts, cohort.place))

    return check_inverted if inverted else check
