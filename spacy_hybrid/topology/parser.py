"""Finds the cheapest nesting of regions with a beam over stacks, so time grows linearly with length."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import accumulate, islice, product
from operator import itemgetter, or_
from typing import Any

from ..analysis import Clause, Field, Sentence
from ..analysis.context import chunk_tags, ranked_tags
from ..folders import GrammarFolder
from ..patterns import Classifier, load_tagset
from .regions import TOP_REGION, Phenogrammar

FIELDS_FILE = "fields.topo"
_BEAM_SIZE = 40
_BEAM_WIDTH = 7.0
_DEEPEST = 30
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

Future = tuple[int, ...]
"""What the open regions may still take. Of stacks with one future only the cheapest matters."""

Move = tuple[Stack, float, int, Future]
"""A new stack, its cost, how many of its regions were open already, and its future."""


class FieldParser:
    def __init__(self, folder: GrammarFolder) -> None:
        tagset = load_tagset(folder)
        self.grammar = Phenogrammar(folder.sources(FIELDS_FILE, required=True), tagset)
        self._classifier = Classifier(tagset, self.grammar.patterns)
        self._entries = lru_cache(maxsize=20_000)(self._find_entries)
        self._moves = lru_cache(maxsize=50_000)(self._find_moves)
        self._owed = lru_cache(maxsize=50_000)(self._find_owed)
        self._least = lru_cache(maxsize=20_000)(self._find_least)

    def annotate(self, sentence: Sentence) -> None:
        words = [self._choices(sentence, index, around) for index, around in enumerate(chunk_tags(sentence))]
        kinds = [reduce(or_, choices) for choices in words]
        to_come = list(accumulate(reversed(kinds), or_, initial=0))[-2::-1]
        # A hypothesis is its cost, its stack, how many regions its last word kept, and the one before it.
        beam: list[tuple[float, Stack, int, Any]] = [(0.0, ((TOP_REGION, -1),), 0, None)]
        for choices, later in zip(words, to_come, strict=True):
            best: dict[Any, tuple[float, tuple[float, Stack, int, Any]]] = {}
            for hypothesis, (bits, doubt) in product(beam, choices.items()):
                for stack, cost, kept, future in self._moves(hypothesis[1], bits):
                    cost += hypothesis[0] + doubt
                    if future not in best or cost < best[future][1][0]:
                        best[future] = cost + self._owed(future, later), (cost, stack, kept, hypothesis)
            ranked = sorted(best.values(), key=itemgetter(0))[:_BEAM_SIZE]
            beam = [hypothesis for outlook, hypothesis in ranked if outlook <= ranked[0][0] + _BEAM_WIDTH]
        last = min(beam, key=lambda hypothesis: hypothesis[0] + sum(map(self._closing_cost, hypothesis[1])))
        steps = []
        while last[3]:
            steps.append(last[1:3])
            last = last[3]
        sentence.clauses = _trimmed(self._clauses(steps[::-1]), sentence)

    def _choices(self, sentence: Sentence, index: int, around: tuple[str, ...]) -> dict[int, float]:
        """The kinds of word that this one may be. A clause's shape may overrule the likeliest reading."""
        form, (first, *others) = sentence.words[index].form, sentence.cohorts[index]
        choices = {self._classifier.bits(form, first, ranked_tags(sentence, index) + around): 0.0}
        for reading in others:
            doubt = _LEAST_DOUBT + _DOUBT * (reading.cost - first.cost)
            if (doubt := doubt if reading.guessed else min(doubt, _MOST_DOUBT)) < _BEAM_WIDTH:
                choices.setdefault(self._classifier.bits(form, reading, reading.functions + around), doubt)
        return choices

    def _closing_cost(self, frame: tuple[str, int]) -> float:
        return _CLOSING_COST if self.grammar.is_complete(*frame) else _UNFINISHED_COST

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

    def _find_moves(self, stack: Stack, bits: int) -> list[Move]:
        moves: list[tuple[Stack, float, int]] = []
        closing = 0.0
        for kept in range(len(stack), 0, -1):
            for frames, cost in self._entries(*stack[kept - 1], bits):
                if kept + len(frames) <= _DEEPEST:
                    moves.append((stack[: kept - 1] + frames, closing + cost, kept))
            closing += self._closing_cost(stack[kept - 1])
        moves.sort(key=itemgetter(1))
        found: dict[Future, Move] = {}
        # A word that nothing takes stays in the field of the word before it.
        for new, cost, kept in moves or [(stack, _STRAY_COST, len(stack))]:
            if not moves or cost <= moves[0][1] + _BEAM_WIDTH:
                future = tuple(filter(None, [self.grammar.rests[frame] for frame in new]))
                found.setdefault(future, (new, cost, kept, future))
        return list(found.values())

    def _find_owed(self, future: Future, later: int) -> float:
        """Lookahead: the least that the open regions cost to complete, with the kinds of word to come."""
        needs = self.grammar.needs
        return sum(min(_UNFINISHED_COST, sum(self._least(f, later) for f in needs[rest])) for rest in future)

    def _find_least(self, field: str, later: int) -> float:
        costs = [_UNFINISHED_COST]
        for content, cost in self.grammar.fields[field]:
            if isinstance(content, str):
                first = (place.field for place in self.grammar.regions[content] if not place.optional)
                costs.append(cost + sum(self._least(name, later) for name in islice(first, 1)))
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
