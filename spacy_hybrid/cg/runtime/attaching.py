"""The rules that set dependencies and relations."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ..syntax.rules import RELATING, Rule
from ..syntax.sets import Set
from .matching import Scope
from .windows import WindowCohort
from .worker import Worker

Action = Callable[[Worker, Rule, WindowCohort, Sequence[Scope]], bool]


def goals(
    worker: Worker, rule: Rule, cohort: WindowCohort, scope: Scope, onward: bool = False
) -> Iterator[WindowCohort]:
    """The cohorts that the context after TO finds and the tests after it accept, nearest first."""
    search, *tests = rule.goals
    seen, start = {cohort}, cohort
    captures, unified, mark = scope.captures, scope.unified, scope.outer.get("_MARK_")
    while True:
        scope.mark, scope.attached, scope.barred = mark or start, None, False
        scope.captures, scope.unified = captures, unified
        if not worker.contexts.holds(search, start, scope) or not (found := scope.attached or scope.reached):
            return
        barred, scope.mark = scope.barred, found
        if worker.all_hold(rule, tests, found, scope):
            yield found
        if not onward or barred or "NEAREST" in rule.flags or found in seen:
            return
        seen.add(start := found)
        # The search goes on from the next cohort in the same direction.
        if search.offset:
            search = search._replace(offset=1 if search.offset > 0 else -1)


def has_member(worker: Worker, members: Set, cohort: WindowCohort, scope: Scope) -> bool:
    readings = zip(cohort.state.readings, cohort.state.bits, strict=True)
    return any(worker.matcher.matches(members, cohort, reading, bits, scope) for reading, bits in readings)


def attach(worker: Worker, child: WindowCohort, parent: WindowCohort | None) -> None:
    child.attach_to(parent)
    worker.has_dependencies = True
    worker.dependencies_span_windows |= bool(parent and parent.window is not child.window)


def _may_attach(worker: Worker, rule: Rule, child: WindowCohort, parent: WindowCohort) -> bool:
    loops = parent is child or child in parent.ancestors()
    if loops and "ALLOWLOOP" not in rule.flags and not worker.options.dep_allow_loops:
        return False
    return not worker.options.dep_no_crossing or "ALLOWCROSS" in rule.flags or not _crosses(child, parent)


def _crosses(child: WindowCohort, parent: WindowCohort) -> bool:
    """vislcg3's test, which looks at the ancestors of the parent and not at the cohorts in between."""
    above = parent.parent and parent.parent.parent
    if above is None or child.parent is parent or abs(child.identity - parent.identity) < 2:
        return False
    start, end = sorted((child.position, parent.position))
    return not start <= above.position <= end


def _set_dependency(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    upward = (rule.action == "SETPARENT") != ("REVERSE" in rule.flags)
    for scope in scopes:
        for found in goals(worker, rule, cohort, scope, onward=True):
            child, parent = (cohort, found) if upward else (found, cohort)
            if _may_attach(worker, rule, child, parent):
                attach(worker, child, parent)
                worker.note(rule, cohort, scope.index)
                return True
    return False


def _remove_parent(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    if cohort.parent is None:
        return False
    cohort.attach_to(None)
    worker.note(rule, cohort, scopes[0].index)
    return True


def _switch_parent(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    parent = cohort.parent
    if parent is None or parent is cohort or not parent.place:
        return False
    siblings = [one for one in parent.children if one is not cohort and one is not parent]
    attach(worker, cohort, None if parent.parent in (parent, cohort) else parent.parent)
    attach(worker, parent, cohort)
    for sibling in siblings:
        if rule.children and has_member(worker, rule.children, sibling, scopes[0]):
            attach(worker, sibling, cohort)
    worker.note(rule, cohort, scopes[0].index)
    return True


def make_related(worker: Worker, cohort: WindowCohort) -> dict[str, list[WindowCohort]]:
    """Gives the cohort an ID in the output, for which it needs a reading there."""
    if cohort.relations is None:
        cohort.relations = {}
        if any(reading.magic for reading in cohort.state.readings):
            readings = [reading._replace(magic=False) for reading in cohort.state.readings]
            worker.update(cohort, worker.states.with_readings(cohort.state, readings))
    return cohort.relations


def _relate(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    for scope in scopes:
        for found in goals(worker, rule, cohort, scope, onward=True):
            near, far = (found, cohort) if "REVERSE" in rule.flags else (cohort, found)
            edits = [
                _edit_relation(worker, rule.action[:3], name, source, goal)
                for names, source, goal in ((rule.tags, near, far), (rule.other_tags, far, near))
                for name in worker.matcher.texts(names, scope)
            ]
            if any(edits):
                worker.note(rule, cohort, scope.index)
                return True
            break
    return False


def _edit_relation(worker: Worker, verb: str, name: str, source: WindowCohort, goal: WindowCohort) -> bool:
    before = (source.relations or {}).get(name, [])
    others = [] if verb == "SET" else [one for one in before if one is not goal]
    if verb == "REM":
        if source.relations is not None:
            source.relations[name] = others
        return len(others) < len(before)
    make_related(worker, goal)
    make_related(worker, source)[name] = [*others, goal]
    return {*others, goal} != set(before)


ATTACHING: dict[str, Action] = {
    **dict.fromkeys(("SETPARENT", "SETCHILD"), _set_dependency),
    **dict.fromkeys(RELATING, _relate),
    "REMPARENT": _remove_parent,
    "SWITCHPARENT": _switch_parent,
}
