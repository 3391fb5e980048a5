"""Counts in trees which kinds of head take which prepositional phrases."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import log

from ..analysis import Sentence
from ..grammar_files.attachments import ANY, head_kind
from ..grammar_files.patterns import TagSet
from ..treebank.gold import GoldTree

# So many words before a preposition count as having had the chance to take its phrase.
_REACH = 6
# The wider estimate weighs as much as so many chances.
_PRIOR_CHANCES = 40
_LEAST_LIFT = 0.2

_Key = tuple[str, str, str]
"""A preposition, the class of its noun, and a kind of head."""


class AttachmentLearner:
    """Call `read` with each sentence that has a tree, and then `rows`."""

    def __init__(self, tagset: TagSet) -> None:
        self._tagset = tagset
        self._chances: Counter[_Key] = Counter()
        self._taken: Counter[_Key] = Counter()

    def read(self, sentence: Sentence) -> None:
        if not sentence.given_heads or not all(sentence.given_heads) or not all(sentence.given):
            return
        tree = GoldTree(sentence)
        meanings = [self._tagset.meaning(reading) for reading in tree.readings]
        for marker, noun in enumerate(tree.heads):
            is_preposition = tree.relations[marker] == "case" and marker < noun
            if not is_preposition or tree.relations[noun] not in ("obl", "nmod"):
                continue
            preposition = tree.readings[marker].lemma.lower()
            for head in range(max(0, marker - _REACH), marker):
                if preposition.isalpha() and (kind := head_kind(tree.readings[head].pos, meanings[head])):
                    keys = {(preposition, meanings[noun] or ANY, kind), (preposition, ANY, kind)}
                    keys.add((preposition, ANY, _widest(kind)))
                    self._chances.update(keys)
                    if tree.heads[noun] == head:
                        self._taken.update(keys)

    def rows(self) -> Iterator[tuple[str, str, str, float]]:
        """Each lift is against the rate of all verbs, or of all nouns, with that preposition."""
        for key in sorted(self._chances):
            preposition, noun, kind = key
            if kind == ANY:
                continue
            usual = self._rate((preposition, ANY, _widest(kind)), 0.5, 1)
            of_kind = self._rate((preposition, ANY, kind), usual, _PRIOR_CHANCES)
            own, wider = (
                (of_kind, usual) if noun == ANY else (self._rate(key, of_kind, _PRIOR_CHANCES), of_kind)
            )
            if abs(_log_odds(own) - _log_odds(wider)) >= _LEAST_LIFT:
                yield preposition, noun, kind, round(_log_odds(own) - _log_odds(usual), 1)

    def _rate(self, key: _Key, prior: float, weight: int) -> float:
        return (self._taken[key] + weight * prior) / (self._chances[key] + weight)


def _widest(kind: str) -> str:
    """Semantic classes are in lower case, and all nouns together stand under ANY."""
    return ANY if kind.islower() else kind


def _log_odds(rate: float) -> float:
    return log(rate / (1 - rate))
