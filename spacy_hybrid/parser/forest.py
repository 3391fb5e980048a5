"""Takes derivations out of a packed chart: the best, the next best, or a cover of fragments."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nsmallest
from itertools import product
from typing import NamedTuple

from ..grammar_files.knobs import Search
from ..kernels.bits import bit
from ..kernels.settled import make
from .chart import Chart
from .items import Edge, Item
from .rules import Condition


class Derivation(NamedTuple):
    item: Item
    edge: Edge
    daughters: tuple[Derivation, ...]  # the governor's and the dependent's


class Ranked(NamedTuple):
    cost: float
    fingerprint: int  # a bit for each of its arcs
    derivation: Derivation


class Cover(NamedTuple):
    """A row of phrases from the first word to the last. A number is a word that got no sign."""

    cost: float
    pieces: list[Derivation | int]


def _below(tops: Sequence[Item]) -> list[Item]:
    """The items that these are made of, the smallest first."""
    found = dict.fromkeys(tops)
    pending = list(found)
    for item in pending:
        for edge in item.edges:
            for daughter in (edge.governor, edge.dependent) if edge.governor else ():
                if daughter not in found:
                    found[daughter] = None
                    pending.append(daughter)
    return sorted(pending, key=lambda item: item.words.bit_count())


def best_derivation(top: Item) -> Derivation:
    downwards = [top]
    for item in downwards:
        if (edge := item.edges[0]).governor:
            downwards += edge.governor, edge.dependent
    built: dict[Item, Derivation] = {}
    for item in reversed(downwards):
        edge = item.edges[0]
        daughters = (built[edge.governor], built[edge.dependent]) if edge.governor else ()
        built[item] = make(Derivation, (item, edge, daughters))
    return built[top]


def best_derivations(
    chart: Chart, n: int, ignored: Sequence[bool]
) -> list[tuple[float, Condition, Derivation]]:
    """Derivations that differ only in readings, or in the heads of `ignored` words, count as one."""
    best: dict[Item, list[Ranked]] = {}
    bits: dict[tuple[int, int, str], int] = {}
    for item in _below([goal.item for goal in chart.goals]):
        distinct: dict[int, Ranked] = {}
        for edge in item.edges:
            own, governor, dependent = edge.cost, edge.governor, edge.dependent
            if governor is None:
                options = [Ranked(own, 0, Derivation(item, edge, ()))]
            else:
                key = dependent.anchor, governor.anchor, edge.join.rule.function.labels[0]
                arc = 0 if ignored[dependent.anchor] else bits.setdefault(key, bit(len(bits)))
                options = [
                    Ranked(
                        own + a.cost + b.cost,
                        arc + a.fingerprint + b.fingerprint,
                        Derivation(item, edge, (a.derivation, b.derivation)),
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


def fragments(chart: Chart, knobs: Search) -> Cover:
    """The cheapest cover of the sentence."""
    size = len(chart.options)
    ending: list[list[Item]] = [[] for _ in range(size + 1)]
    for item in chart.items:
        if item.extent.is_compact:
            ending[item.end].append(item)
    # For each number of words from the start: the cost of their best cover, and its last phrase.
    costs = [0.0]
    lasts: list[Item | None] = [None]
    for end in range(1, size + 1):
        options: list[tuple[float, Item | None]] = [
            (costs[item.start] + item.cost + item.extent.estimate + knobs.fragment_cost, item)
            for item in ending[end]
        ]
        options.append((costs[end - 1] + knobs.loose_word_cost, None))
        cost, last = min(options, key=lambda option: option[0])
        costs.append(cost)
        lasts.append(last)
    pieces: list[Derivation | int] = []
    end = size
    while end:
        last = lasts[end]
        pieces.append(best_derivation(last) if last else end - 1)
        end = last.start if last else end - 1
    return Cover(costs[size], pieces[::-1])
