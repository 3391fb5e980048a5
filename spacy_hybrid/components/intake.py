"""Makes sentences of a Doc's tokens, with the tags that others have set as given."""

from __future__ import annotations

from collections import Counter

import numpy as np
from spacy.attrs import ENT_TYPE, ORTH, SENT_START
from spacy.parts_of_speech import IDS
from spacy.strings import StringStore
from spacy.tokens import Doc

from ..analysis import ROOT, Cohort, Dependency, Reading
from ..analysis.evidence import UNIVERSAL_RELATIONS
from ..analysis.words import ENTITY, UNIVERSAL_POS
from ..morphology.spelling import Spelling
from ..morphology.tokens import Token
from .attributes import TAGS, foreign, own_values, token_values
from .storage import Placed, is_record_key, record_key, seal, text_of, token_offsets

_MAY_HAVE_CLITICS = [IDS[pos] for pos in ("", "VERB", "AUX", "X")]
# The values of spaCy's SENT_START.
_START, _OPEN, _NO_START = 1, 0, -1
# By the hashes of a token's tags, which mean the same in every vocabulary.
_HINTS: dict[tuple[int, ...], Cohort] = {}
_MOST_HINTS = 100_000


def read_sentences(doc: Doc, spelling: Spelling, overwrite: bool) -> list[Placed]:
    """Stores a new record for each sentence of the Doc, and sets the sentence starts that are not set yet.

    What other components have annotated is taken as given, unless `overwrite` is true. Earlier records are
    dropped, but for their note of which annotations are our own.
    """
    if not len(doc):
        return []
    values, offsets, text = token_values(doc), token_offsets(doc), text_of(doc)
    is_new = not any(is_record_key(key) for key in doc.user_data)
    # The tags on a Doc that we have seen before may be our own.
    is_whole = _lacks_clitics(doc, values[:, :TAGS]) if is_new and not overwrite else [False] * len(doc)
    tokens = _visible_tokens(doc, offsets, is_whole)
    _set_sentence_starts(doc, spelling, text, tokens, offsets)

    spans = list(doc.sents)
    sentences = spelling.sentences(text, tokens, [span.start_char for span in spans])
    earlier = {key: doc.user_data.pop(key) for key in list(doc.user_data) if is_record_key(key)}
    has_fine_tags = doc.has_annotation("TAG")
    entities = doc.to_array([ENT_TYPE]).astype(np.uint64).reshape(-1)
    stored: list[Placed] = []
    for span, sentence in zip(spans, sentences, strict=True):
        placed = Placed(span, sentence, offsets[span.start : span.end], None)
        record = earlier.get(record_key(span))
        if not overwrite:
            current = values[span.start : span.end]
            _take_annotations(placed, current, foreign(current, record))
            if has_fine_tags:
                _take_fine_tags(placed)
        if entities[span.start : span.end].any():
            _take_entities(placed)
        placed.save(("words", "given", "evidence"), ours=own_values(record), **seal(sentence, stored))
        stored.append(placed)
    return stored


def _set_sentence_starts(
    doc: Doc, spelling: Spelling, text: str, tokens: list[Token], offsets: np.ndarray
) -> None:
    """Decides for each token that is still open. A parsed Doc has none."""
    marks = doc.to_array([SENT_START]).astype("i8").reshape(-1)
    if doc.has_annotation("DEP") or _OPEN not in marks[1:]:
        return
    # Where someone has marked starts and left the other tokens open, those are all the starts.
    found = [] if _START in marks[1:] else list(spelling.sentence_starts(text, tokens))[1:]
    is_start = np.isin(offsets[:, 0], [tokens[place].start for place in found])
    marks = np.where(marks == _OPEN, np.where(is_start, _START, _NO_START), marks)
    marks[0] = _START
    doc.from_array([SENT_START], marks.astype("u8").reshape(-1, 1))


def _take_annotations(placed: Placed, values: np.ndarray, is_foreign: np.ndarray) -> None:
    """Both arrays have a row for each token. Their columns are the tags, and then the dependency label."""
    if is_foreign[:, TAGS].all():
        placed.sentence.evidence = _arcs(placed)
    if is_foreign[:, :TAGS].any():
        foreign_tags = np.where(is_foreign[:, :TAGS], values[:, :TAGS], 0)
        placed.sentence.given = _hints(placed, foreign_tags.tolist())


def _arcs(placed: Placed) -> list[Dependency | None]:
    """Only a tree in Universal Dependencies is evidence, since other schemes choose other heads."""
    tokens = [placed.span[place] for place in placed.word_tokens()]
    if any(token.dep_.lower().partition(":")[0] not in UNIVERSAL_RELATIONS for token in tokens):
        return []
    sharing = Counter(token.i for token in tokens)
    words = {token.i: word for word, token in enumerate(tokens) if sharing[token.i] == 1}
    arcs: list[Dependency | None] = []
    for token in tokens:
        if token.i in words and token.head.i in words:
            head = ROOT if token.head == token else words[token.head.i]
            arcs.append(Dependency(head, token.dep_.lower()))
        else:
            arcs.append(None)
    return arcs


def _take_fine_tags(placed: Placed) -> None:
    tokens = placed.word_tokens()
    sharing = Counter(tokens)
    placed.sentence.words = [
        word._replace(xpos=placed.span[place].tag_) if sharing[place] == 1 else word
        for word, place in zip(placed.sentence.words, tokens, strict=True)
    ]


def _take_entities(placed: Placed) -> None:
    """We set no entities, so they are always another component's."""
    labels = [placed.span[place].ent_type_ for place in placed.word_tokens()]
    given = placed.sentence.given or [()] * len(labels)
    placed.sentence.given = [
        ((hints[0] if hints else Reading("", ""))._replace(tags=(ENTITY + label,)),) if label else hints
        for hints, label in zip(given, labels, strict=True)
    ]


def _hints(placed: Placed, tags: list[list[int]]) -> list[Cohort]:
    """The tags of a token that holds several words describe none of them for sure."""
    tokens = placed.word_tokens()
    sharing = Counter(tokens)
    strings = placed.span.vocab.strings
    return [_hint(tuple(tags[place]), strings) if sharing[place] == 1 else () for place in tokens]


def _hint(tags: tuple[int, ...], strings: StringStore) -> Cohort:
    hint = _HINTS.get(tags)
    if hint is None:
        pos, lemma, feats = (strings[value] for value in tags)
        hint = (Reading(lemma, pos if pos in UNIVERSAL_POS else "", "" if feats == "_" else feats),)
        if len(_HINTS) >= _MOST_HINTS:
            _HINTS.clear()
        _HINTS[tags] = hint
    return hint


def _lacks_clitics(doc: Doc, tags: np.ndarray) -> list[bool]:
    """For each token, whether its tags show that it is one word."""
    parts_of_speech, lemmas = tags[:, 0], tags[:, 1]
    may_have_clitics = np.isin(parts_of_speech, _MAY_HAVE_CLITICS)
    lacks_clitics = (~may_have_clitics).tolist()
    for place in np.flatnonzero(may_have_clitics & tags.all(axis=1)).tolist():
        # A tagger that sees clitics in a token gives it a lemma of several words.
        lacks_clitics[place] = " " not in doc.vocab.strings[int(lemmas[place])]
    return lacks_clitics


def _visible_tokens(doc: Doc, offsets: np.ndarray, is_whole: list[bool]) -> list[Token]:
    """Those that are not white space. Arrays are much quicker to read than spaCy's own tokens."""
    strings = doc.vocab.strings
    texts = [strings[orth] for orth in doc.to_array([ORTH]).astype(np.uint64).reshape(-1).tolist()]
    tokens = map(Token, texts, offsets[:, 0].tolist(), is_whole)
    return [token for token in tokens if not token.text.isspace()]
