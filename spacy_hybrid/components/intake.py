"""Makes sentences of a Doc's tokens, with the tags that others have set as given."""

from __future__ import annotations

from collections import Counter

import numpy as np
from spacy.attrs import ORTH, SENT_START
from spacy.parts_of_speech import IDS
from spacy.tokens import Doc

from ..analysis import ROOT, Cohort, Dependency, Reading
from ..analysis.evidence import UNIVERSAL_RELATIONS
from ..analysis.words import UNIVERSAL_POS
from ..morphology.spelling import Spelling, Token
from .attributes import TAGS, foreign, token_values
from .storage import Placed, is_record_key, record_key, seal, text_of, token_offsets

_MAY_HAVE_CLITICS = [IDS[pos] for pos in ("", "VERB", "AUX", "X")]
# By the hashes of a token's tags, which mean the same in every vocabulary.
_HINTS: dict[tuple[int, ...], Cohort] = {}
_MOST_HINTS = 100_000


def read_sentences(doc: Doc, spelling: Spelling, overwrite: bool) -> list[Placed]:
    """Sets the sentence starts that are not set yet. Earlier records go, but for what they say we wrote."""
    if not len(doc):
        return []
    values, offsets = token_values(doc), token_offsets(doc)
    text, tokens = text_of(doc), _tokens(doc, offsets, values[:, :TAGS] * (not overwrite))
    marks = doc.to_array([SENT_START]).astype("i8").reshape(-1)
    if not doc.has_annotation("DEP") and not marks[1:].all():
        # Where someone has marked starts and left the other tokens open, those are all the starts.
        found = [] if (marks[1:] == 1).any() else list(spelling.sentence_starts(text, tokens))[1:]
        ours = np.isin(offsets[:, 0], [tokens[place].start for place in found])
        marks = np.where(marks != 0, marks, np.where(ours, 1, -1))
        marks[0] = 1
        doc.from_array([SENT_START], marks.astype("u8").reshape(-1, 1))
    spans = list(doc.sents)
    earlier = {key: doc.user_data.pop(key) for key in list(doc.user_data) if is_record_key(key)}
    placed, has_fine_tags = list[Placed](), not overwrite and doc.has_annotation("TAG")
    for span, sentence in zip(
        spans, spelling.sentences(text, tokens, [s.start_char for s in spans]), strict=True
    ):
        one = Placed(span, sentence, offsets[span.start : span.end], None)
        before = earlier.get(record_key(span))
        theirs = foreign(values[span.start : span.end], before)
        given = theirs[:, :TAGS]
        if not overwrite and theirs[:, TAGS].all():
            sentence.evidence = _arcs(one)
        if not overwrite and given.any():
            sentence.given = _hints(one, (values[span.start : span.end, :TAGS] * given).tolist())
        if has_fine_tags:
            _take_fine_tags(one)
        one.save(
            ("words", "given", "evidence"),
            written=(before or {}).get("written", b""),
            **seal(sentence, placed),
        )
        placed.append(one)
    return placed


def _arcs(placed: Placed) -> list[Dependency | None]:
    """Only a tree in Universal Dependencies is evidence, since other schemes choose other heads."""
    tokens = [placed.span[place] for place in placed.word_tokens()]
    if any(token.dep_.lower().partition(":")[0] not in UNIVERSAL_RELATIONS for token in tokens):
        return []
    sharing = Counter(token.i for token in tokens)
    words = {token.i: word for word, token in enumerate(tokens) if sharing[token.i] == 1}
    return [
        None
        if token.i not in words or token.head.i not in words
        else Dependency(ROOT if token.head == token else words[token.head.i], token.dep_.lower())
        for token in tokens
    ]


def _take_fine_tags(placed: Placed) -> None:
    tokens = placed.word_tokens()
    sharing = Counter(tokens)
    placed.sentence.words = [
        word._replace(xpos=placed.span[place].tag_) if sharing[place] == 1 else word
        for word, place in zip(placed.sentence.words, tokens, strict=True)
    ]


def _hints(placed: Placed, values: list[list[int]]) -> list[Cohort]:
    """The tags of a token that holds several words describe none of them for sure."""
    tokens, strings = placed.word_tokens(), placed.span.vocab.strings
    sharing, hints = Counter(tokens), list[Cohort]()
    for place in tokens:
        if (hint := _HINTS.get(key := tuple(values[place]))) is None:
            pos, lemma, feats = (strings[value] for value in key)
            hint = _HINTS[key] = (Reading(lemma, pos * (pos in UNIVERSAL_POS), feats * (feats != "_")),)
        hints.append(hint if sharing[place] == 1 else ())
    if len(_HINTS) > _MOST_HINTS:
        _HINTS.clear()
    return hints


def _tokens(doc: Doc, offsets: np.ndarray, tags: np.ndarray) -> list[Token]:
    """Those that are not white space. Tags on a Doc that we have seen before may be our own."""
    is_new = not any(is_record_key(key) for key in doc.user_data)
    whole = (~np.isin(tags[:, 0], _MAY_HAVE_CLITICS) & is_new).tolist()
    for place in np.flatnonzero(tags.all(axis=1) & is_new & np.isin(tags[:, 0], _MAY_HAVE_CLITICS)).tolist():
        # A tagger that sees clitics in a token gives it a lemma of several words.
        whole[place] = " " not in doc.vocab.strings[int(tags[place, 1])]
    strings, hashes = doc.vocab.strings, doc.to_array([ORTH]).astype(np.uint64).reshape(-1).tolist()
    texts = [strings[orth] for orth in hashes]
    rows = zip(texts, offsets[:, 0].tolist(), whole, strict=True)
    return [tuple.__new__(Token, row) for row in rows if not row[0].isspace()]
