"""Chunks and clauses guide the search: an arc that breaks a boundary costs more, but stays possible."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import Arc, Sentence
from ..analysis.context import innermost_clauses
from ..grammar_files.knobs import Search
from ..kernels.settled import make

_SIMPLE_CHUNKS = ("NP", "VG")


def guided(sentence: Sentence, arcs: Sequence[Sequence[Arc]], knobs: Search) -> list[Sequence[Arc]]:
    # Only the head of a simple chunk governs words outside it.
    inner: dict[int, range] = {}
    for chunk in sentence.chunks:
        if chunk.label in _SIMPLE_CHUNKS:
            inner |= {word: range(chunk.start, chunk.end) for word in range(chunk.start, chunk.head)}
    clauses, owners = sentence.clauses, innermost_clauses(sentence)
    # What follows a clause's verb seldom belongs to a later clause.
    ends = [
        clauses[owner].end
        if owner >= 0 and word >= clauses[owner].fields[-1].start > clauses[owner].start
        else len(arcs)
        for word, owner in enumerate(owners)
    ]
    result = list(arcs)
    for word, options in enumerate(arcs):
        if len(options) < 2:
            continue
        priced, is_dearer = [], False
        for place, arc in enumerate(options):
            head, cost = arc[0], arc[1]
            if head in inner and word not in inner[head]:
                cost, is_dearer = cost + knobs.chunk_crossing_cost, True
            if head >= ends[word]:
                cost, is_dearer = cost + knobs.clause_leaving_cost, True
            priced.append((cost, place, head, arc[2]))
        if is_dearer or options[0][1]:
            priced.sort()
            result[word] = [
                make(Arc, (head, cost - priced[0][0], labels)) for cost, _, head, labels in priced
            ]
    return result
