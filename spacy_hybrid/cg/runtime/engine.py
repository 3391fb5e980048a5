"""Runs a grammar's sections over one window after another."""

from __future__ import annotations

from collections.abc import Callable

from ...errors import GrammarError
from ..syntax.rules import AFTER_SECTIONS, BEFORE_SECTIONS, Grammar, Rule
from .dispatch import Stop
from .enclosures import hide_enclosures, open_next_enclosure
from .membership import Membership
from .options import Options
from .passes import Passes
from .plans import Plan
from .preparation import prepare
from .runaways import Watchdog
from .sieve import Sieve
from .states import States
from .windows import Window
from .worker import Worker


class Engine:
    """A grammar belongs to one engine, which gives its sets their bits."""

    def __init__(self, grammar: Grammar, options: Options, warn: Callable[[GrammarError], None]) -> None:
        self.grammar, self.options = grammar, options
        self.ordered = options.ordered or "ordered" in grammar.options
        membership = Membership()
        prepare(grammar, None if options.plain else membership)
        sieve = Sieve([] if options.plain else grammar.rules, membership, options)
        self.states = States(membership, sieve.fits, grammar.mapping_prefix)
        self.worker = Worker(grammar, self.states, options, Watchdog(warn))
        undecided = [list(rule.tests) for rule in grammar.rules] if options.plain else sieve.undecided
        quick = not (
            options.no_magic_readings or options.stop_after or options.always_span or options.no_pass_origin
        )
        plans = [Plan(rule, tests, quick) for rule, tests in zip(grammar.rules, undecided, strict=True)]
        self._passes = Passes(self.worker, plans, self.states.gap)
        self._stages = self._schedule()
        self._final = self._bits(lambda rule: "ENCL_FINAL" in rule.flags)
        self._ignores = any("IGNORED" in one.flags for rule in grammar.rules for one in rule.family())

    def _bits(self, wanted: Callable[[Rule], bool]) -> int:
        """The set of those rules, as an integer in which the first rule has the lowest bit."""
        return int("0" + "".join(["1" if wanted(rule) else "0" for rule in reversed(self.grammar.rules)]), 2)

    def _schedule(self) -> list[tuple[int, int]]:
        """The rules of each stage, and its most passes or 0. A section runs together with those before it."""
        allowed = 0 if self.options.dry_run else self._bits(self.options.runs)
        sections = dict.fromkeys([BEFORE_SECTIONS, AFTER_SECTIONS, *range(1, self.grammar.sections + 1)], 0)
        for place, rule in enumerate(self.grammar.rules):
            sections[rule.section] = sections.get(rule.section, 0) | 1 << place
        stages, rules = [(sections[BEFORE_SECTIONS], 1)], 0
        chosen = self.options.sections
        if chosen is None:
            last = max((number for number, members in sections.items() if number > 0 and members), default=0)
            chosen = range(1, last + 1)
        for section in chosen:
            rules |= sections.get(section, 0)
            stages.append((rules, self.options.max_runs))
        stages.append((sections[AFTER_SECTIONS], 1))
        return [(rules & allowed, most) for rules, most in stages if rules & allowed]

    def run(self, window: Window) -> None:
        """A DELIMIT rule leaves the rest of the window as the one that follows it."""
        for name, value in window.variables.items():
            self.worker.matcher.set_variable(name, value)
        if self.grammar.parentheses:
            hide_enclosures(window, self.grammar.parentheses)
        self.worker.window, self._passes.sound = window, -1
        self.worker.watchdog.watch(window)
        try:
            self._run_enclosures(window)
        except Stop:
            while open_next_enclosure(window):
                pass
        if self._ignores:
            self._restore_ignored(window)

    def _run_enclosures(self, window: Window) -> None:
        if not self.grammar.parentheses or len(window.cohorts) == len(window.everything):
            self._run_stages(window, -1, 1)
            return
        number = 1
        self._run_stages(window, ~self._final, number)
        while open_next_enclosure(window):
            self._run_stages(window, ~self._final, number := number + 1)
        self._run_stages(window, self._final, number + 1)

    def _run_stages(self, window: Window, allowed: int, number: int) -> None:
        if self.options.trace_enclosures:
            label = f"ENCL:{number}"
            for cohort in window.cohorts[1:]:
                readings = [one._replace(trace=(*one.trace, label)) for one in cohort.state.readings]
                cohort.state = self.states.with_readings(cohort.state, readings)
        self._passes.run(self._stages, allowed)

    def _restore_ignored(self, window: Window) -> None:
        for cohort in window.everything:
            state, cohort.ignored = cohort.state, False
            if state.rest.ignored:
                readings = state.readings + state.rest.ignored
                cohort.state = self.states.make(state.form, readings, state.rest._replace(ignored=()))
        window.arrange()
