"""`hybrid_cg`, which also runs a CG-3 file by itself over the tags that any pipeline has set."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from spacy.tokens import Doc

from ..analysis import ROOT, Dependency, Reading, Sentence
from ..analysis.words import UNIVERSAL_POS
from ..cg.tagger import snapshot_of_file
from ..grammar_files.folders import GrammarFolder
from ..pipeline.stages import Stage, engine, heuristics
from .intake import read_sentences
from .pipes import Settings, StagePipe
from .storage import Placed, stored_sentences


class TaggerPipe(StagePipe):
    def __init__(self, name: str, settings: Settings, trace: bool, guesses: bool) -> None:
        self._trace, self._guesses = trace, guesses
        super().__init__(name, "cg", settings)

    def _open(self) -> GrammarFolder | None:
        return super()._open() or (snapshot_of_file(self._grammar) if Path(self._grammar).is_file() else None)

    def _stage(self) -> Stage:
        def stage(sentences: Sequence[Sentence]) -> None:
            engine("cg", self._folder).annotate(sentences, trace=self._trace)
            if self._guesses:
                heuristics(self._folder)(sentences)

        return stage

    def _run(self, contents: Sequence[Sequence[Placed]]) -> None:
        if not self._folder.is_one_file:
            super()._run(contents)
            return
        for sentences in contents:
            self._stage()([placed.sentence for placed in sentences])
            for placed in sentences:
                if placed.sentence.ranked_tree:
                    placed.save(["ranked_tree"])

    def _sentences(self, doc: Doc) -> list[Placed]:
        if not self._folder.is_one_file:
            return super()._sentences(doc)
        sentences = stored_sentences(doc, ("words", "cohorts")) or read_sentences(
            doc, self._spelling, overwrite=False
        )
        parsed = doc.has_annotation("DEP")
        for placed in sentences:
            _take_tags(placed, parsed)
        return sentences


def _take_tags(placed: Placed, parsed: bool) -> None:
    sentence, places = placed.sentence, placed.word_tokens()
    tokens = [placed.span[place] for place in places]
    sentence.words = [
        word._replace(xpos=token.tag_) for word, token in zip(sentence.words, tokens, strict=True)
    ]
    sentence.cohorts = sentence.cohorts or [
        (Reading(token.lemma_ or token.text, token.pos_ * (token.pos_ in UNIVERSAL_POS), str(token.morph)),)
        for token in tokens
    ]
    words = {token.i: word for word, token in enumerate(tokens)}
    if parsed:
        sentence.given_heads = [
            Dependency(ROOT if token.head == token else words.get(token.head.i, ROOT), token.dep_)
            for token in tokens
        ]
