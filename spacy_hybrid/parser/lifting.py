"""Lifts words to signs. An entry is chosen by tags, so no word is unknown."""

from __future__ import annotations

from typing import NamedTuple

from ..analysis import Sentence
from ..grammar_files.expressions import Expressions
from ..grammar_files.knobs import Search
from ..grammar_files.patterns import Classifier
from ..kernels.cache import Cache
from ..unification.graphs import Frozen, Node, freeze, reach, thaw, unify
from .categories import Categories, Category
from .equations import Equation
from .grammar import Grammar
from .items import Leaf
from .rules import FUNCTION_PATH, LEXICAL_ITEM, MORPH, WORD, Entry


class Lexeme(NamedTuple):
    """An entry with its refinements."""

    name: str
    category: Category
    equations: tuple[Equation, ...]
    weight: float


class Lifter:
    def __init__(self, grammar: Grammar, categories: Categories, expressions: Expressions) -> None:
        self._grammar, self._categories, self._expressions = grammar, categories, expressions
        patterns = [entry.pattern for entry in (*grammar.entries, *grammar.refinements)]
        self._classifier = Classifier(grammar.tagset, patterns)
        self._refined = Cache(self._refine, 5_000)
        self._lexemes = Cache(self._with_functions, 20_000)

    def word_leaves(self, sentence: Sentence, knobs: Search) -> list[Leaf]:
        """Features count less than parts of speech, since every word that agrees pays for the same doubt."""
        leaves = []
        dearest, feature_weight = knobs.max_reading_cost, knobs.feature_weight
        for index, (word, cohort) in enumerate(zip(sentence.words, sentence.cohorts, strict=True)):
            best = cohort[0].cost
            best_of_pos: dict[str, float] = {}
            for reading in cohort:
                _, pos, feats, functions, cost, _, _ = reading
                own = best_of_pos.setdefault(pos, cost)
                if cost - best <= dearest:
                    regret = own - best + feature_weight * (cost - own)
                    for lexeme in self._lexemes(self._classifier.bits(word.form, reading), feats, functions):
                        leaves.append(Leaf(index, index + 1, reading, lexeme, lexeme.weight + regret))
        return leaves

    def phrase_leaves(self, sentence: Sentence) -> list[Leaf]:
        return [
            Leaf(words.start, words.stop, reading, lexeme, lexeme.weight)
            for words, reading in self._expressions.find(sentence)
            for lexeme in self._lexemes(self._classifier.bits(reading.lemma, reading), reading.feats, ())
        ]

    def _refine(self, matched: int, feats: str) -> list[tuple[Entry, Frozen]]:
        """A refinement that clashes with an entry is not meant for it."""
        grammar, refined = self._grammar, []
        refinements = [
            r for place, r in enumerate(grammar.refinements, len(grammar.entries)) if matched >> place & 1
        ]
        for place, entry in enumerate(grammar.entries):
            inflected = [self._inflected(sign, feats) for sign in entry.signs if matched >> place & 1]
            for sign in filter(None, inflected):
                equations: tuple[Equation, ...] = ()
                weight = entry.weight
                for refinement in refinements:
                    graph = thaw(sign)
                    if all(unify(grammar.hierarchy, graph, thaw(more)) for more in refinement.signs):
                        sign = freeze(grammar.hierarchy, graph)
                        equations, weight = equations + refinement.equations, weight + refinement.weight
                refined.append((entry._replace(equations=equations + entry.equations, weight=weight), sign))
        return refined

    def _inflected(self, sign: Frozen, feats: str) -> Frozen | None:
        """The grammar's principles share values between the word's morphological head and its sign."""
        hierarchy = self._grammar.hierarchy
        item, word = Node(hierarchy.masks.get(LEXICAL_ITEM, hierarchy.top)), thaw(sign)
        if LEXICAL_ITEM in hierarchy.masks:
            item.arcs = {WORD: word, MORPH: self._grammar.feature_tags.head(feats)}
        broken = self._grammar.principles.enforce(item if item.arcs else word)
        return None if broken else freeze(hierarchy, word)

    def _with_functions(self, matched: int, feats: str, functions: tuple[str, ...]) -> list[Lexeme]:
        """A word's function tags are one disjunctive head feature. Without any it may have every function."""
        hierarchy, lexemes = self._grammar.hierarchy, []
        tags = sum({self._grammar.function_tags.get(name, 0) for name in functions}) or hierarchy.top
        for entry, sign in self._refined(matched, feats):
            graph = thaw(sign)
            if (node := reach(hierarchy, graph, FUNCTION_PATH)) and unify(hierarchy, node, Node(tags)):
                category = self._categories.intern(freeze(hierarchy, graph))
                lexemes.append(Lexeme(entry.name, category, entry.equations, entry.weight))
        return lexemes
