"""Hands a sentence's layers from one component to the next, which then need not decode its record."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ..analysis import Sentence, record
from ..exclusion import ENGINES

# More than are under way in `nlp.pipe`. The rest of a longer Doc is decoded.
_MOST_SENTENCES = 300
# By the identity of a record, which the entry keeps alive. A record is replaced, and never changed.
_WAITING: dict[int, tuple[record.Record, dict[str, Any]]] = {}


def hand_on(stored: record.Record, layers: dict[str, Any]) -> None:
    """`layers` are some of the record's, as they were before it was made."""
    with ENGINES:
        if len(_WAITING) >= _MOST_SENTENCES:
            del _WAITING[next(iter(_WAITING))]
        _WAITING[id(stored)] = stored, layers


def take_over(stored: record.Record, text: str, wanted: Sequence[str]) -> tuple[Sentence, dict[str, Any]]:
    """The sentence with the wanted layers, and all the layers that are now decoded."""
    _, layers = _WAITING.pop(id(stored), (None, {}))
    missing = [name for name in ("words", *wanted) if name in stored and name not in layers]
    if missing or not layers:
        loaded = record.load(stored, text, missing)
        layers |= {name: getattr(loaded, name) for name in ("words", *missing)}
    return Sentence(text, **{name: layers[name] for name in ("words", *wanted) if name in layers}), layers
