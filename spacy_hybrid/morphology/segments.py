"""Undoes the two-level rules: from a spelling to the lexical strings of its suffixes and of the rest."""

from __future__ import annotations

from functools import cache
from itertools import product

from ..kernels.settled import settled
from .alternations import AFFIX_BOUNDARY, CLITIC_BOUNDARY, WORD_EDGE
from .morphs import Affix
from .transducer import Transducer
from .trie import Trie
from .wordgrammar import Affixes, WordGrammar

_BOUNDARIES = (AFFIX_BOUNDARY, CLITIC_BOUNDARY)
_MOST_SUFFIXES = 6
# Bounds for rules that delete or change letters almost anywhere.
_MOST_UNSPELT = 4
_MOST_BASES = 200
_MOST_REMEMBERED = 30_000

Assumed = tuple[int, int]
"""The filters that must hold of a morph, and those that must fail."""

_Base = tuple[str, int, int]
_Chain = tuple[tuple[str, int, int], ...]


class Ending:
    """Suffix strings in a row, with the sequences of suffixes that are spelt so."""

    __slots__ = ("assumed", "fits", "sequences", "words")

    def __init__(self, sequences: list[Affixes], assumed: list[Assumed]) -> None:
        self.sequences, self.assumed = sequences, assumed
        self.fits: dict[int, bool] = {}  # by a stem's category
        self.words: dict[tuple[int, Affixes], list] = {}


class Segmenter:
    def __init__(self, transducer: Transducer, grammar: WordGrammar, abstract_ends: set[str]) -> None:
        """An abstract symbol is tried only where it begins one of the `abstract_ends` of stems."""
        self._transducer, self._grammar, self._abstract_ends = transducer, grammar, abstract_ends
        self._suffixes: dict[str, list[Affix]] = {}
        for affix in grammar.suffixes:
            self._suffixes.setdefault(affix.text, []).append(affix)
        self._trie: Trie = Trie()
        for text in self._suffixes:
            self._trie.add(text, text)
        self._ending = cache(self._make_ending)
        self._remembered: dict[str, list[tuple[int, int, Ending]]] = {}
        self._beginnings: dict[tuple[str, int, int], tuple[_Base, ...]] = {}
        self._abstract_tails: set[str] = set()
        self._abstract_count = 0  # of the abstract ends when those were taken from them

    def _make_ending(self, chain: _Chain) -> Ending:
        if not chain:
            return Ending([()], [])
        (text, holding, failing), following = chain[0], self._ending(chain[1:])
        grammar = self._grammar
        fitting = [suffix for suffix in self._suffixes[text] if grammar.may_meet(suffix, holding, failing)]
        sequences = [
            (first, *rest)
            for first, rest in product(fitting, following.sequences)
            if not rest or grammar.may_follow(rest[0], first)
        ]
        return Ending(sequences, [(holding, failing), *following.assumed])

    def endings(self, form: str) -> list[tuple[int, int, Ending]]:
        """How many letters each takes, and the transducer's state before them."""
        text, remembered = WORD_EDGE + form, self._remembered
        for length in range(1, len(text) + 1):
            if (found := remembered.get(text[-length:])) is not None:
                return found
        if len(remembered) > _MOST_REMEMBERED:
            remembered.clear()
        found, furthest = self._walk_suffixes(text)
        remembered[text[furthest:]] = settled(found)
        return found

    def _walk_suffixes(self, text: str) -> tuple[list[tuple[int, int, Ending]], int]:
        """Also returns the first letter that it looked at: other words that end alike share the result."""
        transducer, root = self._transducer, self._trie
        found, furthest = [(0, transducer.start, self._ending(()))], len(text) - 1
        pending: list[tuple[int, int, Trie, int, int, _Chain]] = [
            (len(text), transducer.start, root, 0, 0, ())
        ]
        while pending:
            end, state, node, holding, failing, chain = pending.pop()
            furthest, branches = min(furthest, end - 1), node.branches
            for move in transducer.reading(state, text[end - 1]):
                branch = branches.get(move.lexical) if move.lexical else node
                if branch is None:
                    continue
                rest = end - len(move.surface)
                furthest = min(furthest, max(0, rest))
                on, off = move.holding | holding, move.failing | failing
                if on & off or not text.endswith(move.surface, 1, end):
                    continue
                if move.lexical not in _BOUNDARIES:
                    pending.append((rest, move.state, branch, on, off, chain))
                elif (ending := self._ending(longer := ((branch.values[0], on, off), *chain))).sequences:
                    found.append((len(text) - rest, move.state, ending))
                    if len(longer) < _MOST_SUFFIXES:
                        pending.append((rest, move.state, root, 0, 0, longer))
        return [settled(entry) for entry in found], furthest

    def bases(self, spelling: str, state: int) -> tuple[_Base, ...]:
        """Lexical strings for what precedes the suffixes, with the filters that must hold and fail."""
        if len(self._beginnings) > _MOST_REMEMBERED:
            self._beginnings.clear()
        if len(self._abstract_ends) != self._abstract_count:
            self._abstract_count = len(self._abstract_ends)
            self._abstract_tails = {end[n:] for end in self._abstract_ends for n in range(1, len(end) + 1)}
        return self._walk_left(WORD_EDGE + spelling, state, _MOST_UNSPELT, "")

    def _walk_left(self, text: str, state: int, slack: int, tail: str | None) -> tuple[_Base, ...]:
        """All the ways to read the text from this state. So many more symbols may be unspelt.

        `tail` is what has been read on its right, as long as an abstract symbol could precede that.
        After that the answer depends on the text alone, and all words that begin alike share it.
        """
        if not text:
            return (("", 0, 0),) if self._transducer.is_settled(state) else ()
        if tail is not None and tail not in self._abstract_tails:
            tail = None
        if tail is None and (known := self._beginnings.get((text, state, slack))) is not None:
            return known
        found: list[_Base] = []
        for move in reversed(self._transducer.reading(state, text[-1])):
            longer = None if tail is None else move.lexical + tail
            if move.is_abstract and longer not in self._abstract_ends:
                continue
            spelt = len(move.surface)
            if (spelt > 1 and not text.endswith(move.surface)) or (not spelt and slack <= 0):
                continue
            rest, left = text[: len(text) - spelt], slack + spelt - len(move.lexical)
            # The word's edge is no part of a base.
            symbol = move.lexical if rest else move.lexical[1:]
            for lexical, holding, failing in self._walk_left(rest, move.state, left, longer):
                on, off = move.holding | holding, move.failing | failing
                if not on & off and len(found) < _MOST_BASES:
                    found.append((lexical + symbol, on, off))
        bases = tuple(found)
        if tail is None:
            self._beginnings[text, state, slack] = bases
        return bases
