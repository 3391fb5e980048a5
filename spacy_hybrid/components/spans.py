"""Chunks and fields as span groups, and as `doc.noun_chunks`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from spacy.tokens import Doc, Span

from .discourse import write_chains
from .storage import Placed, analysed_sentences

CHUNKS, FIELDS = "chunks", "fields"
_NOUN_PHRASE = "NP"


def _chunk_spans(doc: Doc, sentences: Sequence[Placed]) -> list[Span]:
    spans = []
    for placed in sentences:
        starts, ends = placed.word_bounds()
        spans += [Span(doc, starts[c.start], ends[c.end - 1], c.label) for c in placed.sentence.chunks]
    return spans


def write_chunks(doc: Any, sentences: Sequence[Placed]) -> None:
    doc.spans[CHUNKS] = _chunk_spans(doc, sentences)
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
    doc.spans[FIELDS] = sorted(spans, key=lambda span: (span.start, -span.end))


class NounChunks:
    """The chunker's simple noun phrases. A Doc that it has not seen gets the language's own."""

    def __init__(self, fallback: Callable | None) -> None:
        self._fallback = fallback

    @classmethod
    def before(cls, fallback: Any) -> Any:
        return fallback if isinstance(fallback, cls) else cls(fallback)

    def __call__(self, doclike: Doc | Span) -> Iterator[tuple[int, int, int]]:
        doc = doclike.doc
        # From the records, since spaCy drops span groups when it cuts a Doc.
        sentences = [
            p for p in analysed_sentences(doc, ("words", "chunks", "meanings")) if p.sentence.meanings
        ]
        if not sentences:
            yield from self._fallback(doclike) if self._fallback else ()
            return
        taken = 0
        for span in _chunk_spans(doc, sentences):
            # Two clitics in one token would give the same Span twice.
            if span.label_ == _NOUN_PHRASE and span.start >= taken:
                taken = span.end
                yield span.start, span.end, span.label


def restore(doc: Doc) -> None:
    sentences = analysed_sentences(doc, ("words", "cohorts", "chunks", "meanings", "clauses", "anaphors"))
    if any(placed.sentence.meanings for placed in sentences):
        write_chunks(doc, sentences)
    if any(placed.sentence.clauses for placed in sentences):
        write_fields(doc, sentences)
    write_chains(doc, sentences)
