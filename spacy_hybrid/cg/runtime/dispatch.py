"""Applies a rule of any kind to a cohort, or to a whole window."""

from __future__ import annotations

from collections.abc import Sequence

from ..syntax.rules import Rule, Test
from .attaching import ATTACHING
from .history import record_changes, snapshot
from .matching import Scope
from .reshaping import RESHAPING
from .runaways import PATIENCE, Runaway
from .windows import WindowCohort
from .worker import Worker

_ON_COHORTS = ATTACHING | RESHAPING


class Stop(Exception):
    """A rule that the user named has applied, and the window is left as it is."""


class Delimited(Exception):
    """The window has become shorter, and its rules start again."""


class Jump(Exception):
    def __init__(self, anchor: int) -> None:
        self.anchor = anchor


def sweep(worker: Worker, rule: Rule, place: int) -> bool:
    """From this place to the end of the window. Returns whether anything changed."""
    window, changed = worker.window, False
    if any(one.action in ("MOVE", "SWITCH") for one in rule.family()):
        for cohort in window.cohorts[place:]:
            if cohort.visible and apply(worker, rule, rule.tests, cohort):
                changed = True
        return changed
    while place < len(window.cohorts):
        cohort = window.cohorts[place]
        if apply(worker, rule, rule.tests, cohort):
            changed = True
        if cohort.visible:
            place = cohort.place + 1
        else:
            everything = cohort.window.everything
            later = (one for one in everything[everything.index(cohort) :] if one.visible)
            place = next((one.place for one in later if one.creator is not rule), len(window.cohorts))
    return changed


def apply(
    worker: Worker, rule: Rule, tests: Sequence[Test], cohort: WindowCohort, outer: Scope | None = None
) -> bool:
    """`tests` are those of the rule that are not yet known to hold."""
    if not worker.is_open_to(rule, cohort) or not (targets := worker.targets(rule, cohort, outer)):
        return False
    passed = worker.passing(rule, tests, targets)
    if not passed and rule.action != "IFF":
        return False
    before = snapshot(worker.window) if worker.keeps_history and not rule.body else None
    if rule.action in worker.editor.actions:
        changed = worker.edit(rule, cohort, targets, passed)
    else:
        changed = _act(worker, rule, cohort, passed)
    if before:
        record_changes(rule, worker.window, before)
    if changed and rule in worker.options.stop_after:
        raise Stop
    return changed


def _act(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: list[Scope]) -> bool:
    scope, action = scopes[0], rule.action
    worker.events += 1
    if scope.attached and scope.attached.place and scope.attached.visible and action != "WITH":
        cohort, scopes = scope.attached, [scope]
        scope.index = max(scope.attached_reading, 0)
    if action in _ON_COHORTS:
        return _ON_COHORTS[action](worker, rule, cohort, scopes)
    if action == "DELIMIT":
        return _delimit(worker, cohort)
    worker.note(rule, cohort, scope.index, reveal=False)
    if action == "WITH":
        return _run_body(worker, rule, cohort, scope)
    if action == "JUMP":
        for name in worker.matcher.texts(rule.tags, scope):
            if name in worker.grammar.anchors:
                raise Jump(worker.grammar.anchors[name])
    else:
        _set_variables(worker, rule, scope)
    return False


def _delimit(worker: Worker, cohort: WindowCohort) -> bool:
    window = worker.window
    if cohort.window is not window or cohort is window.cohorts[-1] or window.enclosure:
        return False
    worker.cut(window, cohort)
    raise Delimited


def _run_body(worker: Worker, rule: Rule, cohort: WindowCohort, scope: Scope) -> bool:
    changed = False
    for inner in filter(worker.options.runs, rule.body):
        subject, rounds = scope.cohort(inner.subject) if inner.subject else cohort, 0
        while (
            subject
            and subject.place
            and subject.visible
            and apply(worker, inner, inner.tests, subject, scope)
        ):
            changed, rounds = True, rounds + 1
            if "REPEAT" not in inner.flags:
                break
            if rounds > PATIENCE + len(worker.window.cohorts):
                raise Runaway
    return changed


def _set_variables(worker: Worker, rule: Rule, scope: Scope) -> None:
    matcher, window = worker.matcher, worker.window
    value = next((tag.text for tag in matcher.tags(rule.other_tags, scope)), "*") if rule.other_tags else None
    for tag in matcher.tags(rule.tags, scope):
        names = [tag.text] if value else [name for name in matcher.variables if tag.accepts(name)]
        for name in names:
            window.variables[name] = value
            matcher.set_variable(name, value)
            if "OUTPUT" in rule.flags:
                window.announced.add(name)
