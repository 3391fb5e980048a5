"""Parsing strategies as costs on candidate arcs. They apply alike to the ranker's and to the rules' candidates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..analysis import ROOT, Arc, Reading, Sentence
from ..analysis.words import feature_tags
from ..folders import GrammarFolder
from ..patterns import Pattern, Tags
from ..valency import FUNCTIONS, OBJECT, OBLIQUE, SUBJECT, Entry
from .grammar import Grammar

PREPOSITIONS_FILE = "prepositions.tsv"
_STRATEGIES = ("argument_precedence", "cross_compatibility", "functional_preference", "selection", "minimal_attachment", "late_closure")
_NOMINAL = frozenset({"NOUN", "PROPN", "PRON", "NUM"})
_RELATIVE = "PronType=Rel"
# The head that selects a preposition is looked for this far to its left, and costs this if it was no candidate.
_REACH, _NEW_HEAD_COST = 14, 3.0


class _Use(NamedTuple):
    """A preposition before such a noun marks a role, which only such heads can have."""

    complement: Pattern
    heads: Pattern


class Strategies:
    def __init__(self, folder: GrammarFolder, grammar: Grammar) -> None:
        self._tagset, self._entries = grammar.tagset, grammar.tagset.valency.entries
        self._weights = {name: grammar.parameters.weights.get(name, 0.0) for name in _STRATEGIES}
        self._high_relatives = grammar.parameters.switches.get("high_relative_attachment", False)
        self._functions = {label: f for f in FUNCTIONS if f != OBLIQUE for label in grammar.labels.get(f, ())}
        self._obliques = dict.fromkeys((*grammar.labels.get(OBLIQUE, ()), "nmod"), 0.0)
        self._uses: dict[str, list[_Use]] = {}
        for source in folder.sources(PREPOSITIONS_FILE):
            for line, (lemmas, *cells) in source.rows("prepositions", "complement", "heads"):
                use = _Use(*[self._tagset.pattern_in_row(source, line, cell) for cell in cells])
                for lemma in lemmas.split():
                    self._uses.setdefault(lemma, []).append(use)

    def apply(self, sentence: Sentence, arcs: Sequence[Sequence[Arc]]) -> list[Sequence[Arc]]:
        readings = [cohort[0] for cohort in sentence.cohorts]
        entries = [self._entries.get((r.lemma.lower(), r.pos)) for r in readings]
        markers = {arcs[i][0][0]: i for i, r in enumerate(readings) if r.pos == "ADP" and arcs[i] and arcs[i][0][0] > i}
        result, satisfied = list(arcs), set[int]()
        for word, options in enumerate(arcs):
            if word in markers and readings[word].pos in _NOMINAL:
                options = self._prepositional(sentence, word, markers[word], options, entries, satisfied)
            elif readings[word].pos in _NOMINAL:
                options = [(h, cost, self._labels(sentence, _referent(readings, arcs, word), entries[h], labels)) if h != ROOT and entries[h] else (h, cost, labels) for h, cost, labels in options]
            elif len(options) < 2:
                continue
            result[word] = _regrets(self._by_closure(readings, word, options))
        return result

    def _tags(self, sentence: Sentence, word: int) -> Tags:
        return self._tagset.tags(sentence.words[word].form, sentence.cohorts[word][0])

    def _prepositional(
        self, sentence: Sentence, word: int, marker: int, options: Sequence[Arc], entries: Sequence[Entry | None], satisfied: set[int]
    ) -> list[Arc]:
        """Argument Precedence, and then the Cross Compatibility Check for the heads that do not select it."""
        preposition, weights = sentence.cohorts[marker][0].lemma.lower(), self._weights
        selecting = {
            head: needed
            for head in range(max(0, marker - _REACH), marker)
            if head not in satisfied and (entry := entries[head]) and (needed := _selects(entry, preposition))
        }
        satisfied.update(selecting)
        known = {head for head, _, _ in options}
        options = [*options, *[(h, _NEW_HEAD_COST, self._obliques) for h, n in selecting.items() if n > 1 and h not in known]]
        uses = [u for u in self._uses.get(preposition, ()) if len(options) > 1 and u.complement.matches(self._tags(sentence, word))]
        priced = []
        for head, cost, labels in options:
            if head in selecting:
                cost -= weights["argument_precedence"] * selecting[head]
            elif uses and head != ROOT and not uses[-1].heads.matches(self._tags(sentence, head)):
                cost += weights["cross_compatibility"]
            # Under a verb the phrase needs no further node.
            if head != ROOT and head not in selecting and sentence.cohorts[head][0].pos == "VERB":
                cost -= weights["minimal_attachment"]
            priced.append((head, cost, labels))
        return priced

    def _labels(self, sentence: Sentence, word: int, entry: Entry | None, labels: dict[str, float]) -> dict[str, float]:
        """Functional Preference for what a frame wants, and selection among the fillers."""
        assert entry is not None
        tags, priced = self._tags(sentence, word), dict(labels)
        is_classed = bool(self._tagset.meaning(sentence.cohorts[word][0]))
        for label in labels.keys() & self._functions.keys():
            function = self._functions[label]
            wanted = [argument for frame in entry.frames for argument in frame if argument.function == function]
            if not wanted:
                priced[label] += self._weights["functional_preference"] * (1 + 3 * entry.is_exhaustive)
            elif is_classed and function in (SUBJECT, OBJECT) and all(a.classes and a.classes.isdisjoint(tags) for a in wanted):
                priced[label] += self._weights["selection"]
        return priced

    def _by_closure(self, readings: Sequence[Reading], word: int, options: Sequence[Arc]) -> Sequence[Arc]:
        """Late Closure: each open phrase that a head passes over costs. For relatives a language may reverse it."""
        if len(options) < 2:
            return options
        high = self._high_relatives and "VerbForm=Fin" in readings[word].feats
        earlier = sorted((head for head, _, _ in options if ROOT < head < word), reverse=True)
        if high:
            earlier = [head for head in reversed(earlier) if readings[head].pos in _NOMINAL][-2:]
        weight = self._weights["late_closure"]
        return [(h, cost + weight * earlier.index(h) if h in earlier else cost, labels) for h, cost, labels in options]


def _referent(readings: Sequence[Reading], arcs: Sequence[Sequence[Arc]], word: int) -> int:
    """A relative pronoun means what the noun does that its verb is likeliest to modify."""
    if _RELATIVE in feature_tags(readings[word].feats) and arcs[word] and (verb := arcs[word][0][0]) > word:
        noun = arcs[verb][0][0] if arcs[verb] else ROOT
        if ROOT < noun < word and readings[noun].pos in _NOMINAL:
            return noun
    return word


def _selects(entry: Entry, preposition: str) -> int:
    """How strongly: more if every frame needs it, and 0 if no frame takes it."""
    taking = [[a for a in frame if a.function == OBLIQUE and preposition in a.markers] for frame in entry.frames]
    is_needed = all(any(not argument.optional for argument in found) for found in taking)
    has_object = all(any(argument.function == OBJECT for argument in frame) for frame in entry.frames)
    # After an object, a noun is nearer than the verb and competes with it.
    return any(taking) + is_needed * (1 + 4 * has_object)


def _regrets(options: Sequence[Arc]) -> list[Arc]:
    """The cheapest head first, at cost zero, and each head's cheapest label at zero too."""
    totals = []
    for head, cost, labels in options:
        if least := min(labels.values(), default=0.0):
            labels = {label: own - least for label, own in labels.items()}
        totals.append((cost + least, head, labels))
    totals.sort(key=lambda arc: arc[0])
    return [(head, cost - totals[0][0], labels) for cost, head, labels in totals]
