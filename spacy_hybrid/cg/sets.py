"""Sets of readings, and a matcher that tests all of a grammar's sets at once."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

ANY = "*"
_SPECIAL = re.compile(r'(".*"|<.*>)(ri|ir|r|i)', re.DOTALL)


class Members(NamedTuple):
    """A LIST. A reading belongs if it has one of the single tags, or all the tags of a composite."""

    singles: frozenset[str]
    composites: tuple[frozenset[str], ...] = ()


class Operation(NamedTuple):
    operator: str  # `|`, `+` or `-`
    operands: tuple[TagSet, ...]


TagSet = Members | Operation


def expression(tag: str) -> re.Pattern[str] | None:
    """What a tag with the suffix `r` or `i` matches."""
    if not (special := _SPECIAL.fullmatch(tag)):
        return None
    text, flags = special.groups()
    if "r" in flags and text.startswith('"'):
        text = f'"(?:{text[1:-1]})"' if text[1:2] == "<" else f'"(?!<.+>"$)(?:{text[1:-1]})"'
    return re.compile(text if "r" in flags else re.escape(text), re.IGNORECASE if "i" in flags else 0)


def holds(tagset: TagSet, tags: frozenset[str]) -> bool:
    if isinstance(tagset, Members):
        return not tags.isdisjoint(tagset.singles) or any(map(tags.issuperset, tagset.composites))
    first, *others = tagset.operands
    if tagset.operator == "|":
        return any(holds(operand, tags) for operand in tagset.operands)
    return holds(first, tags) and all(holds(other, tags) == (tagset.operator == "+") for other in others)


def _mentioned(tagset: TagSet) -> Iterator[str]:
    if isinstance(tagset, Members):
        yield from tagset.singles.union(*tagset.composites)
    else:
        for operand in tagset.operands:
            yield from _mentioned(operand)


class Matcher:
    """Bit *n* of an answer says that the reading is in set *n*."""

    def __init__(self, sets: Sequence[TagSet]) -> None:
        self._sets = sets
        self._users: dict[str, int] = {ANY: 0}
        for place, tagset in enumerate(sets):
            for tag in _mentioned(tagset):
                self._users[tag] = self._users.get(tag, 0) | 1 << place
        self._expressions = [(tag, regex) for tag in self._users if (regex := expression(tag))]
        self._seen_as = lru_cache(maxsize=100_000)(self._names_for)
        self.bits = lru_cache(maxsize=50_000)(self._test)

    def relevant(self, tags: Iterable[str]) -> frozenset[str]:
        """The grammar's tags that these match."""
        return frozenset([ANY]).union(*map(self._seen_as, tags))

    def _names_for(self, tag: str) -> tuple[str, ...]:
        names = [name for name, regex in self._expressions if regex.fullmatch(tag)]
        return (tag, *names) if tag in self._users else tuple(names)

    def _test(self, tags: frozenset[str]) -> int:
        untested = found = 0
        for tag in tags:
            untested |= self._users[tag]
        while untested:
            bit = untested & -untested
            untested ^= bit
            if holds(self._sets[bit.bit_length() - 1], tags):
                found |= bit
        return found
