"""All two-level rules at once, as a transducer that is built as far as words need it.

It reads from right to left, as affixes select their stems. A morph's features are not known until the word
grammar has run, so a move says which filters it takes to hold of the morph, and which to fail.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import cython

from ..kernels.settled import settled
from .alternations import WORD_EDGE, Alternations, Rule
from .contexts import MATCHED, Pair, bits

_EDGE = Pair(WORD_EDGE, WORD_EDGE)
_MOST_SPELLINGS, _MOST_REMEMBERED = 64, 50_000


class _State(NamedTuple):
    passed: int  # how far the right contexts have matched
    needed: frozenset[int]  # each of these left contexts must go on to match
    barred: int  # none of these may
    inserted: bool  # the last pair has no lexical symbol


@cython.no_gc
@cython.cclass
class Move:
    """Over one pair to the next state, if the `holding` filters hold of the morph and the `failing` fail."""

    def __init__(self, pair: Pair, state: int, holding: int, failing: int, is_abstract: bool) -> None:
        self.lexical, self.surface = str(pair.lexical), str(pair.surface)
        self.state, self.holding, self.failing = state, holding, failing
        self.is_abstract = is_abstract  # the lexical symbol is no letter


class Transducer:
    def __init__(self, alternations: Alternations) -> None:
        self._contexts, self.defaults = alternations.contexts, alternations.defaults
        self._rules: dict[str, list[Rule]] = {}
        self._rights = 0
        for rule in alternations.rules:
            self._rules.setdefault(rule.centre.lexical, []).append(rule)
            self._rights |= rule.right
        self._special = list(
            dict.fromkeys([*map(Pair._make, self.defaults.items()), *(r.centre for r in alternations.rules)])
        )
        self._states: list[_State] = []
        self._numbers: dict[_State, int] = {}
        self.start = self._number(
            _State(self._rights | self._contexts.step(self._rights, _EDGE), frozenset(), 0, False)
        )
        self._readings: dict[tuple[int, str], tuple[Move, ...]] = {}
        self.writing = lru_cache(_MOST_REMEMBERED)(self._writing)
        self._remembered_moves = lru_cache(_MOST_REMEMBERED)(
            lambda state, *pair: settled(tuple(self._moves(state, Pair(*pair))))
        )

    def _number(self, state: _State) -> int:
        if state not in self._numbers:
            self._numbers[state] = len(self._states)
            self._states.append(state)
        return self._numbers[state]

    def reading(self, state: int, letter: str) -> tuple[Move, ...]:
        """The moves over a spelling that ends in this letter, and over symbols that are not spelt."""
        if (moves := self._readings.get((state, letter))) is None:
            if len(self._readings) >= _MOST_REMEMBERED:
                self._readings.clear()
            moves = self._readings[state, letter] = settled(tuple(self._reading(state, letter)))
        return moves

    def _reading(self, state: int, letter: str) -> list[Move]:
        pairs = [pair for pair in self._special if pair.surface[-1:] in (letter, "")]
        if letter not in self.defaults and Pair(letter, letter) not in pairs:
            pairs.append(Pair(letter, letter))
        return [move for pair in pairs for move in self._remembered_moves(state, *pair)]

    def _writing(self, state: int, symbol: str) -> list[Move]:
        """The moves over this lexical symbol, and those that insert letters after it."""
        pairs = [Pair(symbol, self.defaults.get(symbol, symbol))]
        pairs += [pair for pair in self._special if pair.lexical in (symbol, "") and pair != pairs[0]]
        return [move for pair in pairs for move in self._remembered_moves(state, *pair)]

    def _moves(self, number: int, pair: Pair) -> Iterator[Move]:
        state = self._states[number]
        if state.inserted and not pair.lexical:
            return
        rivals = self._rules.get(pair.lexical, [])
        gaps = self._rules.get("", []) if pair.lexical and not state.inserted else []
        ready = [rule for rule in (*rivals, *gaps) if state.passed & rule.ready]
        restricted = any(rule.restricts and rule.centre == pair for rule in rivals)
        relevant = [rule for rule in ready if (rule.restricts if rule.centre == pair else rule.coerces)]
        asked = sum({rule.filter for rule in relevant})
        outcomes: dict[int, _State | None] = {
            holding: self._after(state, pair, [r for r in relevant if not r.filter & ~holding], restricted)
            for holding in _subsets(asked)
        }
        for bit in bits(asked):
            if all(outcomes[holding] == outcomes[holding ^ bit] for holding in outcomes):
                asked ^= bit
        for holding in _subsets(asked):
            if following := outcomes[holding]:
                is_abstract = pair.lexical in self.defaults
                yield Move(pair, self._number(following), holding, asked ^ holding, is_abstract)

    def _after(self, state: _State, pair: Pair, rules: Sequence[Rule], restricted: bool) -> _State | None:
        step, licence, barred, skipped = self._contexts.step, 0, 0, 0
        for rule in rules:
            if rule.centre == pair:
                licence |= rule.left
            elif rule.centre.lexical == pair.lexical:
                barred |= rule.left
            else:
                skipped |= rule.left
        barred |= skipped & MATCHED | step(state.barred | skipped, pair)
        needed = {step(context, pair) for context in state.needed} | ({licence} if restricted else set())
        if barred & MATCHED or 0 in needed:
            return None
        open_contexts = frozenset(context for context in needed if not context & MATCHED)
        return _State(self._rights | step(state.passed, pair), open_contexts, barred, not pair.lexical)

    def is_settled(self, state: int) -> bool:
        """Whether no rule waits for a left context."""
        return not self._states[state].needed

    def spellings(self, morphs: Sequence[tuple[str, int]]) -> list[str]:
        """Each morph is its lexical string, and the filters that hold of it."""
        paths = {(self.start, ""): None}
        for symbols, filters in reversed([(WORD_EDGE, morphs[0][1]), *morphs]):
            for symbol in reversed(symbols):
                pending, paths = list(paths), {}
                for state, written in pending:
                    for move in self.writing(state, symbol):
                        if not (move.holding & ~filters or move.failing & filters):
                            following = move.state, move.surface + written
                            if not move.lexical:
                                pending.append(following)
                            elif len(paths) < _MOST_SPELLINGS:
                                paths[following] = None
        return list(dict.fromkeys(written[1:] for state, written in paths if self.is_settled(state)))


def _subsets(mask: int) -> list[int]:
    subsets = [0]
    for bit in bits(mask):
        subsets += [subset | bit for subset in subsets]
    return subsets
