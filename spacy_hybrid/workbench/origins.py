"""Where a grammar folder defines each of its rules."""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Token

from ..analysis import Reading
from ..analysis.words import plain_spelling
from ..anaphora import rules as anaphora
from ..chunker import reader as chunks
from ..chunker.chunker import CHUNKS_FILE
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.notation import read
from ..grammar_files.sources import Source
from ..parser import grammar as phrases
from ..topology import regions
from ..topology.parser import FIELDS_FILE


class _Kind(NamedTuple):
    """A kind of rule: its notation, its files, and the statements that define one."""

    syntax: str
    files: tuple[str, ...]
    statements: tuple[str, ...]


_OF_CATEGORIES = ("production", "coordinated", "juxtaposition", "fusion", "basic_word", "is_word")
_KINDS = {
    **{kind: _Kind(phrases.SYNTAX, phrases.GRAMMAR_FILES, (kind,)) for kind in ("rule", "root", "entry")},
    **{kind: _Kind(regions.SYNTAX, (FIELDS_FILE,), (kind,)) for kind in ("region", "field")},
    "category": _Kind(chunks.SYNTAX, (CHUNKS_FILE,), _OF_CATEGORIES),
    "anaphora": _Kind(anaphora.SYNTAX, (anaphora.RULES_FILE,), ("bind", "prefer")),
}


class Origin(NamedTuple):
    name: str
    file: str
    line: int

    @property
    def place(self) -> str:
        return f"{'/'.join(Path(self.file).parts[-2:])}:{self.line}"

    def __str__(self) -> str:
        return f"{self.name} at {self.place}" if self.file else self.name


def _name_of(statement: Any) -> Token:
    """It comes first, alone or before its arguments."""
    first = statement.children[0]
    return first if isinstance(first, Token) else _name_of(first)


def _definitions(folder: GrammarFolder, kind: _Kind) -> dict[str, Origin]:
    """The nearest folder's rules count, and of several for one category the first."""
    found = {}
    for source in (source for file in kind.files for source in folder.sources(file)):
        for statement in reversed(read(kind.syntax, source)):
            if statement.data in kind.statements:
                name = _name_of(statement)
                found[str(name)] = Origin(str(name), source.name, name.line or 0)
    return found


class Origins:
    def __init__(self, folder: GrammarFolder) -> None:
        self._lists = (
            [
                *reversed(folder.sources("words.tsv")),
                *folder.sources("induced-words.tsv")[-1:],
            ],
            [*reversed(folder.sources("stems.tsv")), *folder.sources("induced-stems.tsv")[-1:]],
        )
        self._folder = folder
        self._defined: dict[str, dict[str, Origin]] = {}

    def of(self, kind: str, name: str) -> Origin:
        """Without a file if nothing of that kind has the name."""
        if kind not in self._defined:
            self._defined[kind] = _definitions(self._folder, _KINDS[kind])
        return self._defined[kind].get(name, Origin(name, "", 0))

    def of_reading(self, form: str, reading: Reading) -> Origin:
        """The line that lists the word, or else its stem."""
        keys = plain_spelling(form).lower(), reading.lemma.lower()
        for name, key, sources in zip(("listed word", "known stem"), keys, self._lists, strict=True):
            for source in sources if not reading.guessed else ():
                for line, cells in _lines_by_word(source).get(key, ()):
                    if reading.pos in cells:
                        return Origin(name, source.name, line)
        return Origin("guessed from its ending" if reading.guessed else "known by its shape", "", 0)


@lru_cache(maxsize=16)
def _lines_by_word(source: Source) -> dict[str, list[tuple[int, list[str]]]]:
    found: dict[str, list[tuple[int, list[str]]]] = {}
    for number, line in enumerate(source.text.split("\n"), 1):
        cells = line.split("\t")
        for word in cells[0].lower().split():
            found.setdefault(word, []).append((number, cells))
    return found
