"""Constraints that tie phrases to the fields and regions of a sentence, and to each other's yields."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import Sentence
from ..kernels.bits import bit
from ..kernels.settled import make
from .categories import Categories, Category
from .items import Extent, Item
from .rules import DEPENDENT, GOVERNOR, MOTHER, Placement, Requirement

_OF_AREAS = ("matched_by", "covered_by")


class Duty(NamedTuple):
    """One field or region of the sentence, which some phrase must match or cover."""

    words: int
    requirement: Requirement


class Crossing(NamedTuple):
    """One daughter lies in a closed area, and the other reaches outside it."""

    requirement: Requirement
    is_governor: bool  # the daughter inside
    fills_area: bool


class Layout:
    """Yields and areas are compared without their punctuation."""

    def __init__(
        self, requirements: Sequence[Requirement], categories: Categories, sentence: Sentence
    ) -> None:
        self._categories = categories
        self._content = sum(bit(i) for i, cohort in enumerate(sentence.cohorts) if cohort[0].pos != "PUNCT")
        self._clauses = sentence.clauses
        self._areas: dict[str, list[int]] = {}
        for clause in sentence.clauses:
            for name, start, end in ((clause.kind, clause.start, clause.end), *clause.fields):
                if words := self._span(start, end):
                    self._areas.setdefault(name, []).append(words)
        duties = [
            Duty(w, r) for r in requirements if r.relation in _OF_AREAS for w in self._instances(r.areas)
        ]
        self._matched = [duty for duty in duties if duty.requirement.relation == "matched_by"]
        self._covered = [duty for duty in duties if duty.requirement.relation == "covered_by"]
        self._of_phrases = [r for r in requirements if r.relation not in _OF_AREAS]
        self.has_closed_areas, self.tests_phrases = (
            bool(self._matched),
            bool(self._covered or self._of_phrases),
        )
        # For each word the closed areas around it: their first and last word, and their duty.
        self._around: list[list[tuple[int, int, int, Requirement]]] = [[] for _ in sentence.words]
        for words, requirement in self._matched:
            first, last = (words & -words).bit_length() - 1, words.bit_length() - 1
            for word in range(first, last + 1):
                self._around[word].append((first, last, words, requirement))

    def _span(self, start: int, end: int) -> int:
        return bit(end) - bit(start) & self._content

    def _instances(self, names: Sequence[str]) -> list[int]:
        return [words for name in names for words in self._areas.get(name, ())]

    def allows(self, placements: Sequence[Placement], governor: Item, dependent: Item) -> bool:
        """Whether a rule's own constraints hold of these daughters."""
        yields = {
            GOVERNOR: governor.words,
            DEPENDENT: dependent.words,
            MOTHER: governor.words | dependent.words,
        }
        for relation, role, other in placements:
            own = yields[role]
            if relation in ("<", "<<"):
                gap = (yields[other] & -yields[other]).bit_length() - 1 - own.bit_length()
                holds = gap == 0 if relation == "<<" else gap >= 0
            elif relation in _OF_AREAS:
                areas = self._local(other.split(), yields[MOTHER])
                holds = all(self._relates(relation, own, [area]) for area in areas)
            else:
                holds = self._relates(relation, own, self._instances(other.split()))
            if not holds:
                return False
        return True

    def _local(self, names: Sequence[str], words: int) -> list[int]:
        """The areas of the smallest region that holds these words."""
        for clause in reversed(self._clauses):
            if not words & self._content & ~self._span(clause.start, clause.end):
                areas = ((clause.kind, clause.start, clause.end), *clause.fields)
                return [self._span(start, end) for name, start, end in areas if name in names]
        return []

    def _relates(self, relation: str, words: int, areas: Sequence[int]) -> bool:
        if relation == "compact":
            return not (words + (words & -words)) & words
        if relation in ("matches", "matched_by"):
            return words & self._content in areas
        return any(not area & ~words for area in areas)

    def crossings(self, governor: Extent, dependent: Extent) -> list[Crossing]:
        """An area that a phrase must match is closed: its words join the outside only as that phrase."""
        found: list[Crossing] = []
        self._add_crossings(governor, dependent, True, found)
        self._add_crossings(dependent, governor, False, found)
        return found

    def _add_crossings(self, inner: Extent, outer: Extent, is_governor: bool, found: list[Crossing]) -> None:
        for first, last, words, requirement in self._around[inner.anchor]:
            # A phrase of the area that has reached outside has paid, and may go on growing inside.
            if first <= outer.anchor <= last and words >> outer.anchor & 1:
                continue
            own, others = inner.words & self._content, outer.words & self._content
            if own and own | words == words and others | words != words:
                found.append(make(Crossing, (requirement, is_governor, own == words)))

    def _is_match(self, item: Item, words: int, requirement: Requirement) -> bool:
        return item.words & self._content == words and self._categories.meets(
            item.category, requirement, False
        )

    def broken_by(self, category: Category, words: int) -> Iterator[Requirement]:
        for requirement in self._of_phrases:
            if self._categories.meets(category, requirement, True) and not self._relates(
                requirement.relation, words, self._instances(requirement.areas)
            ):
                yield requirement

    def covering(self, category: Category, words: int) -> int:
        """A bit for each area that wants a cover, and has one in this phrase."""
        return sum(
            bit(place)
            for place, (area, requirement) in enumerate(self._covered)
            if not area & ~words and self._categories.meets(category, requirement, False)
        )

    def unmet(self, whole: Item) -> list[Requirement]:
        """What is still owed when a phrase spans the sentence."""
        spanning = [duty for duty in self._matched if duty.words == self._content]
        return [
            *[r for words, r in spanning if not self._is_match(whole, words, r)],
            *[duty.requirement for place, duty in enumerate(self._covered) if not whole.covered >> place & 1],
        ]
