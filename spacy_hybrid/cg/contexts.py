"""Context tests, exactly and one position at a time."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .cohorts import State
from .rules import Context, Either, Test

Check = Callable[[Sequence[State], int, int, int], bool]
"""Takes the cohorts, a position, and the bounds of its window, whose first cohort is the `>>>` mark."""


def compile_context(context: Context) -> Check:
    if isinstance(context, Either):
        options = [compile_context(option) for option in context.options]
        return lambda *place: any(option(*place) for option in options) != context.negated
    link = compile_context(context.link) if context.link else None
    check = _scan(context, link) if context.scan else _fixed(context, link)
    return (lambda *place: not check(*place)) if context.negated else check


def _fixed(test: Test, link: Check | None) -> Check:
    bit, offset, careful, inverted, absolute = (
        1 << test.set,
        test.offset,
        test.careful,
        test.inverted,
        test.absolute,
    )

    def check(states: Sequence[State], origin: int, start: int, end: int) -> bool:
        place = offset + ((start if offset >= 0 else end) if absolute else origin)
        if not start <= place < end:
            return inverted and link is None
        if bool((states[place].every if careful else states[place].some) & bit) == inverted:
            return False
        return link is None or link(states, place, start, end)

    return check


def _scan(test: Test, link: Check | None) -> Check:
    if test.offset == 0:
        sides = [_scan(test._replace(offset=offset), link) for offset in (-1, 1)]
        return lambda *place: (all if test.inverted else any)(side(*place) for side in sides)
    bit, offset, careful, inverted = 1 << test.set, test.offset, test.careful, test.inverted
    barrier = 0 if test.barrier is None else 1 << test.barrier
    careful_barrier = 0 if test.careful_barrier is None else 1 << test.careful_barrier
    stops, goes_on = bit | barrier | careful_barrier, test.scan == 2

    def check(states: Sequence[State], origin: int, start: int, end: int) -> bool:
        for place in range(origin + offset, end) if offset > 0 else range(origin + offset, start - 1, -1):
            state = states[place]
            if not state.some & stops:
                continue
            if state.some & bit:
                matches = not careful or bool(state.every & bit)
                if matches and (inverted or link is None or link(states, place, start, end)):
                    return not inverted
                if not goes_on:
                    break
            if state.some & barrier or state.every & careful_barrier:
                break
        return inverted

    return check
