"""The phrases in a chart. A set of words is an integer with a bit for each."""

from __future__ import annotations

from typing import Any

import cython

from ..analysis import Reading
from ..kernels.bits import bit
from .categories import Category


@cython.no_gc
@cython.cclass
class Leaf:
    """A word, or the words of a set phrase, with one reading and one lexical entry."""

    def __init__(self, start: int, end: int, reading: Reading, lexeme: Any, cost: float) -> None:
        self.start, self.end, self.reading, self.cost = start, end, reading, cost
        self.lexeme, self.category = lexeme, lexeme.category


@cython.no_gc
@cython.cclass
class Extent:
    """A set of words with its anchor. Items with other signs share it, and what is worked out about it.

    `start` and `end` bound the block of words around the anchor.
    """

    def __init__(self, number: int, words: int, anchor: int, wanted_by: int, estimate: float) -> None:
        self.number, self.words, self.anchor = number, words, anchor
        self.wanted_by = wanted_by  # the words whose favourite head is shut up in here
        self.estimate = estimate  # the least that those words must pay
        self.start = (~words & (bit(anchor) - 1)).bit_length()
        above = words >> anchor
        self.end = anchor + (above ^ (above + 1)).bit_length() - 1
        self.is_compact = words.bit_count() == self.end - self.start


@cython.no_gc
@cython.cclass
class Item:
    """Equal signs over one extent."""

    def __init__(self, category: Category, extent: Extent, covered: int, cost: float) -> None:
        self.category, self.extent, self.cost = category, extent, cost
        self.anchor, self.words, self.start, self.end = extent.anchor, extent.words, extent.start, extent.end
        self.covered = covered  # the areas that it, or a phrase in it, covers as the grammar requires
        self.edges: list[Edge] = []  # the cheapest first


@cython.no_gc
@cython.cclass
class Edge:
    """One way to make an item: of a leaf, or of a governor and a dependent by a rule.

    The chart fills in the fields. It makes so many edges that a constructor's arguments would be felt.
    """

    cost: float  # its own, without that of the daughters
    extent: Extent
    # Those of these that it lacks are None.
    leaf: Any
    join: Any
    root: Any  # the kind of sentence that its governor is, if the edge completes a parse
    governor: Any
    dependent: Any
    dropped: Any  # the rule's named constraint that the daughters break, if any
    # These place it on the agenda: the cheapest first, and of equals that with the lowest ticket.
    priority: float
    ticket: int

    def __init__(self) -> None:
        self.leaf = self.join = self.root = self.governor = self.dependent = self.dropped = None


class Agenda:
    """A binary heap of edges."""

    def __init__(self) -> None:
        self.heap: list[Edge] = []

    def push(self, edge: Edge) -> None:
        heap = self.heap
        place = len(heap)
        heap.append(edge)
        while place:
            parent = heap[(place - 1) >> 1]
            if not _goes_first(edge, parent):
                break
            heap[place] = parent
            place = (place - 1) >> 1
        heap[place] = edge

    def pop(self) -> Edge:
        heap = self.heap
        last = heap.pop()
        size = len(heap)
        if not size:
            return last
        first, place, below = heap[0], 0, 1
        while below < size:
            child = heap[below]
            if below + 1 < size:
                sibling = heap[below + 1]
                if _goes_first(sibling, child):
                    child, below = sibling, below + 1
            if not _goes_first(child, last):
                break
            heap[place] = child
            place, below = below, 2 * below + 1
        heap[place] = last
        return first


def _goes_first(one: Edge, other: Edge) -> bool:
    return one.priority < other.priority or (one.priority == other.priority and one.ticket < other.ticket)
