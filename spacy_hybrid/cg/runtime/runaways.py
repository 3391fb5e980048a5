"""Notices rules that would never come to an end."""

from __future__ import annotations

from collections.abc import Callable

from ...errors import GrammarError
from ..syntax.rules import Rule
from .windows import Window

# A window may have this many rounds of rules, or new cohorts, and more in step with its size.
PATIENCE = 100
_ROUNDS_PER_COHORT = 2
_MOST_GROWTH = 10


class Runaway(Exception):
    """The rule at work would not stop."""


class Watchdog:
    def __init__(self, warn: Callable[[GrammarError], None]) -> None:
        self._warn = warn
        self._reported: set[Rule] = set()

    def watch(self, window: Window) -> None:
        window.input_size = window.input_size or len(window.everything)
        self._window, self._size = window, window.input_size
        self._rounds = 0

    def count_round(self) -> None:
        self._rounds += 1
        if self._rounds > PATIENCE + _ROUNDS_PER_COHORT * self._size:
            # The other rules get a few rounds to settle.
            self._rounds -= 10
            raise Runaway

    def count_cohort(self, rule: Rule) -> None:
        self._window.made[rule] = made = self._window.made.get(rule, 0) + 1
        if made > PATIENCE + _MOST_GROWTH * self._size:
            raise Runaway

    def report(self, rule: Rule) -> None:
        if rule not in self._reported:
            self._reported.add(rule)
            words = " ".join(cohort.state.form[2:-2][:30] for cohort in self._window.cohorts[1:6])
            cause = f"the rule {rule.label()} would run for ever, and is stopped in the window '{words} …'"
            self._warn(rule.error(cause))
