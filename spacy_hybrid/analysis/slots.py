"""Slot structures: the tree of the constituents inside a chunk.

A chunk stores its own as a flat outline, such as `*np( det *noun )`, which costs little until it is read.

An outline is a row of items. `np(` opens a constituent and `)` closes it. `np[` opens one that is the
last in its parent, and closes with it. Any other item is a word's category.
`*` marks a head, and `&` a coordination.
"""

from __future__ import annotations

from typing import NamedTuple

from .layers import Chunk

OPEN, OPEN_LAST, CLOSE, HEAD, COORDINATION = "(", "[", ")", "*", "&"
# Below this depth a constituent with others in it gives way to them, which keeps readers clear of the
# recursion limit. The few levels more are for a phrase at the bottom to keep its own shape.
_DEEPEST, _SHALLOW = 40, 8


class Slot(NamedTuple):
    """A constituent with the slots inside it, or a word."""

    category: str
    start: int
    end: int
    head: int
    slots: tuple[Slot, ...] = ()
    coordinates: bool = False
    height: int = 0  # the number of levels below it


class _Open(NamedTuple):
    """A constituent whose closing bracket has not been read yet."""

    item: str
    slots: list[Slot]
    heads: list[int]


def slot_structure(chunk: Chunk) -> Slot:
    """Reads the chunk's outline."""
    stack, word = [_Open("", [], [])], chunk.start
    for item in chunk.outline.split():
        if item == CLOSE:
            while _close(stack).endswith(OPEN_LAST):
                pass
        elif item[-1] in (OPEN, OPEN_LAST):
            stack.append(_Open(item, [], []))
        else:
            stack[-1].slots.append(Slot(item.lstrip(HEAD), word, word + 1, word))
            if item.startswith(HEAD):
                stack[-1].heads.append(word)
            word += 1
    while len(stack) > 1:
        _close(stack)
    return stack[0].slots[0]


def _category(item: str) -> str:
    return item.strip(HEAD + COORDINATION + OPEN + OPEN_LAST)


def _close(stack: list[_Open]) -> str:
    """Ends the innermost constituent, and returns its opening item. One that ends in itself is one list."""
    item, slots, heads = stack.pop()
    parent = stack[-1]
    if slots:
        head, height = heads[0] if heads else slots[0].head, 1 + max(slot.height for slot in slots)
        if item.startswith(HEAD):
            parent.heads.append(head)
        continues = item.endswith(OPEN_LAST) and _category(item) == _category(parent.item)
        if continues or (len(stack) > _DEEPEST and height > _SHALLOW):
            parent.slots.extend(slots)
        else:
            coordinates = COORDINATION in item and len(slots) > 1
            parent.slots.append(
                Slot(_category(item), slots[0].start, slots[-1].end, head, tuple(slots), coordinates, height)
            )
    return item


def outline_of(slot: Slot, is_head: bool = True) -> str:
    """The reverse of `slot_structure`."""
    item = HEAD + slot.category if is_head else slot.category
    if not slot.slots:
        return f"{item} "
    if slot.coordinates:
        item += COORDINATION
    inner = "".join(outline_of(other, other.head == slot.head) for other in slot.slots)
    return f"{item}{OPEN} {inner}{CLOSE} "
