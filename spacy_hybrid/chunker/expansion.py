"""Follows the rules from one word to the next.

A frame is a rule that has been matched up to some step. Each points to the frame of the rule that called
it, so a chain of frames is the stack of open constituents. Equal chains are one object.
"""

from __future__ import annotations

from functools import cache
from typing import Any

import cython

from ..analysis.slots import CLOSE, COORDINATION, HEAD, OPEN, OPEN_LAST
from ..kernels.settled import settled
from .rules import (
    UNBOUND,
    Call,
    Choice,
    Condition,
    Grammar,
    Production,
    Return,
    Step,
    Term,
    Values,
    bind,
    live_variables,
    values_of,
)

# Constituents that wait for more after an inner one nest no deeper. Right recursion does not count.
_DEEPEST = 64
# Of the analyses that agree in this many innermost open constituents, the first stands for all.
_CONTEXT = 10


class LeftRecursionError(Exception):
    """Its arguments are the categories of the cycle."""


@cython.no_gc
@cython.cclass
class Frame:
    """A rule that has come as far as `step`. `outer` is the rule that waits for it."""

    def __init__(self, step: Any, bindings: Values, on_spine: bool, outer: Frame | None) -> None:
        self.step, self.bindings, self.outer = step, bindings, outer
        self.on_spine = on_spine  # its head is the whole chunk's
        self.depth: int = outer.depth + 1 if outer else 0
        self.view: tuple = ((id(step), bindings), *(outer.view[: _CONTEXT - 1] if outer else ()))
        self.number = self.context = 0  # the second is that of its view, which is quicker to compare


_Entered = tuple[tuple[str, Values, int], ...]
"""The categories that were begun at this word and are still open, with their arguments and depths."""

_Task = tuple[Frame, str, _Entered]


class Expander:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._frames: dict[tuple, Frame] = {}
        self._contexts: dict[tuple, int] = {}
        self._waiting: dict[int, tuple[tuple[Frame | None, str], ...]] = {}
        self._live = cache(live_variables)
        self._deaf = cache(_deaf_call)
        self._strict = False

    def __len__(self) -> int:
        return len(self._frames)

    def start(self, production: Production) -> Frame:
        return self._frame(production.first, (UNBOUND,) * production.variables, True, None)

    def refuse_left_recursion(self) -> None:
        """By running each rule, since a condition may see to it that a word is taken before a rule recurs."""
        self._strict = True
        for productions in self._grammar.productions.values():
            for production in productions:
                self.waiting(self.start(production))

    def _frame(self, step: Step, bindings: Values, on_spine: bool, outer: Frame | None) -> Frame:
        """Variables that have served are forgotten, so that more frames are equal."""
        if bindings:
            live = self._live(step)
            bindings = tuple([value if place in live else UNBOUND for place, value in enumerate(bindings)])
        if (frame := self._frames.get(key := (step, bindings, on_spine, outer))) is None:
            frame = self._frames[settled(key)] = Frame(step, bindings, on_spine, outer)
            frame.number = len(self._frames)
            frame.context = self._contexts.setdefault(frame.view, len(self._contexts))
        return frame

    def _moved(self, frame: Frame, step: Step) -> Frame:
        return self._frame(step, frame.bindings, frame.on_spine, frame.outer)

    def after(self, frame: Frame, values: Values) -> Frame | None:
        """The frame once its call has been answered with these values."""
        call = frame.step
        assert isinstance(call, Call)
        if (bindings := bind(call.terms, values, frame.bindings)) is None:
            return None
        if call.label is not None:
            bindings = (*bindings[: call.label], self._grammar.atom(call.name), *bindings[call.label + 1 :])
        return self._frame(call.then, bindings, frame.on_spine, frame.outer)

    def waiting(self, start: Frame) -> tuple[tuple[Frame | None, str], ...]:
        """The frames that want a word next, best first, with the brackets on the way. None is a match."""
        if start.number not in self._waiting:
            found: dict[Frame | None, str] = {}
            seen: set[Frame] = set()
            pending: list[_Task] = [(start, "", ())]
            while pending:
                frame, brackets, entered = pending.pop()
                if (isinstance(frame.step, Call) and self._recurs(frame, entered)) or frame in seen:
                    continue
                seen.add(frame)
                step = frame.step
                if isinstance(step, Call) and step.name in self._grammar.terminals:
                    mark = HEAD if step.is_head else ""
                    found.setdefault(frame, f"{brackets}{mark}{step.name.partition('/')[0]} ")
                elif isinstance(step, Return) and not frame.outer:
                    found.setdefault(None, "")
                pending += reversed(self._following(frame, brackets, entered))
            self._waiting[start.number] = settled(tuple(map(settled, found.items())))
        return self._waiting[start.number]

    def _following(self, frame: Frame, brackets: str, entered: _Entered) -> list[_Task]:
        step = frame.step
        if isinstance(step, Choice):
            return [(self._moved(frame, option), brackets, entered) for option in step.options]
        if isinstance(step, Condition):
            holds = all(
                test(*map(self._atoms, values_of(terms, frame.bindings))) for test, terms in step.goals
            )
            branch = step.then if holds else step.otherwise
            return [(self._moved(frame, branch), brackets, entered)] if branch else []
        if isinstance(step, Call):
            return self._enter(frame, step, brackets, entered)
        if frame.outer is None:
            return []
        outer = self.after(frame.outer, values_of(step.terms, frame.bindings))
        still_open = tuple([(name, values, depth) for name, values, depth in entered if depth < frame.depth])
        return [(outer, f"{brackets}{CLOSE} ", still_open)] if outer else []

    def _atoms(self, value: int) -> frozenset[str] | None:
        return (
            None
            if value == UNBOUND
            else frozenset(n for n, bit in self._grammar.atoms.items() if bit & value)
        )

    def _recurs(self, frame: Frame, entered: _Entered) -> bool:
        assert isinstance(frame.step, Call)
        entry = frame.step.name, values_of(frame.step.terms, frame.bindings)
        open_entries = [(name, values) for name, values, _ in entered]
        if entry in open_entries and self._strict:
            raise LeftRecursionError(
                *[name for name, _ in open_entries[open_entries.index(entry) :]], frame.step.name
            )
        return entry in open_entries

    def _enter(self, frame: Frame, call: Call, brackets: str, entered: _Entered) -> list[_Task]:
        if frame.depth >= _DEEPEST:
            return []
        values, outer = values_of(call.terms, frame.bindings), frame
        if isinstance(call.then, Return) and frame.outer and call.label is None:
            outer = self._in_place_of(frame, frame.outer, call, call.then)
        opening = OPEN if outer is frame else OPEN_LAST
        coordination = COORDINATION if call.name in self._grammar.coordinations else ""
        mark = HEAD if call.is_head else ""
        brackets = f"{brackets}{mark}{call.name}{coordination}{opening} "
        tasks = []
        for terms, variables, first in self._grammar.productions.get(call.name, ()):
            if (bindings := bind(terms, values, (UNBOUND,) * variables)) is not None:
                inner = self._frame(first, bindings, frame.on_spine and call.is_head, outer)
                tasks.append((inner, brackets, (*entered, (call.name, values, inner.depth))))
        return tasks

    def _in_place_of(self, frame: Frame, outer: Frame, call: Call, end: Return) -> Frame:
        """A rule's last constituent answers the outer rule itself where it can, so the stack stays flat."""
        variables = [term.variable for term in call.terms]
        if call.terms == end.terms and None not in variables and len(set(variables)) == len(variables):
            return outer
        named = [variable for variable in variables if variable is not None]
        if len(set(named)) < len(named) or any(term.variable in named for term in end.terms):
            return frame
        if not (answered := self.after(outer, values_of(end.terms, frame.bindings))):
            return frame
        return self._frame(
            self._deaf(len(call.terms), answered.step), answered.bindings, answered.on_spine, answered.outer
        )


def _deaf_call(arity: int, then: Step) -> Call:
    """One that takes any answer."""
    return Call("", (Term(None),) * arity, None, False, then)
