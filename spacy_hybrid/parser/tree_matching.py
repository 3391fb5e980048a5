"""Finds the pieces of a tree that the statements of a .wfc file describe."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..analysis import ROOT, Dependency, Reading, Sentence
from ..analysis.words import feature_tags, plain_spelling, split_features
from ..grammar_files.patterns import TagSet
from ..grammar_files.tag_bits import Selector
from ..kernels.bits import places
from ..kernels.settled import settled
from .condition_reader import Comparison, ConditionReader, Shape, Step, Walk
from .equations import Node

_VERBS = ("VERB", "AUX")
# How far `later`, `earlier` and `below` look, so that time stays linear in a sentence's length.
_REACH = 40
_MOST_REMEMBERED = 40_000
_FIELD, _MISFIT = "@field:", "@misfit"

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
        self._tag_bits, self._tagset, self._shapes = reader.tag_bits, tagset, shapes
        self._selector = Selector([shape.test for shape in shapes])
        self._ahead, self._joined = self._tag_bits.of(["@ahead"]), self._tag_bits.of(["@joined"])
        self._tests_fields = any(tag.startswith((_FIELD, _MISFIT)) for tag in self._tag_bits.tags())
        self._remembered: dict[tuple, int] = {}
        self._starting: dict[int, list[int]] = {}

    def matches(self, derived: Derived) -> list[tuple[int, Bindings]]:
        """The place of a shape, and its words. A shape matches once at most from each first word."""
        if not self._shapes:
            return []
        if len(self._remembered) + len(self._starting) > _MOST_REMEMBERED:
            self._remembered.clear()
            self._starting.clear()
        scene = _Scene(derived, [self._tags(derived, word) for word in range(len(derived.tree))])
        if self._tests_fields:
            self._add_fields(derived.sentence, scene.bits)
        found = []
        for word, bits in enumerate(scene.bits):
            passed = self._selector.passed(bits)
            if (starting := self._starting.get(passed)) is None:
                starting = self._starting[passed] = settled(places(passed))
            for place in starting:
                variable, _, clauses = self._shapes[place]
                if (bound := scene.solve(clauses, 0, {variable: word})) is not None:
                    found.append((place, bound))
        return found

    def _add_fields(self, sentence: Sentence, bits: list[int]) -> None:
        for word, around in enumerate(sentence.fields()):
            if around:
                bits[word] |= self._tag_bits.of([_FIELD + around[-1].label])
        for word in sentence.misfits:
            bits[word] |= self._tag_bits.of([_MISFIT])

    def _tags(self, derived: Derived, word: int) -> int:
        sentence, readings, tree, rules, entries, nodes = derived
        reading, (head, label), written = readings[word], tree[word], sentence.words[word]
        lemma, pos, feats, functions, _, guessed, tags = reading
        key = written.form, lemma, pos, feats, guessed, tags
        if (bits := self._remembered.get(key)) is None:
            bits = self._remembered[key] = self._word_bits(written.form, reading)
        for other in sentence.cohorts[word]:
            if guessed or not other.guessed:
                bits |= self._possible_bits(other.pos, other.feats if _is_alike(other, reading) else "")
        place = label, functions, tags, rules[word], entries[word], tuple(nodes[word])
        if (of_place := self._remembered.get(place)) is None:
            names = [label, label.partition(":")[0], *functions, *tags, f"by:{rules[word]}"]
            names += [f"entry:{entries[word]}", *[f"has:{attribute}" for attribute in nodes[word]]]
            of_place = self._remembered[place] = self._tag_bits.of([f"@{name}" for name in names])
        bits |= of_place
        if word < head:
            bits |= self._ahead
        if written.joined:
            bits |= self._joined
        return bits

    def _word_bits(self, form: str, reading: Reading) -> int:
        lower = plain_spelling(form).lower()
        spelling = [
            f"@begins:{lower[:1]}",
            f"@begins:{lower[:2]}",
            f"@ends:{lower[-1:]}",
            f"@ends:{lower[-2:]}",
        ]
        if lower == reading.lemma.lower():
            spelling.append("@uninflected")
        return self._tag_bits.of(self._tagset.tags(form, reading)) | self._tag_bits.of(spelling)

    def _possible_bits(self, pos: str, feats: str) -> int:
        if (bits := self._remembered.get((pos, feats))) is None:
            bits = self._tag_bits.of([f"@may:{tag}" for tag in (pos, *feature_tags(feats))])
            self._remembered[pos, feats] = bits
        return bits


class _Scene:
    """One derivation, in which variables are bound to words. Two variables never stand for one word."""

    def __init__(self, derived: Derived, bits: list[int]) -> None:
        self._derived, self.bits = derived, bits
        self._heads = [head for head, _ in derived.tree]
        self._children: list[list[int]] = [[] for _ in bits]
        for word, head in enumerate(self._heads):
            if head != ROOT:
                self._children[head].append(word)

    def solve(self, clauses: tuple[Walk | Comparison, ...], first: int, bound: Bindings) -> Bindings | None:
        """The first way to bind more words so that the clauses from this one on hold."""
        if first == len(clauses):
            return bound
        clause = clauses[first]
        if isinstance(clause, Comparison):
            holds = self._compares(clause, bound[clause.first], bound[clause.second]) != clause.negated
        elif clause.negated:
            holds = self._walk(clause.steps, 0, bound[clause.start], bound, (), 0) is None
        else:
            return self._walk(clause.steps, 0, bound[clause.start], bound, clauses, first + 1)
        return self.solve(clauses, first + 1, bound) if holds else None

    def _walk(
        self, steps: tuple[Step, ...], taken: int, word: int, bound: Bindings, clauses: tuple, following: int
    ) -> Bindings | None:
        """Takes the rest of the steps from this word, and then solves the clauses that follow."""
        if taken == len(steps):
            return self.solve(clauses, following, bound)
        direction, variable, test = steps[taken]
        for other in self._neighbours(direction, word):
            if not test.holds(self.bits[other]):
                continue
            found = None
            if not variable or bound.get(variable) == other:
                found = self._walk(steps, taken + 1, other, bound, clauses, following)
            elif variable not in bound and other not in bound.values():
                found = self._walk(steps, taken + 1, other, bound | {variable: other}, clauses, following)
            if found is not None or direction in ("after", "before"):
                return found
        return None

    def _neighbours(self, direction: str, word: int) -> Sequence[int]:
        head, size = self._heads[word], len(self.bits)
        if direction == "child":
            return self._children[word]
        if direction == "head":
            return () if head == ROOT else (head,)
        if direction == "next":
            return (word + 1,) if word + 1 < size else ()
        if direction == "previous":
            return (word - 1,) if word else ()
        if direction == "is":
            return (word,)
        if direction == "phrase":
            return (word, *self._children[word])
        if direction == "sibling":
            return () if head == ROOT else [other for other in self._children[head] if other != word]
        if direction in ("later", "after"):
            return range(word + 1, min(word + 1 + _REACH, size))
        if direction in ("earlier", "before"):
            return range(word - 1, max(word - 1 - _REACH, -1), -1)
        if direction == "below":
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
