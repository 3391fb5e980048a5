"""Reads the word grammar: classes of stems, and affixes as functors over them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from lark import Token, Tree

from ..analysis.words import UNIVERSAL_POS
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.notation import mistake, read, unquote
from ..grammar_files.sources import Source, suggestion
from ..unification import descriptions, tags
from ..unification.graphs import Frozen
from .alternations import AFFIX_BOUNDARY, CLITIC_BOUNDARY

MORPHS_FILE = "morphs.tfs"
ARGUMENT, HEAD, GRADE, LEVEL = "ARG", "MHEAD", "GRADE", "LEVEL"
WORD, MEMBER = "word", "member"
_SYNTAX = rf"""
start: (type | enumeration | macro | principle | feature | row | stem | allomorph | affix | compound)*
row: "row" NAME ":=" description ("over" description (";" description)*)? "."
stem: "stem" NAME [STRING] ":=" description [weight] "."
allomorph: "allomorph" NAME ":=" description "."
affix: KIND NAME STRING [derives] [OPEN] ":=" description [weight] "."
derives: "derives" [POS [STRING]]
compound: "compound" NAME ":=" description "."
?weight: "weight" NUMBER
KIND: "suffix" | "prefix" | "clitic"
OPEN: "open"
POS: /[A-Z]+/
{descriptions.SYNTAX}{tags.SYNTAX}"""
_EMPTY, _MISSING = "0", "-"
# Each further spelling in a cell costs this much more.
VARIANT_COST = 0.5

Cell = tuple[str, int]
"""A row of a paradigm, and a place in it."""


@dataclass(frozen=True, eq=False)
class Affix:
    kind: str  # suffix, prefix, clitic or compound
    text: str  # with its boundary, unless it is a prefix
    sign: Frozen
    cell: Cell
    cost: float = 0.0
    derives: bool = False
    pos: str = ""  # of what it derives, if that differs from its argument's
    lemma_ending: str = ""
    open: bool = False  # it derives words from unknown stems too


class StemClass(NamedTuple):
    sign: Frozen
    lemma_ending: str | None  # None for a class that only adds to another
    cost: float


def cell_variants(written: str) -> list[str]:
    return [] if written == _MISSING else ["" if text == _EMPTY else text for text in written.split("/")]


class Morphs:
    def __init__(self, folder: GrammarFolder) -> None:
        files = ("types.tfs", tags.FEATURES_FILE, MORPHS_FILE)
        statements: list[Any] = [
            (s, t) for file in files for s in folder.sources(file) for t in read(_SYNTAX, s)
        ]
        self.compiler = descriptions.Compiler(statements)
        self.tags = tags.FeatureTags(self.compiler, statements)
        self.classes: dict[str, StemClass] = {}
        self.allomorphs: dict[str, Frozen] = {}
        self.rows: dict[str, list[Frozen]] = {}
        self.affixes: list[Affix] = []
        for source, tree in statements:
            if tree.data == "row":
                name, shared, *cells = tree.children
                both = [Tree("both", [shared, cell]) for cell in cells] or [shared]
                self.rows[str(name)] = [self.compiler.single(source, cell) for cell in both]
        for source, tree in statements:
            if tree.data in ("stem", "allomorph", "affix", "compound"):
                getattr(self, f"_add_{tree.data}")(source, *tree.children)

    def _add_stem(self, source: Source, name: Token, ending: Any, sign: Tree, weight: Any) -> None:
        written = None if ending is None else unquote(ending)
        self.classes[str(name)] = StemClass(self.compiler.single(source, sign), written, float(weight or 0))

    def _add_allomorph(self, source: Source, name: Token, sign: Tree) -> None:
        self.allomorphs[str(name)] = self.compiler.single(source, sign)

    def _add_compound(self, source: Source, name: Token, sign: Tree) -> None:
        self.affixes.append(
            Affix("compound", "", self.compiler.single(source, sign), (name, 0), derives=True)
        )

    def _add_affix(self, source: Source, *parts: Any) -> None:
        kind, name, forms, derives, is_open, sign, weight = parts
        cells, row = unquote(forms).split(), self.rows.get(name)
        if len(cells) != len(row or [None]):
            cause = f"the row {name} has {len(row)} cells" if row else f"there is no row {name}"
            raise mistake(source, forms, cause + suggestion(name, self.rows) * (not row))
        pos, ending = derives.children if derives else (None, None)
        if pos and pos not in UNIVERSAL_POS:
            raise mistake(source, pos, f"'{pos}' is not a part of speech{suggestion(pos, UNIVERSAL_POS)}")
        boundary = {"suffix": AFFIX_BOUNDARY, "clitic": CLITIC_BOUNDARY}.get(kind, "")
        lemma = bool(derives), str(pos or ""), unquote(ending or '""'), bool(is_open)
        for place, written in enumerate(cells):
            signs = (
                self.compiler.narrowed(source, sign, row[place] if row else None)
                if written != _MISSING
                else []
            )
            for rank, text in enumerate(cell_variants(written)):
                # The spellings of a clitic or of a derivational affix are different morphs, and equals.
                cost = float(weight or 0) + VARIANT_COST * rank * (kind == "suffix" and not derives)
                self.affixes += [
                    Affix(str(kind), boundary + text, one, (str(name), place), cost, *lemma) for one in signs
                ]
