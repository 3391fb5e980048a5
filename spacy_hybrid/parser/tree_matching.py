"""Finds the pieces of a tree that the statements of a .wfc file describe."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

from ..analysis import ROOT, Dependency, Reading, Sentence
from ..analysis.words import feature_tags, plain_spelling, split_features
from ..grammar_files.patterns import TagSet
from .condition_reader import Comparison, ConditionReader, Shape, Step, Walk
from .equations import Node

_VERBS = ("VERB", "AUX")
# How far `later`, `earlier` and `below` look, so that time stays linear in a sentence's length.
_REACH = 40

Bindings = dict[str, int]


class Derived(NamedTuple):
    """What the statements see of a tree. Each sequence has a member for each word."""

    sentence: Sentence
    readings: Sequence[Reading]
    tree: Sequence[Dependency]
    rules: Sequence[str]  # the one that attached the word, or for the root the kind of sentence
    entries: Sequence[str]
    nodes: Sequence[Node]


class TreeMatcher:
    def __init__(self, reader: ConditionReader, tagset: TagSet, shapes: Sequence[Shape]) -> None:
        self._reader, self._tagset, self._shapes = reader, tagset, shapes
        masks = [mask for shape in shapes for mask in (*shape.test.wanted, shape.test.refused)]
        self._tested_first = reduce(or_, masks, 0)
        self._word_bits = lru_cache(maxsize=10_000)(self._find_word_bits)
        self._possible_bits = lru_cache(maxsize=2_000)(self._find_possible_bits)
        self._bits = lru_cache(maxsize=10_000)(self._find_bits)
        self._starting = lru_cache(maxsize=10_000)(self._find_starting)

    def matches(self, derived: Derived) -> Iterator[tuple[int, Bindings]]:
        """The place of a shape, and its words. A shape matches once at most from each first word."""
        if not self._shapes:
            return
        scene = _Scene(derived, [self._tags(derived, word) for word in range(len(derived.tree))])
        for word, bits in enumerate(scene.bits):
            for place in self._starting(bits & self._tested_first):
                shape = self._shapes[place]
                if found := next(scene.solutions(shape.clauses, {shape.variable: word}), None):
                    yield place, found

    def _tags(self, derived: Derived, word: int) -> int:
        sentence, reading = derived.sentence, derived.readings[word]
        (head, label), written = derived.tree[word], sentence.words[word]
        bits = self._word_bits(written.form, reading.lemma, reading.pos, reading.feats, reading.guessed)
        for other in sentence.cohorts[word]:
            if reading.guessed or not other.guessed:
                bits |= self._possible_bits(other.pos, other.feats if _is_alike(other, reading) else "")
        bits |= self._bits("", label, label.partition(":")[0], *reading.functions, *reading.tags)
        bits |= self._bits("by:", derived.rules[word]) | self._bits("entry:", derived.entries[word])
        bits |= self._bits("has:", *derived.nodes[word])
        if word < head:
            bits |= self._bits("", "ahead")
        if written.joined:
            bits |= self._bits("", "joined")
        return bits

    def _find_word_bits(self, form: str, lemma: str, pos: str, feats: str, guessed: bool) -> int:
        lower = plain_spelling(form).lower()
        spelling = [
            f"@begins:{lower[:1]}",
            f"@begins:{lower[:2]}",
            f"@ends:{lower[-1:]}",
            f"@ends:{lower[-2:]}",
        ]
        if lower == lemma.lower():
            spelling.append("@uninflected")
        return self._reader.bits(
            [*self._tagset.tags(form, Reading(lemma, pos, feats, guessed=guessed)), *spelling]
        )

    def _find_possible_bits(self, pos: str, feats: str) -> int:
        return self._reader.bits(f"@may:{tag}" for tag in (pos, *feature_tags(feats)))

    def _find_bits(self, kind: str, *names: str) -> int:
        return self._reader.bits(f"@{kind}{name}" for name in names)

    def _find_starting(self, bits: int) -> list[int]:
        return [place for place, shape in enumerate(self._shapes) if shape.test.holds(bits)]


class _Scene:
    """One derivation, in which variables are bound to words. Two variables never stand for one word."""

    def __init__(self, derived: Derived, bits: list[int]) -> None:
        self._derived, self.bits = derived, bits
        self._children: list[list[int]] = [[] for _ in bits]
        for word, (head, _) in enumerate(derived.tree):
            if head != ROOT:
                self._children[head].append(word)

    def solutions(self, clauses: Sequence[Walk | Comparison], bound: Bindings) -> Iterator[Bindings]:
        if not clauses:
            yield bound
            return
        clause, rest = clauses[0], clauses[1:]
        if isinstance(clause, Comparison):
            if self._compares(clause, bound[clause.first], bound[clause.second]) != clause.negated:
                yield from self.solutions(rest, bound)
        elif clause.negated:
            if not any(self._walks(clause.steps, bound[clause.start], bound)):
                yield from self.solutions(rest, bound)
        else:
            for extended in self._walks(clause.steps, bound[clause.start], bound):
                yield from self.solutions(rest, extended)

    def _walks(self, steps: Sequence[Step], word: int, bound: Bindings) -> Iterator[Bindings]:
        if not steps:
            yield bound
            return
        direction, variable, test = steps[0]
        for other in self._neighbours(direction, word):
            if not test.holds(self.bits[other]):
                continue
            if not variable or bound.get(variable) == other:
                yield from self._walks(steps[1:], other, bound)
            elif variable not in bound and other not in bound.values():
                yield from self._walks(steps[1:], other, bound | {variable: other})
            if direction in ("after", "before"):
                return

    def _neighbours(self, direction: str, word: int) -> Sequence[int]:
        head, size = self._derived.tree[word].head, len(self.bits)
        match direction:
            case "is":
                return (word,)
            case "phrase":
                return (word, *self._children[word])
            case "child":
                return self._children[word]
            case "head":
                return () if head == ROOT else (head,)
            case "sibling":
                return () if head == ROOT else [other for other in self._children[head] if other != word]
            case "next":
                return range(word + 1, min(word + 2, size))
            case "previous":
                return range(max(word - 1, 0), word)
            case "later" | "after":
                return range(word + 1, min(word + 1 + _REACH, size))
            case "earlier" | "before":
                return range(word - 1, max(word - 1 - _REACH, -1), -1)
            case "below":
                return self._below(word)
        subject = self._derived.nodes[word].get("SUBJ")
        return (subject.word,) if isinstance(subject, Node) and subject.word is not None else ()

    def _below(self, word: int) -> list[int]:
        found = list(self._children[word])
        for member in found:
            if len(found) < _REACH:
                found += self._children[member]
        return found

    def _compares(self, comparison: Comparison, first: int, second: int) -> bool:
        if comparison.relation == "precedes":
            return first < second
        if comparison.relation == "repeats":
            words = self._derived.sentence.words
            return words[first].form.lower() == words[second].form.lower()
        return not any(
            _agree(one, other, comparison.features)
            for one in self._possible(first)
            for other in self._possible(second)
        )

    def _possible(self, word: int) -> list[Reading]:
        """The derivation has chosen among readings that it could not tell apart, so all of them count."""
        chosen = self._derived.readings[word]
        return [chosen, *[r for r in self._derived.sentence.cohorts[word] if _is_alike(r, chosen)]]


def _is_alike(reading: Reading, chosen: Reading) -> bool:
    return reading.pos == chosen.pos or (reading.pos in _VERBS and chosen.pos in _VERBS)


def _agree(one: Reading, other: Reading, features: Sequence[str]) -> bool:
    """A feature that either lacks is no clash."""
    own, others = split_features(one.feats), split_features(other.feats)
    shared = [name for name in features if name in own and name in others]
    return all(set(own[name].split(",")) & set(others[name].split(",")) for name in shared)
