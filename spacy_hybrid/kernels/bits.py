"""Sets as Python integers, which have as many bits as they need, and their forms for inner loops."""

from __future__ import annotations

import sys
from array import array


def bit(place: int) -> int:
    """Kernels call this in place of shifting a 1, which Cython may do in C, and so in 64 bits."""
    return 1 << place


def places(bits: int) -> list[int]:
    """The numbers of the bits that are set, from the lowest."""
    found = []
    while bits:
        rest = bits & (bits - 1)
        found.append((bits ^ rest).bit_length() - 1)
        bits = rest
    return found


def as_row(bits: int) -> bytes:
    """The same set as bytes, in which a kernel can look up a member without making an object."""
    return bits.to_bytes((bits.bit_length() + 7) >> 3, "little")


def has(row: bytes, place: int) -> bool:
    return place >> 3 < len(row) and row[place >> 3] >> (place & 7) & 1 == 1


def next_place(row: bytes, place: int) -> int:
    """The row's first member from this place on, or -1."""
    while place >> 3 < len(row):
        rest = row[place >> 3] >> (place & 7)
        if rest & 1:
            return place
        place = place + 1 if rest else (place | 7) + 1
    return -1


def as_words(bits: int, count: int) -> array:
    """The same set as so many words of 64 bits, the lowest first."""
    words = array("Q", bits.to_bytes(8 * count, "little"))
    if sys.byteorder == "big":
        words.byteswap()
    return words


def lowest(word: int) -> int:
    """The place of the lowest bit in a word that is not zero."""
    place = 0
    while not word >> place & 0xFF:
        place += 8
    while not word >> place & 1:
        place += 1
    return place
