"""Finds one layer's longest matches with an automaton that is built as far as the text needs it.

A frame is a rule that has been matched up to some step (see expansion.py). A state of the automaton is a
list of frames that each want a word next, and a move leads from one state to another by taking a word.
A move remembers which old frame each new one came from, so the way back from the end of a match gives
its slot structure. Moves and links are bare tuples, because the loop in `chunks` reads one for each word.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from ..analysis import Chunk
from ..analysis.slots import HEAD
from .expansion import Expander, Frame
from .rules import UNBOUND, Call, Grammar, Production

_MOST_FRAMES = 600
# A search that ran this far past its match leaves a note, so that no later one goes the same way again.
_LONG_OVERRUN = 12


class WordClass:
    """All that the rules can tell of a word. Equal classes are one object."""

    __slots__ = ("outside", "patterns", "values")

    def __init__(self, patterns: int, values: dict[str, int]) -> None:
        self.patterns, self.values = patterns, values
        self.outside = self  # the same word, where its head lies before the chunk


_Link = tuple[int, str, bool]
"""The frame of the state before, the brackets on the way from it, and whether the word is the head."""

_Move = tuple["_State", tuple[_Link, ...], int]
"""The next state, a link for each of its frames, and the frame that the word ends a match in, or -1."""


class _State:
    __slots__ = ("frames", "moves", "moves_by_view", "patterns")

    def __init__(self, frames: tuple[Frame, ...], patterns: int) -> None:
        self.frames, self.patterns = frames, patterns
        self.moves: dict[WordClass, _Move | None] = {}
        self.moves_by_view: dict[tuple, _Move | None] = {}


class Automaton:
    def __init__(self, grammar: Grammar, expander: Expander, label: str, layer: Production) -> None:
        self._terminals, self._expander, self._label = grammar.terminals, expander, label
        self._patterns = {name: sum(t.pattern for t in ts) for name, ts in grammar.terminals.items()}
        self._valued = sum(t.pattern for ts in grammar.terminals.values() for t in ts if t.arguments)
        self._states: dict[tuple[Frame, ...], _State] = {}
        self._links: dict[Any, Any] = {}  # equal ones are one object, since moves have a million of them
        self._start, self._opening, _ = self._gather([(-1, expander.start(layer))])

    def __len__(self) -> int:
        return len(self._states)

    def chunks(self, words: Sequence[WordClass], heads: Sequence[int]) -> list[Chunk]:
        """`heads` has each word's likeliest head where that lies before it, and otherwise its own place."""
        found, first, size, start = [], self._start, len(words), 0
        openers = first.moves
        dead_ends: set[tuple[_State, int]] = set()
        while start < size:
            word = words[start]
            if openers.get(word if heads[start] >= start else word.outside, True) is None:
                start += 1
                continue
            state, place, end, last, trail = first, start, start, -1, []
            while place < size and not (dead_ends and (state, place) in dead_ends):
                word = words[place] if heads[place] >= start else words[place].outside
                try:
                    move = state.moves[word]
                except KeyError:
                    move = self._move(state, word)
                if move is None:
                    break
                trail.append(move)
                state, place = move[0], place + 1
                if move[2] >= 0:
                    end, last = place, move[2]
            if place - end > _LONG_OVERRUN:
                dead_ends.update((move[0], at) for at, move in enumerate(trail, start + 1) if at > end)
            # What the layer only passes over is not its head.
            if end > start and (chunk := self._chunk(trail, start, end, last)).outline[0] == HEAD:
                found.append(chunk)
            start = max(end, start + 1)
        return found

    def _chunk(self, trail: list[_Move], start: int, end: int, frame: int) -> Chunk:
        outline, head = [], start
        for place in range(end - start - 1, -1, -1):
            frame, brackets, is_head = (trail[place - 1][1] if place else self._opening)[frame]
            outline.append(brackets)
            if is_head:
                head = start + place
        return tuple.__new__(Chunk, (self._label, start, end, head, "".join(outline[::-1])))

    def _move(self, state: _State, word: WordClass) -> _Move | None:
        patterns = word.patterns & state.patterns
        view = (patterns, *word.values.values()) if patterns & self._valued else (patterns,)
        if view not in state.moves_by_view:
            taken = [
                (number, following)
                for number, frame in enumerate(state.frames)
                if patterns & self._patterns[_call(frame).name]
                for following in self._take(frame, word)
            ]
            state.moves_by_view[view] = self._gather(taken) if taken else None
        move = state.moves[word] = state.moves_by_view[view]
        return move

    def _take(self, frame: Frame, word: WordClass) -> Iterable[Frame]:
        for pattern, arguments in self._terminals[_call(frame).name]:
            if word.patterns & pattern:
                values = [a if isinstance(a, int) else word.values.get(a, UNBOUND) for a in arguments]
                if following := self._expander.after(frame, tuple(values)):
                    yield following

    def _gather(self, taken: Iterable[tuple[int, Frame]]) -> _Move:
        kept: dict[int, Frame] = {}
        links: list[Any] = []
        last = -1
        for origin, start in taken:
            for frame, brackets in self._expander.waiting(start):
                if frame is None:
                    last = origin if last < 0 else last
                elif frame.context not in kept and len(kept) < _MOST_FRAMES:
                    kept[frame.context] = frame
                    link: Any = origin, brackets, frame.on_spine and _call(frame).is_head
                    links.append(self._links.setdefault(link, link))
        frames = tuple(kept.values())
        if frames not in self._states:
            wanted = sum({self._patterns[_call(frame).name] for frame in frames})
            self._states[frames] = _State(frames, wanted)
        return self._states[frames], tuple(links), last


def _call(frame: Frame) -> Call:
    return frame.step  # type: ignore[return-value]
