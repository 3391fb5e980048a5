"""Chunks and fields as span groups."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from spacy.tokens import Doc, Span

from .discourse import write_chains
from .noun_chunks import CHUNKS, NounChunks, chunk_spans
from .span_groups import FollowingGroup
from .storage import Placed, analysed_sentences

FIELDS = "fields"


def write_chunks(doc: Any, sentences: Sequence[Placed]) -> None:
    doc.spans[CHUNKS] = FollowingGroup(doc, CHUNKS, chunk_spans(doc, sentences))
    doc.noun_chunks_iterator = NounChunks.before(doc.noun_chunks_iterator)


def write_fields(doc: Doc, sentences: Sequence[Placed]) -> None:
    """Punctuation at a field's edge is left out of its Span."""
    spans = [
        Span(doc, *placed.token_bounds(words[0], words[-1] + 1), field.label)
        for placed in sentences
        for clause in placed.sentence.clauses
        for field in clause.fields
        if (
            words := [
                i for i in range(field.start, field.end) if placed.sentence.cohorts[i][0].pos != "PUNCT"
            ]
        )
    ]
    doc.spans[FIELDS] = FollowingGroup(doc, FIELDS, sorted(spans, key=lambda span: (span.start, -span.end)))


def restore(doc: Doc) -> None:
    sentences = analysed_sentences(doc, ("words", "cohorts", "chunks", "meanings", "clauses", "anaphors"))
    if any(placed.sentence.meanings for placed in sentences):
        write_chunks(doc, sentences)
    if any(placed.sentence.clauses for placed in sentences):
        write_fields(doc, sentences)
    write_chains(doc, sentences)
