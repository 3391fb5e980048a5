"""Matches categories in one sentence, from the top down.

At each place a category keeps its longest match for each set of argument values, and is worked out once.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..analysis import Reading, Slot
from ..analysis.words import split_features
from .rules import CONJUNCTION, SEPARATOR, UNBOUND, Body, Call, Grammar, Production, Term, Terminal

# Slots nest no deeper, which keeps every reader of them clear of the recursion limit.
_DEEPEST = 48
_MARGIN = 8
_AGREEMENT = ("Gender", "Number", "Person")

Values = tuple[int, ...]


class Match(NamedTuple):
    end: int
    values: Values
    slot: Slot | None  # None if it holds no word
    height: int


_Found = tuple[tuple[Slot, ...], Slot | None, int]
"""The slots so far, the one that is the head, and their greatest height."""

_States = dict[tuple[int, Values], _Found]


class Matcher:
    def __init__(self, grammar: Grammar, readings: Sequence[Reading], patterns: Sequence[int]) -> None:
        """`patterns` has, for each word, a bit for each of the grammar's patterns that it matches."""
        self._grammar, self._readings = grammar, readings
        # One bit more than any pattern has, for the categories that may be empty.
        self._patterns = [bits | 1 << len(grammar.patterns) for bits in (*patterns, 0)]
        self._memo: dict[tuple[str, int], list[Match]] = {}
        self._depth = 0

    def longest(self, call: Call, start: int) -> Slot | None:
        if not self._grammar.openers[call.name] & self._patterns[start]:
            return None
        states = self._sequence((call,), {(start, (UNBOUND,) * len(call.terms)): ((), None, 0)})
        slots = states[max(states, key=lambda state: state[0])][0] if states else ()
        return slots[0] if slots else None

    def _matches(self, name: str, start: int) -> list[Match]:
        if (matches := self._memo.get((name, start))) is not None:
            return matches
        if self._depth >= _DEEPEST:
            return []
        self._depth += 1
        best: dict[Values, Match] = {}
        for terminal in self._grammar.terminals.get(name, ()):
            if self._patterns[start] >> terminal.pattern & 1:
                match = self._word(name, terminal, start)
                best.setdefault(match.values, match)
        for production in self._grammar.productions.get(name, ()):
            for (end, bindings), (slots, head, height) in self._production(production, start).items():
                values = tuple(
                    [
                        value if variable is None else bindings[variable]
                        for variable, value in production.terms
                    ]
                )
                if height < _DEEPEST and (values not in best or best[values].end < end):
                    head = head or (slots[0] if slots else None)
                    slot = Slot(name, start, end, head.head, head.features, slots) if head else None
                    best[values] = Match(end, values, slot, height + 1)
        self._depth -= 1
        matches = list(best.values())
        # Near the limit a failure may be the limit's doing, and must not stand for a later chunk.
        if matches or self._depth < _DEEPEST - _MARGIN:
            self._memo[name, start] = matches
        return matches

    def _word(self, name: str, terminal: Terminal, index: int) -> Match:
        features = split_features(self._readings[index].feats)
        values = [a if isinstance(a, int) else self._value(features.get(a)) for a in terminal.arguments]
        agreement = {feature: features[feature] for feature in _AGREEMENT if feature in features}
        return Match(index + 1, tuple(values), Slot(name, index, index + 1, index, agreement, ()), 1)

    def _value(self, written: str | None) -> int:
        return sum({self._grammar.atom(atom) for atom in written.split(",")}) if written else UNBOUND

    def _production(self, production: Production, start: int) -> _States:
        states = self._sequence(production.body, {(start, (UNBOUND,) * production.variables): ((), None, 0)})
        if not production.coordinated:
            return states
        complete, joined = dict(states), False
        while states := _furthest(states):
            listed = self._sequence((Call(SEPARATOR),), states)
            closing = self._sequence((Call(CONJUNCTION), *production.body), states | listed)
            reached = max(end for end, _ in states)
            # A list counts once a conjunction closes it. After that only another conjunction goes on.
            states = closing or ({} if joined else self._sequence(production.body, listed))
            states = {state: found for state, found in states.items() if state[0] > reached}
            complete |= closing
            joined = joined or bool(closing)
        return complete

    def _sequence(self, body: Body, states: _States) -> _States:
        for element in body:
            following: _States = {}
            if isinstance(element, Call):
                name, terms, is_head = element
                openers = self._grammar.openers[name]
                for (start, bindings), (slots, head, height) in states.items():
                    if not openers & self._patterns[start]:
                        continue
                    for end, values, slot, own_height in self._matches(name, start):
                        bound = _bind(terms, values, bindings) if terms else bindings
                        if bound is not None and (end, bound) not in following:
                            more = (*slots, slot) if slot else slots
                            following[end, bound] = (
                                more,
                                head or (slot if is_head else None),
                                max(height, own_height),
                            )
            else:
                for option in reversed(element.options):
                    following |= self._sequence(option, states) if option else states
            if not (states := following):
                break
        return states


def _furthest(states: _States) -> _States:
    end = max((end for end, _ in states), default=0)
    return {state: found for state, found in states.items() if state[0] == end}


def _bind(terms: Sequence[Term], values: Values, bindings: Values) -> Values | None:
    bound = list(bindings)
    for (variable, wanted), value in zip(terms, values, strict=True):
        if variable is not None:
            wanted = bound[variable]
            bound[variable] &= value
        if not wanted & value:
            return None
    return tuple(bound)
