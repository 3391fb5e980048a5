"""A trie that is read from the end of a string."""

from __future__ import annotations

from typing import Any

import cython

from ..kernels.settled import settled


@cython.no_gc
@cython.cclass
class Trie:
    """Each node is a trie of its own."""

    def __init__(self) -> None:
        self.branches: dict[str, Trie] = {}
        self.values: list[Any] = settled([])

    def add(self, key: str, value: Any) -> None:
        node = self
        for symbol in reversed(key):
            if symbol not in node.branches:
                node.branches[symbol] = Trie()
            node = node.branches[symbol]
        node.values.append(value)

    def endings(self, text: str) -> list[tuple[int, list[Any]]]:
        """The keys that end the text, the shortest first: where each starts, and its values."""
        node: Trie | None = self
        start, found = len(text), []
        while node:
            if node.values:
                found.append((start, node.values))
            start -= 1
            node = node.branches.get(text[start]) if start >= 0 else None
        return found
