"""Span groups that follow their Doc when its tokens are merged or split."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from spacy.tokens import Doc, Span, SpanGroup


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
        for place in range(len(self)):
            old = super().__getitem__(place)
            start, end = old.start_char, old.end_char
            new = doc.char_span(start, end, old.label, old.kb_id, alignment_mode="expand", span_id=old.id)
            self[place] = new  # type: ignore[index]

    def __getitem__(self, place: int) -> Span:
        self._follow()
        return super().__getitem__(place)

    def to_bytes(self) -> bytes:
        self._follow()
        return super().to_bytes()
