"""Large induced lists, stored as tries that are ready to use as soon as they are read."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterable, Iterator

from marisa_trie import BytesTrie

from ..errors import HybridError
from ..kernels.pair_map import PairMap
from .folders import GrammarFolder

FORMAT = 1
_MARK = b"spacy-hybrid"
# The mark, the format, and a checksum of the trie that follows.
_HEADER = struct.Struct(f"<{len(_MARK)}sII")
_OF_NO_KEY, _PART_OF_A_KEY, _WHOLE_KEY = 0, 1, 2
_MOST_BEGINNINGS = 400_000


def compile_table(rows: Iterable[tuple[str, str]]) -> bytes:
    """The contents of a file with these keys and values. A key may have several values."""
    trie = BytesTrie((key, value.encode()) for key, value in sorted(set(rows))).tobytes()
    return _HEADER.pack(_MARK, FORMAT, zlib.crc32(trie)) + trie


class CompiledTable:
    """A table from text to lists of text."""

    def __init__(self, data: bytes, name: str) -> None:
        """`name` is the file's path, for messages."""
        self.name = name
        mark, version, checksum = _HEADER.unpack_from(data.ljust(_HEADER.size))
        if mark == _MARK and version != FORMAT:
            raise HybridError(f"{name}: list format {version} needs a newer spacy-hybrid")
        # The trie reads this memory in place and trusts it, so it has to be whole and to stay alive.
        self._memory = data[_HEADER.size :]
        if mark != _MARK or zlib.crc32(self._memory) != checksum:
            raise HybridError(f"{name}: this is not a compiled list, or it is damaged")
        self._trie = BytesTrie().map(self._memory)
        self._forget()

    def _forget(self) -> None:
        # A trie of the beginnings that have been asked about: each has a number, and the empty one 0.
        self._longer = PairMap()  # by a beginning and a character
        self._standings = bytearray([_PART_OF_A_KEY])

    @classmethod
    def of(cls, folder: GrammarFolder, file: str) -> CompiledTable:
        """The nearest folder's file of this name, or else an empty table."""
        for path, files in reversed(folder.layers):
            if file in files:
                return cls(files[file], f"{path}/{file}")
        return cls(compile_table([]), "")

    def get(self, key: str) -> list[str]:
        return [value.decode() for value in self._trie.get(_storable(key), ())]

    def has(self, key: str) -> bool:
        """Quick for a key whose beginning has been asked about before."""
        found = self.keys_that_begin(key)
        return bool(found) and len(found[-1]) == len(key)

    def keys_that_begin(self, text: str) -> list[str]:
        """The keys with which the text begins, the shortest first."""
        if len(self._standings) >= _MOST_BEGINNINGS:
            self._forget()
        found, beginning = [], 0
        for place in range(len(text)):
            longer = self._longer.get(beginning, ord(text[place]))
            if longer < 0:
                longer = len(self._standings)
                self._standings.append(self._standing(_storable(text[: place + 1])))
                self._longer.put(beginning, ord(text[place]), longer)
            if self._standings[longer] == _OF_NO_KEY:
                break
            if self._standings[longer] == _WHOLE_KEY:
                found.append(text[: place + 1])
            beginning = longer
        return found

    def _standing(self, beginning: str) -> int:
        """The trie's own search for prefixes asks about each in turn, and goes on after all have failed."""
        if next(self._trie.iterkeys(beginning), None) is None:
            return _OF_NO_KEY
        return _WHOLE_KEY if beginning in self._trie else _PART_OF_A_KEY

    def items(self, beginning: str = "") -> Iterator[tuple[str, str]]:
        return ((key, value.decode()) for key, value in self._trie.iteritems(beginning))


def _storable(text: str) -> str:
    """No key holds a null character or half a surrogate pair, and the trie cannot look one up."""
    return str(text) if text.isprintable() else text.encode(errors="replace").decode().replace("\0", "?")
