"""Span groups that follow their Doc when its tokens are merged or split."""

from __future__ import annotations

from collections.abc import Iterable
from struct import Struct

import srsly
from spacy.tokens import Doc, Span, SpanGroup

# Its three names, its bounds in tokens, and its bounds in characters.
_STORED_SPAN = Struct(">QQQllll")


class FollowingGroup(SpanGroup):
    """spaCy's own groups keep the old token numbers, and the Doc can then be neither saved nor drawn.

    spaCy tells no one of a merge, so this group looks for one whenever it is read.
    """

    def __init__(self, doc: Doc, name: str, spans: Iterable[Span]) -> None:
        super().__init__(doc, name=name, spans=list(spans))
        self._tokens = len(doc)

    def _follow(self) -> None:
        doc = self.doc
        if len(doc) == self._tokens:
            return
        self._tokens = len(doc)
        # A Span whose tokens lie past the Doc's end cannot be made, but its stored form can be read.
        for place, stored in enumerate(srsly.msgpack_loads(super().to_bytes())["spans"]):
            span_id, kb_id, label, _, _, start, end = _STORED_SPAN.unpack(stored)
            new = doc.char_span(start, end, label, kb_id, alignment_mode="expand", span_id=span_id)
            self[place] = new  # type: ignore[index]

    def __getitem__(self, place: int) -> Span:
        self._follow()
        return super().__getitem__(place)

    def to_bytes(self) -> bytes:
        self._follow()
        return super().to_bytes()
