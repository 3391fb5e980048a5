"""Parses a corpus whose annotation is by offsets into running text."""

from collections.abc import Iterator
from pathlib import Path

from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.stages import Chain
from spacy_hybrid.pipeline.table import STAGES
from spacy_hybrid.pipeline.text import TextReader
from spacy_hybrid.treebank.marked import Marked, read_marks


def parsed_documents(folder: GrammarFolder, corpus: Path) -> Iterator[Marked]:
    """Anaphora is not resolved."""
    reader, chain = TextReader(folder), Chain(folder, [name for name in STAGES if name != "anaphora"])
    for marks in read_marks(corpus):
        sentences = reader.sentences(marks["text"])
        chain.run([sentences])
        yield Marked(marks, sentences)
