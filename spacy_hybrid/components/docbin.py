"""Docs for documents that were analysed without any."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import spacy
from spacy.tokens import Doc, DocBin
from spacy.vocab import Vocab

from ..analysis import Document, Sentence
from ..analysis.record import LAYERS
from ..analysis.sentence import whole_documents
from ..grammar_files.folders import GrammarFolder
from ..pipeline.tokenizer import spacy_language
from .attributes import write_attributes
from .spans import restore
from .storage import Placed, seal, token_offsets


class _Token(NamedTuple):
    text: str
    space_follows: bool


def dump(documents: Iterable[Document], folder: GrammarFolder) -> bytes:
    vocab = spacy.blank(spacy_language(folder)).vocab
    return DocBin(
        docs=(_doc(vocab, whole) for whole in whole_documents(documents)), store_user_data=True
    ).to_bytes()


def _tokens(sentence: Sentence) -> list[_Token]:
    """White space other than one space after a token is a token too, as spaCy has it."""
    cuts = sorted(
        {0, len(sentence.text), *[cut for word in sentence.words for cut in (word.start, word.end)]}
    )
    tokens: list[_Token] = []
    for start, end in pairwise(cuts):
        piece = sentence.text[start:end]
        if tokens and piece.startswith(" "):
            tokens[-1], piece = tokens[-1]._replace(space_follows=True), piece[1:]
        if piece:
            tokens.append(_Token(piece, space_follows=False))
    return tokens


def _doc(vocab: Vocab, document: Document) -> Doc:
    rows = [_tokens(sentence) for sentence in document.sentences]
    doc = Doc(
        vocab,
        [token.text for row in rows for token in row],
        [token.space_follows for row in rows for token in row],
        sent_starts=[place == 0 for row in rows for place in range(len(row))],
        user_data={"id": document.name} if document.name else {},
    )
    offsets, placed = token_offsets(doc), list[Placed]()
    for span, sentence in zip(doc.sents, document.sentences, strict=True):
        one = Placed(span, sentence, offsets[span.start : span.end], None)
        one.save(LAYERS, **seal(sentence, placed))
        placed.append(one)
    write_attributes(doc, placed, overwrite=True)
    restore(doc)
    return doc
