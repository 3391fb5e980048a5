"""Passes of rules over a window: each rule in turn, on each cohort from left to right."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property

from ..errors import GrammarError
from .attaching import ATTACHING
from .history import record_changes, snapshot
from .matching import Runaway, Scope
from .reshaping import RESHAPING, remove
from .rules import Rule, Test
from .scans import Check, compile_check
from .sieve import REACH
from .states import State
from .windows import Cohort, Window
from .worker import Worker

_NEEDS_SWEEP = frozenset({*RESHAPING, "WITH", "JUMP", "DELIMIT"})
_NEEDS_SCOPE = frozenset(
    {"ENCL_INNER", "ENCL_OUTER", "NOPARENT", "LOOKDELETED", "LOOKDELAYED", "LOOKIGNORED", "REPEAT"}
)
# A window's rules may go round this often, and twice more for each of its readings.
_PATIENCE = 100


class Stop(Exception):
    """A rule that the user named has applied, and the window is left as it is."""


class _Delimited(Exception):
    """The window has become shorter, and its rules start again."""


class _Jump(Exception):
    def __init__(self, anchor: int) -> None:
        self.anchor = anchor


class Plan:
    """How a rule is run. `tests` are those that the sieve leaves open."""

    def __init__(self, rule: Rule, tests: list[Test]) -> None:
        self.rule, self._tests = rule, tests
        self.iterates = any("ITERATE" in one.flags for one in rule.family())
        self.sweeps = rule.action in _NEEDS_SWEEP or "REPEAT" in rule.flags

    @cached_property
    def checks(self) -> list[Check] | None:
        """Quick tests, for a rule that always makes the same of a state once they hold."""
        rule = self.rule
        lists = (rule.target, rule.tags, rule.other_tags, rule.beside)
        if self.sweeps or rule.action in ATTACHING or rule.action.endswith("VARIABLE") or rule.capturing:
            return None
        if rule.flags & _NEEDS_SCOPE or not all(members is None or members.static for members in lists):
            return None
        checks = [check for test in self._tests if (check := compile_check(test))]
        return checks if len(checks) == len(self._tests) else None


class Passes:
    def __init__(
        self, worker: Worker, plans: list[Plan], gap: tuple[int, ...], warn: Callable[[GrammarError], None]
    ) -> None:
        self._worker, self._warn, self._options = worker, warn, worker.options
        # By the length of a rule's bit, of which there is none of length 0.
        self._plans: list[Plan] = [*plans[:1], *reversed(plans)]
        self._from = [(1 << length) - 1 for length in range(len(plans) + 1)]
        self._margin = [gap] * REACH
        self._warned: set[Rule] = set()

    def begin(self, window: Window) -> None:
        self._window, self._sound, self._rounds = window, -1, 0
        self._first_identity, self._size = self._worker.last_identity, len(window.everything)
        self._limit, self._worker.window, options = 0, window, self._options
        self._quick = not (
            self._worker.keeps_history or options.stop_after or options.always_span or options.no_pass_origin
        )

    def run(self, stages: Sequence[tuple[int, int]], allowed: int) -> None:
        while True:
            self._sift()
            try:
                for rules, most in stages:
                    count = 1
                    while (restless := self._pass(rules & allowed & self._sound)) and count != most:
                        count += 1
                        self._count_round(restless)
            except _Delimited:
                continue
            return

    def _count_round(self, length: int) -> None:
        self._rounds += 1
        if self._rounds > _PATIENCE:
            cohorts = self._window.everything
            self._limit = self._limit or _PATIENCE + 2 * sum(len(one.state.readings) for one in cohorts)
            if self._rounds > self._limit:
                self._stop_rule(length)

    def _stop_rule(self, length: int) -> None:
        rule, window = self._plans[length].rule, self._window
        self._sound &= ~(1 << length - 1)
        self._rounds -= 10
        if rule.action in ("ADDCOHORT", "COPYCOHORT", "WITH"):
            family = set(rule.family())
            remove(self._worker, added := [one for one in window.cohorts if one.creator in family])
            window.arrange([one for one in window.everything if one not in set(added)])
        self._sift()
        if rule not in self._warned:
            self._warned.add(rule)
            words = " ".join(one.state.form[2:-2] for one in window.cohorts[1:6])
            cause = (
                f"the rule {rule.label()} does not come to an end, and is stopped in the window '{words} …'"
            )
            self._warn(rule.error(cause))

    def _sift(self) -> None:
        """Finds the rules that can apply at each place."""
        self._worker.changed.clear()
        self._worker.reshaped = False
        if self._options.plain:
            return
        fits = self._fits = [
            *self._margin,
            *[cohort.state.fits for cohort in self._window.cohorts],
            *self._margin,
        ]
        self._candidates = [
            e[4] and e[4] & d[3] & f[5] & c[2] & g[6] & b[1] & h[7] & a[0] & i[8]
            for a, b, c, d, e, f, g, h, i in zip(
                *[fits[start:] for start in range(2 * REACH + 1)], strict=False
            )
        ]
        self._candidates[0] = 0

    def _pass(self, rules: int) -> int:
        """Returns the length of the bit of the last rule that asks for another pass, or 0."""
        if self._options.plain:
            return self._plain_pass(rules)
        plans, below, restless = self._plans, self._from, 0
        cohorts, candidates, fits = self._window.cohorts, self._candidates, self._fits
        upcoming = [(bits & rules).bit_length() if bits else 0 for bits in candidates]
        while length := max(upcoming):
            place = upcoming.index(length)
            plan, cohort, later = plans[length], cohorts[place], rules & below[length - 1]
            checks = plan.checks if self._quick else None
            if checks is None:
                changed, resume = self._apply_generally(length, place)
                restless = length if changed and plan.iterates else restless
                if resume is not None:
                    rules &= self._sound
                    later = rules & below[resume]
                    cohorts, candidates, fits = self._window.cohorts, self._candidates, self._fits
                    upcoming = [(bits & later).bit_length() for bits in candidates]
                    continue
                touched = [
                    one.place for one in self._worker.changed if one.window is self._window and one.visible
                ]
                self._worker.changed.clear()
                upcoming[place] = (candidates[place] & later).bit_length()
            else:
                upcoming[place] = (candidates[place] & later).bit_length()
                holds = True
                for check in checks:
                    if not check(cohorts, place):
                        holds = False
                        break
                if not holds and plan.rule.action != "IFF":
                    continue
                state, key = cohort.state, length * 2 + holds
                if (outcome := state.outcomes.get(key)) is None:
                    outcome = state.outcomes[key] = self._outcome(length, cohort, holds)
                if outcome is state:
                    continue
                cohort.state, touched = outcome, [place]
                restless = length if plan.iterates else restless
            for centre in touched:
                before, after = fits[centre + REACH], cohorts[centre].state.fits
                fits[centre + REACH] = after
                for near in range(max(1, centre - REACH), min(len(cohorts), centre + REACH + 1)):
                    side = centre - near + REACH
                    if before[side] != after[side] and (near == centre or fits[near + REACH][REACH]):
                        a, b, c, d, e, f, g, h, i = fits[near : near + 9]
                        bits = candidates[near] = e[4] & d[3] & f[5] & c[2] & g[6] & b[1] & h[7] & a[0] & i[8]
                        upcoming[near] = (
                            bits & (rules & below[length] if near > place else later)
                        ).bit_length()
        return restless

    def _outcome(self, length: int, cohort: Cohort, holds: bool) -> State:
        rule, worker, state = self._plans[length].rule, self._worker, cohort.state
        if not worker.is_open_to(rule, cohort) or not (targets := worker.targets(rule, cohort)):
            return state
        try:
            return (worker.editor.actions[rule.action] if holds else worker.editor.remove)(
                rule, state, targets
            )
        except Runaway:
            self._warn_of_growth(rule)
            return state

    def _warn_of_growth(self, rule: Rule) -> None:
        if rule not in self._warned:
            self._warned.add(rule)
            self._warn(rule.error(f"the rule {rule.label()} makes a cohort grow without end, and is stopped"))

    def _plain_pass(self, rules: int) -> int:
        length, restless = len(self._plans) - 1, 0
        while length := (rules & self._sound & self._from[max(length, 0)]).bit_length():
            changed, resume = self._apply_generally(length, 1)
            restless = length if changed and self._plans[length].iterates else restless
            length = length - 1 if resume is None else resume
        return restless

    def _apply_generally(self, length: int, place: int) -> tuple[bool, int | None]:
        """Whether anything changed, and, if the rule has been over the whole window, which rule is next."""
        plan = self._plans[length]
        if not plan.sweeps and not self._options.plain:
            return self._try(plan.rule, self._window.cohorts[place]), None
        changed, resume = False, length - 1
        try:
            while self._sweep(plan.rule, place):
                changed, place = True, 1
                if "REPEAT" not in plan.rule.flags:
                    break
                self._count_round(length)
                if not self._sound >> length - 1 & 1:
                    break
        except Runaway:
            self._stop_rule(length)
        except _Jump as jump:
            resume = len(self._plans) - 1 - jump.anchor
            if resume >= length:
                self._count_round(length)
        if self._worker.changed or self._worker.reshaped:
            self._sift()
        return changed, resume

    def _sweep(self, rule: Rule, place: int) -> bool:
        window, worker, changed = self._window, self._worker, False
        if rule.action in ("MOVE", "SWITCH"):
            return sum(self._try(rule, cohort) for cohort in window.cohorts[place:]) > 0
        while place < len(window.cohorts):
            cohort = window.cohorts[place]
            if self._try(rule, cohort):
                changed = True
                if (
                    worker.last_identity - self._first_identity > _PATIENCE + 10 * self._size
                    and worker.reshaped
                ):
                    self._first_identity = worker.last_identity
                    raise Runaway
                place = self._place_after(rule, cohort)
            else:
                place += 1
        return changed

    def _place_after(self, rule: Rule, cohort: Cohort) -> int:
        if cohort.visible:
            return cohort.place + 1
        later = self._window.everything[self._window.everything.index(cohort) :]
        fresh = (one.place for one in later if one.visible and one.creator is not rule)
        return next(fresh, len(self._window.cohorts))

    def _try(self, rule: Rule, cohort: Cohort, outer: Scope | None = None) -> bool:
        worker = self._worker
        if not worker.is_open_to(rule, cohort) or not (targets := worker.targets(rule, cohort, outer)):
            return False
        try:
            passed = worker.passing(rule, targets)
            before = (
                snapshot(self._window)
                if worker.keeps_history and (passed or rule.action == "IFF") and not rule.body
                else None
            )
            if rule.action in worker.editor.actions:
                changed = worker.edit(rule, cohort, targets, passed)
            else:
                changed = bool(passed) and self._act(rule, cohort, passed)
        except Runaway:
            self._warn_of_growth(rule)
            return False
        if before:
            record_changes(rule, self._window, before)
        if changed and rule in self._options.stop_after:
            raise Stop
        return changed

    def _act(self, rule: Rule, cohort: Cohort, scopes: list[Scope]) -> bool:
        worker, scope, action = self._worker, scopes[0], rule.action
        if scope.attached and scope.attached.place and action != "WITH":
            cohort, scopes = scope.attached, [scope]
            scope.index = max(scope.attached_reading, 0)
        if action in ATTACHING or action in RESHAPING:
            return (ATTACHING.get(action) or RESHAPING[action])(worker, rule, cohort, scopes)
        if action == "DELIMIT":
            return self._delimit(cohort)
        worker.note(rule, cohort, scope.index, reveal=False)
        if action == "WITH":
            return self._run_body(rule, cohort, scope)
        if action == "JUMP":
            for name in worker.matcher.texts(rule.tags, scope):
                if name in worker.grammar.anchors:
                    raise _Jump(worker.grammar.anchors[name])
            return False
        return self._set_variables(rule, scope)

    def _run_body(self, rule: Rule, cohort: Cohort, scope: Scope) -> bool:
        changed = False
        for inner in filter(self._options.runs, rule.body):
            subject = scope.cohort(inner.subject) if inner.subject else cohort
            for _ in range(_PATIENCE + self._size):
                if (
                    not subject
                    or not subject.place
                    or not subject.visible
                    or not self._try(inner, subject, scope)
                ):
                    break
                changed = True
                if "REPEAT" not in inner.flags:
                    break
            else:
                self._warn_of_growth(inner)
        return changed

    def _set_variables(self, rule: Rule, scope: Scope) -> bool:
        matcher, window = self._worker.matcher, self._window
        value = matcher.tags(rule.other_tags, scope)[0].text if rule.other_tags else None
        for tag in matcher.tags(rule.tags, scope):
            existing = [name for name in matcher.variables if tag.accepts(name)]
            for name in existing if value is None else [tag.text]:
                window.variables[name] = value
                matcher.set_variable(name, value)
                if "OUTPUT" in rule.flags:
                    window.announced.add(name)
        return False

    def _delimit(self, cohort: Cohort) -> bool:
        window, worker = self._window, self._worker
        if cohort.window is not window or cohort is window.cohorts[-1] or window.enclosure:
            return False
        worker.cut(window, cohort)
        raise _Delimited
