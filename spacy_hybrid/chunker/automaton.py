"""Finds one layer's longest matches with an automaton that is built as far as the text needs it.

A frame is a rule that has been matched up to some step (see expansion.py). A state of the automaton is a
list of frames that each want a word next, and a move leads from one state to another by taking a word.
A move remembers which old frame each new one came from, so the way back from the end of a match gives
its slot structure. States and moves go by numbers, and move 0 is that of a word that no frame takes.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython

from ..analysis import Chunk
from ..analysis.slots import HEAD
from ..kernels.pair_map import PairMap
from ..kernels.settled import make, settled
from .expansion import Expander, Frame
from .rules import UNBOUND, Grammar, Production

_MOST_FRAMES = 600
# A search that ran this far past its match leaves a note, so that no later one goes the same way again.
_LONG_OVERRUN = 12


@cython.no_gc
@cython.cclass
class WordClass:
    """All that the rules can tell of a word. Equal classes are one object."""

    def __init__(self, number: int, patterns: int, values: dict[str, int]) -> None:
        self.number, self.patterns, self.values = number, patterns, values
        self.view = tuple(values.values())
        self.outside: WordClass | None = None  # the same word where its head lies before the chunk, if other


_Link = tuple[int, str, bool]
"""The frame of the state before, the brackets on the way from it, and whether the word is the head."""


@cython.no_gc
@cython.cclass
class _Move:
    def __init__(self, state: int, links: tuple[_Link, ...], last: int) -> None:
        self.state, self.links = state, links  # the next state, and a link for each of its frames
        self.last = last  # the frame in which the word ends a match, or -1


@cython.no_gc
@cython.cclass
class _State:
    def __init__(self, frames: tuple[Frame, ...], wanted: tuple[int, ...]) -> None:
        self.frames, self.wanted = frames, wanted  # for each frame, the patterns that it can take
        self.patterns = sum(set(wanted))


class Automaton:
    def __init__(self, grammar: Grammar, expander: Expander, label: str, layer: Production) -> None:
        self._terminals, self._expander, self._label = grammar.terminals, expander, label
        self._patterns = {name: sum([t.pattern for t in ts]) for name, ts in grammar.terminals.items()}
        self._valued = sum([t.pattern for ts in grammar.terminals.values() for t in ts if t.arguments])
        self._states: list[_State] = []
        self._state_numbers: dict[tuple[Frame, ...], int] = {}
        self._moves: list = [None]
        self._by_class = PairMap()
        self._by_view: dict[tuple, int] = {}
        self._taken: dict[tuple, tuple[Frame, ...]] = {}
        self._links: dict[_Link, _Link] = {}  # equal ones are one object, since moves have a million of them
        self._opening = self._gather([(-1, expander.start(layer))])

    def __len__(self) -> int:
        return len(self._states)

    def chunks(self, words: list[WordClass], heads: Sequence[int]) -> list[Chunk]:
        """`heads` has each word's likeliest head where that lies before it, and otherwise its own place."""
        found, size, start = [], len(words), 0
        dead_ends: set[tuple[int, int]] = set()
        while start < size:
            state, place, end, last, trail = self._opening.state, start, start, -1, []
            while place < size and not (dead_ends and (state, place) in dead_ends):
                word = words[place]
                if word.outside is not None and heads[place] < start:
                    word = word.outside
                number = self._by_class.get(state, word.number)
                if number < 0:
                    number = self._move(state, word)
                if not number:
                    break
                move = self._moves[number]
                trail.append(move)
                state, place = move.state, place + 1
                if move.last >= 0:
                    end, last = place, move.last
            if place - end > _LONG_OVERRUN:
                for at in range(end + 1, place + 1):
                    move = trail[at - start - 1]
                    dead_ends.add((move.state, at))
            # What the layer only passes over is not its head.
            if end > start and (chunk := self._chunk(trail, start, end, last)).outline[0] == HEAD:
                found.append(chunk)
            start = max(end, start + 1)
        return found

    def _chunk(self, trail: list[_Move], start: int, end: int, frame: int) -> Chunk:
        outline, head = [], start
        for place in range(end - start - 1, -1, -1):
            move = trail[place - 1] if place else self._opening
            frame, brackets, is_head = move.links[frame]
            outline.append(brackets)
            if is_head:
                head = start + place
        return make(Chunk, (self._label, start, end, head, "".join(outline[::-1])))

    def _move(self, state_number: int, word: WordClass) -> int:
        state = self._states[state_number]
        patterns = word.patterns & state.patterns
        view = state_number, patterns, word.view if patterns & self._valued else ()
        if (number := self._by_view.get(view)) is None:
            taken = []
            for place, frame in enumerate(state.frames):
                if own := patterns & state.wanted[place]:
                    taken += [(place, following) for following in self._take(frame, own, word)]
            number = self._by_view[view] = len(self._moves) if taken else 0
            if taken:
                self._moves.append(self._gather(taken))
        self._by_class.put(state_number, word.number, number)
        return number

    def _take(self, frame: Frame, patterns: int, word: WordClass) -> tuple[Frame, ...]:
        key = frame.number, patterns, word.view if patterns & self._valued else ()
        if (found := self._taken.get(key)) is None:
            following = []
            for pattern, arguments in self._terminals[frame.step.name]:
                if patterns & pattern:
                    values = [a if isinstance(a, int) else word.values.get(a, UNBOUND) for a in arguments]
                    following.append(self._expander.after(frame, tuple(values)))
            found = self._taken[key] = settled(tuple([one for one in following if one is not None]))
        return found

    def _gather(self, taken: list[tuple[int, Frame]]) -> _Move:
        kept: dict[int, Frame] = {}
        links, last = [], -1
        for origin, start in taken:
            for frame, brackets in self._expander.waiting(start):
                if frame is None:
                    last = origin if last < 0 else last
                elif frame.context not in kept and len(kept) < _MOST_FRAMES:
                    kept[frame.context] = frame
                    link = origin, brackets, frame.on_spine and frame.step.is_head
                    links.append(self._links.setdefault(link, link))
        frames = settled(tuple(kept.values()))
        number = self._state_numbers.setdefault(frames, len(self._states))
        if number == len(self._states):
            self._states.append(_State(frames, tuple([self._patterns[frame.step.name] for frame in frames])))
        return _Move(number, tuple(links), last)
