"""Where a grammar folder defines each of its rules."""

from __future__ import annotations

from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from lark import Token

from ..analysis import Reading
from ..analysis.words import AGAINST_LEXICON, plain_spelling
from ..anaphora import rules as anaphora
from ..chunker import reader as chunks
from ..chunker.chunker import CHUNKS_FILE
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.notation import read
from ..grammar_files.patterns import TagSet, load_tagset
from ..grammar_files.sources import Source
from ..morphology.forms import INDUCED_FILE, WORDS_FILE
from ..morphology.lexicon import Lexicon
from ..morphology.stems import INDUCED_STEMS_FILE, STEMS_FILE
from ..parser import grammar as phrases
from ..topology import regions
from ..topology.parser import FIELDS_FILE


class _Kind(NamedTuple):
    """A kind of rule: its notation, its files, and the statements that define one."""

    syntax: str
    files: tuple[str, ...]
    statements: tuple[str, ...]


# Words of these kinds that no list has are compounds or derivatives.
_BUILT = ("NOUN", "VERB", "ADJ", "ADV")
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
    line: int  # 0 in a compiled file

    @property
    def place(self) -> str:
        file = "/".join(Path(self.file).parts[-2:])
        return f"{file}:{self.line}" if self.line else file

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


class Finding(NamedTuple):
    origin: Origin
    message: str


class Origins:
    def __init__(self, folder: GrammarFolder) -> None:
        self._folder = folder
        self._lists: dict[str, list[Source]] = {}
        self._defined: dict[str, dict[str, Origin]] = {}

    def of(self, kind: str, name: str) -> Origin:
        """Without a file if nothing of that kind has the name."""
        if kind not in self._defined:
            self._defined[kind] = _definitions(self._folder, _KINDS[kind])
        return self._defined[kind].get(name, Origin(name, "", 0))

    def of_reading(self, form: str, reading: Reading) -> Origin:
        """The file that lists the word, or else its lemma. Written files come first, since they win."""
        if AGAINST_LEXICON in reading.tags:
            return Origin("guessed against the lexicon", "", 0)
        if reading.guessed:
            return Origin("guessed from its ending", "", 0)
        form, lemma = plain_spelling(form).lower(), reading.lemma.lower()
        found = (
            self._listing("listed word", WORDS_FILE, form, reading.pos)
            or self._listing("known stem", STEMS_FILE, lemma, reading.pos)
            or self._listing("listed word", INDUCED_FILE, form, reading.pos)
            or self._in_lexicon(lemma, reading.pos)
            or self._listing("known stem", INDUCED_STEMS_FILE, lemma, reading.pos)
        )
        is_built = reading.pos in _BUILT and form.isalpha()
        return found or Origin("built from known parts" if is_built else "known by its shape", "", 0)

    def of_meaning(self, reading: Reading) -> Origin | None:
        """Its name is the word's semantic class, such as `<human>`."""
        if meaning := self._tagset.meaning_source(reading):
            return Origin(f"<{meaning.name}>", meaning.file, meaning.line or 0)
        return None

    @cached_property
    def _tagset(self) -> TagSet:
        return load_tagset(self._folder)

    @cached_property
    def _lexicon(self) -> Lexicon:
        return Lexicon(self._folder)

    def _listing(self, name: str, file: str, word: str, pos: str) -> Origin | None:
        if file not in self._lists:
            sources = self._folder.sources(file)
            self._lists[file] = sources[-1:] if file in (INDUCED_FILE, INDUCED_STEMS_FILE) else sources[::-1]
        for source in self._lists[file]:
            for line, cells in _lines_by_word(source).get(word, ()):
                if any(pos in cell.split() for cell in cells[1:3]):
                    return Origin(name, source.name, line)
        return None

    def _in_lexicon(self, lemma: str, pos: str) -> Origin | None:
        for line in self._lexicon.lines(lemma):
            if line.pos == pos:
                items = " ".join([*line.classes, *line.irregular])
                return Origin(f"induced lemma ({items})" if items else "induced lemma", self._lexicon.file, 0)
        return None


@lru_cache(maxsize=16)
def _lines_by_word(source: Source) -> dict[str, list[tuple[int, list[str]]]]:
    found: dict[str, list[tuple[int, list[str]]]] = {}
    for number, line in enumerate(source.text.split("\n"), 1):
        cells = line.split("\t")
        for word in cells[0].lower().split():
            found.setdefault(word, []).append((number, cells))
    return found
