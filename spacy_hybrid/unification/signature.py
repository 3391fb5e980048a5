"""Types, macros and principles read from text, for work with feature structures outside the parser."""

from __future__ import annotations

from ..grammar_files.notation import read
from ..grammar_files.sources import Source
from .descriptions import SYNTAX, Compiler
from .graphs import freeze, thaw
from .structures import FeatureStructure


class Signature:
    """The types, macros and principles from which typed feature structures are made.

    For example:

        signature = Signature("type number = singular | plural.  type noun [NUM number].")
        noun = signature.structure("noun")
        assert noun.unify(signature.structure("[NUM plural]"))["NUM"].type == "plural"

    docs/feature-structures.md describes the notation.
    """

    def __init__(self, text: str, name: str = "<signature>") -> None:
        """Read the declarations.

        Args:
            text: Statements that begin with `type`, `macro` or `principle`, and end in a full stop.
            name: What error messages call the text, such as the name of its file.

        Raises:
            GrammarError: If the text has a mistake.
        """
        source = Source(name, text)
        statements = read("start: (type | enumeration | macro | principle)*" + SYNTAX, source)
        self._compiler = Compiler([(source, statement) for statement in statements])

    def structure(self, description: str) -> FeatureStructure:
        """Make a feature structure, with all that the types and principles add to it.

        Args:
            description: What is known of it, such as `sign & [HEAD.NUM plural]`.

        Raises:
            GrammarError: If the description has a mistake, contradicts itself, breaks a principle,
                or has alternatives with `or` that make more than one structure.
        """
        source = Source("<description>", description)
        [tree] = read("start: description" + SYNTAX, source)
        hierarchy, principles = self._compiler.hierarchy, self._compiler.principles
        graph = thaw(self._compiler.single(source, tree))
        if broken := principles.enforce(graph):
            raise source.error(f"this breaks the principle {broken.name}", 1)
        return FeatureStructure(hierarchy, freeze(hierarchy, graph), principles)
