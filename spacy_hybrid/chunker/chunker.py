"""Looks each word up once, and finds each layer of chunks from left to right."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import exp
from operator import attrgetter
from typing import NamedTuple

from ..analysis import ROOT, Arc, Chunk, Reading, Sentence
from ..analysis.context import AHEAD, INSIDE, RANKED, ranked_tags
from ..analysis.slots import outline_of, slot_structure
from ..analysis.words import plain_spelling, split_features
from ..grammar_files.expressions import Expressions, key
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.patterns import Classifier, load_tagset
from ..kernels.cache import Cache
from ..kernels.settled import make
from .automaton import Automaton, WordClass
from .expansion import Expander
from .reader import read_grammar
from .rules import UNBOUND

CHUNKS_FILE = "chunks.sug"
_FIXED = "fixed"
# Where the ranker would attach a word: in the chunk so far, before the chunk, or further on.
_ATTACHMENT, _OUTSIDE, _UNKNOWN = "Attachment", "outside", "unknown"
_MOST_REMEMBERED = 150_000


class _KnownWord(NamedTuple):
    word_class: WordClass
    meaning: str  # its semantic class
    key: str  # under which the list of set phrases knows it


class Chunker:
    """The chunker stage. A layer is one kind of chunk, such as NP. Chunks of two layers may overlap."""

    def __init__(self, folder: GrammarFolder) -> None:
        self._tagset = load_tagset(folder)
        self.grammar = grammar = read_grammar(folder.sources(CHUNKS_FILE, required=True), self._tagset)
        self._expressions = Expressions(folder)
        self._classifier = Classifier(self._tagset, grammar.patterns)
        arguments = {a for terminals in grammar.terminals.values() for t in terminals for a in t.arguments}
        self._attributes = sorted(argument for argument in arguments if isinstance(argument, str))
        self._forget()

    def _forget(self) -> None:
        self._expander = expander = Expander(self.grammar)
        self._layers = [Automaton(self.grammar, expander, *layer) for layer in self.grammar.layers.items()]
        self._classes: dict[tuple[int, ...], WordClass] = {}
        self._entry = Cache(self._look_up, 40_000)

    def annotate(self, sentence: Sentence) -> None:
        if len(self._expander) + len(self._classes) + 10 * sum(map(len, self._layers)) > _MOST_REMEMBERED:
            self._forget()
        if not sentence.words:
            return
        forms, readings = [word.form for word in sentence.words], [cohort[0] for cohort in sentence.cohorts]
        heads: Sequence[int] = range(len(forms))
        if sentence.arcs:
            heads = [_reach(index, arcs) for index, arcs in enumerate(sentence.arcs)]
            functions = [ranked_tags(sentence, index) for index in range(len(forms))]
        else:
            functions = [reading.functions for reading in readings]
        entries = [
            self._entry(form, r.lemma, r.pos, r.feats, own, r.guessed, r.tags)
            for form, r, own in zip(forms, readings, functions, strict=True)
        ]
        classes, sentence.meanings, keys = zip(*entries, strict=True)
        words = list(classes)
        for index, tags in self._set_phrases(keys, functions):
            own = readings[index]
            words[index] = self._entry(
                forms[index], own.lemma, own.pos, own.feats, tags, False, ()
            ).word_class
        chunks = [chunk for layer in self._layers for chunk in layer.chunks(words, heads)]
        if self.grammar.inner_labels:
            chunks = [inner for chunk in chunks for inner in self._labelled(chunk)]
        # From left to right, and a chunk before those inside it.
        chunks.sort(key=attrgetter("end"), reverse=True)
        chunks.sort(key=attrgetter("start"))
        sentence.chunks = chunks

    def _set_phrases(
        self, keys: tuple[str, ...], functions: list[tuple[str, ...]]
    ) -> Iterator[tuple[int, tuple[str, ...]]]:
        """The words of listed set phrases, with their tags. Where the ranker has run, it has to agree."""
        taken = 0
        for start, (words, parts_of_speech, is_usual) in self._expressions.among(keys):
            own, last = functions[start], functions[start + len(words) - 1]
            if start >= taken and (_FIXED in last if RANKED in own else is_usual):
                taken = start + len(words)
                yield start, (*own, "set", *[f"set:{pos}" for pos in parts_of_speech])
                yield from ((index, (_FIXED,)) for index in range(start + 1, taken))

    def _look_up(
        self, form: str, lemma: str, pos: str, feats: str, functions: tuple, guessed: bool, tags: tuple
    ) -> _KnownWord:
        reading = Reading(lemma, pos, feats, functions, 0.0, guessed, tags)
        meaning = self._tagset.meaning(reading)
        place = next((tag for tag in reading.functions if tag in (INSIDE, AHEAD)), _UNKNOWN)
        own = {"Form": plain_spelling(form), "Lemma": reading.lemma, "Class": meaning, _ATTACHMENT: place}
        features = split_features(reading.feats)
        values = {
            name: self.grammar.atom(own[name]) if own.get(name) else self._value(features.get(name))
            for name in self._attributes
        }
        word = self._class(self._classifier.bits(form, reading, reading.functions), values)
        if place == INSIDE and _ATTACHMENT in values:
            word.outside = self._class(word.patterns, values | {_ATTACHMENT: self.grammar.atom(_OUTSIDE)})
        return make(_KnownWord, (word, meaning, key(form, reading)))

    def _class(self, patterns: int, values: dict[str, int]) -> WordClass:
        if (view := (patterns, *values.values())) not in self._classes:
            self._classes[view] = WordClass(len(self._classes), patterns, values)
        return self._classes[view]

    def _value(self, written: str | None) -> int:
        return sum({self.grammar.atom(atom) for atom in written.split(",")}) if written else UNBOUND

    def _labelled(self, whole: Chunk) -> Iterator[Chunk]:
        pending = [slot_structure(whole)]
        while pending:
            slot = pending.pop()
            if label := self.grammar.inner_labels.get(slot.category):
                yield Chunk(label, slot.start, slot.end, slot.head, outline_of(slot))
            else:
                pending += slot.slots


def _reach(word: int, arcs: Sequence[Arc]) -> int:
    """How far back a chunk must begin for the word's head to be likelier inside it than not."""
    likeliest = arcs[0].head
    if likeliest > word or len(arcs) == 1:
        return min(word, likeliest)
    earlier = sorted([(arc.head, exp(-arc.cost)) for arc in arcs if arc.head < word], reverse=True)
    needed = sum(exp(-arc.cost) for arc in arcs) / 2
    for head, chance in earlier:
        needed -= chance
        if needed <= 0:
            return head
    return ROOT
