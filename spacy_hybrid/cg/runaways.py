"""Notices rules that would never come to an end."""

from __future__ import annotations

from collections.abc import Callable

from ..errors import GrammarError
from .rules import Rule
from .windows import Window

# A window's rules may go round this often, and twice more for each of its readings.
PATIENCE = 100
_MOST_GROWTH = 10


class Runaway(Exception):
    """The rule at work would not stop."""


class Watchdog:
    def __init__(self, warn: Callable[[GrammarError], None]) -> None:
        self._warn = warn
        self._reported: set[Rule] = set()

    def watch(self, window: Window) -> None:
        self._window, self._size = window, len(window.everything)
        self._rounds = self._limit = 0

    def count_round(self) -> None:
        self._rounds += 1
        if self._rounds > PATIENCE:
            readings = sum(len(cohort.state.readings) for cohort in self._window.everything)
            self._limit = self._limit or PATIENCE + 2 * readings
            if self._rounds > self._limit:
                # The other rules get a few rounds to settle.
                self._rounds -= 10
                raise Runaway

    def check_growth(self) -> None:
        if len(self._window.everything) > PATIENCE + _MOST_GROWTH * self._size:
            raise Runaway

    def report(self, rule: Rule) -> None:
        if rule not in self._reported:
            self._reported.add(rule)
            words = " ".join(cohort.state.form[2:-2][:30] for cohort in self._window.cohorts[1:6])
            cause = f"the rule {rule.label()} would run for ever, and is stopped in the window '{words} …'"
            self._warn(rule.error(cause))
