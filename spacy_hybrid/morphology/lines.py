"""Tells the line breaks that end a heading or a list's item from those that only wrap a paragraph."""

from __future__ import annotations

import re
from collections.abc import Iterator

_PARAGRAPH = re.compile(r"(?:[^\S\n]*\S[^\n]*\n?)+")
BULLET = re.compile(r"\s*(?:[•◦▪‣*–-]|\d{1,2}[.)]|[a-z]\))\s")
_STOP = re.compile(r"""[.!?…]["'’”»)]*\s*$""")
# Nobody wraps text more narrowly. A line that leaves this much room for the next word was not wrapped.
_NARROWEST, _ROOM = 30, 12
_NEIGHBOURS = 3


def item_starts(text: str) -> Iterator[int]:
    """The offsets of the first character of each line that begins anew."""
    for paragraph in _PARAGRAPH.finditer(text) if "\n" in text else ():
        lines, offset = paragraph[0].rstrip().split("\n"), paragraph.start()
        bullets = [bool(BULLET.match(line)) for line in lines]
        is_list = sum(bullets) > 1
        has_stops = any(map(_STOP.search, lines))
        for number in range(1, len(lines)):
            offset += len(lines[number - 1]) + 1
            before, line = lines[number - 1].rstrip(), lines[number].lstrip()
            width = max(
                len(near.rstrip()) for near in lines[max(0, number - _NEIGHBOURS) : number + _NEIGHBOURS]
            )
            was_cut = len(before) + len(line.split()[0]) + _ROOM <= width and width >= _NARROWEST
            is_column = (
                not has_stops
                and len(lines) > 2
                and all(own[:1].isupper() for own in lines[number - 1 : number + 2])
            )
            is_heading = before.isupper() and not line.isupper()
            opens = line[0].isupper() and before[-1] not in ",;-"
            if (is_list and bullets[number]) or (opens and (was_cut or is_column or is_heading)):
                yield offset + len(lines[number]) - len(line)
