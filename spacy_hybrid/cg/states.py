"""All that a cohort says of its word. A state never changes, so a repeated word shares one, with its memos."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .membership import Membership, Memo
from .readings import Reading, append_reading, magic_reading
from .rules import ALL_LEVELS
from .tags import WINDOW_END, WINDOW_START

Readings = tuple[Reading, ...]


class Rest(NamedTuple):
    """What most cohorts lack."""

    static: tuple[str, ...] = ()  # the tags after the word form
    deleted: Readings = ()
    delayed: Readings = ()
    ignored: Readings = ()


NOTHING_ELSE = Rest()


class Profile(NamedTuple):
    """The sets that a cohort is in, in each of the ways that a rule can ask. Many states share one."""

    some: int  # of a reading, or of the static tags
    every: int
    first: int
    deep: int  # as `some`, with the tags of all sub-readings together
    own: int  # of a reading
    divided: int  # of some readings but not all
    size: int  # PRESENT and AMBIGUOUS, in place of sets


SOME, EVERY, FIRST, DEEP, OWN, DIVIDED, SIZE = range(7)
PRESENT, AMBIGUOUS = 1, 2
NO_COHORT = Profile(0, 0, 0, 0, 0, 0, 0)


class State:
    __slots__ = ("bits", "fits", "form", "outcomes", "profile", "readings", "rest", "written")

    form: str  # in quotes and angle brackets
    readings: Readings
    rest: Rest
    bits: tuple[int, ...]  # the sets of each reading
    profile: Profile
    fits: tuple[int, ...]  # by distance, the rules that can apply with this cohort there
    outcomes: dict[Any, State]
    written: str | None


class States:
    def __init__(
        self, membership: Membership, fits: Callable[[Profile], tuple[int, ...]], prefix: str
    ) -> None:
        self.membership, self._fits, self.prefix = membership, fits, prefix
        self._profiles: dict[tuple, tuple[Profile, tuple[int, ...]]] = Memo(self._profile, 30_000)
        self.made = 0
        self.opening = self.make('"<>>>>"', (Reading((WINDOW_START,)),))

    def make(
        self, form: str, readings: Readings, rest: Rest = NOTHING_ELSE, bits: tuple[int, ...] = ()
    ) -> State:
        """`bits` are those of the readings, where the caller knows them."""
        state, bits_of = State(), self.membership.bits
        state.form, state.readings, state.rest = form, readings, rest
        state.bits = bits = bits or tuple([bits_of((form, *r.all_tags)) for r in readings])
        deep = static = 0
        for reading in readings:
            if reading.sub:
                for one in readings:
                    deep |= self.bits(form, one.at(ALL_LEVELS) or one)
                break
        if rest.static:
            static = bits_of((form, *rest.static))
        state.profile, state.fits = self._profiles[bits, deep, static]
        state.outcomes, state.written = {}, None
        self.made += 1
        return state

    def bits(self, form: str, reading: Reading) -> int:
        return self.membership.bits((form, *reading.all_tags))

    def _profile(self, key: tuple[tuple[int, ...], int, int]) -> tuple[Profile, tuple[int, ...]]:
        bits, deep, static = key
        own = every = first = bits[0] if bits else 0
        for more in bits[1:]:
            own |= more
            every &= more
        size = PRESENT | AMBIGUOUS * (len(bits) > 1)
        profile = Profile(own | static, every, first, (deep or own) | static, own, own ^ every, size)
        return profile, self._fits(profile)

    def of_tags(
        self, form: str, readings: Sequence[Sequence[Sequence[str]]], rest: Rest = NOTHING_ELSE
    ) -> State:
        """From the tags of each level of each reading."""
        made: list[Reading] = []
        for origin, levels in enumerate(readings):
            append_reading(made, levels, self.prefix, origin)
        return self.make(form, tuple(made) or (magic_reading(form),), rest)

    def with_readings(self, state: State, readings: Sequence[Reading]) -> State:
        return self.make(state.form, tuple(readings), state.rest)

    def as_last(self, state: State, last: bool = True) -> State:
        """With or without the tag of a window's last cohort."""
        if last not in state.outcomes:
            readings = [
                reading
                if (WINDOW_END in reading.tags) == last
                else Reading((*reading.tags, WINDOW_END), *reading[1:])
                if last
                else reading._replace(tags=tuple(tag for tag in reading.tags if tag != WINDOW_END))
                for reading in state.readings
            ]
            state.outcomes[last] = self.with_readings(state, readings)
        return state.outcomes[last]
