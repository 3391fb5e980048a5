"""Running text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..analysis import Document, Sentence
from ..folders import GrammarFolder
from ..morphology import load_analyser


class TextReader:
    def __init__(self, folder: GrammarFolder) -> None:
        # Only this format needs spaCy, which is slow to import.
        from ..components.tokenizer import plain_tokenizer

        self._spelling = load_analyser(folder.rules_only()).spelling
        self._tokenize = plain_tokenizer(folder, self._spelling)

    def sentences(self, text: str) -> list[Sentence]:
        return list(self._spelling.sentences(text, self._tokenize(text)))

    def load(self, lines: Iterable[str], name: str) -> Iterator[Document]:
        """The file is one document."""
        yield Document("", self.sentences("".join(lines)))

    def load_lines(self, lines: Iterable[str], name: str) -> Iterator[Document]:
        """Each line is a document."""
        return (Document("", self.sentences(line)) for line in lines)
