"""Gives each quantified phrase the clauses that it may take as its scope."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import ROOT, Dependency
from ..grammar_files.valency import OPEN_CLAUSE, SUBJECT
from .equations import Node

_QUANTIFIER, _SCOPES = "QUANTIFIER", "SCOPES"


def give_scopes(nodes: Sequence[Node], tree: Sequence[Dependency]) -> None:
    """Its own clause, and each above it that has the one below as an open complement.

    In "Ana wants to read every book" there may be one wish, or one for each book. A finite clause is an
    island.
    """
    for word, node in enumerate(nodes):
        if _QUANTIFIER not in node or tree[word].label.startswith("det"):
            continue
        clause = tree[word].head
        while clause != ROOT and SUBJECT not in nodes[clause]:
            clause = tree[clause].head
        while clause != ROOT:
            node.setdefault(_SCOPES, []).append(nodes[clause])
            above = tree[clause].head
            clause = above if above != ROOT and nodes[above].get(OPEN_CLAUSE) is nodes[clause] else ROOT
