"""Large induced lists, stored as tries that are ready to use as soon as they are read."""

from __future__ import annotations

import struct
import zlib
from collections.abc import Iterable, Iterator

from marisa_trie import BytesTrie

from ..errors import HybridError
from .folders import GrammarFolder

FORMAT = 1
_MARK = b"spacy-hybrid"
# The mark, the format, and a checksum of the trie that follows.
_HEADER = struct.Struct(f"<{len(_MARK)}sII")
_OF_NO_KEY, _PART_OF_A_KEY, _WHOLE_KEY = range(3)
_MOST_BEGINNINGS = 100_000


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
        self._beginnings: dict[str, int] = {}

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
        text, found = _storable(text), []
        for end in range(1, len(text) + 1):
            beginning = text[:end]
            if (standing := self._beginnings.get(beginning)) is None:
                standing = self._standing(beginning)
            if standing == _OF_NO_KEY:
                break
            if standing == _WHOLE_KEY:
                found.append(beginning)
        return found

    def _standing(self, beginning: str) -> int:
        """The trie's own search for prefixes asks about each in turn, and goes on after all have failed."""
        if len(self._beginnings) >= _MOST_BEGINNINGS:
            self._beginnings.clear()
        standing = _OF_NO_KEY
        if next(self._trie.iterkeys(beginning), None) is not None:
            standing = _WHOLE_KEY if beginning in self._trie else _PART_OF_A_KEY
        self._beginnings[beginning] = standing
        return standing

    def items(self, beginning: str = "") -> Iterator[tuple[str, str]]:
        return ((key, value.decode()) for key, value in self._trie.iteritems(beginning))


def _storable(text: str) -> str:
    """No key holds a null character or half a surrogate pair, and the trie cannot look one up."""
    return str(text) if text.isprintable() else text.encode(errors="replace").decode().replace("\0", "?")
