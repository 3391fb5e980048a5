"""Passes of rules over a window: each rule in turn, on each cohort from left to right.

Most rules cannot apply at most places, and the sieve (see sieve.py) tells which can. Each place keeps the
number of its next such rule, and the pass goes to the earliest of those.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any

from ...kernels.bits import as_words, bit, lowest
from ..syntax.rules import Rule
from .dispatch import Delimited, Jump, apply, sweep
from .matching import Scope
from .plans import Plan
from .reshaping import withdraw
from .runaways import Runaway
from .scans import NO_ORIGIN
from .sieve import REACH
from .states import Profile, State
from .windows import WindowCohort
from .worker import Worker

_NO_RULE = -1


class Passes:
    def __init__(self, worker: Worker, plans: list[Plan], gap: Profile) -> None:
        """`gap` is the profile of a place outside the window."""
        self._worker, self._plain, self._plans = worker, worker.options.plain, plans
        self._reach, self._margin = REACH, [gap] * REACH
        self._size, self._width = len(plans), len(plans) // 64 + 1
        self._upcoming = array("i", [0]) * 64  # for each place its next rule, or `_size`
        # For each rule, the worker's count of events when it last began to go over the window.
        self._last_tried = array("q", [-1]) * (self._size + 1)
        self.sound = -1  # the rules that have not run away in this window

    def run(self, stages: Sequence[tuple[int, int]], allowed: int) -> None:
        """Each stage is a set of rules and its most passes, or 0 for as many as it takes."""
        while True:
            self._sift()
            try:
                for rules, most in stages:
                    self._run_stage(rules & allowed, most)
            except Delimited:
                continue
            return

    def _run_stage(self, rules: int, most: int) -> None:
        self._stage, self._active = rules, as_words(rules & self.sound, self._width)
        count = 1
        while (restless := self._plain_pass() if self._plain else self._pass()) != _NO_RULE and count != most:
            count += 1
            try:
                self._worker.watchdog.count_round()
            except Runaway:
                self._stop(restless)

    def _stop(self, number: int) -> None:
        rule = self._plans[number].rule
        self.sound &= ~bit(number)
        self._active = as_words(self._stage & self.sound, self._width)
        withdraw(self._worker, rule)
        self._worker.watchdog.report(rule)
        self._sift()

    def _sift(self) -> None:
        worker = self._worker
        worker.changed.clear()
        worker.reshaped, worker.events = False, worker.events + 1
        self._cohorts = worker.window.cohorts
        self._profiles = [*self._margin, *[cohort.state.profile for cohort in self._cohorts], *self._margin]
        if len(self._upcoming) < len(self._cohorts):
            self._upcoming = array("i", [0]) * len(self._cohorts)

    def _plain_pass(self) -> int:
        number, restless = 0, _NO_RULE
        while number < self._size:
            following = number + 1
            if self._active[number >> 6] >> (number & 63) & 1:
                changed, following = self._sweep(number, 1)
                if changed and self._plans[number].iterates:
                    restless = number
            number = following
        return restless

    def _pass(self) -> int:
        """Returns the last rule that asks for another pass."""
        restless = _NO_RULE
        self._look_ahead(0)
        while (number := self._earliest()) < self._size:
            plan = self._plans[number]
            if plan.sweeps:
                changed, following = self._sweep(number, self._first_place(number))
                self._look_ahead(following)
            else:
                changed = self._go_over(number, plan)
            if changed and plan.iterates:
                restless = number
        return restless

    def _go_over(self, number: int, plan: Plan) -> bool:
        """Tries the rule wherever it is the next one. Returns whether it has changed anything."""
        worker, changed = self._worker, False
        # A rule that has done nothing does nothing again, as long as nothing else has happened.
        is_idle = self._last_tried[number] == worker.events
        self._last_tried[number] = worker.events
        for place in range(1, len(self._cohorts)):
            if self._upcoming[place] != number:
                continue
            self._upcoming[place] = self._next_rule(place, number + 1)
            try:
                if not is_idle and self._try(plan, self._cohorts[place]):
                    changed = True
            except Runaway:
                self._stop(number)
                self._look_ahead(number + 1)
                break
            if worker.changed:
                self._sift_again(number, place)
        return changed

    def _look_ahead(self, number: int) -> None:
        for place in range(1, len(self._cohorts)):
            self._upcoming[place] = self._next_rule(place, number)

    def _earliest(self) -> int:
        earliest = self._size
        for place in range(1, len(self._cohorts)):
            earliest = min(earliest, self._upcoming[place])
        return earliest

    def _first_place(self, number: int) -> int:
        place = 1
        while self._upcoming[place] != number:
            place += 1
        return place

    def _next_rule(self, place: int, number: int) -> int:
        """The first rule from this number on that fits the cohort and each of its neighbours."""
        own, passed = self._profiles[place + self._reach], number & 63
        for word in range(number >> 6, self._width):
            rules = (own.fits[self._reach * self._width + word] & self._active[word]) >> passed << passed
            passed = side = 0
            while rules and side <= 2 * self._reach:
                near = self._profiles[place + side]
                rules &= near.fits[side * self._width + word]
                side += 1
            if rules:
                return 64 * word + lowest(rules)
        return self._size

    def _sift_again(self, number: int, place: int) -> None:
        """Around the cohorts that have changed. The rule at work is still to be tried ahead of its place."""
        worker = self._worker
        for cohort in worker.changed:
            if cohort.window is not worker.window or not cohort.place or not cohort.visible:
                continue
            centre = cohort.place
            if self._profiles[centre + self._reach] is cohort.state.profile:
                continue
            self._profiles[centre + self._reach] = cohort.state.profile
            for near in range(
                max(1, centre - self._reach), min(len(self._cohorts), centre + self._reach + 1)
            ):
                self._upcoming[near] = self._next_rule(near, number if near > place else number + 1)
        worker.changed.clear()

    def _try(self, plan: Plan, cohort: WindowCohort) -> bool:
        worker, state = self._worker, cohort.state
        if state.profile.is_protected:
            return apply(worker, plan.rule, plan.rule.tests, cohort)
        if not plan.is_prepared:
            plan.prepare()
        for check in plan.checks:
            if not check.holds(self._cohorts, cohort.place, NO_ORIGIN):
                return False
        if worker.keeps_history:
            return apply(worker, plan.rule, plan.scoped, cohort)
        if plan.decided:
            if plan not in state.outcomes:
                state.outcomes[plan] = self._outcome(plan.rule, cohort, worker.targets(plan.rule, cohort))
            return (outcome := state.outcomes[plan]) is not None and worker.update(cohort, outcome)
        if plan.agreement and (situation := plan.agreement.situation(self._cohorts, cohort.place)):
            return self._try_agreement(plan, cohort, situation)
        return apply(worker, plan.rule, plan.scoped, cohort)

    def _try_agreement(self, plan: Any, cohort: WindowCohort, situation: tuple) -> bool:
        worker, state, rule = self._worker, cohort.state, plan.rule
        if (passing := plan.agreement.passing.get(situation)) is None:
            scopes = worker.passing(rule, plan.scoped, worker.targets(rule, cohort))
            passing = plan.agreement.passing[situation] = tuple([scope.index for scope in scopes])
        if not passing:
            return False
        if (key := (plan, passing)) not in state.outcomes:
            state.outcomes[key] = self._outcome(rule, cohort, [Scope(cohort, at, False) for at in passing])
        return (outcome := state.outcomes[key]) is not None and worker.update(cohort, outcome)

    def _outcome(self, rule: Rule, cohort: WindowCohort, scopes: list[Scope]) -> State | None:
        """None if nothing changes, since a state that remembered itself would be a cycle."""
        if not scopes or not self._worker.is_open_to(rule, cohort):
            return None
        outcome = self._worker.editor.actions[rule.action](rule, cohort.state, scopes)
        return None if outcome is cohort.state else outcome

    def _sweep(self, number: int, place: int) -> tuple[bool, int]:
        """Whether anything changed, and the rule to go on with."""
        worker, rule = self._worker, self._plans[number].rule
        changed, following = False, number + 1
        try:
            try:
                while sweep(worker, rule, place):
                    changed, place = True, 1
                    if "REPEAT" not in rule.flags:
                        break
                    worker.watchdog.count_round()
            except Jump as jump:
                if jump.anchor <= number:
                    worker.watchdog.count_round()
                following = jump.anchor
        except Runaway:
            self._stop(number)
        if worker.changed or worker.reshaped or worker.window.cohorts is not self._cohorts:
            self._sift()
        return changed, following
