"""Tells the line breaks that end a paragraph, a heading or a list's item from those that only wrap a line."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from .tokens import Token

_BLANK_LINE = re.compile(r"\n\s*\n|\r\r|\u2029")
_PARAGRAPH = re.compile(r"^(?:[^\S\n]*\S[^\n]*\n?)+", re.MULTILINE)
_BULLET = re.compile(r"\s*(?:[•◦▪‣*+–—-]|\d{1,2}[.)]|[a-z]\))\s")
_MARKDOWN_HEADING = re.compile(r"#{1,6} ")
_STOP = re.compile(r"""[.!?…]["'’”»)]*\s*$""")
# Nobody wraps text more narrowly than this, in characters.
_NARROWEST = 30
# A line that leaves this much room after the next word was not wrapped.
_ROOM = 12
# The width of the text is that of the longest line among this many on either side.
_NEIGHBOURS = 3


def block_starts(text: str, tokens: Sequence[Token]) -> Iterator[int]:
    """The places of the tokens that begin a paragraph, a heading or a list's item."""
    items = set(_item_starts(text)) if "\n" in text else set()
    previous_end = 0
    for place, token in enumerate(tokens):
        # One character cannot be a blank line, but it may be the sign for a new paragraph.
        has_room = token.start - previous_end > 1 or text[previous_end] == "\u2029"
        follows_blank_line = has_room and _BLANK_LINE.search(text, previous_end, token.start)
        if place == 0 or token.start in items or follows_blank_line:
            yield place
        previous_end = token.start + len(token.text)


def _item_starts(text: str) -> Iterator[int]:
    """The offset of the first character of each line that begins anew inside a paragraph."""
    for paragraph in _PARAGRAPH.finditer(text):
        lines = paragraph[0].rstrip().split("\n")
        is_list = sum(1 for line in lines if _BULLET.match(line)) > 1
        may_be_column = len(lines) > 2 and not any(_STOP.search(line) for line in lines)
        offset = paragraph.start()
        for number in range(1, len(lines)):
            offset += len(lines[number - 1]) + 1
            line = lines[number]
            if (is_list and _BULLET.match(line)) or _begins_anew(lines, number, may_be_column):
                yield offset + len(line) - len(line.lstrip())


def _begins_anew(lines: Sequence[str], number: int, may_be_column: bool) -> bool:
    before, line = lines[number - 1].rstrip(), lines[number].lstrip()
    if _MARKDOWN_HEADING.match(before) or _MARKDOWN_HEADING.match(line):
        return True
    if not line[0].isupper() or before[-1] in ",;-":
        return False
    follows_heading = before.isupper() and not line.isupper()
    is_column = may_be_column and all(near[:1].isupper() for near in lines[number - 1 : number + 2])
    width = max(len(near.rstrip()) for near in lines[max(0, number - _NEIGHBOURS) : number + _NEIGHBOURS])
    had_room = width >= _NARROWEST and len(before) + len(line.split()[0]) + _ROOM <= width
    return follows_heading or is_column or had_room
