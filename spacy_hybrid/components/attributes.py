"""Writes tags and heads onto tokens, and leaves alone those that someone else has set."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from spacy.attrs import DEP, HEAD, LEMMA, MORPH, POS
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc

from ..analysis import ROOT, Reading, record
from .storage import Placed

COLUMNS = [POS, LEMMA, MORPH, DEP, HEAD]
TAGS = 3
_STORED = np.dtype("<u8")


def token_values(doc: Doc) -> np.ndarray:
    return doc.to_array(COLUMNS).reshape(-1, len(COLUMNS))


def foreign(values: np.ndarray, stored: record.Record | None) -> np.ndarray:
    """Which of a sentence's values are set, and are not the ones that we wrote last."""
    ours = np.frombuffer((stored or {}).get("written", b""), _STORED)
    if ours.size != values.size:
        return values != 0
    return (values != 0) & (values != ours.reshape(values.shape))


def write_attributes(doc: Doc, sentences: Sequence[Placed], overwrite: bool) -> None:
    values = token_values(doc)
    vocab, hashes = doc.vocab, {}

    def encode(reading: Reading) -> tuple[int, ...]:
        if (tags := (reading.lemma, reading.pos, reading.feats)) not in hashes:
            morph = vocab.morphology.add(reading.feats)
            hashes[tags] = IDS.get(reading.pos, 0), vocab.strings.add(reading.lemma), morph
        return hashes[tags]

    any_tree = False
    for placed in sentences:
        current, sentence = values[placed.span.start : placed.span.end], placed.sentence
        tokens = placed.word_tokens()
        speakers = _speakers(placed, tokens, len(current))
        ours = np.zeros_like(current)
        ours[:, :TAGS] = [
            encode(Reading(placed.span[token].text, "SPACE") if word is None else sentence.best_reading(word))
            for token, word in enumerate(speakers)
        ]
        free = ~foreign(current, placed.record) | overwrite
        # A tree is kept or replaced whole.
        free[:, TAGS:] = has_tree = bool(sentence.dependencies or sentence.parse) and free[:, TAGS:].all()
        if has_tree:
            heads, labels = zip(*_token_arcs(placed, tokens, speakers), strict=True)
            ours[:, TAGS] = [vocab.strings.add(label) for label in labels]
            ours[:, TAGS + 1] = (np.array(heads) - np.arange(len(heads))).astype("u8")
            any_tree = True
        current[free] = ours[free]
        placed.save((), written=np.where(free, ours, 0).astype(_STORED).tobytes())
    width = len(COLUMNS) if any_tree else TAGS
    if len(doc):
        doc.from_array(COLUMNS[:width], np.ascontiguousarray(values[:, :width]))


def _speakers(placed: Placed, tokens: list[int], size: int) -> list[int | None]:
    """For each token the word whose attributes it takes. White space has none."""
    speakers: list[int | None] = [None] * size
    for word, token in enumerate(tokens):
        rival = speakers[token]
        speakers[token] = word if rival is None else placed.highest([rival, word])
    return speakers


def _token_arcs(placed: Placed, tokens: list[int], speakers: list[int | None]) -> list[tuple[int, str]]:
    arcs = []
    previous = tokens[0] if tokens else 0
    for token, word in enumerate(speakers):
        if word is None:
            head, label = previous, "dep"
        else:
            head, label = placed.sentence.dependencies[word]
            head, previous = token if head == ROOT else tokens[head], token
        arcs.append((head, "ROOT" if head == token else label))
    return arcs
