"""A cohort's state is its word form with its readings.

A state never changes: a rule gives the cohort another. So repeated words share one state, and with it all
that has been worked out about it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from operator import and_, or_
from typing import Any, NamedTuple

import cython

from ...kernels.bits import as_row
from ...kernels.settled import settled
from ..syntax.rules import ALL_LEVELS
from ..syntax.tags import WINDOW_END, WINDOW_START
from .membership import Membership, Memo
from .readings import ReadingLine, append_reading, magic_reading, plain_reading

Readings = tuple[ReadingLine, ...]


class Rest(NamedTuple):
    """What most cohorts lack."""

    static: tuple[str, ...] = ()  # the tags after the word form
    deleted: Readings = ()
    delayed: Readings = ()
    ignored: Readings = ()


NOTHING_ELSE = Rest()


# A profile has a view for each way in which a test may look at a cohort.
SOME = 0  # the sets that some reading is in, or the static tags are
EVERY = 1  # that every reading is in
FIRST = 2  # that the first reading is in
DEEP = 3  # added to those three: the same, with the tags of all sub-readings taken together
OWN = 6  # that some reading is in, whatever the static tags
DIVIDED = 7  # that some readings are in, but not all
SIZE = 8  # PRESENT, AMBIGUOUS and UNMAPPED, in place of sets
VIEWS = 9
PRESENT, AMBIGUOUS, UNMAPPED = 1, 2, 4


@cython.no_gc
@cython.cclass
class Profile:
    """The grammar's sets that a cohort is in. Many states share one."""

    def __init__(self, sets: tuple[int, ...], is_protected: bool, fits: Callable[[Profile], Any]) -> None:
        self.sets = sets  # by view, with a bit for each set
        self.is_protected = is_protected  # whether some reading is
        rows: dict[int, bytes] = {}  # most views are the same object as another
        for bits in sets:
            if id(bits) not in rows:
                rows[id(bits)] = as_row(bits)
        self.rows = tuple([rows[id(bits)] for bits in sets])
        self.fits = fits(self)  # the rules that can apply with this cohort nearby: see sieve.py


@cython.no_gc
@cython.cclass
class State:
    form: str  # in quotes and angle brackets
    readings: Readings
    rest: Rest
    bits: tuple[int, ...]  # the sets of each reading
    profile: Profile
    outcomes: dict[Any, Any]  # the state that a rule makes of this one, or None
    written: str  # by the stream that made it


class States:
    def __init__(self, membership: Membership, fits: Callable[[Profile], Any], prefix: str) -> None:
        self.membership, self._fits, self.prefix = membership, fits, prefix
        self._profiles: dict[tuple, Profile] = Memo(self._profile, 30_000)
        self.gap = Profile((0,) * VIEWS, False, fits)  # of a place outside the window
        self.made = 0
        self.opening = self.make('"<>>>>"', (ReadingLine((WINDOW_START,)),))

    def make(
        self, form: str, readings: Readings, rest: Rest = NOTHING_ELSE, bits: tuple[int, ...] = ()
    ) -> State:
        """`bits` are those of the readings, where the caller knows them."""
        state, membership = State(), self.membership
        state.form, state.readings, state.rest = form, settled(readings), rest
        if not bits:
            bits = self._bits_of(form, readings)
        state.bits = bits
        deep: tuple[int, ...] = ()
        mapped, protected = True, False
        for reading in readings:
            mapped &= reading.mapped
            protected |= reading.protected
            if reading.sub and not deep:
                deep = tuple([self.bits(form, one.at(ALL_LEVELS) or one) for one in readings])
        static = membership.bits((form, *rest.static)) if rest.static else 0
        state.profile = self._profiles[bits, deep, static, mapped, protected]
        state.outcomes, state.written = {}, ""
        self.made += 1
        return state

    def _bits_of(self, form: str, readings: Readings) -> tuple[int, ...]:
        kinds, bits_of = self.membership.kind, self.membership.bits_of_kinds
        own, found = kinds[form], []
        of_tags: dict[tuple[str, ...], tuple] = {}  # a reading has a line for each of its mapping tags
        for reading in readings:
            if (others := of_tags.get(reading.tags)) is None:
                others = of_tags[reading.tags] = tuple([kinds[tag] for tag in reading.tags])
            found.append(bits_of[settled((own, kinds[reading.mapping], *others))])
        return tuple(found)

    def bits(self, form: str, reading: ReadingLine) -> int:
        return self.membership.bits((form, *reading.all_tags))

    def _profile(self, key: tuple) -> Profile:
        bits, deep, static, mapped, protected = key
        own, every = reduce(or_, bits), reduce(and_, bits)
        main = own | static if static else own, every, bits[0]
        together = (reduce(or_, deep) | static, reduce(and_, deep), deep[0]) if deep else main
        size = PRESENT
        if len(bits) > 1:
            size |= AMBIGUOUS
        if not mapped:
            size |= UNMAPPED
        return Profile((*main, *together, own, own ^ every, size), protected, self._fits)

    def of_tags(
        self, form: str, readings: Sequence[Sequence[Sequence[str]]], rest: Rest = NOTHING_ELSE
    ) -> State:
        """From the tags of each level of each reading."""
        made: list[ReadingLine] = []
        for origin, levels in enumerate(readings):
            if len(levels) > 1 or self.prefix in "".join(levels[0]):
                append_reading(made, levels, self.prefix, origin)
            else:
                made.append(plain_reading(tuple(levels[0]), len(made), origin))
        return self.make(form, tuple(made) or (magic_reading(form),), rest)

    def with_readings(self, state: State, readings: Sequence[ReadingLine]) -> State:
        return self.make(state.form, tuple(readings), state.rest)

    def as_last(self, state: State, last: bool = True) -> State:
        """With or without the tag of a window's last cohort."""
        if last not in state.outcomes:
            readings = [_with_end(reading, last) for reading in state.readings]
            state.outcomes[last] = self.with_readings(state, readings)
        return state.outcomes[last]


def _with_end(reading: ReadingLine, last: bool) -> ReadingLine:
    if last:
        return (
            reading if WINDOW_END in reading.tags else ReadingLine((*reading.tags, WINDOW_END), *reading[1:])
        )
    return reading._replace(tags=tuple(tag for tag in reading.tags if tag != WINDOW_END))
