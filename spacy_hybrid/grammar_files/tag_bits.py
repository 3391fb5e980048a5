"""Patterns as tests on integers. Each tag that some pattern names has a bit, and other tags have none."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import cython

from ..kernels.bits import bit

_MOST_REMEMBERED = 20_000


@cython.no_gc
@cython.cclass
class Test:
    """A pattern. It needs some bit of each of the `wanted` masks, and none of `refused`."""

    def __init__(self, wanted: tuple[int, ...], refused: int) -> None:
        self.wanted, self.refused = wanted, refused

    def holds(self, bits: int) -> bool:
        return self.may_hold(bits, bits)

    def may_hold(self, certain: int, possible: int) -> bool:
        """Of a word that has the `certain` tags, and may get any of the `possible` ones."""
        for mask in self.wanted:
            if not possible & mask:
                return False
        return not certain & self.refused


class TagBits:
    def __init__(self) -> None:
        self._bits: dict[str, int] = {}

    def mask(self, tags: Iterable[str]) -> int:
        """Gives these tags bits, if they have none yet."""
        mask = 0
        for tag in sorted(tags):
            mask |= self._bits.setdefault(str(tag), bit(len(self._bits)))
        return mask

    def tags(self) -> list[str]:
        return list(self._bits)

    def test(self, wanted: Iterable[Iterable[str]], refused: Iterable[str]) -> Test:
        return Test(tuple([self.mask(tags) for tags in wanted]), self.mask(refused))

    def of(self, tags: Iterable[str]) -> int:
        bits = 0
        for tag in tags:
            if (own := self._bits.get(tag)) is not None:
                bits |= own
        return bits


class Selector:
    """Runs a list of tests at once. Bit *n* of the answer stands for test *n*."""

    def __init__(self, tests: Sequence[Test]) -> None:
        self._tests, self._tested = list(tests), 0
        self._places = [bit(place) for place in range(len(self._tests))]
        self._answers: dict[int, int] = {}
        for test in self._tests:
            for mask in (*test.wanted, test.refused):
                self._tested |= mask

    def passed(self, bits: int) -> int:
        bits &= self._tested
        if (answer := self._answers.get(bits)) is None:
            if len(self._answers) >= _MOST_REMEMBERED:
                self._answers.clear()
            answer = 0
            for place, test in enumerate(self._tests):
                if test.holds(bits):
                    answer |= self._places[place]
            self._answers[bits] = answer
        return answer
