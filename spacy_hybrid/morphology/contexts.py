"""The contexts of two-level rules, as one automaton that reads pairs from right to left.

A state is a bit vector of positions in the contexts (Glushkov's construction).
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

# The lowest bit stands for the left end of any context.
MATCHED = 1
_MOST_PAIRS = 5_000


class Pair(NamedTuple):
    lexical: str
    surface: str


class PairSet(NamedTuple):
    """A side that is None takes anything."""

    lexical: frozenset[str] | None
    surface: frozenset[str] | None

    def holds(self, pair: Pair) -> bool:
        return (self.lexical is None or pair.lexical in self.lexical) and (
            self.surface is None
            or pair.surface in self.surface
            # A class takes several letters that are all its own, such as a diphthong.
            or (len(self.surface) > 1 and pair.surface != "" and self.surface.issuperset(pair.surface))
        )


class Expression(NamedTuple):
    operator: str  # `row`, `either`, `?` or `*`
    parts: tuple[Expression | PairSet, ...]


class Contexts:
    def __init__(self) -> None:
        self.sets: dict[int, PairSet] = {}
        self._next: dict[int, int] = {}
        self._taking: dict[Pair, int] = {}  # the positions that each pair matches
        self._bits = 1

    def mark(self) -> int:
        """A bit of its own, to tell the end of one context from the others."""
        self._bits += 1
        return 1 << self._bits - 1

    def add(self, context: Expression | PairSet, then: int) -> int:
        """The state from which reading the context leftwards leads to the bits `then`."""
        if isinstance(context, PairSet):
            position = self.mark()
            self.sets[position], self._next[position] = context, then
            return position
        if context.operator == "row":
            for part in context.parts:
                then = self.add(part, then)
            return then
        if context.operator == "*":
            again = self.mark()
            start = self.add(context.parts[0], again) & ~again | then
            self._next = {p: n & ~again | start if n & again else n for p, n in self._next.items()}
            return start
        start = then if context.operator == "?" else 0
        for part in context.parts:
            start |= self.add(part, then)
        return start

    def step(self, state: int, pair: Pair) -> int:
        if (taking := self._taking.get(pair)) is None:
            if len(self._taking) >= _MOST_PAIRS:
                self._taking.clear()
            taking = self._taking[pair] = sum([bit for bit, pairs in self.sets.items() if pairs.holds(pair)])
        following = 0
        for position in bits(state & taking):
            following |= self._next[position]
        return following


def bits(mask: int) -> Iterator[int]:
    while mask:
        yield mask & -mask
        mask &= mask - 1
