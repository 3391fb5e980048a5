"""The plain data that stages pass on."""

from .layers import ROOT, Anaphor, Arc, Chunk, Clause, Dependency, Field, Parse, Phrase, Problem, Referent
from .sentence import Document, Sentence
from .words import Cohort, Reading, Word

__all__ = [
    "ROOT",
    "Anaphor",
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
    "Referent",
    "Sentence",
    "Word",
]
