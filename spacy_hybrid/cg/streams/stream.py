"""What the two stream formats of Constraint Grammar share. Text goes in piece by piece, and comes out so."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...errors import InputError
from ..runtime.engine import Engine
from ..runtime.flow import Flow
from ..runtime.readings import ReadingLine
from ..runtime.states import NOTHING_ELSE, Rest, State
from ..runtime.windows import Window

_MOST_WARNINGS = 20
_UNDECODED = re.compile("[\udc80-\udcff]")


class Style(NamedTuple):
    """How a stream is read and written. Most names are those of the flags."""

    name: str = "<stdin>"
    read_deleted: bool = False
    show_removed: bool = False
    trace_name_only: bool = False
    show_end_tags: bool = False
    split_mappings: bool = False
    unique_tags: bool = False
    unicode_tags: bool = False
    dep_absolute: bool = False
    dep_original: bool = False
    no_break: bool = False
    surface_case: bool = False
    no_wordform: bool = False
    generation: bool = False
    only_first: bool = False


class Stream:
    """Call `feed` with each piece of input, and then `close`. The output goes to `write` as it is ready."""

    # Cohorts that have been seen are remembered until this many new states have been made.
    MEMORY = 60_000

    def __init__(
        self, engine: Engine, style: Style, write: Callable[[str], object], warn: Callable[[InputError], None]
    ) -> None:
        self._engine, self._style, self._write, self._warn = engine, style, write, warn
        self.flow = Flow(engine, self._write_window)
        self.finished = False  # whether the input has asked to end
        self._pending, self._line = "", 1
        self._next_clearing = self.MEMORY
        self._undecoded = False
        self._warnings = self._warned_up_to = 0

    def feed(self, text: str) -> None:
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def _write_window(self, window: Window) -> None:
        raise NotImplementedError

    def _drop(self, count: int) -> None:
        if not self._undecoded and (stray := _UNDECODED.search(self._pending, 0, count)):
            self._undecoded = True
            self._warn_at("this is not UTF-8, so it passes through but rules may not match it", stray[0])
        self._line += self._pending.count("\n", 0, count)
        self._pending = self._pending[count:]
        self._warned_up_to = 0

    def _warn_at(self, cause: str, text: str) -> None:
        self._warnings += 1
        if self._warnings > _MOST_WARNINGS:
            return
        if self._warnings == _MOST_WARNINGS:
            cause += "; no more warnings like this follow"
        offset = max(self._pending.find(text, self._warned_up_to), 0)
        self._warned_up_to = offset + 1
        self._warn(InputError(cause, self._style.name, self._line + self._pending.count("\n", 0, offset + 1)))

    def _state(
        self, form: str, readings: Sequence[Sequence[Sequence[str]]], rest: Rest = NOTHING_ELSE
    ) -> State:
        states, reopened = self._engine.states, self._engine.grammar.reopened
        state = states.of_tags(form, readings, rest)
        if reopened and any(one.mapping in reopened for one in state.readings):
            opened = [
                one._replace(mapped=False) if one.mapping in reopened else one for one in state.readings
            ]
            return states.with_readings(state, opened)
        return state


def trace_labels(reading: ReadingLine, style: Style) -> list[str]:
    return [step if isinstance(step, str) else step.label(style.trace_name_only) for step in reading.trace]
