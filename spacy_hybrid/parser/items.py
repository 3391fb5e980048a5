"""The phrases in a chart. A set of words is an integer with a bit for each."""

from __future__ import annotations

from typing import Any

from .categories import Category


class Item:
    """Equal signs with one anchor over one yield. `start` and `end` bound the block around the anchor."""

    __slots__ = (
        "anchor",
        "category",
        "cost",
        "covered",
        "edges",
        "end",
        "estimate",
        "is_compact",
        "start",
        "wanted_by",
        "words",
    )

    def __init__(
        self,
        category: Category,
        anchor: int,
        words: int,
        covered: int,
        wanted_by: int,
        cost: float,
        estimate: float,
    ) -> None:
        self.category, self.anchor, self.words = category, anchor, words
        self.cost, self.estimate = cost, estimate
        self.covered = covered  # the areas that it, or a phrase in it, covers as the grammar requires
        self.wanted_by = wanted_by  # the words whose favourite head is shut up in this item
        self.edges: list[Edge] = []  # the cheapest first
        self.start: int = (~words & ((1 << anchor) - 1)).bit_length()
        above = words >> anchor
        self.end: int = anchor + (above ^ (above + 1)).bit_length() - 1
        self.is_compact = words == (1 << self.end) - (1 << self.start)


Edge = tuple[float, Any, Any, Any]
"""Its own cost, and then a `Join` with governor and dependent, or a `Leaf` with None twice."""
