"""Coreference in CoNLL-U: the brackets under `Entity` in MISC, as CorefUD writes them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

from ..analysis import Dependency

_BRACKET = re.compile(r"\((\w+)[^()]*(\))?|(\w+)\)")


def named_entities(cells: Sequence[str], arcs: Sequence[Dependency | None]) -> list[frozenset[str]]:
    """For each word, the entities of the mentions that it is the head of, or a part of that name."""
    named: list[set[str]] = [set() for _ in cells]
    opened: dict[str, list[int]] = defaultdict(list)
    for word, cell in enumerate(cells):
        for opens, closes, ends in _BRACKET.findall(cell):
            if opens:
                opened[opens].append(word)
            if (closes or ends) and opened[entity := opens or ends]:
                span = range(opened[entity].pop(), word + 1)
                for part in _name(span, arcs):
                    named[part].add(entity)
    return list(map(frozenset, named))


def _name(mention: range, arcs: Sequence[Dependency | None]) -> list[int]:
    """The first word whose head is outside the mention, with the other parts of its name."""
    head = next((w for w in mention if not (arc := arcs[w]) or arc.head not in mention), mention[-1])
    parts = [w for w in mention if (arc := arcs[w]) and arc.head == head and arc.label.startswith("flat")]
    return [head, *parts]
