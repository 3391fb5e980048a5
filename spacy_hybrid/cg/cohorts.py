"""Immutable cohorts that remember what each rule makes of them, so that a repeated word costs a look-up."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from .rules import NARROWING, Grammar, Rule
from .sets import ANY, Matcher

_BYTES_OF_DIGITS = bytes.maketrans(b"01", b"\0\1")


class Line(NamedTuple):
    """A reading. As in CG-3, one with several mapping tags is split into a line for each."""

    origin: int  # its place among the cohort's readings in the input, or -1
    tags: tuple[str, ...]
    mapping: str
    mapped: bool
    sets: int


class State:
    __slots__ = ("every", "lines", "outcomes", "row", "shared", "some")

    def __init__(
        self, shared: tuple[str, ...], lines: tuple[Line, ...], some: int, every: int, row: bytes
    ) -> None:
        self.shared = shared  # the tags of the whole cohort, such as its word form
        self.lines = lines
        self.some = some  # the sets that some reading is in
        self.every = every
        self.row = row  # `some` and then `every`, a byte for each set
        self.outcomes: dict[tuple[Rule, bool], State] = {}


class States:
    def __init__(self, grammar: Grammar) -> None:
        self._matcher = Matcher(grammar.sets)
        self._prefix = grammar.mapping_prefix
        self._width = len(grammar.sets)
        self._row = lru_cache(maxsize=20_000)(self._spread)
        self._with_mapping = lru_cache(maxsize=50_000)(self._add_mapping)
        self.initial = lru_cache(maxsize=20_000)(self._initial)
        self.gap = self._state((), ())

    def _spread(self, some: int, every: int) -> bytes:
        digits = format(1 << 2 * self._width | every << self._width | some, "b")
        return digits[:0:-1].encode().translate(_BYTES_OF_DIGITS)

    def _state(self, shared: tuple[str, ...], lines: Sequence[Line]) -> State:
        some, every = 0, -1 if lines else 0
        for line in lines:
            some |= line.sets
            every &= line.sets
        return State(shared, tuple(lines), some, every, self._row(some, every))

    def _initial(self, shared: tuple[str, ...], readings: tuple[tuple[str, ...], ...]) -> State:
        lines = [line for origin, tags in enumerate(readings) for line in self._lines(shared, origin, tags)]
        return self._state(shared, lines)

    def _lines(
        self, shared: tuple[str, ...], origin: int, tags: Sequence[str], mapped: bool | None = None
    ) -> list[Line]:
        plain = tuple([tag for tag in tags if not tag.startswith(self._prefix)])
        mappings = [tag for tag in tags if tag.startswith(self._prefix)] if len(plain) < len(tags) else []
        relevant = self._matcher.relevant(shared + plain)
        mapped = bool(mappings) if mapped is None else mapped
        return [Line(origin, plain, m, mapped, self._with_mapping(relevant, m)) for m in mappings or [""]]

    def _add_mapping(self, relevant: frozenset[str], mapping: str) -> int:
        return self._matcher.bits(relevant | self._matcher.relevant([mapping]) if mapping else relevant)

    def after(self, state: State, rule: Rule, contexts_hold: bool) -> State:
        """The same object where the rule changes nothing."""
        key = rule, contexts_hold
        if key not in state.outcomes:
            lines = tuple(dict.fromkeys(self._apply(state, rule, contexts_hold)))
            # The last reading is never removed.
            state.outcomes[key] = (
                self._state(state.shared, lines) if lines and lines != state.lines else state
            )
        return state.outcomes[key]

    def _apply(self, state: State, rule: Rule, contexts_hold: bool) -> Iterator[Line]:
        action, target = rule.action, 1 << rule.target
        if action in NARROWING:
            wanted = target if contexts_hold and action != "REMOVE" else 0
            yield from [line for line in state.lines if line.sets & target == wanted]
        elif action == "APPEND":
            yield from state.lines
            yield from self._lines(state.shared, -1, rule.tags)
        elif action != "UNMAP" or len(state.lines) == 1:
            for line in state.lines:
                yield from self._edit(state.shared, line, rule) if line.sets & target else [line]

    def _edit(self, shared: tuple[str, ...], line: Line, rule: Rule) -> list[Line]:
        tags = [*line.tags, line.mapping] if line.mapping else list(line.tags)
        if rule.action == "UNMAP":
            return self._lines(shared, line.origin, line.tags)
        if rule.action == "SUBSTITUTE":
            places = [place for place, tag in enumerate(tags) if tag in rule.replaced]
            if not places:
                return [line]
            new = [tag for tag in rule.tags if tag != ANY]
            tags = (
                [tag for tag in tags[: places[-1]] if tag not in rule.replaced] + new + tags[places[-1] + 1 :]
            )
            return self._lines(shared, line.origin, tags, line.mapped)
        if line.mapped:
            return [line]
        return self._lines(shared, line.origin, [*tags, *rule.tags], rule.action == "MAP")
