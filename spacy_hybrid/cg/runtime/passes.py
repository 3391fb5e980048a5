"""Passes of rules over a window: each rule in turn, on each cohort from left to right.

Most rules cannot apply at most places, and the sieve (see sieve.py) gives each place the set of those that
can. A set of rules is an integer in which the first rule has the highest bit. So `bit_length()` finds the
first rule of a set, and the code calls a rule by that number, its length. The agenda is a heap with each
place's next rule, which yields the earliest rule first, and for one rule the leftmost place.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush

from ...kernels.bits import bit
from ..syntax.rules import Rule, Test
from .dispatch import Delimited, Jump, apply, sweep
from .matching import Scope
from .plans import Agreement, Plan
from .reshaping import withdraw
from .runaways import Runaway
from .scans import NO_ORIGIN
from .sieve import REACH
from .states import State
from .windows import WindowCohort
from .worker import Worker

_PLACE_BITS = 32
_PLACE_MASK = (1 << _PLACE_BITS) - 1


class Passes:
    def __init__(self, worker: Worker, plans: list[Plan], gap: tuple[int, ...]) -> None:
        self._worker, self._plain = worker, worker.options.plain
        self._plans: list[Plan] = [*plans[:1], *reversed(plans)]
        self._onward = [bit(length) - 1 for length in range(len(plans) + 1)]
        self._margin = [gap] * REACH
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
        one_pass, count = self._plain_pass if self._plain else self._pass, 1
        while (restless := one_pass(rules & self.sound)) and count != most:
            count += 1
            try:
                self._worker.watchdog.count_round()
            except Runaway:
                self._stop(restless)

    def _stop(self, length: int) -> None:
        rule = self._plans[length].rule
        self.sound &= ~bit(length - 1)
        withdraw(self._worker, rule)
        self._worker.watchdog.report(rule)
        self._sift()

    def _sift(self) -> None:
        self._worker.changed.clear()
        self._worker.reshaped = False
        if self._plain:
            return
        margin = self._margin
        cohorts = self._worker.window.cohorts
        self._fits = [*margin, *[cohort.state.fits for cohort in cohorts], *margin]
        self._candidates = [self._candidates_at(place) if place else 0 for place in range(len(cohorts))]

    def _candidates_at(self, place: int) -> int:
        """The rules that fit this cohort and each of its neighbours."""
        rules = self._fits[place + REACH][REACH]
        for side in range(2 * REACH + 1):
            if rules and side != REACH:
                rules &= self._fits[place + side][side]
        return rules

    def _plain_pass(self, rules: int) -> int:
        length, restless = len(self._onward) - 1, 0
        while length := (rules & self.sound & self._onward[length]).bit_length():
            changed, following = self._sweep(length, 1)
            restless = length if changed and self._plans[length].iterates else restless
            length = following
        return restless

    def _pass(self, rules: int) -> int:
        """Returns the last rule that asks for another pass, or 0."""
        worker, plans, onward, restless = self._worker, self._plans, self._onward, 0
        upcoming, agenda = self._agenda(rules)
        while agenda:
            entry = heappop(agenda)
            length, place = -(entry >> _PLACE_BITS), entry & _PLACE_MASK
            if upcoming[place] != length:
                continue
            plan, later, resume = plans[length], rules & onward[length - 1], length - 1
            if plan.sweeps:
                changed, resume = self._sweep(length, place)
            else:
                if following := (self._candidates[place] & later).bit_length():
                    heappush(agenda, -following << _PLACE_BITS | place)
                upcoming[place] = following
                try:
                    if self._try(plan, place) and plan.iterates:
                        restless = length
                    if worker.changed:
                        self._sift_again(upcoming, agenda, place, rules & onward[length], later)
                    continue
                except Runaway:
                    changed = False
                    self._stop(length)
            restless = length if changed and plan.iterates else restless
            rules &= self.sound
            upcoming, agenda = self._agenda(rules & onward[resume])
        return restless

    def _agenda(self, rules: int) -> tuple[list[int], list[int]]:
        """The next rule at each place, and a heap of those. An entry that the list has outdated is void."""
        upcoming = [bits and (bits & rules).bit_length() for bits in self._candidates]
        return upcoming, sorted([-length << _PLACE_BITS | at for at, length in enumerate(upcoming) if length])

    def _sift_again(
        self, upcoming: list[int], agenda: list[int], place: int, ahead: int, behind: int
    ) -> None:
        """Around the cohorts that have changed. The rule at work is still to be tried ahead of its place."""
        window, fits, candidates = self._worker.window, self._fits, self._candidates
        for cohort in self._worker.changed:
            if cohort.window is not window or not cohort.place or not cohort.visible:
                continue
            centre = cohort.place
            before, after = fits[centre + REACH], cohort.state.fits
            fits[centre + REACH] = after
            for side in range(2 * REACH + 1):
                near = centre - side + REACH
                if before[side] == after[side]:
                    continue
                if near == centre or (0 < near < len(candidates) and fits[near + REACH][REACH]):
                    bits = candidates[near] = self._candidates_at(near)
                    length = (bits & (ahead if near > place else behind)).bit_length()
                    if length and length != upcoming[near]:
                        heappush(agenda, -length << _PLACE_BITS | near)
                    upcoming[near] = length
        self._worker.changed.clear()

    def _try(self, plan: Plan, place: int) -> bool:
        worker = self._worker
        cohorts = worker.window.cohorts
        checks, scoped, decided, agreement = plan.parts
        for check in checks:
            if not check.holds(cohorts, place, NO_ORIGIN):
                return False
        cohort = cohorts[place]
        if worker.keeps_history:
            return apply(worker, plan.rule, scoped, cohort)
        if decided:
            outcomes = cohort.state.outcomes
            if plan not in outcomes:
                outcomes[plan] = self._outcome(plan.rule, cohort, worker.targets(plan.rule, cohort))
            return (outcome := outcomes[plan]) is not None and worker.update(cohort, outcome)
        if agreement and (situation := agreement.situation(cohorts, place)):
            return self._try_agreement(plan.rule, scoped, cohort, agreement, situation)
        return apply(worker, plan.rule, scoped, cohort)

    def _try_agreement(
        self, rule: Rule, tests: Sequence[Test], cohort: WindowCohort, agreement: Agreement, situation: tuple
    ) -> bool:
        worker, state = self._worker, cohort.state
        if (passing := agreement.passing.get(situation)) is None:
            scopes = worker.passing(rule, tests, worker.targets(rule, cohort))
            passing = agreement.passing[situation] = tuple([scope.index for scope in scopes])
        if not passing:
            return False
        if (key := (rule, passing)) not in state.outcomes:
            state.outcomes[key] = self._outcome(rule, cohort, [Scope(cohort, at, False) for at in passing])
        return (outcome := state.outcomes[key]) is not None and worker.update(cohort, outcome)

    def _outcome(self, rule: Rule, cohort: WindowCohort, scopes: list[Scope]) -> State | None:
        """None if nothing changes, since a state that remembered itself would be a cycle."""
        if not scopes or not self._worker.is_open_to(rule, cohort):
            return None
        outcome = self._worker.editor.actions[rule.action](rule, cohort.state, scopes)
        return None if outcome is cohort.state else outcome

    def _sweep(self, length: int, place: int) -> tuple[bool, int]:
        """Whether anything changed, and the rule to go on with."""
        worker, rule = self._worker, self._plans[length].rule
        changed, following = False, length - 1
        try:
            try:
                while sweep(worker, rule, place):
                    changed, place = True, 1
                    if "REPEAT" not in rule.flags:
                        break
                    worker.watchdog.count_round()
            except Jump as jump:
                if (anchor := len(self._onward) - 1 - jump.anchor) >= length:
                    worker.watchdog.count_round()
                following = anchor
        except Runaway:
            self._stop(length)
        if worker.changed or worker.reshaped:
            self._sift()
        return changed, following
