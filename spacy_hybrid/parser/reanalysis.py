"""Offers the search arcs that a ranker seldom thinks of, wherever its best tree has a telltale shape."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import ROOT, Arc, Dependency, Sentence
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.patterns import TagSet
from .condition_reader import REANALYSES_FILE, ConditionReader
from .equations import Node
from .preferences import merged
from .tree_matching import Derived, TreeMatcher


class Offered(NamedTuple):
    name: str  # of the statement
    word: int
    arc: Dependency
    cost: float


class Reanalyses:
    def __init__(self, folder: GrammarFolder, tagset: TagSet) -> None:
        reader = ConditionReader(folder, tagset, REANALYSES_FILE)
        self._offers, self.examples = reader.offers, reader.examples
        self._matcher = TreeMatcher(reader, tagset, [offer.shape for offer in reader.offers])

    def offered(self, sentence: Sentence) -> Iterator[Offered]:
        if not sentence.ranked_tree:
            return
        size, readings = len(sentence.words), [cohort[0] for cohort in sentence.cohorts]
        # The ranker's tree has no rules, entries or f-structures.
        ranked = Derived(sentence, readings, sentence.ranked_tree, [""] * size, [""] * size, [Node()] * size)
        for place, bound in self._matcher.matches(ranked):
            offer = self._offers[place]
            for variable, head, label in offer.attachments:
                yield Offered(
                    offer.name, bound[variable], Dependency(bound.get(head, ROOT), label), offer.cost
                )

    def apply(self, sentence: Sentence, arcs: Sequence[Sequence[Arc]]) -> list[Sequence[Arc]]:
        result = list(arcs)
        by_word: dict[int, list[Arc]] = {}
        for _, word, (head, label), cost in self.offered(sentence):
            by_word.setdefault(word, []).append(Arc(head, cost, {label: 0.0}))
        for word, others in by_word.items():
            result[word] = merged(arcs[word], others, 0.0)
        return result
