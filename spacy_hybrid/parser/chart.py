"""An A* chart over bit-vector yields.

A cost is a regret: what a choice costs beyond the best that its word had. The estimate for the rest of
the sentence is what the words outside an item must pay because their favourite head is shut up in it.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from math import inf
from typing import Any, NamedTuple

import cython

from ..analysis import ROOT, Arc
from ..grammar_files.knobs import Search
from ..kernels.bits import bit
from ..kernels.pair_map import PairMap
from .categories import Categories, Category, Join
from .items import Agenda, Edge, Extent, Item, Leaf
from .layout import Layout
from .rules import AFTER, BEFORE, FAR_AFTER, FAR_BEFORE, Condition, Requirement

_NEVER = 1e6
_ROUNDING = 1e-6
# Among an arc's labels, this one prices all that are not listed.
OTHER_LABELS = "*"


class Goal(NamedTuple):
    cost: float
    root: Condition
    item: Item


@cython.no_gc
@cython.cclass
class _Meeting:
    """What holds of a governor and a dependent with two extents, whatever their signs."""

    def __init__(self, extent: Extent | None, arc: Arc, unlisted_cost: float) -> None:
        self.extent: Any = extent  # None if the two cannot join
        _, self.arc_cost, self.labels = arc
        self.unlisted_cost = self.labels.get(OTHER_LABELS, unlisted_cost)
        self.crossings: list = []


def _cost(goal: Goal) -> float:
    return goal.cost


class Chart:
    def __init__(
        self,
        categories: Categories,
        knobs: Search,
        arcs: Sequence[Sequence[Arc]],
        layout: Layout,
        limit: float,
        strict: bool,
        outermost: int = -1,
    ) -> None:
        """Nothing is built whose cost and estimate exceed `limit`. If `strict`, closed areas stay closed.

        The word at `outermost` depends only on a phrase that holds all the others.
        """
        self._categories, self._limit, self._size = categories, limit, len(arcs)
        self._relaxation_cost, self._overruling_cost = knobs.relaxation_cost, knobs.overruling_cost
        self._unlisted_label_cost = knobs.unlisted_label_cost
        self._proposals_per_step = knobs.proposals_per_step
        self.layout, self._strict, self._is_reopened = layout, strict, False
        self.kept_closed: list[tuple[Item, Item, int]] = []  # the proposals that a closed area has barred
        self._has_areas, self._tests_phrases = layout.has_closed_areas, layout.tests_phrases
        self.options, self.exhausted, self._outermost = list(arcs), False, outermost
        self._stop = inf  # the search pauses before an edge that is dearer
        self._index_arcs()
        self.items: list[Item] = []
        self.goals: list[Goal] = []
        self._agenda, self._tickets = Agenda(), 0
        self._extents: dict[tuple[int, int], Extent] = {}
        self._meetings: list[_Meeting] = []
        # The places in those two lists, by two extents and by an extent and a category.
        self._meeting_places, self._item_places = PairMap(), PairMap()
        self._variants: dict[tuple[int, int], int] = {}
        self._starting: list[list[Item]] = [[] for _ in range(len(arcs) + 1)]
        self._ending: list[list[Item]] = [[] for _ in range(len(arcs) + 1)]
        # By word: the items that may depend on it at a distance, and its own that may govern so.
        self._far_dependents: dict[int, list[Item]] = {}
        self._far_governors: dict[int, list[Item]] = {}

    def _index_arcs(self) -> None:
        self._arc_places = PairMap()
        self._followers = [0] * self._size  # by word, those whose favourite head it is
        # For each word, a bit for the last six binary digits of each head: a quick way to say no.
        self._head_marks = array("Q", [0]) * max(1, self._size)
        for word, options in enumerate(self.options):
            for place, arc in enumerate(options):
                head = arc[0]
                self._arc_places.put(word, head + 1, place)
                if head != ROOT:
                    self._head_marks[word] |= bit(head & 63)
                    if not place:
                        self._followers[head] |= bit(word)

    def arc(self, word: int, head: int) -> Any:
        """The candidate arc, or None."""
        place = self._arc_places.get(word, head + 1)
        return self.options[word][place] if place >= 0 else None

    def _may_depend(self, word: int, head: int) -> bool:
        if not self._head_marks[word] >> (head & 63) & 1:
            return False
        return self._size <= 64 or self._arc_places.get(word, head + 1) >= 0

    def add_leaves(self, leaves: Iterable[Leaf]) -> None:
        extent = None
        for leaf in leaves:
            if extent is None or extent.start != leaf.start or extent.end != leaf.end:
                words, wanted_by = bit(leaf.end) - bit(leaf.start), 0
                for word in range(leaf.start + 1, leaf.end):
                    wanted_by |= self._followers[word]
                extent = self._extent(words, leaf.start, wanted_by)
            if leaf.cost + extent.estimate <= self._limit:
                self._schedule(leaf.cost + extent.estimate, leaf.cost, extent).leaf = leaf

    def _schedule(self, priority: float, cost: float, extent: Extent) -> Edge:
        """A new edge on the agenda, for the caller to complete."""
        self._tickets += 1
        edge = Edge()
        edge.priority, edge.ticket, edge.cost, edge.extent = priority, self._tickets, cost, extent
        self._agenda.push(edge)
        return edge

    def _extent(self, words: int, anchor: int, wanted_by: int) -> Extent:
        extent = self._extents.get((words, anchor))
        if extent is None:
            estimate = self._estimate(words ^ bit(anchor), wanted_by) if wanted_by else 0.0
            extent = self._extents[words, anchor] = Extent(
                len(self._extents), words, anchor, wanted_by, estimate
            )
        return extent

    def _estimate(self, shut: int, wanted_by: int) -> float:
        orphans, total = wanted_by & ~shut, 0.0
        while orphans:
            word = orphans.bit_length() - 1
            orphans ^= bit(word)
            for arc in self.options[word]:
                head = arc[0]
                if head < 0 or not shut >> head & 1:
                    total += arc[1]
                    break
            else:
                return _NEVER
        return total

    def reopen(self, limit: float) -> None:
        """Makes the proposals that closed areas have barred, so that the search can go on up to `limit`."""
        self._strict, self._is_reopened, self.exhausted = False, True, False
        self._stop = min(limit, self._limit)
        for governor, dependent, order in self.kept_closed:
            self._propose(governor, dependent, order)
        self.kept_closed = []

    def search(self, budget: int, exhaustive: bool) -> None:
        """A step is a new item. Unless `exhaustive`, the first goal ends the search, and is the cheapest."""
        agenda = self._agenda
        # Few items may still have very many derivations.
        proposals_left = self._proposals_per_step * budget
        while agenda.heap:
            if len(self.items) >= budget or len(agenda.heap) >= proposals_left:
                self.exhausted = True
                return
            edge = agenda.pop()
            if edge.priority > self._stop:
                agenda.push(edge)
                return
            if edge.dependent is not None:
                category = self._mother(edge)
                if category is None:
                    continue
            elif edge.governor is None:
                category = edge.leaf.category
            else:
                self.goals.append(Goal(edge.priority, edge.root, edge.governor))
                if not exhaustive:
                    self.goals.sort(key=_cost)
                    return
                continue
            proposals_left -= 1
            price = self._surcharge(edge, category) if edge.ticket > 0 else 0.0
            if not price:
                self._add(edge, category)
            elif edge.priority + price <= self._limit:
                # Back with its price. A ticket below zero shows that it has paid.
                edge.priority, edge.cost, edge.ticket = edge.priority + price, edge.cost + price, ~edge.ticket
                agenda.push(edge)

    def _mother(self, edge: Edge) -> Category | None:
        """By the whole rule, or else by the rule without one of its named constraints."""
        join = edge.join
        for attempt in range(join.attempts):
            mother = self._categories.apply(join, attempt, edge.governor.category, edge.dependent.category)
            if mother is not None:
                if attempt:
                    edge.dropped = join.rule.attempts[attempt].dropped
                return mother
        return None

    def _surcharge(self, edge: Edge, category: Category) -> float:
        price = 0.0 if edge.dropped is None else self._relaxation_cost
        if self._has_areas and edge.dependent is not None:
            meeting = self._meeting(edge.governor, edge.dependent)
            if meeting.crossings:
                price += self._price(self._crossed(meeting, edge.governor, edge.dependent))
        if self._tests_phrases:
            price += self._price(self.layout.broken_by(category, edge.extent.words))
        return price

    def _add(self, edge: Edge, category: Category) -> None:
        extent, covered, kind = edge.extent, 0, category.number
        if self._tests_phrases:
            covered = self.layout.covering(category, extent.words)
            if edge.dependent is not None:
                covered |= edge.governor.covered | edge.dependent.covered
            kind = self._variants.setdefault((kind, covered), len(self._variants))
        place = self._item_places.get(extent.number, kind)
        item = self.items[place] if place >= 0 else None
        # Across an area that has been opened, there may be a cheaper way to an item than the first.
        if item is None or (self._is_reopened and edge.priority < item.cost + extent.estimate - _ROUNDING):
            self._item_places.put(extent.number, kind, len(self.items))
            item = Item(category, extent, covered, edge.priority - extent.estimate)
            self.items.append(item)
            self._combine(item)
        item.edges.append(edge)

    def broken(self, item: Item, edge: Edge) -> list[Requirement]:
        """The requirements that the item breaks if it is made in this way."""
        broken = []
        if self._has_areas and edge.dependent is not None:
            broken += self._crossed(
                self._meeting(edge.governor, edge.dependent), edge.governor, edge.dependent
            )
        if self._tests_phrases:
            broken += self.layout.broken_by(item.category, item.words)
        return broken

    def _combine(self, item: Item) -> None:
        self._meet(item, self._ending[item.start], BEFORE, AFTER)
        self._meet(item, self._starting[item.end], AFTER, BEFORE)
        self._starting[item.start].append(item)
        self._ending[item.end].append(item)
        if item.category.governs_far or item.category.depends_far:
            self._combine_far(item)
        if item.end - item.start == self._size and (arc := self.arc(item.anchor, ROOT)):
            for root in self._categories.roots(item.category):
                cost = arc.cost + root.weight + self._price(self.layout.unmet(item))
                if item.cost + cost <= self._limit:
                    goal = self._schedule(item.cost + cost, cost, item.extent)
                    goal.root, goal.governor = root, item

    def _meet(self, item: Item, neighbours: list[Item], theirs: int, ours: int) -> None:
        """`theirs` is the order in which a neighbour depends on the item, and `ours` the reverse."""
        for other in neighbours:
            if item.cost + other.cost > self._limit:
                continue
            if self._may_depend(other.anchor, item.anchor):
                self._propose(item, other, theirs)
            if self._may_depend(item.anchor, other.anchor):
                self._propose(other, item, ours)

    def _combine_far(self, item: Item) -> None:
        if item.category.governs_far:
            for other in self._far_dependents.get(item.anchor, ()):
                self._propose_far(item, other)
            self._far_governors.setdefault(item.anchor, []).append(item)
        if item.category.depends_far:
            for arc in self.options[item.anchor]:
                for other in self._far_governors.get(arc[0], ()):
                    self._propose_far(other, item)
                self._far_dependents.setdefault(arc[0], []).append(item)

    def _propose_far(self, governor: Item, dependent: Item) -> None:
        apart = dependent.end != governor.start and dependent.start != governor.end
        if apart and governor.cost + dependent.cost <= self._limit:
            self._propose(
                governor, dependent, FAR_BEFORE if dependent.anchor < governor.anchor else FAR_AFTER
            )

    def _meeting(self, governor: Item, dependent: Item) -> _Meeting:
        own, other = governor.extent, dependent.extent
        place = self._meeting_places.get(own.number, other.number)
        if place >= 0:
            return self._meetings[place]
        words, extent = own.words | other.words, None
        is_whole_if_due = other.anchor != self._outermost or words.bit_count() == self._size
        if is_whole_if_due and not own.words & other.words:
            extent = self._extent(
                words, own.anchor, own.wanted_by | other.wanted_by | self._followers[other.anchor]
            )
        meeting = _Meeting(extent, self.arc(other.anchor, own.anchor), self._unlisted_label_cost)
        if self._has_areas and extent is not None and extent.estimate <= self._limit:
            meeting.crossings = self.layout.crossings(own, other)
        self._meeting_places.put(own.number, other.number, len(self._meetings))
        self._meetings.append(meeting)
        return meeting

    def _crossed(self, meeting: _Meeting, governor: Item, dependent: Item) -> list[Requirement]:
        """A phrase may leave a closed area if it fills the area and has the sign that is required."""
        crossed = []
        for requirement, is_governor, fills_area in meeting.crossings:
            inner = governor if is_governor else dependent
            if not (fills_area and self._categories.meets(inner.category, requirement, False)):
                crossed.append(requirement)
        return crossed

    def _propose(self, governor: Item, dependent: Item, order: int) -> None:
        categories = self._categories
        if not categories.may_join(governor.category, dependent.category, order):
            return
        meeting = self._meeting(governor, dependent)
        if meeting.extent is None:
            return
        base = governor.cost + dependent.cost + meeting.extent.estimate
        if base + meeting.arc_cost > self._limit:
            return
        if self._strict and meeting.crossings:
            for requirement in self._crossed(meeting, governor, dependent):
                if not requirement.message:
                    self.kept_closed.append((governor, dependent, order))
                    return
        for place in range(categories.width):
            rules = categories.rules_between(governor.category, dependent.category, order, place)
            number = 64 * place
            while rules:
                step = 1 if rules & 0xFF else 8
                if rules & 1:
                    self._propose_rule(categories.joins[number], governor, dependent, meeting, base)
                rules, number = rules >> step, number + step

    def _propose_rule(
        self, join: Join, governor: Item, dependent: Item, meeting: _Meeting, base: float
    ) -> None:
        if not (dependent.extent.is_compact or join.open_yield):
            return
        if join.placements and not self.layout.allows(join.placements, governor, dependent):
            return
        label_cost = meeting.unlisted_cost
        for label in join.labels:
            listed = meeting.labels.get(label)
            if listed is not None:
                label_cost = min(label_cost, float(listed))
        cost = meeting.arc_cost + label_cost + join.weight
        if base + cost <= self._limit:
            edge = self._schedule(base + cost, cost, meeting.extent)
            edge.join, edge.governor, edge.dependent = join, governor, dependent

    def _price(self, broken: Iterable[Requirement]) -> float:
        price = 0.0
        for requirement in broken:
            price += self._relaxation_cost if requirement.message else self._overruling_cost
        return price
