"""Undoes the two-level rules: from a spelling to the lexical strings of its suffixes and of the rest."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import product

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
        self._trie: Trie[str] = Trie()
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
        remembered[text[furthest:]] = found
        return found

    def _walk_suffixes(self, text: str) -> tuple[list[tuple[int, int, Ending]], int]:
        """Also returns the first letter that it looked at: other words that end alike share the result."""
        reading, root, start = self._transducer.reading, self._trie, self._transducer.start
        found, furthest = [(0, start, self._ending(()))], len(text) - 1
        pending: list[tuple[int, int, Trie[str], int, int, _Chain]] = [(len(text), start, root, 0, 0, ())]
        while pending:
            end, state, node, holding, failing, chain = pending.pop()
            for symbol, surface, following, on, off in reading(state, text[end - 1]):
                branch = node.branches.get(symbol) if symbol else node
                furthest = min(furthest, max(0, end - (len(surface) or 1) if branch else end - 1))
                on, off, rest = on | holding, off | failing, end - len(surface)
                if not branch or on & off or not text.endswith(surface, 1, end):
                    continue
                if symbol not in _BOUNDARIES:
                    pending.append((rest, following, branch, on, off, chain))
                elif (ending := self._ending(longer := ((branch.values[0], on, off), *chain))).sequences:
                    found.append((len(text) - rest, following, ending))
                    if len(longer) < _MOST_SUFFIXES:
                        pending.append((rest, following, root, 0, 0, longer))
            furthest = min(furthest, end - 1)
        return found, furthest

    def bases(self, spelling: str, state: int) -> Iterator[tuple[str, int, int]]:
        """Lexical strings for what precedes the suffixes, with the filters that must hold and fail."""
        transducer, text = self._transducer, WORD_EDGE + spelling
        reading, abstract = transducer.reading, transducer.defaults
        pending = [(len(text), state, "", 0, 0)]
        for _ in range(_MOST_PATHS):
            if not pending:
                return
            end, state, lexical, holding, failing = pending.pop()
            if not end:
                if transducer.is_settled(state):
                    yield lexical[1:], holding, failing
                continue
            for symbol, surface, following, on, off in reading(state, text[end - 1]):
                if symbol in abstract and symbol + lexical not in self._abstract_ends:
                    continue
                on, off = on | holding, off | failing
                if not on & off and (
                    text.endswith(surface, 0, end)
                    if surface
                    else len(lexical) + end < len(text) + _MOST_UNSPELT
                ):
                    pending.append((end - len(surface), following, symbol + lexical, on, off))
