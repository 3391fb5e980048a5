"""Writes tags and heads onto tokens, and leaves alone those that someone else has set."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from spacy.attrs import DEP, HEAD, LEMMA, MORPH, POS
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc

from ..analysis import ROOT, Reading, record
from .storage import Placed

COLUMNS = [POS, LEMMA, MORPH, DEP, HEAD]
TAGS = 3
# A record notes the low half of each value that we wrote. Version 1 has them whole, under `written`.
_NOTED = np.dtype("<u4")


def token_values(doc: Doc) -> np.ndarray:
    return doc.to_array(COLUMNS).reshape(-1, len(COLUMNS))


def own_values(stored: record.Record | None) -> bytes:
    """The record's note of the values that we wrote last."""
    if stored and "ours" in stored:
        return stored["ours"]
    return np.frombuffer((stored or {}).get("written", b""), "<u8").astype(_NOTED).tobytes()


def foreign(values: np.ndarray, stored: record.Record | None) -> np.ndarray:
    """Which of a sentence's values are set, and are not the ones that we wrote last."""
    ours = np.frombuffer(own_values(stored), _NOTED)
    if ours.size != values.size:
        return values != 0
    return (values != 0) & (values.astype(_NOTED) != ours.reshape(values.shape))


def write_attributes(doc: Doc, sentences: Sequence[Placed], overwrite: bool) -> None:
    values = token_values(doc)
    vocab, hashes, morphs = doc.vocab, {}, {}

    def encode(reading: Reading) -> tuple[int, ...]:
        if (tags := (reading.lemma, reading.pos, reading.feats)) not in hashes:
            if reading.feats not in morphs:
                morphs[reading.feats] = vocab.morphology.add(reading.feats)
            hashes[tags] = IDS.get(reading.pos, 0), vocab.strings.add(reading.lemma), morphs[reading.feats]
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
        if len(tokens) > len(set(tokens)):
            _keep_features_of_contractions(tokens, current, placed.record, free)
        current[free] = ours[free]
        placed.save((), ours=np.where(free, ours, 0).astype(_NOTED).tobytes())
    width = len(COLUMNS) if any_tree else TAGS
    if len(doc):
        doc.from_array(COLUMNS[:width], np.ascontiguousarray(values[:, :width]))


def _keep_features_of_contractions(
    tokens: list[int], values: np.ndarray, stored: record.Record | None, free: np.ndarray
) -> None:
    """Another tagger's features describe the whole token, and ours only one of the words in it."""
    shared = [token for token, following in pairwise(tokens) if token == following]
    column = COLUMNS.index(MORPH)
    free[shared, column] &= ~foreign(values, stored)[shared, column]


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
