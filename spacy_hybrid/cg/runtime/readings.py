"""Readings. They never change: a rule makes new ones."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...kernels.settled import make
from ..syntax.ordering import combined_rank, tag_rank
from ..syntax.rules import ALL_LEVELS, Rule
from ..syntax.tags import WINDOW_END, WINDOW_START, is_baseform

# Readings are numbered this far apart, so that copies fit between them.
SPACING = 1000


class _Implied(str):
    """The word form in place of a lemma. It is written as a lemma, but rules do not match it as one."""


class ReadingLine(NamedTuple):
    """A reading as the engine holds it: one line of tags under a word form."""

    tags: tuple[str, ...]  # the lemma in quotes, and all others but the mapping tag
    number: int = 0  # its place in the output
    mapping: str = ""  # a reading with several mapping tags is split into one for each
    mapped: bool = False
    sub: ReadingLine | None = None
    trace: tuple[Rule | str, ...] = ()
    protected: bool = False
    magic: bool = False  # made up for a cohort without readings, and not written until a rule changes it
    origin: int = -1  # its place in the input

    @property
    def all_tags(self) -> tuple[str, ...]:
        return (*self.tags, self.mapping) if self.mapping else self.tags

    @property
    def baseform(self) -> str:
        lemma = next(filter(is_baseform, self.tags), self.tags[0] if self.tags else '""')
        return f'"{lemma[2:-2]}"' if type(lemma) is _Implied else lemma

    def visible_tags(self, with_ends: bool = False) -> list[str]:
        """The tags that are written after the lemma."""
        hidden = (self.baseform, WINDOW_START) if with_ends else (self.baseform, WINDOW_START, WINDOW_END)
        return [tag for tag in self.tags if tag not in hidden and type(tag) is not _Implied]

    def levels(self) -> list[ReadingLine]:
        levels = [self]
        while (sub := levels[-1].sub) is not None:
            levels.append(sub)
        return levels

    def at(self, level: int) -> ReadingLine | None:
        """A sub-reading. Negative levels count from the deepest."""
        if not level or self.sub is None:
            return self if level in (0, ALL_LEVELS) else None
        levels = self.levels()
        if level == ALL_LEVELS:
            return self._replace(tags=tuple(tag for one in levels for tag in one.all_tags), sub=None)
        return levels[level] if -len(levels) <= level < len(levels) else None

    def with_level(self, level: int, new: ReadingLine) -> ReadingLine:
        if level in (0, ALL_LEVELS):
            return new
        levels = self.levels()
        return stacked([*levels[:level], new])

    def rank(self, form: str) -> int:
        """Decides between readings with equal numbers."""
        below: list[int] = []
        for level in reversed(self.levels()):
            ranks = sorted({tag_rank(tag) for tag in (form, *level.tags)})
            if level.mapping:
                ranks.append(tag_rank(level.mapping))
            below = [combined_rank(ranks + below)]
        return below[0]


def stacked(levels: Sequence[ReadingLine]) -> ReadingLine:
    reading = levels[-1]
    for level in reversed(levels[:-1]):
        reading = level._replace(sub=reading)
    return reading


def plain_reading(tags: tuple[str, ...], place: int, origin: int) -> ReadingLine:
    return make(ReadingLine, (tags, (place + 1) * SPACING, "", False, None, (), False, False, origin))


def with_tags(reading: ReadingLine, tags: tuple[str, ...], mapped: bool) -> ReadingLine:
    _, number, mapping, _, sub, trace, protected, _, origin = reading
    return make(ReadingLine, (tags, number, mapping, mapped, sub, trace, protected, False, origin))


def magic_reading(form: str) -> ReadingLine:
    return ReadingLine((_Implied(form),), SPACING, magic=True)


def apart(tags: Iterable[str], prefix: str) -> tuple[tuple[str, ...], list[str]]:
    """The plain tags, and the mapping tags."""
    plain: list[str] = []
    mappings: list[str] = []
    for tag in tags:
        (mappings if tag[:1] == prefix else plain).append(tag)
    return tuple(plain), mappings


def split(
    reading: ReadingLine, mappings: Sequence[str], mapped: bool, others: Sequence[ReadingLine]
) -> tuple[ReadingLine, list[ReadingLine]]:
    """The reading with one of the mapping tags, and a copy for each other one that the cohort lacks."""
    *extra, own = [*mappings, reading.mapping] if reading.mapping else mappings
    plain, (tags, last, _, _, *rest) = set(reading.tags), reading
    present, alike, is_alike = set(), None, False
    for other in others:
        other_tags, mapping = other[0], other[2]
        if mapping:
            # The copies of one reading stand together, and share their tags.
            if other_tags is not alike:
                alike, is_alike = other_tags, plain.issuperset(other_tags) and plain == set(other_tags)
            if is_alike:
                present.add(mapping)
    fresh = [mapping for mapping in dict.fromkeys(extra) if mapping not in present]
    copies = [
        make(ReadingLine, (tags, number, mapping, mapped, *rest))
        for number, mapping in enumerate(fresh, last - len(extra))
    ]
    return make(ReadingLine, (tags, last, own, mapped, *rest)), copies


def append_reading(
    readings: list[ReadingLine], levels: Sequence[Sequence[str]], prefix: str, origin: int = -1
) -> None:
    """Adds a new reading, given the tags of its main reading and of each sub-reading."""
    number, reading = (len(readings) + 1) * SPACING, None
    mappings: list[str] = []
    for depth in reversed(range(len(levels))):
        plain, mappings = apart(levels[depth], prefix)
        if depth and mappings:
            reading = ReadingLine((*plain, *mappings[:-1]), number, mappings[-1], True, reading)
        else:
            reading = ReadingLine(plain, number, sub=reading, origin=origin)
    if reading and mappings:
        reading, copies = split(reading, mappings, True, readings)
        readings += copies
    if reading:
        readings.append(reading)


def merged(
    readings: Sequence[ReadingLine], form: str, *, join_mappings: bool, ordered: bool
) -> list[tuple[ReadingLine, list[str]]]:
    """Readings as they are written: in order, once each, and with their mapping tags.

    With `ordered`, readings that have the same tags in another order are different ones.
    """
    identity = tuple if ordered else frozenset
    groups: dict[object, tuple[ReadingLine, list[str]]] = {}
    for reading in readings:
        if reading.sub is None:
            key: object = identity(reading.tags), reading.trace, join_mappings or reading.mapping
        else:
            levels = [(identity(one.tags), one.trace) for one in reading.levels()]
            kept_apart = reading.levels()[1:] if join_mappings else reading.levels()
            key = *levels, *[one.mapping for one in kept_apart]
        _, mappings = groups.setdefault((key, not reading.mapping), (reading, []))
        if reading.mapping and reading.mapping not in mappings:
            mappings.append(reading.mapping)
    return in_order(list(groups.values()), form)


def in_order(lines: list[tuple[ReadingLine, list[str]]], form: str) -> list[tuple[ReadingLine, list[str]]]:
    if len({reading.number for reading, _ in lines}) == len(lines):
        return sorted(lines, key=lambda line: line[0].number)
    return sorted(lines, key=lambda line: (line[0].number, line[0].rank(form)))
