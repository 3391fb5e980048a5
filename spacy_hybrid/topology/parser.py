"""Finds the cheapest nesting of regions with a beam over stacks, so time grows linearly with length."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import islice
from math import inf
from operator import attrgetter, itemgetter, or_

from ..analysis import Clause, Field, Sentence
from ..analysis.context import chunk_tags, ranked_tags
from ..folders import GrammarFolder
from ..parameters import read_parameters
from ..patterns import Classifier, load_tagset
from .regions import TOP_REGION, Phenogrammar

FIELDS_FILE = "fields.topo"
_BEAM_SIZE, _WIDEST_BEAM = 40, 7.0
_DEEPEST = 30
_MOST_REMEMBERED = 100_000
# Minimal attachment: of two nestings that are otherwise equal, the one with fewer regions wins.
_CLOSING_COST = 0.05
_UNFINISHED_COST = 6.0
_STRAY_COST = 8.0
# What another reading than the likeliest costs, and what each unit of its own cost adds.
_LEAST_DOUBT, _DOUBT = 0.3, 0.45
# The ranker is surer than it should be against a reading that the lexicon has.
_MOST_DOUBT = 2.5
_COMMA = "PunctType=Comm"

Stack = tuple[tuple[str, int], ...]
"""The open regions, outermost first, each with the place that was filled last."""


class _Future:
    """What the open regions may still take. Of stacks with one future only the cheapest matters."""

    def __init__(self, rests: tuple[int, ...]) -> None:
        self.rests = rests
        self.owed: dict[int, float] = {}  # by the kinds of word to come


class _State:
    """A stack. Equal ones are one object, which remembers its moves for each kind of word."""

    def __init__(self, stack: Stack, future: _Future) -> None:
        self.stack, self.future = stack, future
        self.moves: dict[int, list[_Move]] = {}


class _Move:
    def __init__(self, state: _State, cost: float, kept: int) -> None:
        self.state, self.cost = state, cost
        self.kept = kept  # how many of the new stack's regions were open already


class _Hypothesis:
    def __init__(self, move: _Move, cost: float, outlook: float, before: _Hypothesis | None) -> None:
        self.move, self.cost, self.outlook, self.before = move, cost, outlook, before


class FieldParser:
    def __init__(self, folder: GrammarFolder) -> None:
        tagset = load_tagset(folder)
        self.grammar = Phenogrammar(folder.sources(FIELDS_FILE, required=True), tagset)
        self._width = read_parameters(folder).weights.get("field_beam", _WIDEST_BEAM)
        self._classifier = Classifier(tagset, self.grammar.patterns)
        self._entries = lru_cache(maxsize=20_000)(self._find_entries)
        self._closing_costs = {
            frame: _CLOSING_COST if self.grammar.is_complete(*frame) else _UNFINISHED_COST
            for frame in self.grammar.rests
        }
        self._least = lru_cache(maxsize=20_000)(self._find_least)
        self._debts = lru_cache(maxsize=5_000)(self._find_debts)
        self._states: dict[Stack, _State] = {}
        self._futures: dict[tuple[int, ...], _Future] = {}
        self._remembered = 0

    def annotate(self, sentence: Sentence) -> None:
        if self._remembered > _MOST_REMEMBERED:
            # Moves make cycles, which would outlive the memo.
            for state in self._states.values():
                state.moves.clear()
            self._states, self._futures, self._remembered = {}, {}, 0
        words = [self._choices(sentence, index, around) for index, around in enumerate(chunk_tags(sentence))]
        to_come = [0]
        for choices in reversed(words[1:]):
            to_come.append(to_come[-1] | reduce(or_, choices))
        beam = [_Hypothesis(_Move(self._state(((TOP_REGION, -1),)), 0.0, 0), 0.0, 0.0, None)]
        for choices in words:
            beam = self._advance(beam, choices, to_come.pop())
        last = min(beam, key=lambda h: sum([self._closing_costs[f] for f in h.move.state.stack], h.cost))
        steps = []
        while last.before:
            steps.append((last.move.state.stack, last.move.kept))
            last = last.before
        sentence.clauses = _trimmed(self._clauses(steps[::-1]), sentence)

    def _advance(self, beam: list[_Hypothesis], choices: dict[int, float], later: int) -> list[_Hypothesis]:
        found: dict[_Future, _Hypothesis] = {}
        bound = inf
        for hypothesis in beam:
            state = hypothesis.move.state
            for bits, doubt in choices.items():
                if (start := hypothesis.cost + doubt) > bound:
                    continue
                for move in state.moves.get(bits) or self._find_moves(state, bits):
                    if (cost := move.cost + start) > bound:
                        break
                    future = move.state.future
                    if (rival := found.get(future)) is None:
                        if (outlook := cost + self._owed(future, later)) > bound:
                            continue
                        found[future] = rival = _Hypothesis(move, cost, outlook, hypothesis)
                    elif cost < rival.cost:
                        rival.outlook += cost - rival.cost
                        rival.move, rival.cost, rival.before = move, cost, hypothesis
                    bound = min(bound, rival.outlook + self._width)
        return sorted([h for h in found.values() if h.outlook <= bound], key=attrgetter("outlook"))[
            :_BEAM_SIZE
        ]

    def _state(self, stack: Stack) -> _State:
        if (state := self._states.get(stack)) is None:
            rests = tuple([rest for frame in stack if (rest := self.grammar.rests[frame])])
            state = self._states[stack] = _State(stack, self._futures.setdefault(rests, _Future(rests)))
        return state

    def _choices(self, sentence: Sentence, index: int, around: tuple[str, ...]) -> dict[int, float]:
        """The kinds of word that this one may be. A clause's shape may overrule the likeliest reading."""
        form, (first, *others) = sentence.words[index].form, sentence.cohorts[index]
        choices = {self._classifier.bits(form, first, ranked_tags(sentence, index) + around): 0.0}
        for reading in others:
            doubt = _LEAST_DOUBT + _DOUBT * (reading.cost - first.cost)
            if (doubt := doubt if reading.guessed else min(doubt, _MOST_DOUBT)) < self._width:
                choices.setdefault(self._classifier.bits(form, reading, reading.functions + around), doubt)
        return choices

    def _find_entries(self, region: str, filled: int, bits: int) -> list[tuple[Stack, float]]:
        """The ways in which a region takes a word: itself, or by opening regions inside it."""
        found: list[tuple[Stack, float]] = []
        for number in self.grammar.next_places(region, filled):
            for content, cost in self.grammar.fields[self.grammar.regions[region][number].field]:
                if isinstance(content, str):
                    found += [
                        (((region, number), *inner), cost + more)
                        for inner, more in self._entries(content, -1, bits)
                    ]
                elif bits >> content & 1:
                    found.append((((region, number),), cost))
        return found

    def _find_moves(self, state: _State, bits: int) -> list[_Move]:
        """The cheapest first."""
        stack = state.stack
        moves: list[tuple[Stack, float, int]] = []
        closing = 0.0
        for kept in range(len(stack), 0, -1):
            for frames, cost in self._entries(*stack[kept - 1], bits):
                if kept + len(frames) <= _DEEPEST:
                    moves.append((stack[: kept - 1] + frames, closing + cost, kept))
            closing += self._closing_costs[stack[kept - 1]]
        moves.sort(key=itemgetter(1))
        found: dict[_Future, _Move] = {}
        # A word that nothing takes stays in the field of the word before it.
        for new, cost, kept in moves or [(stack, _STRAY_COST, len(stack))]:
            if not moves or cost <= moves[0][1] + self._width:
                following = self._state(new)
                found.setdefault(following.future, _Move(following, cost, kept))
        state.moves[bits] = cheapest = list(found.values())
        self._remembered += len(cheapest)
        return cheapest

    def _owed(self, future: _Future, later: int) -> float:
        """Lookahead: the least that the open regions cost to complete, with the kinds of word to come."""
        if (owed := future.owed.get(later)) is None:
            debts = self._debts(later)
            owed = future.owed[later] = sum([debts[rest] for rest in future.rests], 0.0)
            self._remembered += 1
        return owed

    def _find_debts(self, later: int) -> list[float]:
        return [
            min(_UNFINISHED_COST, sum([self._least(f, later) for f in fields], 0.0))
            for fields in self.grammar.needs
        ]

    def _find_least(self, field: str, later: int) -> float:
        costs = [_UNFINISHED_COST]
        for content, cost in self.grammar.fields[field]:
            if isinstance(content, str):
                first = (place.field for place in self.grammar.regions[content] if not place.optional)
                costs.append(sum([self._least(name, later) for name in islice(first, 1)], cost))
            elif later >> content & 1:
                costs.append(cost)
        return max(0.0, min(costs))

    def _clauses(self, steps: Sequence[tuple[Stack, int]]) -> list[Clause]:
        """A region with no labelled field only groups others, and is no clause."""
        found: list[tuple[str, int, list[Field]]] = []
        open_fields: list[list[Field]] = []
        for index, (stack, kept) in enumerate(steps):
            del open_fields[kept:]
            depth = 0
            for level, (region, filled) in enumerate(stack):
                if level == len(open_fields):
                    open_fields.append([])
                    found.append((region, depth, open_fields[level]))
                fields, label = (
                    open_fields[level],
                    self.grammar.regions[region][filled].label if filled >= 0 else "",
                )
                if label and fields and fields[-1].label == label and fields[-1].end == index:
                    fields[-1] = Field(label, fields[-1].start, index + 1)
                elif label:
                    fields.append(Field(label, index, index + 1))
                depth += bool(label)
        return [
            Clause(self.grammar.kinds[region], fields[0].start, fields[-1].end, depth, tuple(fields), region)
            for region, depth, fields in found
            if fields
        ]


def _trimmed(clauses: Sequence[Clause], sentence: Sentence) -> list[Clause]:
    """A comma at the edge of a field stands between fields, and belongs to neither."""
    commas = {index for index, cohort in enumerate(sentence.cohorts) if _COMMA in cohort[0].feats}
    trimmed = []
    for clause in clauses:
        inner = [(f.label, [i for i in range(f.start, f.end) if i not in commas]) for f in clause.fields]
        if fields := tuple([Field(label, words[0], words[-1] + 1) for label, words in inner if words]):
            trimmed.append(clause._replace(start=fields[0].start, end=fields[-1].end, fields=fields))
    return trimmed
