"""Finds a sentence that begins where no mark has ended the one before, as it does after a headline."""

from __future__ import annotations

from collections.abc import Sequence

from .known_words import KnownWords
from .pauses import QUOTES
from .tokens import Token

_FEWEST_TOKENS_BEFORE = 2
# Fewer are likelier an author before a title: "Kafkas Roman Der Prozess".
_FEWEST_TOKENS_IN_HEADLINE = 3
# Function words are short, so longer words need no look-up.
_LONGEST_FUNCTION_WORD = 12
# How far away a finite verb may be: from a pronoun or adverb, and from the start of a longer phrase.
_NEAR, _FAR = 2, 12
_CLAUSE_EDGES = frozenset(".!?,;:")


class MissingStops:
    """`Lotsen streiken Am Montag ruht der Verkehr.` A function word has a capital, and a verb follows it."""

    def __init__(self, known: KnownWords, always_capitalized: frozenset[str]) -> None:
        self._known = known
        self._always_capitalized = always_capitalized

    def is_missing(self, tokens: Sequence[Token], first: int, place: int, end: int) -> bool:
        """Whether a new sentence begins at `place`. The present one began at `first`, and stops by `end`."""
        opener = place
        if (
            tokens[place].text[0] in QUOTES
            and place + 1 < end
            and tokens[place].end == tokens[place + 1].start
        ):
            opener += 1
        word = tokens[opener].text
        if not word[0].isupper() or place - first < _FEWEST_TOKENS_BEFORE:
            return False
        if not _follows_a_word(tokens, place) or not self._has_needless_capital(word):
            return False
        part_of_speech = self._known.likeliest(word)
        reach = _NEAR if part_of_speech in ("PRON", "ADV") and not self._known.can_be(word, "DET") else _FAR
        if not self._has_finite_verb(tokens[opener + 1 : min(opener + 1 + reach, end)]):
            return False
        earlier = tokens[max(first, place - _FAR) : place]
        may_be_title = reach == _FAR or opener > place or self._known.is_function_word(earlier[-1].text)
        # A title is part of a clause that has no verb yet: "Die Zeitung Die Welt berichtet".
        return not may_be_title or self._has_finite_verb(earlier[::-1]) or self._is_headline(earlier)

    def _is_headline(self, tokens: Sequence[Token]) -> bool:
        """`Streit um Renten`: a few words, with no article and no mark."""
        if not _FEWEST_TOKENS_IN_HEADLINE <= len(tokens) < _FAR:
            return False
        if self._known.is_function_word(tokens[0].text) or self._known.is_function_word(tokens[-1].text):
            return False
        return all(t.text[0].isalnum() and not self._known.can_be(t.text, "DET") for t in tokens)

    def _has_needless_capital(self, word: str) -> bool:
        if not 1 < len(word) <= _LONGEST_FUNCTION_WORD or not word.istitle():
            return False
        if word in self._always_capitalized:
            return False
        return self._known.is_function_word(word) and not self._known.can_be(word, "NOUN")

    def _has_finite_verb(self, tokens: Sequence[Token]) -> bool:
        """Before the clause that these tokens begin comes to an edge."""
        for token in tokens:
            if token.text in _CLAUSE_EDGES:
                return False
            if token.text.islower():
                if self._known.likeliest(token.text) == "CCONJ":
                    return False
                if self._known.is_finite_verb(token.text):
                    return True
        return False


def _follows_a_word(tokens: Sequence[Token], place: int) -> bool:
    """With a space between, and perhaps a closing quotation mark or bracket."""
    before = tokens[place - 1]
    if before.end == tokens[place].start:
        return False
    if before.text[0] in QUOTES + ")" and tokens[place - 2].end == before.start:
        before = tokens[place - 2]
    return before.text[-1].isalnum()
