"""An A* chart over bit-vector yields.

A cost is a regret: what a choice costs beyond the best that its word had. The estimate for the rest of
the sentence is what the words outside an item must pay because their favourite head is shut up in it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from ..analysis import ROOT, Arc
from ..grammar_files.knobs import Search
from .categories import Categories, Category
from .items import Item
from .layout import Layout
from .lifting import Leaf
from .rules import AFTER, BEFORE, FAR_AFTER, FAR_BEFORE, Condition, Requirement

_NEVER = 1e6
# Among an arc's labels, this one prices all that are not listed.
OTHER_LABELS = "*"


class Goal(NamedTuple):
    cost: float
    root: Condition
    item: Item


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
        self.layout, self._strict, self.kept_closed = layout, strict and not layout.is_empty, False
        self.options, self.exhausted, self._outermost = arcs, False, outermost
        self.arcs = [{head: (cost, labels) for head, cost, labels in options} for options in arcs]
        # Shifted by one, so that the root has a bit too.
        self._choices = [[(1 << head + 1, cost) for head, cost, _ in options] for options in arcs]
        self._heads = [sum({bit for bit, _ in choices}) for choices in self._choices]
        self._followers = [0] * len(arcs)
        for word, options in enumerate(arcs):
            if options and options[0].head != ROOT:
                self._followers[options[0].head] |= 1 << word
        self.items: dict[tuple[Category, int, int, int], Item] = {}
        self.goals: list[Goal] = []
        self._agenda: list[tuple] = []
        self._tickets = 0
        self._starting: list[list[Item]] = [[] for _ in range(len(arcs) + 1)]
        self._ending: list[list[Item]] = [[] for _ in range(len(arcs) + 1)]
        # By word: the items that may depend on it at a distance, and its own that may govern so.
        self._far_dependents: dict[int, list[Item]] = {}
        self._far_governors: dict[int, list[Item]] = {}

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

    def _ticket(self) -> int:
        """Of equally cheap entries the earlier is taken first."""
        self._tickets += 1
        return self._tickets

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
        agenda, items, taken = self._agenda, self.items, -1
        constrained = not self.layout.is_empty
        # Few items may still have very many derivations.
        most_proposals = self._proposals_per_step * budget
        while agenda:
            taken += 1
            if len(items) >= budget or taken + len(agenda) >= most_proposals:
                self.exhausted = True
                return
            entry = heappop(agenda)
            priority, ticket, own, step, governor, dependent, words, wanted_by, estimate = entry
            if dependent is not None:
                if not step.tried:
                    self._categories.resolve(step, governor.category, dependent.category)
                if step.mother is None:
                    continue
                category, anchor, dropped = step.mother, governor.anchor, step.dropped
            elif governor is None:
                category, anchor, dropped = step.lexeme.category, step.words.start, None
            else:
                self.goals.append(Goal(priority, step, governor))
                if not exhaustive:
                    return
                continue
            if (dropped or constrained) and ticket >= 0:
                price = self._relaxation_cost if dropped else 0.0
                if constrained:
                    price += self._price(self.broken(category, words, governor, dependent))
                if price:
                    # Back with its price, and a mark that it has paid.
                    if priority + price <= self._limit:
                        heappush(agenda, (priority + price, ~ticket, own + price, *entry[3:]))
                    continue
            covered = self._covered(category, words, governor, dependent) if constrained else 0
            key = category, anchor, words, covered
            if (item := items.get(key)) is None:
                item = items[key] = Item(*key, wanted_by, priority - estimate, estimate)
                self._combine(item)
            item.edges.append((own, step, governor, dependent))

    def broken(
        self, mother: Category, words: int, governor: Item | None, dependent: Item | None
    ) -> list[Requirement]:
        crossed = self.layout.crossed(governor, dependent) if governor and dependent else ()
        return [*crossed, *self.layout.broken_by(mother, words)]

    def _covered(self, mother: Category, words: int, governor: Item | None, dependent: Item | None) -> int:
        inherited = governor.covered | dependent.covered if governor and dependent else 0
        return inherited | self.layout.covering(mother, words)

    def _combine(self, item: Item) -> None:
        anchor, own_arcs, heads = item.anchor, self.arcs[item.anchor], self._heads
        own_heads = heads[anchor]
        governs, depends = item.category.governs, item.category.depends
        for neighbours, theirs, ours in (
            (self._ending[item.start], BEFORE, AFTER),
            (self._starting[item.end], AFTER, BEFORE),
        ):
            for other in neighbours:
                if heads[other.anchor] >> anchor + 1 & 1 and governs[theirs] & other.category.depends:
                    self._propose(item, other, theirs)
                if own_heads >> other.anchor + 1 & 1 and depends & other.category.governs[ours]:
                    self._propose(other, item, ours)
        self._starting[item.start].append(item)
        self._ending[item.end].append(item)
        self._combine_far(item)
        if item.end - item.start == self._size and ROOT in own_arcs:
            root_cost, _ = own_arcs[ROOT]
            for root in self._categories.roots(item.category):
                own = root_cost + root.weight + self._price(self.layout.unmet(item))
                if item.cost + own <= self._limit:
                    heappush(
                        self._agenda, (item.cost + own, self._ticket(), own, root, item, None, 0, 0, 0.0)
                    )

    def _combine_far(self, item: Item) -> None:
        anchor, governs = item.anchor, item.category.governs
        if governs[FAR_BEFORE] or governs[FAR_AFTER]:
            for dependent in self._far_dependents.get(anchor, ()):
                self._propose_far(item, dependent)
            self._far_governors.setdefault(anchor, []).append(item)
        if item.category.depends & self._categories.far_rules:
            for head in self.arcs[anchor]:
                for governor in self._far_governors.get(head, ()):
                    self._propose_far(governor, item)
                self._far_dependents.setdefault(head, []).append(item)

    def _propose_far(self, governor: Item, dependent: Item) -> None:
        order = FAR_BEFORE if dependent.anchor < governor.anchor else FAR_AFTER
        apart = dependent.end != governor.start and dependent.start != governor.end
        if apart and governor.category.governs[order] & dependent.category.depends:
            self._propose(governor, dependent, order)

    def _propose(self, governor: Item, dependent: Item, order: int) -> None:
        arc_cost, labels = self.arcs[dependent.anchor][governor.anchor]
        inside = governor.cost + dependent.cost
        if inside + arc_cost > self._limit or governor.words & dependent.words:
            return
        words = governor.words | dependent.words
        if dependent.anchor == self._outermost and words != (1 << self._size) - 1:
            return
        wanted_by = governor.wanted_by | dependent.wanted_by | self._followers[dependent.anchor]
        estimate = self._estimate(words, governor.anchor, wanted_by)
        base = inside + estimate
        if base + arc_cost > self._limit:
            return
        if self._strict and any(not r.message for r in self.layout.crossed(governor, dependent)):
            self.kept_closed = True
            return
        joins = governor.category.joins[order].get(dependent.category)
        if joins is None:
            joins = self._categories.joins(governor.category, dependent.category, order)
        compact, unlisted = dependent.is_compact, labels.get(OTHER_LABELS, self._unlisted_label_cost)
        for join in joins:
            rule = join.rule
            if (join.tried and join.mother is None) or not (compact or rule.open_yield):
                continue
            if rule.placements and not self.layout.allows(rule.placements, governor, dependent):
                continue
            label_cost = unlisted
            for label in rule.function.labels:
                label_cost = min(label_cost, labels.get(label, unlisted))
            own = arc_cost + label_cost + rule.weight
            if base + own <= self._limit:
                heappush(
                    self._agenda,
                    (base + own, self._ticket(), own, join, governor, dependent, words, wanted_by, estimate),
                )

    def _price(self, broken: Iterable[Requirement]) -> float:
        return sum([self._relaxation_cost if r.message else self._overruling_cost for r in broken], 0.0)
