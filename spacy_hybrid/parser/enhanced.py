"""The enhanced dependency graph, read off the tree and its f-structures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ..analysis import ROOT, Dependency
from ..kernels.settled import make
from .equations import Node

_ANTECEDENT = "ANTECEDENT"


def enhanced_graph(
    tree: Sequence[Dependency], nodes: Sequence[Node], labels: Mapping[str, tuple[str, ...]]
) -> tuple[tuple[Dependency, ...], ...]:
    """`labels` gives the relation for each attribute whose value may be shared."""
    edges = [{head: label} for head, label in tree]
    for word, node in enumerate(nodes):
        for attribute, value in node.items():
            if attribute in labels and isinstance(value, Node) and value.word not in (None, word):
                edges[value.word or 0].setdefault(word, labels[attribute][0])
    for word, node in enumerate(nodes):
        noun = antecedent.word if isinstance(antecedent := node.get(_ANTECEDENT), Node) else None
        if noun is not None and noun != word:
            edges[noun] = {head: label for head, label in edges[word].items() if head != noun} | edges[noun]
            edges[word] = {noun: "ref"}
    for word, (first, label) in enumerate(tree):
        if label == "conj":
            while tree[first].label == "conj":
                first = tree[first].head
            inherited = {
                h: name for h, name in edges[first].items() if h not in (ROOT, word) and name != "conj"
            }
            edges[word] = inherited | edges[word]
    return tuple([tuple([make(Dependency, edge) for edge in sorted(heads.items())]) for heads in edges])
