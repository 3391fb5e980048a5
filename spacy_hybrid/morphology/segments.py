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
_MOST_PATHS = 2000
_MOST_REMEMBERED = 30_000

Assumed = tuple[int, int]
"""The filters that must hold of a morph, and those that must fail."""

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

    def bases(self, spelling: str, state: int) -> list[tuple[str, int, int]]:
        """Lexical strings for what precedes the suffixes, with the filters that must hold and fail."""
        transducer, text, found = self._transducer, WORD_EDGE + spelling, []
        pending, paths_left, longest = [(len(text), state, "", 0, 0)], _MOST_PATHS, len(text) + _MOST_UNSPELT
        while pending and paths_left:
            paths_left -= 1
            end, state, lexical, holding, failing = pending.pop()
            if not end:
                if transducer.is_settled(state):
                    found.append((lexical[1:], holding, failing))
                continue
            for move in transducer.reading(state, text[end - 1]):
                if move.is_abstract and move.lexical + lexical not in self._abstract_ends:
                    continue
                spelt = len(move.surface)
                if spelt > 1 and not text.endswith(move.surface, 0, end):
                    continue
                on, off = move.holding | holding, move.failing | failing
                if not on & off and (spelt or len(lexical) + end < longest):
                    pending.append((end - spelt, move.state, move.lexical + lexical, on, off))
        return found
