"""A hash table in two arrays, for memos with millions of look-ups. The garbage collector sees none of it."""

from __future__ import annotations

from array import array

_EMPTY = -1
_FIRST_CAPACITY = 64


class PairMap:
    """From two numbers to a third. All lie between 0 and 2**31."""

    def __init__(self) -> None:
        self.size = 0
        self._allocate(_FIRST_CAPACITY)

    def _allocate(self, capacity: int) -> None:
        self._keys = array("q", [_EMPTY]) * capacity
        self._values = array("i", [_EMPTY]) * capacity
        self._mask = capacity - 1

    def _slot(self, key: int) -> int:
        """Where the key is, or else the free slot where it belongs."""
        mixed = (key >> 32) * 1_640_531_527 + (key & 0x7FFFFFFF) * 506_961_463
        slot = (mixed ^ mixed >> 21) & self._mask
        while self._keys[slot] != key and self._keys[slot] != -1:
            slot = (slot + 1) & self._mask
        return slot

    def get(self, first: int, second: int) -> int:
        """-1 if the pair has no value."""
        return self._values[self._slot(first << 32 | second)]

    def put(self, first: int, second: int, value: int) -> None:
        key = first << 32 | second
        slot = self._slot(key)
        if self._keys[slot] == -1:
            self.size += 1
        self._keys[slot], self._values[slot] = key, value
        if 2 * self.size > self._mask:
            self._grow()

    def _grow(self) -> None:
        keys, values, capacity = self._keys, self._values, self._mask + 1
        self._allocate(4 * capacity)
        for old in range(capacity):
            if keys[old] != -1:
                slot = self._slot(keys[old])
                self._keys[slot], self._values[slot] = keys[old], values[old]
