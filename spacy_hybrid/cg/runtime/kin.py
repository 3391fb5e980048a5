"""The cohorts that a test reaches along dependencies and relations."""

from __future__ import annotations

from collections.abc import Iterator
from operator import attrgetter

from ..syntax.ordering import tag_rank
from ..syntax.rules import Test
from .matching import Matcher, Scope
from .windows import WindowCohort

by_position = attrgetter("position")


def relatives(test: Test, start: WindowCohort, matcher: Matcher, scope: Scope) -> list[WindowCohort]:
    marks = test.marks
    if test.relation and not start.relations:
        return []
    found = set(_related(test, start, matcher, scope) if test.relation else _family(marks, start))
    if not test.relation:
        found = {cohort for cohort in found if _in_reach(marks, start, cohort)}
    cohorts = sorted((cohort for cohort in found if cohort.visible), key=by_position)
    if "l" in marks:
        cohorts = [cohort for cohort in cohorts if cohort.position < start.position]
    if "r" in marks:
        cohorts = [cohort for cohort in cohorts if cohort.position > start.position]
    if "S" in marks:
        cohorts = [start, *[cohort for cohort in cohorts if cohort is not start]]
    if "ll" in marks or "rr" in marks:
        cohorts.sort(key=by_position, reverse="rr" in marks)
    return cohorts


def _family(marks: frozenset[str], start: WindowCohort) -> list[WindowCohort]:
    if "cc" in marks:
        return start.descendants()
    if "pp" in marks:
        return list(start.ancestors())
    if "c" in marks:
        return list(start.children)
    if not start.parent:
        return []
    return [start.parent] if "p" in marks else [one for one in start.parent.children if one is not start]


def _in_reach(marks: frozenset[str], start: WindowCohort, cohort: WindowCohort) -> bool:
    if cohort.window is start.window:
        return True
    return "W" in marks or ("<" if cohort.position < start.position else ">") in marks


def _related(test: Test, start: WindowCohort, matcher: Matcher, scope: Scope) -> Iterator[WindowCohort]:
    assert test.relation
    relations = start.relations or {}
    for name in sorted(relations, key=tag_rank):
        if relations[name] and matcher.accepts(test.relation, name, scope):
            yield from relations[name]
