"""Applies affixes to stems by unification. Each combination of signs is worked out once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

from ..kernels.cache import Cache
from ..unification.graphs import Frozen, Node, Path, freeze, paths, reach, subsumes, thaw, unify
from .morphs import ARGUMENT, HEAD, LEVEL, MEMBER, WORD, Affix, Morphs

Affixes = tuple[Affix, ...]


class Derived(NamedTuple):
    level: str
    readings: list[str]  # FEATS
    filters: tuple[int, ...]  # the rule filters that hold of the stem, and of each suffix


class WordGrammar:
    """A category is the number of a sign."""

    def __init__(self, morphs: Morphs, filters: Sequence[Frozen]) -> None:
        self._morphs, self._filters = morphs, filters
        self._hierarchy = morphs.compiler.hierarchy
        self._signs: list[Frozen] = []
        self._categories: dict[Frozen, int] = {}
        self._own = {affix: self.category(affix.sign) for affix in morphs.affixes}
        self.suffixes = [affix for affix in morphs.affixes if affix.kind in ("suffix", "clitic")]
        self.prefixes = [affix for affix in morphs.affixes if affix.kind == "prefix"]
        self.compounds = [affix for affix in morphs.affixes if affix.kind == "compound"]
        self._types = cache(self._find_types)
        self._applied = cache(self._apply)
        self._filter_bounds = cache(self._find_filter_bounds)
        self.prefixed = cache(self._prefixed)
        self._derived = Cache(self._derive, 40_000)

    def category(self, sign: Frozen) -> int:
        if sign not in self._categories:
            self._categories[sign] = len(self._signs)
            self._signs.append(sign)
        return self._categories[sign]

    def apply(self, affix: Affix, category: int) -> int | None:
        return self._applied(self._own[affix], category)

    def may_follow(self, outer: Affix, inner: Affix) -> bool:
        return any(self.apply(outer, category) is not None for category in self.prefixed(self._own[inner]))

    def may_meet(self, affix: Affix, holding: int, failing: int) -> bool:
        """Whether some word could make these filters hold of the affix, and those fail."""
        certain, possible = self._filter_bounds(self._own[affix])
        return not (holding & ~possible or failing & certain)

    def _find_filter_bounds(self, category: int) -> tuple[int, int]:
        """The filters that hold of a sign in every word, and those that may hold in some."""
        sign, possible = self._signs[category], 0
        for place, demand in enumerate(self._filters):
            if unify(self._hierarchy, thaw(sign), thaw(demand)):
                possible |= 1 << place
        return self._filters_of(thaw(sign)), possible

    def _prefixed(self, category: int) -> set[int]:
        """The category, and what one prefix may make of it."""
        results = {self.apply(prefix, category) for prefix in (*self.prefixes, *self.compounds)}
        return {result for result in results if result is not None} | {category}

    def _find_types(self, category: int) -> dict[Path, int]:
        sign = self._signs[category]
        return {path: sign[place][0] for path, place in paths(sign)}

    def _apply(self, functor: int, argument: int) -> int | None:
        wanted, offered = self._types(functor), self._types(argument)
        # Most pairs clash in a plain value, which shows without building either graph.
        if any(not mask & wanted.get((ARGUMENT, *path), -1) for path, mask in offered.items()):
            return None
        mother, daughter = thaw(self._signs[functor]), thaw(self._signs[argument])
        slot = reach(self._hierarchy, mother, [ARGUMENT])
        if not slot or not unify(self._hierarchy, slot, daughter):
            return None
        del mother.current().arcs[ARGUMENT]
        return self.category(freeze(self._hierarchy, mother))

    def derive(self, stem: int, prefixes: Affixes, suffixes: Affixes) -> list[Derived]:
        """Affixes come in the order of the word, and may apply in any order that keeps to it."""
        own = self._own
        return self._derived(stem, tuple([own[a] for a in prefixes]), tuple([own[a] for a in suffixes]))

    def _derive(self, stem: int, prefixes: tuple[int, ...], suffixes: tuple[int, ...]) -> list[Derived]:
        found = []
        for turns in combinations(range(len(prefixes) + len(suffixes)), len(suffixes)):
            functors = list(reversed(prefixes))
            for turn, suffix in zip(turns, suffixes, strict=True):
                functors.insert(turn, suffix)
            category: int | None = stem
            for functor in functors:
                category = None if category is None else self._applied(functor, category)
            if category is not None:
                found += [d for d in self._build(stem, functors, turns) if d not in found]
        return found

    def _build(self, stem: int, functors: list[int], turns: Sequence[int]) -> Iterator[Derived]:
        """The whole structure, because a filter may test what an outer affix says of an inner morph."""
        hierarchy, nodes = self._hierarchy, [thaw(self._signs[category]) for category in (stem, *functors)]
        for argument, functor in pairwise(nodes):
            unify(hierarchy, reach(hierarchy, functor, [ARGUMENT]) or functor, argument)
        top = nodes[-1]
        if self._morphs.compiler.principles.enforce(top) or not (level := top.find([LEVEL])):
            return
        for name in (WORD, MEMBER):
            if level.mask & hierarchy.masks[name]:
                filters = tuple(
                    self._filters_of(nodes[place]) for place in (0, *[turn + 1 for turn in turns])
                )
                yield Derived(name, self._morphs.tags.readings(top.find([HEAD])), filters)

    def _filters_of(self, morph: Node) -> int:
        holding = (subsumes(self._hierarchy, demand, morph) for demand in self._filters)
        return sum(1 << place for place, holds in enumerate(holding) if holds)
