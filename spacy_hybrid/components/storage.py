"""Where a Doc keeps its sentences' records, and which words lie in which tokens."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import is_
from textwrap import shorten
from threading import Lock
from typing import Any, NamedTuple, TypeVar, cast
from weakref import WeakKeyDictionary
from zlib import crc32

import numpy as np
from spacy.attrs import IDX, LENGTH, ORTH, SPACY
from spacy.tokens import Doc, Span

from ..analysis import ROOT, Sentence, record
from ..errors import HybridError
from .handover import hand_on, take_over

RECORD = "hybrid_record"
_DOCS_WITH_NOTES = 8

_Result = TypeVar("_Result")


def record_key(span: Span) -> Any:
    """Shaped like a Span extension's key, which spaCy moves along when it joins or cuts Docs."""
    return "._.", RECORD, span.start_char, span.end_char


def _checksum(text: str) -> int:
    return crc32(text.rstrip().encode("utf-8", "surrogatepass"))


def seal(sentence: Sentence, earlier: Sequence[Placed]) -> dict[str, int]:
    """Notes by which a record knows its text and the sentence before it, after Docs are cut and joined."""
    return {
        "checksum": _checksum(sentence.text),
        "follows": _checksum(earlier[-1].sentence.text) if earlier else 0,
    }


def _record_of(span: Span, text: str) -> record.Record | None:
    stored = span.doc.user_data.get(record_key(span)) if len(span) else None
    return stored if stored and stored.get("checksum") in (None, _checksum(text)) else None


def refuse_stale(sentence: Span) -> None:
    """For a sentence with no record. One that overlaps it was made before the Doc was changed."""
    keys: Iterable[Any] = sentence.doc.user_data
    for key in keys:
        if not is_record_key(key):
            continue
        *_, start, end = key
        if start < sentence.end_char and sentence.start_char < end:
            raise HybridError(
                f"the analysis of '{shorten(sentence.text, 40)}' is stale, because its bounds have "
                "changed since: run the pipeline on this Doc again"
            )


def _bounds(span: Span) -> tuple[int, int]:
    return span.start, span.end


def is_record_key(key: Any) -> bool:
    return isinstance(key, tuple) and RECORD in key


class Placed:
    """A sentence together with its tokens. Token numbers count from the start of the Span."""

    def __init__(
        self, span: Span, sentence: Sentence, offsets: np.ndarray, stored: record.Record | None
    ) -> None:
        self.span, self.sentence, self.record = span, sentence, stored
        starts = offsets[:, 0] - offsets[0, 0]
        self._starts: list[int] = starts.tolist()
        self._ends: list[int] = (starts + offsets[:, 1]).tolist()
        # What has been worked out from the sentence. Nothing in it may refer to the Doc.
        self._memo: dict[Callable, Any] = {}
        self.decoded: dict[str, Any] = {}  # the record's layers, as far as a component has had them

    @classmethod
    def load(cls, span: Span) -> Placed | None:
        """None for a Span that is no sentence, or that was never analysed."""
        key, decoded = record_key(span), _reading_notes(span.doc).sentences
        if len(span) and (known := decoded.get(key)) and known.record is span.doc.user_data.get(key):
            return known._with_span(span)
        if (stored := _record_of(span, text := span.text_with_ws)) is None:
            if len(span) and span.doc.has_annotation("SENT_START") and _bounds(span[0].sent) == _bounds(span):
                refuse_stale(span)
            return None
        offsets = np.array([(token.idx, len(token)) for token in span])
        placed = cls(span, record.load(stored, text), offsets, stored)
        decoded[key] = placed._with_span(None)
        return placed

    def _with_span(self, span: Any) -> Placed:
        other = Placed.__new__(Placed)
        other.__dict__.update(self.__dict__, span=span)
        return other

    def once(self, work: Callable[[Placed], _Result]) -> _Result:
        """What `work` makes of this sentence. All its tokens share the result, which must not be changed."""
        if work not in self._memo:
            self._memo[work] = work(self)
        return self._memo[work]

    def follows(self, earlier: Placed) -> bool:
        """Whether the two were neighbours when they were analysed."""
        return (self.record or {}).get("follows") == (earlier.record or {}).get("checksum")

    def has_changed(self, layer: str) -> bool:
        return layer in self.decoded and self.decoded[layer] is not getattr(self.sentence, layer)

    def hand_on(self) -> None:
        if self.record:
            hand_on(self.record, self.decoded)

    def save(self, layers: Sequence[str], **notes: object) -> None:
        for name in layers:
            self.decoded[name] = getattr(self.sentence, name)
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
            [first + bisect_right(self._ends, word.start) for word in words],
            [first + bisect_left(self._starts, word.end) for word in words],
        )

    def word_tokens(self) -> list[int]:
        starts = [word.start for word in self.sentence.words]
        if starts == self._starts:
            return list(range(len(starts)))
        return [bisect_right(self._ends, start) for start in starts]

    def words_in(self, token: int) -> list[int]:
        words = self.sentence.words
        first = bisect_right(words, self._starts[token], key=lambda word: word.end)
        return list(range(first, bisect_left(words, self._ends[token], key=lambda word: word.start)))

    def highest(self, words: Sequence[int]) -> int:
        """The word that speaks for a token: the nearest to the root, or the first."""
        arcs = self.sentence.dependencies

        def depth(word: int) -> int:
            steps = 0
            while (word := arcs[word].head) != ROOT:
                steps += 1
            return steps

        return min(words, key=depth) if arcs and len(words) > 1 else words[0]


class _Notes(NamedTuple):
    """What has been decoded of a Doc that has so many tokens."""

    tokens: int
    sentences: dict[Any, Placed]  # by their records' keys, and without their Spans
    results: dict[Callable, tuple[list[Any], Any]]  # each with the records that it was made from


_NOTES: WeakKeyDictionary[Doc, _Notes] = WeakKeyDictionary()
_NOTES_LOCK = Lock()


def _reading_notes(doc: Doc) -> _Notes:
    """Only the last few Docs keep theirs, so that a corpus in memory is not held twice."""
    notes = _NOTES.get(doc)
    if notes is None or notes.tokens != len(doc):
        with _NOTES_LOCK:
            for earlier in list(_NOTES)[:-_DOCS_WITH_NOTES]:
                del _NOTES[earlier]
            notes = _NOTES[doc] = _Notes(len(doc), {}, {})
    return notes


def worked_out(doc: Doc, work: Callable[[Doc], _Result]) -> _Result:
    """What `work` makes of the Doc's records. It is done again only if they have changed."""
    records, results = list(doc.user_data.values()), _reading_notes(doc).results
    earlier, result = results.get(work, (None, None))
    if earlier is None or len(earlier) != len(records) or not all(map(is_, earlier, records)):
        result = work(doc)
        results[work] = records, result
    return cast(_Result, result)


def token_offsets(doc: Doc) -> np.ndarray:
    return doc.to_array([IDX, LENGTH]).astype("i8").reshape(-1, 2)


def text_of(doc: Doc) -> str:
    """`Doc.text`, without making a Token for each word."""
    strings = doc.vocab.strings
    rows: Any = doc.to_array([ORTH, SPACY]).reshape(-1, 2).tolist()
    return "".join([strings[orth] + " " if space else strings[orth] for orth, space in rows])


def _stored(doc: Doc, layers: Sequence[str]) -> Iterator[Placed | Span]:
    """A Span for a sentence that has no record."""
    text, offsets = text_of(doc), token_offsets(doc)
    for span in doc.sents:
        own = text[span.start_char : span.end_char]
        if stored := _record_of(span, own):
            sentence, decoded = take_over(stored, own, layers)
            placed = Placed(span, sentence, offsets[span.start : span.end], stored)
            placed.decoded = decoded
            yield placed
        else:
            yield span


def stored_sentences(doc: Doc, layers: Sequence[str]) -> list[Placed] | None:
    """None unless every sentence has a record."""
    if len(doc) and not (doc.user_data and doc.has_annotation("SENT_START")):
        return None
    found = list(_stored(doc, layers))
    placed = [one for one in found if isinstance(one, Placed)]
    return placed if len(placed) == len(found) else None


def analysed_sentences(doc: Doc, layers: Sequence[str]) -> list[Placed]:
    """Those that have a record, in a Doc that may be joined from others. A stale one is an error."""
    placed = []
    for one in _stored(doc, layers) if doc.user_data and doc.has_annotation("SENT_START") else ():
        if isinstance(one, Placed):
            placed.append(one)
        else:
            refuse_stale(one)
    return placed
