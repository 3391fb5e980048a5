"""Running text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..analysis import Document, Sentence
from ..analysis.sentence import in_parts
from ..grammar_files.folders import GrammarFolder
from .stages import engine

# In characters. Text that runs on for longer without a sentence's end is cut, so that memory stays bounded.
_BLOCK, _LONGEST_HELD = 50_000, 500_000
_HELD_BACK = 3


class TextReader:
    def __init__(self, folder: GrammarFolder) -> None:
        # Only this format needs spaCy, which is slow to import.
        from .tokenizer import plain_tokenizer

        self._spelling = engine("morphology", folder).spelling
        self._tokenize = plain_tokenizer(folder, self._spelling)

    def sentences(self, text: str) -> list[Sentence]:
        return list(self._spelling.sentences(text, self._tokenize(text)))

    def load(self, lines: Iterable[str], name: str) -> Iterator[Document]:
        """The file is one document."""
        return in_parts("", self._stream(lines))

    def _stream(self, lines: Iterable[str]) -> Iterator[Sentence]:
        """The last sentences of each block wait for the next, which may change where they end."""
        block: list[str] = []
        size = 0
        for piece in (line[at : at + _BLOCK] for line in lines for at in range(0, len(line), _BLOCK)):
            block.append(piece)
            if (size := size + len(piece)) >= _BLOCK:
                sentences = self.sentences("".join(block))
                block, size = [sentence.text for sentence in sentences[-_HELD_BACK:]] or block, 0
                if sum(map(len, block)) > _LONGEST_HELD:
                    block = []
                yield from sentences[: len(sentences) - len(block)]
        yield from self.sentences("".join(block))

    def load_lines(self, lines: Iterable[str], name: str) -> Iterator[Document]:
        """Each line is a document."""
        return (part for line in lines for part in self.load([line], name))
