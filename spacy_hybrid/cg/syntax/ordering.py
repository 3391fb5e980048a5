"""The order in which CG-3 lists things that have no order of their own.

vislcg3 sorts relations, the members of a list and copied readings by a hash, and the output shows it.
The hash of a tag is Paul Hsieh's SuperFastHash over UTF-16, as `vislcg3 --show-tag-hashes` prints it.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

_SEED = 705577479
_MASK = 0xFFFFFFFF


@lru_cache(maxsize=20_000)
def tag_rank(tag: str) -> int:
    units = memoryview(tag.encode("utf-16", "surrogatepass")).cast("H")[1:]
    value = _SEED
    for first, second in zip(units[::2], units[1::2], strict=False):
        value += first
        value = (value << 16 ^ second << 11 ^ value) & _MASK
        value = value + (value >> 11) & _MASK
    if len(units) % 2:
        value += units[-1]
        value = (value ^ value << 11) & _MASK
        value = value + (value >> 17) & _MASK
    for left, right in ((3, 5), (4, 17), (25, 6)):
        value = (value ^ value << left) & _MASK
        value = value + (value >> right) & _MASK
    return value


def combined_rank(ranks: Iterable[int]) -> int:
    value = _SEED
    for rank in ranks:
        value = rank + value * 65599 & _MASK
    return value
