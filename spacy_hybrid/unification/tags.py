"""Translates between features such as `Number=Sing` and the typed structure that the grammar unifies.

That structure is called a head, since it is what a word shares with the phrases that it heads.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from ..analysis.words import join_features, split_features
from ..grammar_files.notation import mistake, unquote
from .descriptions import Compiler, Statement
from .graphs import Node, reach, unify

FEATURES_FILE = "features.tfs"
SYNTAX = r"""
feature: "feature" STRING ":=" PATH NAME "."
"""


class FeatureTags:
    def __init__(self, compiler: Compiler, statements: Sequence[Statement]) -> None:
        self._hierarchy = hierarchy = compiler.hierarchy
        self._features: dict[str, tuple[str, dict[str, int]]] = {}  # by tag name: its feature, and the types
        for source, tree in statements:
            if tree.data == "feature":
                tag, feature, value = tree.children
                name, equals, written = unquote(tag).partition("=")
                known, values = self._features.setdefault(name, (str(feature), {}))
                if not equals or known != feature or feature not in hierarchy.features:
                    raise mistake(
                        source, tag, 'expected "Name=Value", and one declared feature for each name'
                    )
                if not hierarchy.masks.get(value, 0) & hierarchy.value_type(
                    hierarchy.bearer(feature), feature
                ):
                    raise mistake(source, value, f"{value} is no value of {feature}")
                values[written] = hierarchy.masks[value]
        self.names = frozenset(self._features)

    def head(self, feats: str) -> Node:
        """The head with these features. What the grammar has no type for is left out."""
        head = Node(self._hierarchy.top)
        for feature, _ in self._features.values():
            head.mask &= self._hierarchy.bearer(feature)
        for name, written in split_features(feats).items():
            feature, values = self._features.get(name, ("", {}))
            mask = sum({values.get(value, 0) for value in written.split(",")})
            if mask and (node := reach(self._hierarchy, head, [feature])):
                unify(self._hierarchy, node, Node(mask))
        return head

    def readings(self, head: Node | None) -> list[str]:
        """FEATS for each way to settle the head's disjunctions. A value that is wholly open is left out."""
        options = []
        for name, (feature, values) in self._features.items():
            node = head.find([feature]) if head else None
            if node and node.mask != self._hierarchy.value_type(self._hierarchy.bearer(feature), feature):
                options.append([f"{name}={value}" for value, mask in values.items() if mask & node.mask])
        return [join_features(choice) for choice in product(*filter(None, options))]
