"""The stem lexicon: lemmas and endings of lemmas, each with its classes and irregular stems."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from ..analysis.words import plain_spelling
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.sources import suggestion
from ..unification.graphs import Frozen, Node, freeze, reach, thaw, unify
from .morphs import ARGUMENT, GRADE, VARIANT_COST, Cell, Morphs, cell_variants
from .trie import Trie
from .wordgrammar import WordGrammar

STEMS_FILE = "stems.tsv"
INDUCED_STEMS_FILE = "induced-stems.tsv"
ANY_BEGINNING = "-"


class Stem(NamedTuple):
    text: str
    category: int
    cost: float


@dataclass(frozen=True, eq=False, slots=True)
class Lexeme:
    lemma: str  # in lower case. For a pattern, the end of its lemmas
    pos: str
    stems: tuple[Stem, ...]
    replaced: frozenset[Cell]  # the cells of its paradigm that irregular forms fill
    classes: str
    is_pattern: bool
    inherited: bool  # its line names no class, and it has that of its ending


class Stems:
    def __init__(
        self, folder: GrammarFolder, morphs: Morphs, grammar: WordGrammar, defaults: dict[str, str]
    ) -> None:
        """`defaults` gives the spelling of symbols that stand only in stems."""
        self._morphs, self._grammar, self._hierarchy = morphs, grammar, morphs.compiler.hierarchy
        self._plain = str.maketrans(defaults)
        self._category = cache(self._find_category)
        self.lemmas: dict[tuple[str, str], list[Lexeme]] = {}
        self._patterns: dict[str, Trie[list[Lexeme]]] = {}
        self.combinations: dict[str, dict[str, None]] = {}  # by part of speech, the classes that lines give
        self.lexemes: Trie[tuple[Lexeme, Stem]] = Trie()
        for (lemma, pos), line in sorted(self._lines(folder).items(), key=_patterns_first):
            classes, irregular, is_induced, source, number = line
            try:
                self.add(lemma, pos, classes, irregular)
            except ValueError as error:
                # A class may have gone since training, and the lemma's ending then has to do.
                if not is_induced:
                    raise source.error(str(error), number) from None

    def _lines(self, folder: GrammarFolder) -> dict[tuple[str, str], tuple]:
        lines: dict[tuple[str, str], tuple] = {}
        induced = folder.sources(INDUCED_STEMS_FILE)[-1:]
        for source in [*induced, *folder.sources(STEMS_FILE)]:
            is_induced = source in induced
            for line, (lemmas, tags, *cells) in source.rows("lemmas", "UPOS", "classes", "stems", optional=2):
                items = " ".join(cells).split()
                classes, irregular = [i for i in items if "=" not in i], [i for i in items if "=" in i]
                for pos in tags.split():
                    source.check_pos(pos, line)
                    if not is_induced:
                        self.combinations.setdefault(pos, {}).update(dict.fromkeys(classes))
                    for lemma in plain_spelling(lemmas).split():
                        symbolic = lemma.lower() if is_induced else lemma[0].lower() + lemma[1:]
                        lines[symbolic, pos] = classes, irregular, is_induced, source, line
        return lines

    def add(self, written: str, pos: str, classes: list[str], irregular: list[str]) -> None:
        is_pattern, symbols = written.startswith(ANY_BEGINNING), written.removeprefix(ANY_BEGINNING)
        lemma = symbols.translate(self._plain).lower()
        general = [] if classes else self.pattern(lemma, pos)
        if not (classes or general):
            raise ValueError(f"no ending in {STEMS_FILE} tells the class of '{lemma}': name one")
        if symbols == lemma and not classes + irregular:
            lexemes = [self._specific(lexeme, lemma, is_pattern) for lexeme in general]
        else:
            classes = classes or [lexeme.classes for lexeme in general]
            lexemes = [self.lexeme(symbols, pos, one, irregular, is_pattern) for one in classes]
        if is_pattern:
            self._patterns.setdefault(pos, Trie()).add(lemma, lexemes)
        else:
            self.lemmas[lemma, pos] = lexemes
        for lexeme in lexemes:
            for stem in lexeme.stems:
                self.lexemes.add(stem.text, (lexeme, stem))

    def pattern(self, lemma: str, pos: str) -> list[Lexeme]:
        """What the longest listed ending says of a lemma."""
        found = list(self._patterns[pos].endings(lemma)) if pos in self._patterns else []
        return found[-1][1][-1] if found else []

    @staticmethod
    def _specific(pattern: Lexeme, lemma: str, is_pattern: bool) -> Lexeme:
        beginning = lemma[: len(lemma) - len(pattern.lemma)]
        stems = tuple([Stem(beginning + text, category, cost) for text, category, cost in pattern.stems])
        return Lexeme(lemma, pattern.pos, stems, pattern.replaced, pattern.classes, is_pattern, True)

    def lexeme(self, symbols: str, pos: str, classes: str, irregular: list[str], is_pattern: bool) -> Lexeme:
        category, ending, cost = self._category(classes, "", ())
        if not symbols.endswith(ending):
            raise ValueError(f"the lemmas of the class {classes} end in '{ending}', and '{symbols}' does not")
        stems: list[Stem] = []
        replaced: set[Cell] = set()
        if irregular:
            stems, replaced = self._irregular(classes, [item.split("=", 1) for item in irregular])
            given = [name for item in irregular for name in item.partition("=")[0].split(",")]
            category = self._category(classes, "", tuple(n for n in given if n in self._morphs.allomorphs))[0]
        if category >= 0:
            stems.append(Stem(symbols[: len(symbols) - len(ending)], category, 0.0))
        stems = [stem._replace(cost=stem.cost + cost) for stem in stems] if cost else stems
        lemma = symbols.translate(self._plain).lower()
        return Lexeme(lemma, pos, tuple(stems), frozenset(replaced), classes, is_pattern, False)

    def _irregular(self, classes: str, items: list[list[str]]) -> tuple[list[Stem], set[Cell]]:
        stems, replaced = [], set()
        for names, written in items:
            for name in names.split(","):
                if name in self._morphs.allomorphs:
                    category = self._category(classes, name, ())[0]
                    stems += [
                        Stem(t, category, VARIANT_COST * n) for n, t in enumerate(cell_variants(written))
                    ]
                    continue
                for place, sign, forms in self._cells(name, written):
                    replaced.add((name, place))
                    category = self._grammar.category(self._as_word(sign, classes))
                    stems += [Stem(form, category, VARIANT_COST * n) for n, form in enumerate(forms)]
        return stems, replaced

    def _cells(self, name: str, written: str) -> Iterator[tuple[int, Frozen, list[str]]]:
        """An empty cell is regular."""
        if (row := self._morphs.rows.get(name)) is None:
            known = [*self._morphs.rows, *self._morphs.allomorphs]
            raise ValueError(f"there is no allomorph or row '{name}'{suggestion(name, known)}")
        if len(cells := written.split(",")) > len(row):
            raise ValueError(f"the row {name} has {len(row)} cells, not {len(cells)}")
        return ((place, row[place], cell_variants(cell)) for place, cell in enumerate(cells) if cell)

    def _as_word(self, functor: Frozen, classes: str) -> Frozen:
        """A cell's sign, with what it would have taken over from a stem."""
        word, stem = thaw(functor), self._sign(classes.split("+"))
        if ARGUMENT in word.arcs and not unify(self._hierarchy, word.arcs.pop(ARGUMENT), stem):
            raise ValueError(f"the class {classes} has no such row")
        return freeze(self._hierarchy, word)

    def _sign(self, names: list[str]) -> Node:
        graph = Node(self._hierarchy.top)
        for name in names:
            if name not in self._morphs.classes:
                raise ValueError(f"there is no class '{name}'{suggestion(name, self._morphs.classes)}")
            if not unify(self._hierarchy, graph, thaw(self._morphs.classes[name].sign)):
                raise ValueError(f"the classes {' and '.join(names)} do not go together")
        return graph

    def _find_category(self, classes: str, allomorph: str, others: tuple[str, ...]) -> tuple[int, str, float]:
        """The regular stem serves the grades that no allomorph does. The category is -1 if there is none."""
        hierarchy, names = self._hierarchy, classes.split("+")
        graph, known = self._sign(names), [self._morphs.classes[name] for name in names]
        if allomorph:
            special = thaw(self._morphs.allomorphs[allomorph])
            # An allomorph may leave the class's paradigm, so its simple values override the class's.
            overridden = {feature for feature, value in special.arcs.items() if not value.arcs}
            graph.arcs = {
                feature: value for feature, value in graph.arcs.items() if feature not in overridden
            }
            if not unify(hierarchy, graph, special):
                raise ValueError(f"the class {classes} has no allomorph {allomorph}")
        ending = next((c.lemma_ending for c in reversed(known) if c.lemma_ending is not None), "")
        for other in others:
            taken, own = (reach(hierarchy, g, [GRADE]) for g in (thaw(self._morphs.allomorphs[other]), graph))
            if not (taken and own and unify(hierarchy, own, Node(~taken.mask))):
                return -1, ending, 0.0
        return self._grammar.category(freeze(hierarchy, graph)), ending, sum(c.cost for c in known)


def _patterns_first(item: tuple[tuple[str, str], tuple]) -> tuple[bool, int]:
    """A line without classes takes those of a shorter ending."""
    (lemma, _), _ = item
    return (False, len(lemma)) if lemma.startswith(ANY_BEGINNING) else (True, 0)
