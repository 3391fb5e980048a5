"""Finds the cheapest nesting of regions with a beam over stacks, so time grows linearly with length."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import itemgetter
from typing import Any

from ..analysis import Clause, Field, Sentence
from ..analysis.context import chunk_tags, ranked_tags
from ..folders import GrammarFolder
from ..patterns import Classifier, TagSet
from .regions import TOP_REGION, Phenogrammar

FIELDS_FILE = "fields.topo"
_BEAM_SIZE = 8
_BEAM_WIDTH = 7.0
_DEEPEST = 12
# Late closure: of two readings that are otherwise equal, the one that keeps a region open longer wins.
_CLOSING_COST = 0.05
_UNFINISHED_COST = 6.0
_STRAY_COST = 8.0

Stack = tuple[tuple[str, int], ...]
"""The open regions, outermost first, each with the place that was filled last."""

Move = tuple[Stack, float, int]
"""A new stack, its cost, and how many of its regions were open already."""


class FieldParser:
    def __init__(self, folder: GrammarFolder) -> None:
        tagset = TagSet(folder)
        self._grammar = Phenogrammar(folder.sources(FIELDS_FILE, required=True), tagset)
        self._classifier = Classifier(tagset, self._grammar.patterns)
        self._entries = lru_cache(maxsize=20_000)(self._find_entries)
        self._moves = lru_cache(maxsize=50_000)(self._find_moves)

    def annotate(self, sentence: Sentence) -> None:
        # A hypothesis is its cost, its stack, how many regions its last word kept, and the one before it.
        beam: list[tuple[float, Stack, int, Any]] = [(0.0, ((TOP_REGION, -1),), 0, None)]
        for index, (word, cohort, around) in enumerate(
            zip(sentence.words, sentence.cohorts, chunk_tags(sentence), strict=True)
        ):
            bits = self._classifier.bits(word.form, cohort[0], ranked_tags(sentence, index) + around)
            best: dict[Stack, tuple[float, Stack, int, Any]] = {}
            for hypothesis in beam:
                for stack, cost, kept in self._moves(hypothesis[1], bits):
                    cost += hypothesis[0]
                    if stack not in best or cost < best[stack][0]:
                        best[stack] = cost, stack, kept, hypothesis
            beam = sorted(best.values(), key=itemgetter(0))[:_BEAM_SIZE]
            while beam[-1][0] > beam[0][0] + _BEAM_WIDTH:
                beam.pop()
        last = min(beam, key=lambda hypothesis: hypothesis[0] + sum(map(self._closing_cost, hypothesis[1])))
        steps = []
        while last[3]:
            steps.append(last[1:3])
            last = last[3]
        sentence.clauses = self._clauses(steps[::-1])

    def _closing_cost(self, frame: tuple[str, int]) -> float:
        return _CLOSING_COST if self._grammar.is_complete(*frame) else _UNFINISHED_COST

    def _find_entries(self, region: str, filled: int, bits: int) -> list[tuple[Stack, float]]:
        """The ways in which a region takes a word: itself, or by opening regions inside it."""
        found: list[tuple[Stack, float]] = []
        for number in self._grammar.next_places(region, filled):
            for content, cost in self._grammar.fields[self._grammar.regions[region][number].field]:
                if isinstance(content, str):
                    found += [
                        (((region, number), *inner), cost + more)
                        for inner, more in self._entries(content, -1, bits)
                    ]
                elif bits >> content & 1:
                    found.append((((region, number),), cost))
        return found

    def _find_moves(self, stack: Stack, bits: int) -> list[Move]:
        moves: list[Move] = []
        closing = 0.0
        for kept in range(len(stack), 0, -1):
            for frames, cost in self._entries(*stack[kept - 1], bits):
                if kept + len(frames) <= _DEEPEST:
                    moves.append((stack[: kept - 1] + frames, closing + cost, kept))
            closing += self._closing_cost(stack[kept - 1])
        least = min((cost for _, cost, _ in moves), default=0.0)
        # A word that nothing takes stays in the field of the word before it.
        return [move for move in moves if move[1] <= least + _BEAM_WIDTH] or [
            (stack, _STRAY_COST, len(stack))
        ]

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
                    found.append((self._grammar.kinds[region], depth, open_fields[level]))
                fields, label = (
                    open_fields[level],
                    self._grammar.regions[region][filled].label if filled >= 0 else "",
                )
                if label and fields and fields[-1].label == label and fields[-1].end == index:
                    fields[-1] = Field(label, fields[-1].start, index + 1)
                elif label:
                    fields.append(Field(label, index, index + 1))
                depth += bool(label)
        return [
            Clause(kind, fields[0].start, fields[-1].end, depth, tuple(fields))
            for kind, depth, fields in found
            if fields
        ]
