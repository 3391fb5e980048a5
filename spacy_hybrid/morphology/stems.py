"""Finds lemmas and their stems in three layers: the written lines, the lexicon, and a treebank's lemmas.

Where several layers have a lemma in one part of speech, the first of these stands.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ..analysis.words import plain_spelling
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.sources import Source
from ..kernels.cache import Cache
from ..kernels.settled import settled
from .lexemes import Lexeme, LexemeBuilder, Stem
from .lexicon import LemmaLine, Lexicon
from .morphs import Morphs
from .trie import Trie

STEMS_FILE = "stems.tsv"
INDUCED_STEMS_FILE = "induced-stems.tsv"
ANY_BEGINNING = "-"


class Stems:
    def __init__(self, folder: GrammarFolder, morphs: Morphs, builder: LexemeBuilder) -> None:
        self.lexicon, self.builder = Lexicon(folder), builder
        self._lemma_endings = {stem_class.lemma_ending or "" for stem_class in morphs.classes.values()}
        deriving = {affix.cell[0] for affix in morphs.affixes if affix.kind == "prefix" and affix.derives}
        self._prefix_names = deriving - morphs.classes.keys()
        self._patterns: dict[str, Trie] = {}  # by part of speech
        self.in_memory: dict[tuple[str, str], list[Lexeme]] = {}  # all lemmas but the lexicon's
        self._lemmas_in_memory: set[str] = set()
        self._stems: Trie = Trie()  # of those, and of the patterns
        self.abstract_ends: set[str] = set()  # of those stems, from each abstract symbol on
        self.combinations: dict[str, dict[str, None]] = {}  # by part of speech, the classes that lines give
        self._of_lexicon = Cache(self._look_up, 20_000)
        self._read_written(folder)
        self.written = frozenset(self.in_memory)
        for source in folder.sources(INDUCED_STEMS_FILE)[-1:]:
            for _, line in _lines(source):
                if (line.lemma.lower(), line.pos) not in self.written:
                    # A class may have gone since training, and the lemma's ending then has to do.
                    with suppress(ValueError):
                        self.add(line._replace(lemma=line.lemma.lower()))

    def _read_written(self, folder: GrammarFolder) -> None:
        latest: dict[tuple[str, str], tuple[LemmaLine, Source, int]] = {}
        for source in folder.sources(STEMS_FILE):
            for number, line in _lines(source):
                classes = [name for name in line.classes if name not in self._prefix_names]
                self.combinations.setdefault(line.pos, {}).update(dict.fromkeys(classes))
                latest[line.lemma, line.pos] = line, source, number
        for line, source, number in sorted(latest.values(), key=lambda entry: _patterns_first(entry[0])):
            try:
                self.add(line)
            except ValueError as error:
                raise source.error(str(error), number) from None

    def add(self, line: LemmaLine) -> None:
        lexemes = self.lexemes_of(line._replace(lemma=line.lemma.removeprefix(ANY_BEGINNING)))
        if line.lemma.startswith(ANY_BEGINNING):
            lexemes = [lexeme._replace(is_pattern=True) for lexeme in lexemes]
            self._patterns.setdefault(line.pos, Trie()).add(lexemes[0].lemma, lexemes)
        else:
            self.in_memory[lexemes[0].lemma, line.pos] = settled(lexemes)
            self._lemmas_in_memory.add(lexemes[0].lemma)
        for lexeme in lexemes:
            for stem in lexeme.stems:
                self._stems.add(stem.text, settled((lexeme, stem)))
                self.abstract_ends.update(self.builder.abstract_ends(stem.text))

    def lexemes_of(self, line: LemmaLine) -> list[Lexeme]:
        """One for each class. A ValueError tells what is wrong with the line."""
        classes = line.classes
        if len(classes) == 1 and classes[0] in self._prefix_names:
            return [one._replace(prefix=classes[0]) for one in self.lexemes_of(line._replace(classes=()))]
        if not classes:
            lemma = self.builder.lemma(line.lemma)
            if not (patterns := self.pattern(lemma, line.pos)):
                raise ValueError(f"no ending in {STEMS_FILE} tells the class of '{lemma}': name one")
            if line.lemma == lemma and not line.irregular:
                return [pattern.applied_to(lemma) for pattern in patterns]
            classes = tuple(pattern.classes for pattern in patterns)
        return [self.builder.lexeme(line.lemma, line.pos, one, line.irregular) for one in classes]

    def pattern(self, lemma: str, pos: str) -> list[Lexeme]:
        """What the longest listed ending says of a lemma."""
        if pos not in self._patterns or not (found := self._patterns[pos].endings(lemma)):
            return []
        _, lines = found[-1]
        return lines[-1]

    def find(self, lemma: str, pos: str) -> list[Lexeme]:
        """Nothing for a lemma that no layer has."""
        if not self.has_lemma(lemma):
            return []
        if (lemma, pos) not in self.written and (lexemes := self._of_lexicon(lemma).get(pos)):
            return lexemes
        return self.in_memory.get((lemma, pos), [])

    def has_lemma(self, lemma: str) -> bool:
        """In any layer and part of speech."""
        return lemma in self._lemmas_in_memory or self.lexicon.has_lemma(lemma)

    def _look_up(self, lemma: str) -> dict[str, list[Lexeme]]:
        found = {}
        for line in self.lexicon.lines(lemma):
            with suppress(ValueError):  # as for a treebank's lemmas
                found[line.pos] = settled(self.lexemes_of(line))
        return settled(found)

    def is_attested(self, lemma: str, pos: str) -> bool:
        """False for a lemma that only a word list knows, and for an unknown one."""
        return (lemma, pos) in self.in_memory or pos in self.lexicon.counts(lemma)

    def at_end_of(self, base: str) -> list[tuple[Lexeme, Stem]]:
        """Every stem with which this lexical string ends."""
        found = [entry for _, entries in self._stems.endings(base) for entry in entries]
        for lemma in self._possible_lemmas(base, found):
            for lexemes in self._of_lexicon(lemma).values():
                fitting = [(one, stem) for one in lexemes for stem in one.stems if base.endswith(stem.text)]
                found += fitting
        return list(dict.fromkeys(found))

    def _possible_lemmas(self, base: str, in_memory: list[tuple[Lexeme, Stem]]) -> list[str]:
        """The lexicon keeps lemmas and not their regular stems, so it follows edits to the written files."""
        if not self.lexicon.file:
            return []
        citations = {base + ending for ending in self._lemma_endings}
        citations.update(
            base.removesuffix(stem.text) + lexeme.lemma for lexeme, stem in in_memory if lexeme.is_pattern
        )
        lemmas = {lemma for citation in citations for lemma in self.lexicon.lemmas_that_end(citation)}
        return sorted(lemmas.union(self.lexicon.lemmas_whose_irregular_stem_ends(base)))


def _lines(source: Source) -> Iterator[tuple[int, LemmaLine]]:
    """A line may have several lemmas and parts of speech. A capital inside a lemma is an abstract symbol."""
    for number, (lemmas, tags, *cells) in source.rows("lemmas", "UPOS", "classes", "stems", optional=2):
        for pos in tags.split():
            source.check_pos(pos, number)
            for lemma in plain_spelling(lemmas).split():
                yield number, LemmaLine.read(lemma[0].lower() + lemma[1:], pos, " ".join(cells).split())


def _patterns_first(line: LemmaLine) -> tuple[bool, int]:
    """A line without classes takes those of a shorter ending."""
    is_pattern = line.lemma.startswith(ANY_BEGINNING)
    return not is_pattern, len(line.lemma) if is_pattern else 0
