"""Where a Doc keeps its sentences' records, and which words lie in which tokens."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from spacy.attrs import IDX, LENGTH, ORTH, SPACY
from spacy.tokens import Doc, Span

from ..analysis import ROOT, Sentence, record

RECORD = "hybrid_record"


def record_key(span: Span) -> Any:
    """Shaped like a Span extension's key, which spaCy moves along when it joins or cuts Docs."""
    return "._.", RECORD, span.start_char, span.end_char


class Placed:
    """A sentence together with its tokens. Token numbers count from the start of the Span."""

    def __init__(
        self, span: Span, sentence: Sentence, offsets: np.ndarray, stored: record.Record | None
    ) -> None:
        self.span, self.sentence, self.record = span, sentence, stored
        starts = offsets[:, 0] - offsets[0, 0]
        self._starts: list[int] = starts.tolist()
        self._ends: list[int] = (starts + offsets[:, 1]).tolist()

    @classmethod
    def load(cls, span: Span) -> Placed | None:
        stored = span.doc.user_data.get(record_key(span)) if len(span) else None
        if stored is None:
            return None
        offsets = np.array([(token.idx, len(token)) for token in span])
        return cls(span, record.load(stored, span.text_with_ws), offsets, stored)

    def save(self, layers: Iterable[str], **notes: object) -> None:
        self.record = record.dump(self.sentence, layers, self.record) | notes
        self.span.doc.user_data[record_key(self.span)] = self.record

    def token_bounds(self, start: int, end: int) -> tuple[int, int]:
        """The tokens of the Doc that hold this run of words."""
        words = self.sentence.words
        first, last = (
            bisect_right(self._ends, words[start].start),
            bisect_left(self._starts, words[end - 1].end),
        )
        return self.span.start + first, self.span.start + last

    def word_bounds(self) -> tuple[list[int], list[int]]:
        """For each word, the Doc's token that it starts in and the one after that which it ends in."""
        first, words = self.span.start, self.sentence.words
        return (
            [first + bisect_right(self._ends, word[1]) for word in words],
            [first + bisect_left(self._starts, word[2]) for word in words],
        )

    def word_tokens(self) -> list[int]:
        return [bisect_right(self._ends, word.start) for word in self.sentence.words]

    def words_in(self, token: int) -> list[int]:
        start, end = self._starts[token], self._ends[token]
        return [
            index for index, word in enumerate(self.sentence.words) if word.start < end and start < word.end
        ]

    def highest(self, words: Sequence[int]) -> int:
        """The word that speaks for a token: the nearest to the root, or the first."""
        arcs = self.sentence.dependencies

        def depth(word: int) -> int:
            steps = 0
            while (word := arcs[word][0]) != ROOT:
                steps += 1
            return steps

        return min(words, key=depth) if arcs and len(words) > 1 else words[0]


def token_offsets(doc: Doc) -> np.ndarray:
    return doc.to_array([IDX, LENGTH]).astype("i8").reshape(-1, 2)


def text_of(doc: Doc) -> str:
    """`Doc.text`, without making a Token for each word."""
    strings = doc.vocab.strings
    rows: Any = doc.to_array([ORTH, SPACY]).reshape(-1, 2).tolist()
    return "".join([strings[orth] + " " if space else strings[orth] for orth, space in rows])


def stored_sentences(doc: Doc, layers: Sequence[str]) -> list[Placed] | None:
    """None unless every sentence has a record."""
    if len(doc) and not doc.has_annotation("SENT_START"):
        return None
    if len(doc) and not doc.user_data:
        return None
    text, offsets, placed = text_of(doc), token_offsets(doc), []
    for span in doc.sents:
        if (stored := doc.user_data.get(record_key(span))) is None:
            return None
        placed.append(
            Placed(
                span,
                record.load(stored, text[span.start_char : span.end_char], layers),
                offsets[span.start : span.end],
                stored,
            )
        )
    return placed
