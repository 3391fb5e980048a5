"""An A* chart over bit-vector yields.

A cost is a regret: what a choice costs beyond the best that its word had. The estimate for the rest of
the sentence is what the words outside an item must pay because their favourite head is shut up in it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import Any, NamedTuple

from ..analysis import ROOT, Arc
from .categories import Categories, Category
from .lifting import Leaf
from .rules import AFTER, BEFORE, FAR_BEFORE, Condition

RELAXATION_COST = 7.0
_UNLISTED_LABEL_COST = 7.0
_NEVER = 1e6


class Item:
    """Equal signs with one anchor over one yield. `start` and `end` bound the block around the anchor."""

    __slots__ = ("anchor", "category", "cost", "edges", "end", "estimate", "start", "wanted_by", "words")

    def __init__(
        self, category: Category, anchor: int, words: int, wanted_by: int, cost: float, estimate: float
    ) -> None:
        self.category, self.anchor, self.words, self.cost, self.estimate = (
            category,
            anchor,
            words,
            cost,
            estimate,
        )
        self.wanted_by = wanted_by  # the words whose favourite head is shut up in this item
        self.edges: list[Edge] = []  # the cheapest first
        self.start = (~words & ((1 << anchor) - 1)).bit_length()
        above = words >> anchor
        self.end = anchor + (above ^ (above + 1)).bit_length() - 1

    @property
    def is_compact(self) -> bool:
        return self.words == (1 << self.end) - (1 << self.start)


Edge = tuple[float, Any, Any, Any]
"""Its own cost, and then a `Join` with governor and dependent, or a `Leaf` with None twice."""


class Goal(NamedTuple):
    cost: float
    root: Condition
    item: Item


class Chart:
    def __init__(self, categories: Categories, arcs: Sequence[Sequence[Arc]], limit: float) -> None:
        """Nothing is built whose cost and estimate exceed `limit`."""
        self._categories, self._limit, self._size = categories, limit, len(arcs)
        self.options, self.exhausted = arcs, False
        self.arcs = [{head: (cost, labels) for head, cost, labels in options} for options in arcs]
        # Shifted by one, so that the root has a bit too.
        self._choices = [[(1 << head + 1, cost) for head, cost, _ in options] for options in arcs]
        self._followers = [0] * len(arcs)
        for word, options in enumerate(arcs):
            if options and options[0][0] != ROOT:
                self._followers[options[0][0]] |= 1 << word
        self.items: dict[tuple[Category, int, int], Item] = {}
        self.goals: list[Goal] = []
        self._agenda: list[tuple] = []
        self._ticket = count().__next__
        self._starting: list[list[Item]] = [[] for _ in range(len(arcs) + 1)]
        self._ending: list[list[Item]] = [[] for _ in range(len(arcs) + 1)]
        self._fillers: list[Item] = []
        self._gapped: list[Item] = []

    def add_leaves(self, leaves: Iterable[tuple[float, Leaf]]) -> None:
        for cost, leaf in leaves:
            words, wanted_by = (1 << leaf.words.stop) - (1 << leaf.words.start), 0
            for word in leaf.words[1:]:
                wanted_by |= self._followers[word]
            estimate = self._estimate(words, leaf.words.start, wanted_by)
            if cost + estimate <= self._limit:
                heappush(
                    self._agenda,
                    (cost + estimate, self._ticket(), cost, leaf, None, None, words, wanted_by, estimate),
                )

    def _estimate(self, words: int, anchor: int, wanted_by: int) -> float:
        shut = words ^ 1 << anchor
        orphans, total = wanted_by & ~shut, 0.0
        shut <<= 1
        while orphans:
            word = orphans.bit_length() - 1
            orphans ^= 1 << word
            for head, cost in self._choices[word]:
                if not head & shut:
                    total += cost
                    break
            else:
                return _NEVER
        return total

    def search(self, budget: int, exhaustive: bool) -> None:
        """A step is a new item. Unless `exhaustive`, the first goal ends the search, and is the cheapest."""
        agenda, items, resolve = self._agenda, self.items, self._categories.resolve
        while agenda:
            if len(items) >= budget:
                self.exhausted = True
                return
            entry = heappop(agenda)
            priority, ticket, own, step, governor, dependent, words, wanted_by, estimate = entry
            if dependent is not None:
                if not step.tried:
                    resolve(step, governor.category, dependent.category)
                if step.mother is None:
                    continue
                if step.dropped and ticket >= 0:
                    # Back with its price, and a mark that it has paid.
                    if priority + RELAXATION_COST <= self._limit:
                        heappush(
                            agenda, (priority + RELAXATION_COST, ~ticket, own + RELAXATION_COST, *entry[3:])
                        )
                    continue
                key = step.mother, governor.anchor, words
            elif governor is None:
                key = step.lexeme.category, step.words.start, words
            else:
                self.goals.append(Goal(priority, step, governor))
                if not exhaustive:
                    return
                continue
            if (item := items.get(key)) is None:
                item = items[key] = Item(*key, wanted_by, priority - estimate, estimate)
                self._combine(item)
            item.edges.append((own, step, governor, dependent))

    def _combine(self, item: Item) -> None:
        arcs, anchor, own_arcs = self.arcs, item.anchor, self.arcs[item.anchor]
        governs, depends = item.category.governs, item.category.depends
        for neighbours, theirs, ours in (
            (self._ending[item.start], BEFORE, AFTER),
            (self._starting[item.end], AFTER, BEFORE),
        ):
            for other in neighbours:
                if anchor in arcs[other.anchor] and governs[theirs] & other.category.depends:
                    self._propose(item, other, theirs)
                if other.anchor in own_arcs and depends & other.category.governs[ours]:
                    self._propose(other, item, ours)
        self._starting[item.start].append(item)
        self._ending[item.end].append(item)
        self._combine_far(item)
        if item.end - item.start == self._size and ROOT in own_arcs:
            for root in self._categories.roots(item.category):
                own = own_arcs[ROOT][0] + root.weight
                if item.cost + own <= self._limit:
                    heappush(
                        self._agenda, (item.cost + own, self._ticket(), own, root, item, None, 0, 0, 0.0)
                    )

    def _combine_far(self, item: Item) -> None:
        if item.category.governs[FAR_BEFORE]:
            for filler in self._fillers:
                if filler.end < item.start and item.anchor in self.arcs[filler.anchor]:
                    self._propose(item, filler, FAR_BEFORE)
            self._gapped.append(item)
        if item.category.depends & self._categories.far_rules:
            for governor in self._gapped:
                if item.end < governor.start and governor.anchor in self.arcs[item.anchor]:
                    self._propose(governor, item, FAR_BEFORE)
            self._fillers.append(item)

    def _propose(self, governor: Item, dependent: Item, order: int) -> None:
        arc_cost, labels = self.arcs[dependent.anchor][governor.anchor]
        inside = governor.cost + dependent.cost
        if inside + arc_cost > self._limit or governor.words & dependent.words:
            return
        words = governor.words | dependent.words
        wanted_by = governor.wanted_by | dependent.wanted_by | self._followers[dependent.anchor]
        estimate = self._estimate(words, governor.anchor, wanted_by)
        base = inside + estimate
        if base + arc_cost > self._limit:
            return
        joins = governor.category.joins[order].get(dependent.category)
        if joins is None:
            joins = self._categories.joins(governor.category, dependent.category, order)
        compact = dependent.is_compact
        for join in joins:
            rule = join.rule
            if (join.tried and join.mother is None) or not (compact or rule.open_yield):
                continue
            label_cost = _UNLISTED_LABEL_COST
            for label in rule.function.labels:
                if label in labels and labels[label] < label_cost:
                    label_cost = labels[label]
            own = arc_cost + label_cost + rule.weight
            if base + own <= self._limit:
                heappush(
                    self._agenda,
                    (base + own, self._ticket(), own, join, governor, dependent, words, wanted_by, estimate),
                )
