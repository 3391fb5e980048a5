"""Types, macros and principles read from text, for work with feature structures outside the parser."""

from __future__ import annotations

from ..grammar_files.notation import read
from ..grammar_files.sources import Source
from .descriptions import SYNTAX, Compiler
from .graphs import freeze, thaw
from .structures import FeatureStructure


class Signature:
    def __init__(self, text: str, name: str = "<signature>") -> None:
        """`name` stands for the file in error messages."""
        source = Source(name, text)
        statements = read("start: (type | enumeration | macro | principle)*" + SYNTAX, source)
        self._compiler = Compiler([(source, statement) for statement in statements])

    def structure(self, description: str) -> FeatureStructure:
        source = Source("<description>", description)
        [tree] = read("start: description" + SYNTAX, source)
        hierarchy, principles = self._compiler.hierarchy, self._compiler.principles
        graph = thaw(self._compiler.single(source, tree))
        if broken := principles.enforce(graph):
            raise source.error(f"this breaks the principle {broken.name}", 1)
        return FeatureStructure(hierarchy, freeze(hierarchy, graph), principles)
