"""Parsing strategies as costs on candidate arcs. They apply alike to the ranker's and the rules'.

The table `[preferences]` in the core folder's parameters.toml explains the weights.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..analysis import ROOT, Arc, Reading, Sentence
from ..analysis.words import feature_tags
from ..grammar_files.attachments import Attachments, head_kind
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.knobs import Weights
from ..grammar_files.parameters import FREE_INVERSION, HIGH_RELATIVE_ATTACHMENT
from ..grammar_files.patterns import Pattern, Tags
from ..grammar_files.valency import OBJECT, OBLIQUE, OPEN_CLAUSE, SECOND_OBJECT, SUBJECT, Entry
from ..kernels.settled import make
from .grammar import Grammar

PREPOSITIONS_FILE = "prepositions.tsv"
_NOMINAL = frozenset({"NOUN", "PROPN", "PRON", "NUM"})
_REFLEXIVE_CLITIC, _NEEDS_OBJECT = "<reflexive-clitic>", "<needs-object>"
_RELATIVE, _CONJUNCT = "PronType=Rel", "conj"


class _Use(NamedTuple):
    """A preposition before such a noun marks a role, which only such heads can have."""

    complement: Pattern
    heads: Pattern


class Strategies:
    def __init__(self, folder: GrammarFolder, grammar: Grammar) -> None:
        self._tagset, self._entries = grammar.tagset, grammar.tagset.valency.entries
        self._weights = grammar.parameters.weights
        self._high_relatives = grammar.parameters.switches.get(HIGH_RELATIVE_ATTACHMENT, False)
        self._inverts = grammar.parameters.switches.get(FREE_INVERSION, False)
        self._arguments = {
            f: grammar.labels[f][0] for f in (SUBJECT, OBJECT, SECOND_OBJECT) if f in grammar.labels
        }
        self._obliques = dict.fromkeys((*grammar.labels.get(OBLIQUE, ()), "nmod"), 0.0)
        self._attachments = Attachments(folder)
        self._uses: dict[str, list[_Use]] = {}
        for source in folder.sources(PREPOSITIONS_FILE):
            for line, (lemmas, *cells) in source.rows("prepositions", "complement", "heads"):
                use = _Use(*[self._tagset.pattern_in_row(source, line, cell) for cell in cells])
                for lemma in lemmas.split():
                    self._uses.setdefault(lemma, []).append(use)

    def apply(self, sentence: Sentence, arcs: Sequence[Sequence[Arc]]) -> list[Sequence[Arc]]:
        readings = [cohort[0] for cohort in sentence.cohorts]
        entries = [self._entries.get((r.lemma.lower(), r.pos)) for r in readings]
        favourites = [options[0].head if options else ROOT for options in arcs]
        # By noun, the preposition before it.
        markers = {
            favourites[word]: word
            for word, reading in enumerate(readings)
            if (reading.pos == "ADP" or reading.lemma in self._uses) and favourites[word] > word
        }
        # If a relative word turns out not to be the subject, a phrase after its verb is: one doubt, not two.
        relativized = {
            favourites[word]
            for word, reading in enumerate(readings)
            if self._inverts
            and _RELATIVE in feature_tags(reading.feats)
            and arcs[word]
            and word not in markers
        }
        # A reflexive clitic can make a verb passive, so that its subject is of the class of its object.
        reflexive = {
            favourites[word]
            for word, reading in enumerate(readings)
            if reading.pos == "PRON" and arcs[word] and _REFLEXIVE_CLITIC in self._tags(sentence, word)
        }
        result, satisfied = list(arcs), set[int]()
        for word, options in enumerate(arcs):
            if readings[word].pos in _NOMINAL:
                if word in markers:
                    options = self._prepositional(sentence, word, markers[word], options, entries, satisfied)
                else:
                    filler = _referent(readings, favourites, word)
                    options = [self._argument(sentence, filler, arc, entries, reflexive) for arc in options]
                    options = [
                        self._inverted(a) if a.head < word and a.head in relativized else a for a in options
                    ]
                options = self._by_parallelism(readings, word, options)
            elif len(options) < 2:
                continue
            result[word] = _regrets(self._by_closure(readings, word, options))
        return result

    def _tags(self, sentence: Sentence, word: int) -> Tags:
        return self._tagset.tags(sentence.words[word].form, sentence.cohorts[word][0])

    def _prepositional(
        self,
        sentence: Sentence,
        word: int,
        marker: int,
        options: Sequence[Arc],
        entries: Sequence[Entry | None],
        satisfied: set[int],
    ) -> list[Arc]:
        """Argument Precedence, and then the Cross Compatibility Check for the heads that do not select it."""
        preposition, weights = sentence.cohorts[marker][0].lemma.lower(), self._weights
        claims = {
            head: claim
            for head in range(max(0, marker - weights.claim_reach), marker)
            if head not in satisfied
            and (entry := entries[head])
            and (claim := _claim(entry, preposition, weights))
        }
        strong = [head for head, claim in claims.items() if claim > weights.weak_claim]
        satisfied.update(strong)
        known = {arc.head for arc in options}
        added = [
            _arc(head, weights.claiming_head_cost, self._obliques) for head in strong if head not in known
        ]
        tags = self._tags(sentence, word)
        uses = [use for use in self._uses.get(preposition, ()) if use.complement.matches(tags)]
        priced, meaning = [], self._tagset.meaning(sentence.cohorts[word][0])
        for head, cost, labels in (*options, *added):
            if head in claims:
                cost -= weights.argument_precedence * claims[head]
            elif head != ROOT:
                if uses and not uses[-1].heads.matches(self._tags(sentence, head)):
                    cost += weights.cross_compatibility
                # Under a verb the phrase needs no further node.
                reading = sentence.cohorts[head][0]
                if reading.pos == "VERB":
                    cost -= weights.minimal_attachment
                if head < marker and (kind := head_kind(reading.pos, self._tagset.meaning(reading))):
                    cost -= weights.counted_attachment * self._attachments.lift(preposition, meaning, kind)
            priced.append(_arc(head, cost, labels))
        return priced

    def _argument(
        self, sentence: Sentence, filler: int, arc: Arc, entries: Sequence[Entry | None], reflexive: set[int]
    ) -> Arc:
        """Functional Preference for what a frame wants, and selection among the fillers."""
        head, cost, labels = arc
        if head == ROOT or not (entry := entries[head]) or labels.keys().isdisjoint(self._arguments.values()):
            return arc
        priced, weights = dict(labels), self._weights
        is_argument = any(labels.get(label) == 0 for label in self._arguments.values())
        is_selected = head not in reflexive and self._tagset.meaning(sentence.cohorts[filler][0])
        tags = self._tags(sentence, filler) if is_selected else None
        unsuited = []
        for function, label in self._arguments.items():
            wanted = [a for frame in entry.frames for a in frame if a.function == function]
            may_lack_frame = entry.is_open or (function == SECOND_OBJECT and _has_controller(entry))
            if not wanted and label in labels and not may_lack_frame:
                factor = weights.only_frames_factor if entry.is_exhaustive else 1.0
                priced[label] += weights.functional_preference * factor
            elif function == OBJECT and _NEEDS_OBJECT in self._tags(sentence, head):
                continue  # whatever it names, the phrase is needed
            elif wanted and tags and all(a.classes and a.classes.isdisjoint(tags) for a in wanted):
                unsuited.append(label)
            elif wanted and is_argument:
                priced[label] = min(labels.get(label, weights.max_argument_cost), weights.max_argument_cost)
        for label in labels.keys() & unsuited:
            if labels[label] < weights.swap_cost and self._inverts:
                swappable = {self._arguments.get(SUBJECT, label), self._arguments.get(OBJECT, label)}
                for other in swappable.difference(unsuited).intersection(priced):
                    priced[other] = min(priced[other], weights.swap_cost)
            priced[label] += weights.selection
        return _arc(head, cost, priced)

    def _inverted(self, arc: Arc) -> Arc:
        """What is likeliest an object may cheaply be the subject instead."""
        head, cost, labels = arc
        subject, swap_cost = self._arguments.get(SUBJECT, ""), self._weights.swap_cost
        if labels.get(self._arguments.get(OBJECT, "")) != 0:
            return arc
        return _arc(head, cost, labels | {subject: min(labels.get(subject, swap_cost), swap_cost)})

    def _by_parallelism(
        self, readings: Sequence[Reading], word: int, options: Sequence[Arc]
    ) -> Sequence[Arc]:
        """Conjuncts tend to be of one semantic class."""
        if len(options) < 2 or not (meaning := self._tagset.meaning(readings[word])):
            return options
        weights, priced = self._weights, []
        for head, cost, labels in options:
            may_be_conjunct = _CONJUNCT in labels and labels[_CONJUNCT] < weights.max_conjunct_cost
            if head != ROOT and may_be_conjunct and self._tagset.meaning(readings[head]) == meaning:
                cost -= weights.parallelism
            priced.append(_arc(head, cost, labels))
        return priced

    def _by_closure(self, readings: Sequence[Reading], word: int, options: Sequence[Arc]) -> Sequence[Arc]:
        """Late Closure: each open phrase passed over costs. For relatives a language may reverse it."""
        if len(options) < 2:
            return options
        earlier = [arc[0] for arc in options if ROOT < arc[0] < word]
        if len(earlier) < 2:
            return options
        earlier.sort(reverse=True)
        if self._high_relatives and "VerbForm=Fin" in readings[word].feats:
            two_nearest_nouns = [head for head in earlier if readings[head].pos in _NOMINAL][:2]
            earlier = two_nearest_nouns[::-1]
        costs = {head: self._weights.late_closure * place for place, head in enumerate(earlier)}
        return [_arc(head, cost + costs.get(head, 0.0), labels) for head, cost, labels in options]


def _arc(head: int, cost: float, labels: dict[str, float]) -> Arc:
    return make(Arc, (head, cost, labels))


def _referent(readings: Sequence[Reading], favourites: Sequence[int], word: int) -> int:
    """A relative pronoun means what the noun does that its verb is likeliest to modify."""
    if _RELATIVE in feature_tags(readings[word].feats) and (verb := favourites[word]) > word:
        noun = favourites[verb]
        if ROOT < noun < word and readings[noun].pos in _NOMINAL:
            return noun
    return word


def _has_controller(entry: Entry) -> bool:
    """Treebanks call an object indirect if an open clause follows it."""
    return any({OBJECT, OPEN_CLAUSE} <= {argument.function for argument in frame} for frame in entry.frames)


def _claim(entry: Entry, preposition: str, weights: Weights) -> float:
    """How strongly a word's frames call for a phrase with this preposition, and 0 if none takes it."""
    obliques = [
        [a for a in frame if a.function == OBLIQUE and preposition in a.markers] for frame in entry.frames
    ]
    if not any(obliques):
        return 0.0
    needing = [any(not argument.optional for argument in own) for own in obliques]
    claim = weights.claim_if_taken
    if all(needing):
        claim += weights.claim_if_needed
    # After an object, a noun is nearer than the verb and competes with it.
    if all(any(argument.function == OBJECT for argument in frame) for frame in entry.frames):
        if any(needing):
            claim += weights.claim_past_object
        if all(needing):
            claim += weights.claim_past_object
    return claim


def _regrets(options: Sequence[Arc]) -> list[Arc]:
    """The cheapest head first, at cost zero, and each head's cheapest label at zero too."""
    totals = []
    for place, (head, cost, labels) in enumerate(options):
        if least := min(labels.values()) if labels else 0.0:
            labels = {label: own - least for label, own in labels.items()}
        totals.append((cost + least, place, head, labels))
    totals.sort()
    return [_arc(head, cost - totals[0][0], labels) for cost, _, head, labels in totals]
