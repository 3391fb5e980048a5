"""The `._.` attributes. All are getters over a sentence's record, so there is nothing else to store."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from spacy.tokens import Doc, Span, Token

from .. import views
from ..cg.change import Change
from ..deep import parser_of
from ..errors import HybridError
from . import discourse
from .storage import Placed


def _sentence_of(token: Token) -> Placed | None:
    return Placed.load(token.sent) if token.doc.has_annotation("SENT_START") else None


def _words(token: Token) -> list[views.Word]:
    placed = _sentence_of(token)
    return (
        [views.word(placed.sentence, i) for i in placed.words_in(token.i - placed.span.start)]
        if placed
        else []
    )


def _of_highest_word(read: Callable[[Placed, int], Any], empty: Callable[[], Any]) -> Callable[[Token], Any]:
    def getter(token: Token) -> Any:
        placed = _sentence_of(token)
        words = placed.words_in(token.i - placed.span.start) if placed else []
        return read(placed, placed.highest(words)) if placed and words else empty()

    return getter


def _trace(token: Token) -> list[Change]:
    placed = _sentence_of(token)
    if not placed or not placed.sentence.trace:
        return []
    return [
        Change(*row)
        for word in placed.words_in(token.i - placed.span.start)
        for row in placed.sentence.trace[word]
    ]


def _innermost_field(placed: Placed, word: int) -> str | None:
    around = placed.sentence.fields()[word]
    return around[-1].label if around else None


def _slots(span: Span) -> dict[str, Any] | None:
    if not (placed := _sentence_of(span[0]) if len(span) else None):
        return None
    chunks = [
        c for c in placed.sentence.chunks if placed.token_bounds(c.start, c.end) == (span.start, span.end)
    ]
    chunks.sort(key=lambda chunk: chunk.label != span.label_)
    return views.slots(placed.sentence, chunks[0], placed.span.start_char) if chunks else None


def _loose(span: Span) -> list[views.Word] | None:
    placed = Placed.load(span)
    return [views.word(placed.sentence, index) for index in placed.sentence.loose_words()] if placed else None


def _status(span: Span) -> str | None:
    placed = Placed.load(span)
    return placed.sentence.parse.status if placed and placed.sentence.parse else None


def _of_parse(name: str) -> Callable[[Span], Any]:
    def getter(span: Span) -> Any:
        placed = Placed.load(span)
        return getattr(views.parse(placed.sentence) if placed else None, name, None)

    return getter


def _parses(span: Span, n: int = 5) -> list[views.Parse]:
    if not (placed := Placed.load(span)) or not placed.sentence.parse or n < 1:
        return []
    sentence = placed.sentence
    found = parser_of(*sentence.grammar).parses(sentence, n) if n > 1 else [sentence.parse]
    return [view for parse in found if (view := views.parse(replace(sentence, parse=parse)))]


_EXTENSIONS: list[tuple[Any, str, str, Callable]] = [
    (Token, "words", "getter", _words),
    (Token, "readings", "getter", _of_highest_word(lambda p, i: views.word(p.sentence, i).readings, list)),
    (Token, "functions", "getter", _of_highest_word(lambda p, i: list(p.sentence.functions(i)), list)),
    (Token, "trace", "getter", _trace),
    (Token, "field", "getter", _of_highest_word(_innermost_field, lambda: None)),
    (Token, "antecedent", "getter", discourse.antecedent),
    (Doc, "chains", "getter", discourse.chains),
    (Doc, "frames", "getter", discourse.frames),
    (Span, "slots", "getter", _slots),
    (Span, "loose", "getter", _loose),
    (Span, "status", "getter", _status),
    (Span, "diagnosis", "getter", _of_parse("diagnosis")),
    (Span, "tree", "getter", _of_parse("tree")),
    (Span, "fstructure", "getter", _of_parse("fstructure")),
    (Span, "parses", "method", _parses),
]


def register() -> None:
    for owner, name, kind, function in _EXTENSIONS:
        if not owner.has_extension(name):
            owner.set_extension(name, **{kind: function})
        elif not any(
            getattr(part, "__module__", "").startswith(__package__) for part in owner.get_extension(name)
        ):
            raise HybridError(f"something else has registered the extension {owner.__name__}._.{name}")
