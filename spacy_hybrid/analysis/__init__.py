"""The plain data that stages pass on."""

from .layers import ROOT, Arc, Chunk, Clause, Dependency, Field, Parse, Phrase, Problem
from .sentence import Document, Sentence
from .words import Cohort, Reading, Word

__all__ = [
    "ROOT",
    "Arc",
    "Chunk",
    "Clause",
    "Cohort",
    "Dependency",
    "Document",
    "Field",
    "Parse",
    "Phrase",
    "Problem",
    "Reading",
    "Sentence",
    "Word",
]
