"""Applies rules to a batch of windows.

The batch is a byte matrix with a row for each cohort and a column for each set. A column read as one
integer tests every cohort at once, so a few shifts and ANDs leave the few places where a rule may apply.
Those are then tested exactly, from left to right.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from .cohorts import State, States
from .contexts import Check, compile_context
from .rules import NARROWING, Grammar, Rule, Test

_WINDOW_START, _WINDOW_END = ">>>", "<<<"
# The filter looks this far, and this many empty rows keep windows apart.
_REACH = 3


class Cohort(NamedTuple):
    """A word form tag, and the tags of each reading."""

    form: str
    readings: tuple[tuple[str, ...], ...]


Trace = Callable[[Rule, int, int], None]
"""Is told each rule that changes a cohort, with the places of its window and of the cohort in it."""


class _Plan(NamedTuple):
    rule: Rule
    filters: list[tuple[int, int, bool]]  # column, offset, whether it must be clear
    checks: list[Check]


class Engine:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._states = States(grammar)
        self._before, self._after = self._plans(grammar.before), self._plans(grammar.after)
        self._sections = [self._plans(section) for section in grammar.sections]

    def _plans(self, rules: list[Rule]) -> list[_Plan]:
        return [_Plan(r, list(self._filters(r)), [compile_context(c) for c in r.contexts]) for r in rules]

    def _filters(self, rule: Rule) -> Iterator[tuple[int, int, bool]]:
        width = len(self.grammar.sets)
        if rule.action in NARROWING:
            yield width + rule.target, 0, True
        for context in rule.contexts if rule.action != "IFF" else ():
            test, offset = context, 0
            while isinstance(test, Test) and not (test.scan or test.absolute or test.negated):
                offset += test.offset
                if abs(offset) <= _REACH:
                    yield test.set + width * test.careful, offset, test.inverted
                test = test.link  # type: ignore[assignment]

    def apply(self, windows: Sequence[Sequence[Cohort]], trace: Trace | None = None) -> list[list[State]]:
        batch = _Batch(self._states, windows, trace)
        everywhere = set(range(len(windows)))
        batch.run(self._before, everywhere)
        plans: list[_Plan] = []
        for section in self._sections:
            # Each section runs together with those before it, until no more readings go.
            plans += section
            active = everywhere
            for _ in range(batch.longest_run):
                if not (active := batch.run(plans, active)):
                    break
        batch.run(self._after, everywhere)
        return [batch.states[start + 1 : end] for start, end in batch.bounds]


class _Batch:
    def __init__(self, factory: States, windows: Sequence[Sequence[Cohort]], trace: Trace | None) -> None:
        self._factory, self._trace = factory, trace
        self.states: list[State] = []
        self.bounds: list[tuple[int, int]] = []
        self._window_at: list[int] = []
        opening = factory.initial((), ((_WINDOW_START,),))
        for number, window in enumerate(windows):
            start = len(self.states)
            self.states.append(opening)
            self.states += [factory.initial((form,), readings) for form, readings in window[:-1]]
            self.states += [factory.initial((form, _WINDOW_END), readings) for form, readings in window[-1:]]
            self.bounds.append((start, len(self.states)))
            self.states += [factory.gap] * _REACH
            self._window_at += [number] * (len(self.states) - start)
        self._matrix = bytearray(b"".join([state.row for state in self.states]))
        self._width = len(opening.row)
        # Rules that add what others remove would otherwise go on for ever.
        self.longest_run = 100 + max(map(len, windows), default=0)

    def _column(self, place: int) -> int:
        return int.from_bytes(self._matrix[place :: self._width], "little")

    def run(self, plans: Sequence[_Plan], windows: set[int]) -> set[int]:
        """One pass of the rules. Returns the windows that lost a reading."""
        inside = bytearray(len(self.states))
        for window in windows:
            start, end = self.bounds[window]
            inside[start + 1 : end] = b"\1" * (end - start - 1)
        active, narrowed = int.from_bytes(inside, "little"), set()
        for plan in plans:
            candidates = active & self._column(plan.rule.target)
            for column, offset, clear in plan.filters:
                if not candidates:
                    break
                values = self._column(column)
                values = values >> 8 * offset if offset >= 0 else values << -8 * offset
                candidates &= ~values if clear else values
            if candidates:
                changed = self._visit(plan, bytearray(candidates.to_bytes(len(inside), "little")))
                narrowed |= changed if plan.rule.action in NARROWING else set()
        return narrowed

    def _visit(self, plan: _Plan, candidates: bytearray) -> set[int]:
        rule, filters, checks = plan
        states, width, target, changed = self.states, self._width, 1 << rule.target, set()
        behind = {-offset for _, offset, _ in filters if offset < 0}
        place = 0
        while (place := candidates.find(1, place + 1)) > 0:
            window = self._window_at[place]
            start, end = self.bounds[window]
            contexts_hold = True
            for check in checks:
                if not check(states, place, start, end):
                    contexts_hold = False
                    break
            if not contexts_hold and rule.action != "IFF":
                continue
            state = self._factory.after(states[place], rule, contexts_hold)
            if state is states[place]:
                continue
            states[place] = state
            self._matrix[place * width : (place + 1) * width] = state.row
            changed.add(window)
            if self._trace:
                self._trace(rule, window, place - start - 1)
            # The filter saw this cohort as it was, and may have ruled out those that look back at it.
            for distance in behind:
                if place + distance < end and states[place + distance].some & target:
                    candidates[place + distance] = 1
        return changed
