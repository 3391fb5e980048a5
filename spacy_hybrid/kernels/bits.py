"""Sets as Python integers, which have as many bits as they need."""

from __future__ import annotations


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
