"""Chunks and clauses guide the search: an arc that breaks into one costs more, but stays possible."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import ROOT, Arc, Sentence
from ..analysis.context import innermost_clauses

_SIMPLE_CHUNKS = ("NP", "VG")
_CHUNK_COST = 0.5
_CLAUSE_COST = 0.3


def guided(sentence: Sentence, arcs: Sequence[Sequence[Arc]]) -> list[Sequence[Arc]]:
    # Only the head of a simple chunk governs words outside it.
    inner: dict[int, range] = {}
    for label, start, end, slots in sentence.chunks:
        if label in _SIMPLE_CHUNKS:
            inner |= {word: range(start, end) for word in range(start, slots.head)}
    clauses, owners = sentence.clauses, innermost_clauses(sentence)
    result = list(arcs)
    for word, options in enumerate(arcs):
        if len(options) < 2:
            continue
        priced = []
        for head, cost, labels in options:
            if head in inner and word not in inner[head]:
                cost += _CHUNK_COST
            if head != ROOT and owners[head] >= 0 and word < clauses[owners[head]].start:
                cost += _CLAUSE_COST
            priced.append((cost, head, labels))
        priced.sort(key=lambda arc: arc[0])
        result[word] = [(head, cost - priced[0][0], labels) for cost, head, labels in priced]
    return result
