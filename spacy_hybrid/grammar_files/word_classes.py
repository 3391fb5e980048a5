"""Which words belong to which classes, such as `<human>` and `<female>`.

There are two layers. The written tables are read at once. The large induced list is compiled, and a word is
looked up in it only if no written line gives its meaning.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .compiled import CompiledTable
from .folders import GrammarFolder
from .sources import Source

NAMES_FILE = "names.tsv"
CLASSES_FILE = "classes.tsv"
MEANINGS_FILE = "meanings.tsv"
COMPILED_MEANINGS_FILE = "meanings.marisa"
# Older folders have their induced classes as text.
INDUCED_MEANINGS_FILE = "induced-meanings.tsv"
FILES = (NAMES_FILE, CLASSES_FILE, MEANINGS_FILE, COMPILED_MEANINGS_FILE, INDUCED_MEANINGS_FILE)

# A key of the compiled list is a part of speech and a lemma, or else this word and an ending.
ENDING = "ending"
# An ending speaks for a noun only if this many letters come before it.
SHORTEST_STEM = 3

# The classes of first names. One that both sexes bear is only <human>.
_BEARERS = frozenset({"<male>", "<female>", "<human>"})
_TITLE = "<title>"
OF_PEOPLE = _BEARERS | {_TITLE}


def compiled_key(kind: str, word: str) -> str:
    """Endings are stored backwards, so that the trie finds those of a word as it finds beginnings."""
    return f"{kind} {word[::-1]}" if kind == ENDING else f"{kind} {word}"


class Meaning(NamedTuple):
    """A word's semantic class, and where it comes from."""

    name: str  # without its angle brackets
    file: str
    line: int | None = None  # the compiled list has no lines
    ending: str = ""  # of a noun that is not listed, and has its class by this ending


class Definition(NamedTuple):
    """A line that defines a class by a pattern, and not by a list of lemmas."""

    name: str
    pattern: str
    source: Source
    line: int


class _Word(NamedTuple):
    pos: str
    lemma: str


class _Membership(NamedTuple):
    name: str
    word: _Word
    line: int


class WordClasses:
    """The classes that a folder's tables list. A lemma is in lower case, unless it is a name's."""

    def __init__(self, folder: GrammarFolder) -> None:
        self.names: set[str] = set()
        self.definitions: list[Definition] = []
        self._members: dict[tuple[str, str], set[str]] = {}
        self._first_names: dict[str, set[str]] = {}
        self._meanings: dict[tuple[str, str], Meaning] = {}
        self._compiled = CompiledTable.of(folder, COMPILED_MEANINGS_FILE)
        for source in folder.sources(NAMES_FILE):
            self._read_names(source)
        for source in folder.sources(CLASSES_FILE):
            for name, word, _ in self._read(source):
                self.add(name, word.pos, word.lemma)
        for source in folder.sources(INDUCED_MEANINGS_FILE):
            for name, word, line in self._read(source):
                self._meanings[word] = Meaning(name[1:-1], source.name, line)
        for source in folder.sources(MEANINGS_FILE):
            for name, word, line in self._read(source):
                self._meanings[word] = Meaning(name[1:-1], source.name, line)
                self.add(name, word.pos, word.lemma)

    def _read(self, source: Source) -> Iterator[_Membership]:
        """Yields the words of a table, and notes its class names and its definitions."""
        for line, (name, parts_of_speech, lemmas) in source.rows("class", "UPOS", "lemmas", optional=1):
            if not re.fullmatch(r"<[^\s<>]+>", name):
                raise source.error(f"a class is written in angle brackets, as in <{name}>", line)
            if parts_of_speech.startswith("["):
                self.definitions.append(Definition(name, parts_of_speech, source, line))
                continue
            self.names.add(name)
            for pos in parts_of_speech.split():
                source.check_pos(pos, line)
                for lemma in lemmas.split():
                    yield _Membership(name, _Word(pos, lemma if pos == "PROPN" else lemma.lower()), line)

    def _read_names(self, source: Source) -> None:
        """What a folder says of a first name replaces what the folders that it extends say."""
        first_names: dict[str, set[str]] = {}
        for name, word, _ in self._read(source):
            if word.pos == "PROPN" and name in _BEARERS:
                first_names.setdefault(word.lemma, set()).add(name)
            else:
                self.add(name, word.pos, word.lemma)
        self._first_names.update(first_names)

    def filled(self) -> set[str]:
        """The classes that have a listed member."""
        return set().union(*self._members.values(), *self._first_names.values())

    def add(self, name: str, pos: str, lemma: str) -> None:
        self._members.setdefault((pos, lemma), set()).add(name)

    def listed_classes(self, pos: str, lemma: str, form: str) -> set[str]:
        """All of a word's classes but its semantic one. A table may list a form, as `<form>`."""
        found = {*self._members.get((pos, lemma), ()), *self._members.get((pos, f"<{form.lower()}>"), ())}
        if pos == "PROPN":
            found.update(self._first_names.get(lemma, ()))
        return found

    def meaning(self, pos: str, lemma: str) -> Meaning | None:
        """By the last line that has the lemma, or else by the compiled list."""
        if written := self._meanings.get((pos, lemma)):
            return written
        if listed := self._compiled.get(compiled_key(pos, lemma)):
            # An empty class marks a known noun whose class is in doubt. Its ending must not decide for it.
            return Meaning(listed[0], self._compiled.name) if listed[0] else None
        return self._by_ending(lemma) if pos == "NOUN" else None

    def _by_ending(self, lemma: str) -> Meaning | None:
        keys = self._compiled.keys_that_begin(compiled_key(ENDING, lemma[SHORTEST_STEM:]))
        if not keys:
            return None
        longest = keys[-1]
        name = self._compiled.get(longest)[0]
        ending = longest.removeprefix(compiled_key(ENDING, ""))[::-1]
        return Meaning(name, self._compiled.name, ending=ending) if name else None

    def is_first_name(self, form: str) -> bool:
        """A title such as Mrs has a sex too, but is no first name."""
        return form in self._first_names and _TITLE not in self._members.get(("PROPN", form), ())
