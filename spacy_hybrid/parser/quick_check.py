"""A filter that spares the parser most unifications."""

from __future__ import annotations

from collections.abc import Sequence

from ..unification.graphs import Path, follow, paths
from .rules import Rule


class QuickCheck:
    """Tells from the types along single paths which rules cannot take a sign as one of their daughters."""

    def __init__(self, rules: Sequence[Rule], role: str) -> None:
        self._all = (1 << len(rules)) - 1
        self._demands: dict[Path, list[tuple[int, int]]] = {}
        self._allowed: dict[tuple[Path, int], int] = {}
        for number, rule in enumerate(rules):
            if (start := follow(rule.loose, [role])) is not None:
                for path, place in paths(rule.loose, start):
                    self._demands.setdefault(path, []).append((1 << number, rule.loose[place][0]))

    def rules(self, values: Sequence[tuple[Path, int]]) -> int:
        possible = self._all
        for value in values:
            if value not in self._allowed:
                path, types = value
                clashing = sum(bit for bit, mask in self._demands.get(path, ()) if not mask & types)
                self._allowed[value] = self._all ^ clashing
            possible &= self._allowed[value]
        return possible
