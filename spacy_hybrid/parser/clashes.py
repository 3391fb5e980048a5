"""Why a rule does not join two phrases: unification again, slowly, with the paths at which it fails."""

from __future__ import annotations

from typing import NamedTuple

from ..unification.graphs import Node, Path, reach, thaw
from ..unification.hierarchy import Hierarchy
from .categories import Category
from .rules import DEPENDENT, GOVERNOR, Rule


class Clash(NamedTuple):
    path: Path
    wanted: str  # by the rule, together with the other daughter
    found: str

    def __str__(self) -> str:
        return f"{'.'.join(self.path)} must be {self.wanted}, but is {self.found}"


def clashes(hierarchy: Hierarchy, rule: Rule, governor: Category, dependent: Category) -> list[Clash]:
    graph, found = thaw(rule.attempts[0].graph), []
    for role, category in ((GOVERNOR, governor), (DEPENDENT, dependent)):
        daughter = reach(hierarchy, graph, [role])
        pending: list[tuple[Path, Node, Node]] = [
            ((role,), daughter, thaw(part.sign)) for part in category.slices if daughter
        ]
        for path, kept, merged in pending:
            kept, merged = kept.current(), merged.current()
            if kept is merged:
                continue
            if not kept.mask & merged.mask:
                found.append(Clash(path, hierarchy.name(kept.mask), hierarchy.name(merged.mask)))
                continue
            kept.mask, merged.forward = kept.mask & merged.mask, kept
            for feature, value in merged.arcs.items():
                pending.append(((*path, feature), kept.arcs.setdefault(feature, value), value))
    return found
