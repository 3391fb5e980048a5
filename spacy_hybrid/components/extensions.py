"""The `._.` attributes. All are getters over a sentence's record, so there is nothing else to store."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from spacy.tokens import Doc, Span, Token

from ..analysis import Chunk, Field
from ..cg.runtime.change import Change
from ..errors import HybridError
from ..exclusion import ENGINES
from ..pipeline.stages import parser_of
from ..views import objects as views
from . import discourse
from .storage import Placed


class _Word(NamedTuple):
    placed: Placed
    place: int


def _sentence_of(token: Token) -> Placed | None:
    return Placed.load(token.sent) if token.doc.has_annotation("SENT_START") else None


def _words(token: Token) -> list[views.Word]:
    placed = _sentence_of(token)
    return (
        [views.word(placed.sentence, i) for i in placed.words_in(token.i - placed.span.start)]
        if placed
        else []
    )


def _highest_word(token: Token) -> _Word | None:
    placed = _sentence_of(token)
    words = placed.words_in(token.i - placed.span.start) if placed else []
    return _Word(placed, placed.highest(words)) if placed and words else None


def _readings(token: Token) -> list[views.Reading]:
    return views.word(found.placed.sentence, found.place).readings if (found := _highest_word(token)) else []


def _functions(token: Token) -> list[str]:
    return list(found.placed.sentence.functions(found.place)) if (found := _highest_word(token)) else []


def _trace(token: Token) -> list[Change]:
    placed = _sentence_of(token)
    if not placed or not placed.sentence.trace:
        return []
    return [
        Change(*row)
        for word in placed.words_in(token.i - placed.span.start)
        for row in placed.sentence.trace[word]
    ]


def _field(token: Token) -> str | None:
    around = found.placed.once(_fields)[found.place] if (found := _highest_word(token)) else []
    return around[-1].label if around else None


def _fields(placed: Placed) -> list[list[Field]]:
    return placed.sentence.fields()


def _chunks_by_tokens(placed: Placed) -> dict[tuple[int, int], list[Chunk]]:
    found: dict[tuple[int, int], list[Chunk]] = {}
    for chunk in placed.sentence.chunks:
        found.setdefault(placed.token_bounds(chunk.start, chunk.end), []).append(chunk)
    return found


def _slots(span: Span) -> dict[str, Any] | None:
    if not (placed := _sentence_of(span[0]) if len(span) else None):
        return None
    chunks = placed.once(_chunks_by_tokens).get((span.start, span.end), [])
    chunks = sorted(chunks, key=lambda chunk: chunk.label != span.label_)
    return views.slots(placed.sentence, chunks[0], placed.span.start_char) if chunks else None


def _loose(span: Span) -> list[views.Word] | None:
    placed = Placed.load(span)
    return [views.word(placed.sentence, index) for index in placed.sentence.loose_words()] if placed else None


def _status(span: Span) -> str | None:
    placed = Placed.load(span)
    return placed.sentence.parse.status if placed and placed.sentence.parse else None


def _parse(span: Span) -> views.Parse | None:
    return views.parse(placed.sentence) if (placed := Placed.load(span)) else None


def _diagnosis(span: Span) -> list[views.Problem] | None:
    return parse.diagnosis if (parse := _parse(span)) else None


def _tree(span: Span) -> views.Tree | None:
    return parse.tree if (parse := _parse(span)) else None


def _fstructure(span: Span) -> views.FStructure | None:
    return parse.fstructure if (parse := _parse(span)) else None


def _parses(span: Span, n: int = 5) -> list[views.Parse]:
    if not (placed := Placed.load(span)) or not placed.sentence.parse or n < 1:
        return []
    sentence = placed.sentence
    with ENGINES:
        found = parser_of(*sentence.grammar).parses(sentence, n) if n > 1 else [sentence.parse]
    return [view for parse in found if (view := views.parse(replace(sentence, parse=parse)))]


# spaCy pickles these for workers that it spawns, so none may be a closure.
_EXTENSIONS: list[tuple[Any, str, str, Callable]] = [
    (Token, "words", "getter", _words),
    (Token, "readings", "getter", _readings),
    (Token, "functions", "getter", _functions),
    (Token, "trace", "getter", _trace),
    (Token, "field", "getter", _field),
    (Token, "antecedent", "getter", discourse.antecedent),
    (Doc, "chains", "getter", discourse.chains),
    (Doc, "frames", "getter", discourse.frames),
    (Span, "slots", "getter", _slots),
    (Span, "loose", "getter", _loose),
    (Span, "status", "getter", _status),
    (Span, "diagnosis", "getter", _diagnosis),
    (Span, "tree", "getter", _tree),
    (Span, "fstructure", "getter", _fstructure),
    (Span, "parses", "method", _parses),
]


def register(prefix: str = "") -> None:
    for owner, bare_name, kind, function in _EXTENSIONS:
        name = prefix + bare_name
        if not owner.has_extension(name):
            owner.set_extension(name, **{kind: function})
        elif not any(
            (getattr(part, "__module__", None) or "").startswith(__package__)
            for part in owner.get_extension(name)
        ):
            raise HybridError(
                f"something else has registered the extension {owner.__name__}._.{name}: rename ours "
                'with prefix="hybrid_", in spacy_hybrid.load or in the config of each component'
            )
