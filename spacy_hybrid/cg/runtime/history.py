"""Records on each cohort what the rules do to it."""

from __future__ import annotations

from ..syntax.rules import Rule
from .change import Change
from .states import State
from .windows import Cohort, Window

Snapshot = dict[Cohort, tuple[State | None, object]]


def snapshot(window: Window) -> Snapshot:
    return {
        cohort: (
            None if cohort.removed else cohort.state,
            (
                cohort.parent,
                {name: set(others) for name, others in (cohort.relations or {}).items() if others},
            ),
        )
        for near in window.neighbourhood()
        for cohort in near.everything[1:]
    }


def record_changes(rule: Rule, window: Window, before: Snapshot) -> None:
    for cohort, (state, links) in snapshot(window).items():
        earlier_state, earlier_links = before.get(cohort, (None, links))
        old, new = (_lines(earlier_state), _lines(state)) if state is not earlier_state else ([], [])
        removed, added = (
            tuple(line for line in one if line not in other) for one, other in ((old, new), (new, old))
        )
        if removed or added or links != earlier_links:
            cohort.history += (Change(rule.action, rule.name, rule.source.name, rule.line, removed, added),)


def _lines(state: State | None) -> list[str]:
    lines = (
        " + ".join(
            " ".join([one.baseform, *one.visible_tags(), one.mapping]).strip() for one in reading.levels()
        )
        for reading in (state.readings if state else ())
    )
    return list(dict.fromkeys(lines))
