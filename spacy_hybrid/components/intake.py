"""Makes sentences of a Doc's tokens, with the tags that others have set as given."""

from __future__ import annotations

from collections import Counter

import numpy as np
from spacy.attrs import SENT_START
from spacy.tokens import Doc

from ..analysis import Cohort, Reading
from ..analysis.words import UNIVERSAL_POS
from ..morphology import Spelling
from .attributes import TAGS, foreign, token_values
from .storage import RECORD, Placed, record_key, token_offsets
from .tokenizer import visible_tokens


def read_sentences(doc: Doc, spelling: Spelling, overwrite: bool) -> list[Placed]:
    """Sets the sentence starts that are not set yet. Earlier records go, but for what they say we wrote."""
    if not len(doc):
        return []
    text, tokens, offsets = doc.text, visible_tokens(doc), token_offsets(doc)
    marks = doc.to_array([SENT_START]).astype("i8").reshape(-1)
    if not doc.has_annotation("DEP") and not marks[1:].all():
        # Where someone has marked starts and left the other tokens open, those are all the starts.
        found = [] if (marks[1:] == 1).any() else list(spelling.sentence_starts(text, tokens))[1:]
        ours = np.isin(offsets[:, 0], [tokens[place].start for place in found])
        marks = np.where(marks != 0, marks, np.where(ours, 1, -1))
        marks[0] = 1
        doc.from_array([SENT_START], marks.astype("u8").reshape(-1, 1))
    spans = list(doc.sents)
    earlier = {
        key: doc.user_data.pop(key) for key in list(doc.user_data) if isinstance(key, tuple) and RECORD in key
    }
    values, placed = token_values(doc), []
    for span, sentence in zip(
        spans, spelling.sentences(text, tokens, [s.start_char for s in spans]), strict=True
    ):
        one = Placed(span, sentence, offsets[span.start : span.end], None)
        before = earlier.get(record_key(span))
        given = foreign(values[span.start : span.end], before)[:, :TAGS]
        if given.any() and not overwrite:
            sentence.given = _hints(one, given.tolist())
        if not overwrite and doc.has_annotation("TAG"):
            _take_fine_tags(one)
        one.save(("words", "given"), written=(before or {}).get("written", b""))
        placed.append(one)
    return placed


def _take_fine_tags(placed: Placed) -> None:
    tokens = placed.word_tokens()
    sharing = Counter(tokens)
    placed.sentence.words = [
        word._replace(xpos=placed.span[place].tag_) if sharing[place] == 1 else word
        for word, place in zip(placed.sentence.words, tokens, strict=True)
    ]


def _hints(placed: Placed, given: list[list[bool]]) -> list[Cohort]:
    """The tags of a token that holds several words describe none of them for sure."""
    tokens, hints = placed.word_tokens(), []
    sharing = Counter(tokens)
    for place in tokens:
        token, (pos, lemma, morph) = placed.span[place], given[place]
        hint = Reading(
            token.lemma_ * lemma, token.pos_ * (pos and token.pos_ in UNIVERSAL_POS), str(token.morph) * morph
        )
        hints.append((hint,) if sharing[place] == 1 else ())
    return hints  # type: ignore[return-value]
