"""Pictures of a Doc's sentences."""

from __future__ import annotations

from pathlib import Path

from spacy.tokens import Doc, Span

from ..analysis.record import LAYERS
from ..errors import HybridError
from ..exclusion import ENGINES
from ..grammar_files.folders import GrammarFolder, locate
from ..workbench.picture import Picture, inline
from ..workbench.study import Bench
from .storage import analysed_sentences


def render(doclike: Doc | Span, grammar: str | Path | None) -> Picture:
    span = doclike[:]
    placed = analysed_sentences(span.doc, LAYERS)
    sentences = [p.sentence for p in placed if p.span.start < span.end and span.start < p.span.end]
    if len(span) and not sentences:
        raise HybridError("there is nothing to draw: run the pipeline on this Doc first")
    names = (name for name, _ in (sentence.grammar for sentence in sentences if sentence.grammar))
    parsed_by = next((name for name in names if locate(name)), span.doc.lang_)
    has_tags = any(reading.functions for s in sentences for cohort in s.cohorts for reading in cohort)
    with ENGINES:
        return inline(Bench(GrammarFolder.open(grammar or parsed_by), ["cg"] if has_tags else []), sentences)
