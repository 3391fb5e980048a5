"""Where a grammar folder defines each of its rules."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ..analysis import Reading
from ..analysis.words import plain_spelling
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.sources import Source
from ..parser.grammar import GRAMMAR_FILES

# For each kind of rule, its files and how one begins.
_STATEMENTS = {
    **{kind: (GRAMMAR_FILES, rf"{kind}\s+(\w+)") for kind in ("rule", "root", "entry")},
    "category": (
        ("chunks.sug",),
        r"(?:(?:coordinated|juxtaposition|fusion|basicWord|isWord)\((\w+)|(\w+)[^%\n]*?\+\+>)",
    ),
    **{kind: (("fields.topo",), rf"{kind}\s+(\w+)") for kind in ("region", "field")},
    "anaphora": (("anaphora.ana",), r"(?:bind|prefer)\s+(\w+)"),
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


def matches(source: Source, pattern: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Those at the start of a line, with its number."""
    line, offset = 1, 0
    for match in re.finditer(rf"^[ \t]*{pattern}", source.text, re.MULTILINE):
        line, offset = line + source.text.count("\n", offset, match.start()), match.start()
        yield line, match


class Origins:
    def __init__(self, folder: GrammarFolder) -> None:
        self._lists = (
            [
                *reversed(folder.sources("words.tsv")),
                *folder.sources("induced-words.tsv")[-1:],
            ],
            [*reversed(folder.sources("stems.tsv")), *folder.sources("induced-stems.tsv")[-1:]],
        )
        self.defined: dict[tuple[str, str], Origin] = {}
        for kind, (files, pattern) in _STATEMENTS.items():
            for source in (source for file in files for source in folder.sources(file)):
                # The nearest folder's rules count, and of several for one category the first.
                for line, match in reversed(list(matches(source, pattern))):
                    name = match[match.lastindex or 0]
                    self.defined[kind, name] = Origin(name, source.name, line)

    def of(self, kind: str, name: str) -> Origin:
        return self.defined.get((kind, name), Origin(name, "", 0))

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
