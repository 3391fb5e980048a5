"""An f-structure as an attribute-value matrix in HTML."""

from __future__ import annotations

from collections import Counter
from html import escape
from typing import Any, NamedTuple

from ..analysis import Parse
from .drawing import word_classes

# A value that lies deeper is drawn apart, so that a long sentence's matrix stays narrow.
_DEEPEST = 4
# Where a sentence has more f-structures than this, the inner ones are folded.
_MOST_UNFOLDED = 12


class _Home(NamedTuple):
    """The attribute under which an f-structure is drawn in full."""

    owner: int
    attribute: str


_APART = _Home(-1, "")


def _places(value: Any) -> list[int]:
    """Those of the f-structures that a value holds."""
    if isinstance(value, int):
        return [value]
    return [] if isinstance(value, str) else list(value)


def draw_matrix(parse: Parse) -> str:
    """A shared value has a number. It is drawn where a walk by breadth meets it first."""
    structures = parse.fstructures
    uses = Counter([0, *[place for own in structures for value in own.values() for place in _places(value)]])
    homes = {0: _APART}
    order, depths, tops = [0], {0: 0}, [0]
    for place in order:
        for name, value in structures[place].items():
            for inner in (inner for inner in _places(value) if inner not in homes):
                depths[inner] = (depths[place] + 1) % (_DEEPEST + 1)
                if depths[inner]:
                    homes[inner] = _Home(place, name)
                else:
                    homes[inner] = _APART
                    tops.append(inner)
                order.append(inner)
    numbers = {place: n for n, place in enumerate([p for p in order if uses[p] > 1 or p in tops[1:]], 1)}

    def classes(place: int) -> str:
        return word_classes(parse.anchors[place : place + 1])

    def draw(place: int, home: _Home) -> str:
        mark = f'<span class="mark {classes(place)}">{numbers[place]}</span>' if place in numbers else ""
        if homes[place] != home:
            return mark
        rows = []
        for name, value in structures[place].items():
            if isinstance(value, str):
                style = classes(place) if name == "PRED" else ""
                cell = f'<span class="{style}">{escape(value)}</span>'
            else:
                cell = "".join(f"<div>{draw(inner, _Home(place, name))}</div>" for inner in _places(value))
                cell = cell if isinstance(value, int) else f'<div class="set">{cell}</div>'
            rows.append(f"<tr><th>{escape(name)}</th><td>{cell}</td></tr>")
        matrix = f'<table class="matrix">{"".join(rows)}</table>'
        if place and len(structures) > _MOST_UNFOLDED:
            name = f'<span class="{classes(place)}">{escape(structures[place].get("PRED", "…"))}</span>'
            matrix = f'<details class="fold"><summary>{name}</summary>{matrix}</details>'
        return f'<div class="value">{mark}{matrix}</div>'

    return f'<div class="matrices">{"".join(draw(top, _APART) for top in tops)}</div>'
