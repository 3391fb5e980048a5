"""`hybrid_cg`, which also runs a CG-3 file by itself over the tags that any pipeline has set."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from spacy.tokens import Doc, Token

from ..analysis import ROOT, Dependency, Reading, Sentence
from ..analysis.words import UNIVERSAL_POS
from ..cg.tagger import snapshot_of_file
from ..grammar_files.folders import GrammarFolder
from ..pipeline.runner import Step
from ..pipeline.stages import engine, heuristics
from .intake import read_sentences
from .pipes import Settings, StagePipe
from .storage import Placed, stored_sentences


class TaggerPipe(StagePipe):
    def __init__(self, name: str, settings: Settings, trace: bool, guesses: bool) -> None:
        self._trace, self._guesses = trace, guesses
        super().__init__(name, "cg", settings)

    def _open(self) -> GrammarFolder | None:
        return super()._open() or (snapshot_of_file(self._grammar) if Path(self._grammar).is_file() else None)

    def _steps(self) -> list[Step]:
        tagger = engine("cg", self._folder)

        def tag(sentences: Sequence[Sentence], memory: None = None) -> None:
            tagger.annotate(sentences, trace=self._trace)

        # The rules of a file see a whole Doc as one text, as they would in vislcg3.
        steps = [Step(tag, takes_documents=self._folder.is_one_file)]
        if self._guesses:
            steps += heuristics(self._folder)
        return steps

    def _write(self, doc: Doc, sentences: Sequence[Placed]) -> None:
        if self._folder.is_one_file:
            for placed in sentences:
                if placed.sentence.ranked_tree:
                    placed.save(["ranked_tree"])
        super()._write(doc, sentences)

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


def _reading(token: Token) -> Reading:
    pos = token.pos_ if token.pos_ in UNIVERSAL_POS else ""
    return Reading(token.lemma_ or token.text, pos, str(token.morph))


def _take_tags(placed: Placed, parsed: bool) -> None:
    sentence, places = placed.sentence, placed.word_tokens()
    tokens = [placed.span[place] for place in places]
    sentence.words = [
        word._replace(xpos=token.tag_) for word, token in zip(sentence.words, tokens, strict=True)
    ]
    sentence.cohorts = sentence.cohorts or [(_reading(token),) for token in tokens]
    words = {token.i: word for word, token in enumerate(tokens)}
    if parsed:
        sentence.given_heads = [
            Dependency(ROOT if token.head == token else words.get(token.head.i, ROOT), token.dep_)
            for token in tokens
        ]
