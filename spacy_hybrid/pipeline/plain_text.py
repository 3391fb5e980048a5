"""A plainer copy of a text, which spaCy's rules cut in the right places."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import regex

from ..analysis.emoji import EMOJI
from ..analysis.words import plain_spelling

# A curly quote or another variant of an ASCII mark, or a letter with accents or invisible marks after it.
_MARKS = "\u0300-\u036f\u00ad\u200b\u2060\ufeff"
_UNPLAIN = re.compile(f"\\S[{_MARKS}]+|[\u2010\u2011\u2018-\u201e\u02bc]")
# Every language's rules take this for a token of its own. They do not know the newer emoji.
_ANY_EMOJI = "☺"
_MAY_HAVE_EMOJI = re.compile(r"[\u203c-\U0001faff]|[:;=]\S|[xX][dD]|</?3|[\^_]|\ufe0f")
_SUPERSCRIPT = "[⁰¹²³⁴⁵⁶⁷⁸⁹†‡]"
# Each match ends where a space is wanted.
_UNSPACED = regex.compile(
    "|".join(
        [
            r"[.!?](?<=\p{Ll}\p{Ll}[.!?]{1,3})(?=\p{Lu}[\p{Ll}'’ ]|[¿¡])",  # late.The
            r"[.!?,;:\"”“»«)\]](?=\[\^?\w[\w ,–-]{0,16}\])",  # fast.[1]
            rf"[.!?,;:\"”“»«)](?={_SUPERSCRIPT})",
            r"[—―](?=[\p{L}¿¡])(?<!\S.)",  # —Hola
        ]
    )
)
# Apart from the others, because it may begin with any character, and so is slow to search for.
_UNSPACED_BOLD = regex.compile(r"[^\s*](?=\*\*(?![\p{L}\d*]))|(?<![\p{L}\d*])\*\*(?=[^\s*])")
_ADDRESS = re.compile(r"(?:://|www\.|@)\S+")


class PlainText(NamedTuple):
    text: str
    # Where each of its characters begins in the original, and then the original's length. What the copy
    # leaves out belongs to the character before, and a space that it adds has no width.
    offsets: list[int]


def plain_text(text: str, line_breaks: re.Pattern[str] | None) -> PlainText | None:
    """Nothing if the text is plain as it is. `line_breaks` finds the breaks that lie inside a word."""
    replacements = list(_replacements(text, line_breaks))
    spaces = set(_missing_spaces(text))
    if not replacements and not spaces:
        return None
    characters = list(text)
    for start, end, replacement in replacements:
        characters[start:end] = [replacement] + [""] * (end - start - 1)
        if replacement == _ANY_EMOJI:
            spaces.update((start, end))
    for place in spaces:
        if 0 < place < len(text) and characters[place].strip() and not text[place - 1].isspace():
            characters[place] = " " + characters[place]
    offsets = [offset for offset, piece in enumerate(characters) for _ in piece]
    return PlainText("".join(characters), [*offsets, len(text)])


def _replacements(text: str, line_breaks: re.Pattern[str] | None) -> Iterator[tuple[int, int, str]]:
    """Start, end, and the one character that stands for that stretch, if any."""
    if not text.isascii():
        for match in _UNPLAIN.finditer(text):
            yield match.start(), match.end(), plain_spelling(match[0])[0]
    if _MAY_HAVE_EMOJI.search(text):
        for match in EMOJI.finditer(text):
            yield match.start(), match.end(), _ANY_EMOJI
    if line_breaks:
        for match in line_breaks.finditer(text):
            yield match.start(), match.end(), ""


def _missing_spaces(text: str) -> Iterator[int]:
    in_addresses = {place for address in _ADDRESS.finditer(text) for place in range(*address.span())}
    patterns = [_UNSPACED, _UNSPACED_BOLD] if "**" in text else [_UNSPACED]
    places = (match.end() for pattern in patterns for match in pattern.finditer(text))
    return (place for place in places if place not in in_addresses)
