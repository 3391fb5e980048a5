"""Makes a lemma's stems from its classes and its irregular stems."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ..grammar_files.sources import suggestion
from ..kernels.settled import make, settled
from ..unification.graphs import Frozen, Node, freeze, reach, thaw, unify
from .morphs import ARGUMENT, GRADE, VARIANT_COST, Cell, Morphs, cell_variants
from .wordgrammar import WordGrammar


class Stem(NamedTuple):
    text: str
    category: int
    cost: float


class Lexeme(NamedTuple):
    """A lemma in one class. A pattern is a lexeme that stands for every lemma with a certain ending."""

    lemma: str  # in lower case. For a pattern, the end of its lemmas
    pos: str
    stems: tuple[Stem, ...]
    replaced: frozenset[Cell]  # the cells of its paradigm that irregular forms fill
    classes: str
    is_pattern: bool = False
    inherited: bool = False  # its line names no class, and it has that of its ending
    prefix: str = ""  # the prefix statement that its line names in place of a class

    def applied_to(self, lemma: str) -> Lexeme:
        """What this pattern makes of a lemma that has its ending."""
        beginning = lemma[: len(lemma) - len(self.lemma)]
        stems = tuple([make(Stem, (beginning + stem.text, stem.category, stem.cost)) for stem in self.stems])
        return settled(Lexeme(lemma, self.pos, settled(stems), self.replaced, self.classes, inherited=True))


class _Kind(NamedTuple):
    """What the classes say of one of a lemma's stems."""

    category: int | None  # None for a regular stem that the irregular ones leave no form to
    lemma_ending: str
    cost: float


class LexemeBuilder:
    """Its methods raise a ValueError, worded for the grammar's writer, where a line makes no sense."""

    def __init__(self, morphs: Morphs, grammar: WordGrammar, defaults: dict[str, str]) -> None:
        """`defaults` gives the spelling of symbols that stand only in stems."""
        self._morphs, self._grammar, self._hierarchy = morphs, grammar, morphs.compiler.hierarchy
        self._plain = str.maketrans(defaults)
        self._kind = cache(self._find_kind)

    def lemma(self, symbols: str) -> str:
        return symbols.translate(self._plain).lower()

    def abstract_ends(self, symbols: str) -> list[str]:
        return [symbols[place:] for place, symbol in enumerate(symbols) if ord(symbol) in self._plain]

    def lexeme(self, symbols: str, pos: str, classes: str, irregular: Sequence[str] = ()) -> Lexeme:
        """`classes` are joined by +. `symbols` is the lemma as stems.tsv has it."""
        kind = self._kind(classes, "", ())
        if not symbols.endswith(kind.lemma_ending):
            raise ValueError(
                f"the lemmas of the class {classes} end in '{kind.lemma_ending}', and '{symbols}' does not"
            )
        stems: list[Stem] = []
        replaced: set[Cell] = set()
        allomorphs: list[str] = []
        for names, _, written in (item.partition("=") for item in irregular):
            for name in names.split(","):
                if name in self._morphs.allomorphs:
                    allomorphs.append(name)
                    stems += _variants(cell_variants(written), self._kind(classes, name, ()).category)
                    continue
                for place, sign, forms in self._cells(name, written):
                    replaced.add((name, place))
                    stems += _variants(forms, self._grammar.category(self._as_word(sign, classes)))
        regular = self._kind(classes, "", tuple(allomorphs))
        stems += _variants([symbols.removesuffix(kind.lemma_ending)], regular.category)
        if kind.cost:
            stems = [stem._replace(cost=stem.cost + kind.cost) for stem in stems]
        stored = settled(tuple(stems)), settled(frozenset(replaced))
        return settled(Lexeme(self.lemma(symbols), pos, *stored, classes))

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

    def _find_kind(self, classes: str, allomorph: str, others: tuple[str, ...]) -> _Kind:
        """Of an allomorph, or else of the regular stem, which serves the grades that the `others` do not."""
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
                return _Kind(None, ending, 0.0)
        return _Kind(self._grammar.category(freeze(hierarchy, graph)), ending, sum(c.cost for c in known))


def _variants(spellings: Sequence[str], category: int | None) -> list[Stem]:
    if category is None:
        return []
    return [make(Stem, (text, category, VARIANT_COST * rank)) for rank, text in enumerate(spellings)]
