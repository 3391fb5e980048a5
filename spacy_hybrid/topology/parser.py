"""Finds the cheapest way to divide a sentence into nested regions and their fields (see regions.py).

It reads the words from left to right. A hypothesis is the stack of the regions that are open after a word.
Only a beam of the best few is kept, so time grows linearly with length. A kind of word is an integer with
a bit for each of the grammar's patterns that the word matches.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import reduce
from math import inf
from operator import attrgetter, itemgetter, or_

import cython

from ..analysis import Clause, Field, Sentence
from ..analysis.context import chunk_tags, ranked_tags
from ..analysis.limits import passed_limit
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.parameters import read_parameters
from ..grammar_files.patterns import Classifier, load_tagset
from ..kernels.bits import bit
from ..kernels.cache import Cache
from ..kernels.pair_map import PairMap
from ..kernels.settled import settled
from .regions import TOP_REGION, Phenogrammar

FIELDS_FILE = "fields.topo"
_BEAM_SIZE = 40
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


@cython.no_gc
@cython.cclass
class _Future:
    """What the open regions may still take. Of stacks with one future only the cheapest matters."""

    def __init__(self, rests: tuple[int, ...], number: int) -> None:
        self.rests, self.number = rests, number
        self.owed, self.owed_with = 0.0, -1  # the last answer of `_owed`, and the kinds of word it was for


@cython.no_gc
@cython.cclass
class _Intake:
    """A way in which a region takes a word."""

    def __init__(self, frames: Stack, cost: float, future: _Future, is_stray: bool = False) -> None:
        self.frames, self.cost, self.future, self.is_stray = frames, cost, future, is_stray


class _Frame:
    """A region with the place that was filled last."""

    def __init__(self, place: tuple[str, int], closing_cost: float, future: _Future) -> None:
        self.place, self.closing_cost, self.future = place, closing_cost, future
        self.entries: dict[int, list[_Intake]] = {}  # by the kind of word, the cheapest first


@cython.no_gc
@cython.cclass
class _Open:
    """The innermost frame of a stack, which shares the outer ones with its rivals."""

    def __init__(self, frame: _Frame, outer: _Open | None, future: _Future) -> None:
        self.frame, self.outer, self.future = frame, outer, future
        self.depth: int = outer.depth + 1 if outer else 1


# A chain of these is as long as the sentence, and must be freed without deep recursion.
@cython.trashcan(True)
@cython.cclass
class _Hypothesis:
    """After a word, `frames` stand in the place of `taker` and of all that was open inside it."""

    def __init__(
        self, taker: _Open, frames: Stack, cost: float, outlook: float, before: _Hypothesis | None
    ) -> None:
        self.taker, self.frames, self.cost, self.outlook, self.before = taker, frames, cost, outlook, before
        self.is_stray = False  # whether no field would take the word

    def stack(self) -> Stack:
        frames, outer = self.frames, self.taker.outer
        while outer:
            frames, outer = (outer.frame.place, *frames), outer.outer
        return frames


class FieldParser:
    def __init__(self, folder: GrammarFolder) -> None:
        tagset = load_tagset(folder)
        self.grammar = Phenogrammar(folder.sources(FIELDS_FILE, required=True), tagset)
        self._width = read_parameters(folder).search.field_beam
        self._classifier = Classifier(tagset, self.grammar.patterns)
        self._entries = Cache(self._find_entries, 20_000)
        self._opening = {field: self._opening_patterns(field) for field in self.grammar.fields}
        self._forget()

    def _forget(self) -> None:
        self._futures: list[_Future] = []
        self._future_numbers: dict[tuple[int, ...], int] = {}
        self._longer = PairMap()  # the future of the regions outside and of those that open inside them
        self._debts: dict[int, list[float]] = {}  # by the kinds of word to come, for each rest
        self._finished = self._future(())
        self._frames = {
            place: _Frame(
                place,
                _CLOSING_COST if self.grammar.is_complete(*place) else _UNFINISHED_COST,
                self._future_of((place,)),
            )
            for place in self.grammar.rests
        }
        self._least: dict[tuple[str, int], float] = {}
        self._remembered = 0

    def annotate(self, sentence: Sentence, barred: Mapping[int, str] | None = None) -> None:
        """`barred` gives some words a label that their own field is not to have, if that can be helped."""
        if passed_limit(sentence) == "too_long":
            return
        if self._remembered > _MOST_REMEMBERED:
            self._forget()
        words = [self._choices(sentence, index, around) for index, around in enumerate(chunk_tags(sentence))]
        to_come = [0]
        for choices in reversed(words[1:]):
            wider = to_come[-1] | reduce(or_, choices)
            to_come.append(to_come[-1] if wider == to_come[-1] else wider)  # `_owed` goes by identity
        top = self._frames[TOP_REGION, -1]
        beam = [_Hypothesis(_Open(top, None, top.future), (top.place,), 0.0, 0.0, None)]
        for index, choices in enumerate(words):
            beam = self._advance(beam, choices, to_come.pop())
            if barred and index in barred:
                beam = [one for one in beam if self._innermost_label(one.stack()) != barred[index]] or beam
        last = min(beam, key=lambda h: sum([self._frames[f].closing_cost for f in h.stack()], h.cost))
        steps: list[tuple[Stack, int]] = []
        misfits, kept = [], 0
        while last.before:
            stack = last.stack()
            if last.is_stray or self._is_unfinished(stack[kept:]):
                misfits.append(len(words) - 1 - len(steps))
            steps.append((stack, kept := last.taker.depth))
            last = last.before
        sentence.misfits = misfits[::-1]
        sentence.clauses = _trimmed(self._clauses(steps[::-1]), sentence)

    def _innermost_label(self, stack: Stack) -> str:
        labels = [self.grammar.regions[region][filled].label for region, filled in stack if filled >= 0]
        return next(filter(None, reversed(labels)), "")

    def _is_unfinished(self, closed: Stack) -> bool:
        return not all(self.grammar.is_complete(*place) for place in closed)

    def _advance(self, beam: list[_Hypothesis], choices: dict[int, float], later: int) -> list[_Hypothesis]:
        found: dict[_Future, _Hypothesis] = {}
        bound = inf
        for hypothesis in beam:
            innermost = self._opened(hypothesis)
            for bits, doubt in choices.items():
                if (start := hypothesis.cost + doubt) <= bound:
                    bound = self._take(hypothesis, innermost, bits, start, later, found, bound)
        within = [hypothesis for hypothesis in found.values() if hypothesis.outlook <= bound]
        return sorted(within, key=attrgetter("outlook"))[:_BEAM_SIZE]

    def _take(
        self,
        before: _Hypothesis,
        innermost: _Open,
        bits: int,
        start: float,
        later: int,
        found: dict[_Future, _Hypothesis],
        bound: float,
    ) -> float:
        """Offers the word to each open region, closing those inside it. Returns the new bound."""
        taker: _Open | None = innermost
        closing, is_taken = 0.0, False
        while taker is not None and (start + closing <= bound or not is_taken):
            entries = taker.frame.entries.get(bits)
            if entries is None:
                entries = self._cheapest_entries(taker.frame, bits)
            for entry in entries:
                if taker.depth + len(entry.frames) <= _DEEPEST:
                    is_taken = True
                    if (cost := closing + entry.cost + start) > bound:
                        break
                    bound = self._offer(before, taker, entry, cost, later, found, bound)
            closing += taker.frame.closing_cost
            taker = taker.outer
        if is_taken:
            return bound
        # A word that nothing takes stays in the field of the word before it.
        stray = _Intake((innermost.frame.place,), _STRAY_COST, innermost.frame.future, True)
        return self._offer(before, innermost, stray, start + stray.cost, later, found, bound)

    def _offer(
        self,
        before: _Hypothesis,
        taker: _Open,
        entry: _Intake,
        cost: float,
        later: int,
        found: dict[_Future, _Hypothesis],
        bound: float,
    ) -> float:
        future = self._inside(taker.outer, entry.future)
        if (rival := found.get(future)) is None:
            if (outlook := cost + self._owed(future, later)) > bound:
                return bound
            found[future] = rival = _Hypothesis(taker, entry.frames, cost, outlook, before)
            rival.is_stray = entry.is_stray
        elif cost < rival.cost:
            rival.outlook += cost - rival.cost
            rival.taker, rival.frames, rival.cost, rival.before = taker, entry.frames, cost, before
            rival.is_stray = entry.is_stray
        return min(bound, rival.outlook + self._width)

    def _opened(self, hypothesis: _Hypothesis) -> _Open:
        innermost = hypothesis.taker.outer
        for place in hypothesis.frames:
            frame = self._frames[place]
            innermost = _Open(frame, innermost, self._inside(innermost, frame.future))
        assert innermost is not None
        return innermost

    def _future(self, rests: tuple[int, ...]) -> _Future:
        number = self._future_numbers.setdefault(rests, len(self._futures))
        if number == len(self._futures):
            self._futures.append(_Future(rests, number))
        return self._futures[number]

    def _future_of(self, frames: Stack) -> _Future:
        return self._future(tuple([rest for frame in frames if (rest := self.grammar.rests[frame])]))

    def _inside(self, outer: _Open | None, inner: _Future) -> _Future:
        if outer is None or outer.future is self._finished:
            return inner
        if inner is self._finished:
            return outer.future
        number = self._longer.get(outer.future.number, inner.number)
        if number < 0:
            number = self._future(outer.future.rests + inner.rests).number
            self._longer.put(outer.future.number, inner.number, number)
            self._remembered += 1
        return self._futures[number]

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

    def _cheapest_entries(self, frame: _Frame, bits: int) -> list[_Intake]:
        found: dict[_Future, _Intake] = {}
        region, filled = frame.place
        for frames, cost in sorted(self._entries(region, filled, bits), key=itemgetter(1)):
            future = self._future_of(frames)
            found.setdefault(future, _Intake(frames, cost, future))
        frame.entries[bits] = entries = settled(list(found.values()))
        self._remembered += 1 + len(entries)
        return entries

    def _owed(self, future: _Future, later: int) -> float:
        """Lookahead: the least that the open regions cost to complete, with the kinds of word to come."""
        if future.owed_with is not later:
            if (debts := self._debts.get(later)) is None:
                debts = self._debts[later] = settled(
                    [self._debt(fields, later) for fields in self.grammar.needs]
                )
                self._remembered += 10
            future.owed, future.owed_with = 0.0, later
            for rest in future.rests:
                future.owed += debts[rest]
        return future.owed

    def _debt(self, fields: list[str], later: int) -> float:
        debt = 0.0
        for field in fields:
            debt += self._least_cost(field, later)
        return min(_UNFINISHED_COST, debt)

    def _least_cost(self, field: str, later: int) -> float:
        key = field, later & self._opening[field]
        if (known := self._least.get(key)) is not None:
            return known
        least = _UNFINISHED_COST
        for content, cost in self.grammar.fields[field]:
            if isinstance(content, str):
                least = min(
                    least, cost + sum([self._least_cost(f, later) for f in self._first_needed(content)])
                )
            elif later >> content & 1:
                least = min(least, cost)
        self._least[key] = least = max(0.0, least)
        self._remembered += 1
        return least

    def _first_needed(self, region: str) -> list[str]:
        return [place.field for place in self.grammar.regions[region] if not place.optional][:1]

    def _opening_patterns(self, field: str) -> int:
        """The patterns on which the field's least cost depends."""
        patterns = 0
        for content, _ in self.grammar.fields[field]:
            if isinstance(content, str):
                for first in self._first_needed(content):
                    patterns |= self._opening_patterns(first)
            else:
                patterns |= bit(content)
        return patterns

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
                fields = open_fields[level]
                label = self.grammar.regions[region][filled].label if filled >= 0 else ""
                if label and fields and fields[-1].label == label and fields[-1].end == index:
                    fields[-1] = Field(label, fields[-1].start, index + 1)
                elif label:
                    fields.append(Field(label, index, index + 1))
                if label:
                    depth += 1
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
        fields = []
        for field in clause.fields:
            if words := [index for index in range(field.start, field.end) if index not in commas]:
                fields.append(Field(field.label, words[0], words[-1] + 1))
        if fields:
            trimmed.append(clause._replace(start=fields[0].start, end=fields[-1].end, fields=tuple(fields)))
    return trimmed
