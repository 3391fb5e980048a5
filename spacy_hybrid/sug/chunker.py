"""Finds each layer of chunks from left to right, taking the longest match at each place."""

from __future__ import annotations

from ..analysis import Chunk, Sentence
from ..folders import GrammarFolder
from ..patterns import Classifier, TagSet
from .matching import Matcher
from .reader import read_grammar

CHUNKS_FILE = "chunks.sug"


class Chunker:
    def __init__(self, folder: GrammarFolder) -> None:
        tagset = TagSet(folder)
        self._grammar = read_grammar(folder.sources(CHUNKS_FILE, required=True), tagset)
        self._classifier = Classifier(tagset, self._grammar.patterns)

    def annotate(self, sentence: Sentence) -> None:
        readings = [cohort[0] for cohort in sentence.cohorts]
        patterns = [
            self._classifier.bits(word.form, reading, sentence.likeliest_functions(index, reading.functions))
            for index, (word, reading) in enumerate(zip(sentence.words, readings, strict=True))
        ]
        matcher, chunks = Matcher(self._grammar, readings, patterns), []
        for label, call in self._grammar.layers:
            start = 0
            while start < len(readings):
                if slot := matcher.longest(call, start):
                    chunks.append(Chunk(label, start, slot.end, slot))
                start = slot.end if slot else start + 1
        sentence.chunks = sorted(chunks, key=lambda chunk: (chunk.start, -chunk.end))
