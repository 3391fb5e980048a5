"""Takes derivations out of a packed chart: the best, the next best, or a cover of fragments."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest
from itertools import product
from typing import NamedTuple

from .chart import Chart, Edge, Item
from .rules import Condition

_FRAGMENT_COST = 0.5
_LOOSE_WORD_COST = 3.0


class Derivation(NamedTuple):
    item: Item
    edge: Edge
    daughters: tuple[Derivation, ...]  # the governor's and the dependent's


class Ranked(NamedTuple):
    cost: float
    fingerprint: int  # a bit for each of its arcs
    derivation: Derivation


def _below(tops: Sequence[Item], edges: int | None) -> list[Item]:
    """The items that these are made of, the smallest first."""
    found = dict.fromkeys(tops)
    pending = list(found)
    for item in pending:
        for _, _, governor, dependent in item.edges[:edges]:
            for daughter in (governor, dependent) if governor else ():
                if daughter not in found:
                    found[daughter] = None
                    pending.append(daughter)
    return sorted(pending, key=lambda item: item.words.bit_count())


def best_derivation(top: Item) -> Derivation:
    built: dict[Item, Derivation] = {}
    for item in _below([top], 1):
        edge = item.edges[0]
        built[item] = Derivation(item, edge, (built[edge[2]], built[edge[3]]) if edge[2] else ())
    return built[top]


def best_derivations(
    chart: Chart, n: int, ignored: Sequence[bool]
) -> list[tuple[float, Condition, Derivation]]:
    """Derivations that differ only in readings, or in the heads of `ignored` words, count as one."""
    best: dict[Item, list[Ranked]] = {}
    bits: dict[tuple[int, int, str], int] = {}
    for item in _below([item for _, _, item in chart.goals], None):
        distinct: dict[int, Ranked] = {}
        for edge in item.edges:
            own, step, governor, dependent = edge
            if governor is None:
                options = [Ranked(own, 0, Derivation(item, edge, ()))]
            else:
                key = dependent.anchor, governor.anchor, step.rule.function.labels[0]
                arc = 0 if ignored[dependent.anchor] else bits.setdefault(key, 1 << len(bits))
                options = [
                    Ranked(
                        own + a.cost + b.cost,
                        arc + a.fingerprint + b.fingerprint,
                        Derivation(item, edge, (a[2], b[2])),
                    )
                    for (i, a), (j, b) in product(enumerate(best[governor], 1), enumerate(best[dependent], 1))
                    if i * j <= n
                ]
            for option in options:
                if option.fingerprint not in distinct or option.cost < distinct[option.fingerprint].cost:
                    distinct[option.fingerprint] = option
        best[item] = nsmallest(n, distinct.values(), key=lambda ranked: ranked.cost)
    found: dict[int, tuple[float, Condition, Derivation]] = {}
    complete = [
        (cost - item.cost + ranked.cost, root, ranked)
        for cost, root, item in chart.goals
        for ranked in best[item]
    ]
    for cost, root, ranked in sorted(complete, key=lambda entry: entry[0]):
        found.setdefault(ranked.fingerprint, (cost, root, ranked.derivation))
    return list(found.values())[:n]


def fragments(chart: Chart) -> tuple[float, list[Derivation | int]]:
    """The cheapest row of phrases that covers the sentence. A number is a word that got no sign."""
    size = len(chart.arcs)
    ending: list[list[Item]] = [[] for _ in range(size + 1)]
    for item in chart.items.values():
        if item.is_compact:
            ending[item.end].append(item)
    covers: list[tuple[float, Item | None]] = [(0.0, None)]
    for end in range(1, size + 1):
        options = [(covers[i.start][0] + i.cost + i.estimate + _FRAGMENT_COST, i) for i in ending[end]]
        covers.append(min([*options, (covers[-1][0] + _LOOSE_WORD_COST, None)], key=lambda option: option[0]))
    pieces: list[Derivation | int] = []
    end = size
    while end:
        last = covers[end][1]
        pieces.append(best_derivation(last) if last else end - 1)
        end = last.start if last else end - 1
    return covers[size][0], pieces[::-1]
