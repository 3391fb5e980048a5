"""A trie that is read from the end of a string."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Generic, TypeVar

Value = TypeVar("Value")


class Trie(Generic[Value]):
    __slots__ = ("branches", "values")

    def __init__(self) -> None:
        self.branches: dict[str, Trie[Value]] = {}
        self.values: list[Value] = []

    def add(self, key: str, value: Value) -> None:
        node = self
        for symbol in reversed(key):
            if symbol not in node.branches:
                node.branches[symbol] = Trie()
            node = node.branches[symbol]
        node.values.append(value)

    def endings(self, text: str) -> Iterator[tuple[int, list[Value]]]:
        """The keys that end the text, the shortest first: where each starts, and its values."""
        node: Trie[Value] | None = self
        start = len(text)
        while node:
            if node.values:
                yield start, node.values
            start -= 1
            node = node.branches.get(text[start]) if start >= 0 else None
