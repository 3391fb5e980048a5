"""The sieve's conditions as tables of numbers, which tell for a profile which rules it fits.

A slot stands for one rule at one distance. It fits if no condition of it is missing.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from ...kernels.bits import as_row, as_words, bit, next_place
from .states import Profile

# More than a rule has conditions at one distance.
_NEVER = 1 << 30


class Fitting:
    def __init__(self, slots: int, conditions: Sequence[dict[int, list[tuple[int, bool]]]]) -> None:
        """For each view and set, `conditions` has the slots that want the set, or that want it absent."""
        self._needed = array("i", [0]) * slots
        self._missing = array("i", [0]) * slots
        self._views: list[tuple[int, int, dict[int, tuple[int, int]]]] = []
        entries: list[int] = []  # a slot that wants its set absent is there as its complement
        demanding = set()
        for view, by_set in enumerate(conditions):
            ranges = {}
            for place, own in by_set.items():
                ranges[place] = len(entries), len(entries) + len(own)
                for slot, wanted in own:
                    entries.append(slot if wanted else ~slot)
                    if wanted:
                        self._needed[slot] += 1
                        demanding.add(slot)
            if ranges:
                self._views.append((view, sum(map(bit, ranges)), ranges))
        self._entries = array("i", entries or [0])
        digits = ["0" if slot in demanding else "1" for slot in reversed(range(slots))]
        self._undemanding = as_words(int("".join(digits), 2), slots // 64)

    def fits(self, profile: Profile) -> array:
        """A bit for each slot."""
        result = self._undemanding[:]
        fits, one, never = result, 1, _NEVER
        self._missing[:] = self._needed
        for view, relevant, ranges in self._views:
            row = as_row(profile.sets[view] & relevant)
            place = next_place(row, 0)
            while place >= 0:
                start, end = ranges[place]
                for at in range(start, end):
                    slot = self._entries[at]
                    if slot < 0:
                        slot = ~slot
                        self._missing[slot] = never
                        fits[slot >> 6] &= ~(one << (slot & 63))
                    else:
                        self._missing[slot] -= 1
                        if not self._missing[slot]:
                            fits[slot >> 6] |= one << (slot & 63)
                place = next_place(row, place + 1)
        return result
