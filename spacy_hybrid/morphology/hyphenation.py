"""Mends a word that is hyphenated across two lines."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..analysis.words import LINE_BREAK
from .known_words import KnownWords

_SOFT_HYPHEN = "\u00ad"
_LINE_BREAK = re.compile(LINE_BREAK)


class Mended(NamedTuple):
    """A token without its line breaks."""

    text: str
    offsets: list[int]  # where each of its characters lies in the token, and then the token's length


def is_broken(token: str) -> bool:
    return not token.isalpha() and _LINE_BREAK.search(token) is not None


def mend(token: str, known: KnownWords, nouns_have_capitals: bool) -> Mended:
    """Drops each line break, and its hyphen unless the word would have that on one line too."""
    dropped: set[int] = set()
    parts = _LINE_BREAK.split(token)
    for number, line_break in enumerate(_LINE_BREAK.finditer(token)):
        start, end = line_break.span()
        if token[start] != _SOFT_HYPHEN and _is_true_hyphen(
            parts[number], parts[number + 1], known, nouns_have_capitals
        ):
            start += 1
        dropped.update(range(start, end))
    kept = [offset for offset in range(len(token)) if offset not in dropped]
    return Mended("".join(token[offset] for offset in kept), [*kept, len(token)])


def _is_true_hyphen(left: str, right: str, known: KnownWords, nouns_have_capitals: bool) -> bool:
    # Only the two pieces next to the break matter, not an elided article or the rest of a compound.
    left, right = re.split(r"['’-]", left)[-1], re.split(r"['’-]", right)[0]
    if not left or not right:
        return False
    if len(left) == 1 or left[-1].isdigit():
        return True
    if left.isupper() != right.isupper() and (left.isupper() or right[0].isupper()):
        return True  # EU-weit
    if right.istitle():
        return True  # Baden-Württemberg
    if known.knows(left + right):
        return False
    if nouns_have_capitals and left[0].isupper():
        return False  # a compound noun, which is written solid
    return known.knows(f"{left}-{right}") or (known.knows(left) and known.knows(right))
