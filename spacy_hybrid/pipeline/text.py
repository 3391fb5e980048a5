"""Reads running text as sentences of words, without a Doc."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..analysis import Document, Sentence
from ..analysis.sentence import in_parts
from ..exclusion import ENGINES
from ..grammar_files.folders import GrammarFolder
from .stages import engine

# In characters. Text that runs on for longer without a sentence's end is cut, so that memory stays bounded.
_BLOCK, _LONGEST_HELD = 50_000, 500_000
# The last sentences of a block wait for the next block, which may change where they end.
_HELD_BACK = 3


class TextReader:
    """Cuts text as the tokenizer and the morphology component of a pipeline do."""

    def __init__(self, folder: GrammarFolder) -> None:
        # Only this format needs spaCy, which is slow to import.
        from .tokenizer import plain_tokenizer

        self._spelling = engine("morphology", folder).spelling
        self._tokenize = plain_tokenizer(folder, self._spelling)

    def sentences(self, text: str) -> list[Sentence]:
        with ENGINES:
            return list(self._spelling.sentences(text, self._tokenize(text)))

    def load(self, lines: Iterable[str], name: str) -> Iterator[Document]:
        """The file is one document."""
        return in_parts("", self._stream(lines))

    def _stream(self, lines: Iterable[str]) -> Iterator[Sentence]:
        held = ""
        for block in _blocks(lines):
            text = held + block
            sentences = self.sentences(text)
            held = "".join(sentence.text for sentence in sentences[-_HELD_BACK:]) if sentences else text
            if len(block) < _BLOCK or len(held) > _LONGEST_HELD:
                held = ""
                yield from sentences
            else:
                yield from sentences[:-_HELD_BACK]

    def load_lines(self, lines: Iterable[str], name: str) -> Iterator[Document]:
        """Each line is a document."""
        return (part for line in lines for part in self.load([line], name))


def _blocks(lines: Iterable[str]) -> Iterator[str]:
    """The text in stretches of one or two `_BLOCK`. Only the last is shorter, and it may be empty."""
    pieces: list[str] = []
    size = 0
    for line in lines:
        for start in range(0, len(line), _BLOCK):
            piece = line[start : start + _BLOCK]
            pieces.append(piece)
            size += len(piece)
            if size >= _BLOCK:
                yield "".join(pieces)
                pieces, size = [], 0
    yield "".join(pieces)
