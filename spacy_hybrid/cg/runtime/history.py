"""Records on each cohort what the rules do to it."""

from __future__ import annotations

from typing import NamedTuple

from ..syntax.rules import Rule
from .change import Change
from .states import State
from .windows import Window, WindowCohort


class _Seen(NamedTuple):
    """A cohort at one moment."""

    state: State | None  # None if it is removed, or not yet there
    parent: WindowCohort | None
    relations: dict[str, set[WindowCohort]]


Snapshot = dict[WindowCohort, _Seen]


def snapshot(window: Window) -> Snapshot:
    """Of every cohort that a rule in this window can reach."""
    seen = {}
    for near in window.neighbourhood():
        for cohort in near.everything[1:]:
            relations = {name: set(others) for name, others in (cohort.relations or {}).items() if others}
            seen[cohort] = _Seen(None if cohort.removed else cohort.state, cohort.parent, relations)
    return seen


def record_changes(rule: Rule, window: Window, before: Snapshot) -> None:
    """Adds the rule to the history of each cohort that differs from the snapshot."""
    for cohort, now in snapshot(window).items():
        earlier = before.get(cohort) or now._replace(state=None)
        if now == earlier:
            continue
        old, new = _lines(earlier.state), _lines(now.state)
        removed = tuple(line for line in old if line not in new)
        added = tuple(line for line in new if line not in old)
        if removed or added or now.parent is not earlier.parent or now.relations != earlier.relations:
            cohort.history += (Change(rule.action, rule.name, rule.source.name, rule.line, removed, added),)


def _lines(state: State | None) -> list[str]:
    if state is None:
        return []
    lines = []
    for reading in state.readings:
        levels = [" ".join([one.baseform, *one.visible_tags(), one.mapping]) for one in reading.levels()]
        lines.append(" + ".join(level.strip() for level in levels))
    return list(dict.fromkeys(lines))
