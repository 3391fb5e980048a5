"""Prints graphs as attribute-value matrices. A value that is shared is shown once, after its number."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple


class Matrix(NamedTuple):
    title: str
    rows: Sequence[tuple[str, Hashable]]


class Collection(NamedTuple):
    brackets: str
    members: Sequence[Hashable]


View = Callable[[Hashable], "Matrix | Collection"]
# Below this depth a matrix is elided, which keeps clear of Python's recursion limit.
_DEEPEST = 60


def draw(root: Hashable, view: View) -> str:
    """`view` tells what a node is. A node that is text stands for itself, and is never shared."""
    arrivals = Counter([root])
    pending = [root]
    while pending:
        shape = view(pending.pop())
        values = [value for _, value in shape.rows] if isinstance(shape, Matrix) else shape.members
        for inner in values:
            if not isinstance(inner, str):
                arrivals[inner] += 1
                if arrivals[inner] == 1:
                    pending.append(inner)
    numbers: dict[Hashable, int] = {}

    def lines(node: Hashable, depth: int) -> list[str]:
        if isinstance(node, str):
            return [node]
        if node in numbers or depth > _DEEPEST:
            return [f"#{numbers[node]}" if node in numbers else "…"]
        tag = f"#{numbers.setdefault(node, len(numbers) + 1)} " if arrivals[node] > 1 else ""
        shape = view(node)
        if isinstance(shape, Collection):
            inner = [line for member in shape.members for line in lines(member, depth + 1)] or [""]
            opening, closing = shape.brackets[0], shape.brackets[1]
            return _beside(tag + opening, [*inner[:-1], inner[-1] + closing])
        if not shape.rows:
            return [tag + (shape.title or "[ ]")]
        width = max(len(name) for name, _ in shape.rows) + 1
        rows = [
            line for name, value in shape.rows for line in _beside(name.ljust(width), lines(value, depth + 1))
        ]
        return _beside(tag, _bracketed([shape.title, *rows] if shape.title else rows))

    return "\n".join(line.rstrip() for line in lines(root, 0))


def _beside(label: str, block: list[str]) -> list[str]:
    return [label + block[0], *[" " * len(label) + line for line in block[1:]]]


def _bracketed(block: list[str]) -> list[str]:
    width = max(map(len, block))
    sides = ["[]"] if len(block) == 1 else ["⎡⎤", *["⎢⎥"] * (len(block) - 2), "⎣⎦"]
    return [f"{side[0]}{line.ljust(width)}{side[1]}" for side, line in zip(sides, block, strict=True)]
