"""Reads a corpus whose annotation is by offsets into running text, and parses that text."""

import json
import lzma
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from spacy_hybrid.analysis import Sentence
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.stages import Chain
from spacy_hybrid.pipeline.table import STAGES
from spacy_hybrid.pipeline.text import TextReader


class Marked(NamedTuple):
    marks: dict[str, Any]  # the corpus's line
    sentences: list[Sentence]

    def with_offsets(self) -> Iterator[tuple[Sentence, list[int]]]:
        """Each sentence, with the offsets of its words in the document."""
        start = 0
        for sentence in self.sentences:
            yield sentence, [start + word.start for word in sentence.words]
            start += len(sentence.text)


def parsed_documents(folder: GrammarFolder, corpus: Path) -> Iterator[Marked]:
    """The corpus is compressed JSON Lines, with a `text` in each. Anaphora is not resolved."""
    reader, chain = TextReader(folder), Chain(folder, [name for name in STAGES if name != "anaphora"])
    for marks in map(json.loads, lzma.decompress(corpus.read_bytes()).splitlines()):
        sentences = reader.sentences(marks["text"])
        chain.run([sentences])
        yield Marked(marks, sentences)
