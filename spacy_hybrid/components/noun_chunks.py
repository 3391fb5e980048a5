"""`doc.noun_chunks`, from the best source that a Doc still has: its records, its span group, or its tree."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from spacy.tokens import Doc, Span, Token
from spacy.util import get_lang_class
from spacy.vocab import Vocab

from ..analysis.evidence import UNIVERSAL_RELATIONS
from .storage import Placed, analysed_sentences, worked_out

CHUNKS = "chunks"
_NOUN_PHRASE = "NP"
_NOMINAL = ("NOUN", "PROPN", "PRON")
# The dependents that lie in their head's chunk, before it or after it.
_BEFORE = ("amod", "compound", "det", "det:poss", "det:predet", "nmod:desc", "nmod:poss", "nummod")
_AFTER = ("flat", "flat:name", "fixed")

_Bounds = tuple[int, int, int]
"""The first token, the one after the last, and the label's hash."""


class NounChunks:
    """The chunker's simple noun phrases. A Doc that it has not seen gets the language's own."""

    def __init__(self, fallback: Callable | None) -> None:
        self._fallback = fallback

    @classmethod
    def before(cls, fallback: Any) -> Any:
        return fallback if isinstance(fallback, cls) else cls(fallback)

    def __call__(self, doclike: Doc | Span) -> Iterator[_Bounds]:
        doc = doclike.doc
        # spaCy asks for all of a Doc's chunks each time that someone wants those of a Span.
        found = worked_out(doc, _from_records)
        if found is None and CHUNKS in doc.spans:
            found = _noun_phrases(doc.spans[CHUNKS]) or None
        if found is None and _has_universal_tree(doc) and not self._fallback_finds_objects:
            found = list(_from_tree(doc))
        if found is not None:
            yield from found
        elif self._fallback:
            yield from self._fallback(doclike)

    @cached_property
    def _fallback_finds_objects(self) -> bool:
        """spaCy's rules for some languages know only the labels of another scheme than ours."""
        probe = Doc(Vocab(), ["a", "b"], pos=["VERB", "NOUN"], heads=[0, 0], deps=["ROOT", "obj"])
        return bool(self._fallback and list(self._fallback(probe)))


def serve_language(code: str) -> None:
    """From now on, a new vocabulary of this language gives stored Docs their noun chunks."""
    defaults = get_lang_class(code).Defaults
    own = defaults.syntax_iterators
    defaults.syntax_iterators = {**own, "noun_chunks": NounChunks.before(own.get("noun_chunks"))}


def chunk_spans(doc: Doc, sentences: Sequence[Placed]) -> list[Span]:
    spans = []
    for placed in sentences:
        starts, ends = placed.word_bounds()
        spans += [Span(doc, starts[c.start], ends[c.end - 1], c.label) for c in placed.sentence.chunks]
    return spans


def _from_records(doc: Doc) -> list[_Bounds] | None:
    sentences = [p for p in analysed_sentences(doc, ("words", "chunks", "meanings")) if p.sentence.meanings]
    return _noun_phrases(chunk_spans(doc, sentences)) if sentences else None


def _noun_phrases(chunks: Iterable[Span]) -> list[_Bounds]:
    found, taken = [], 0
    for span in chunks:
        # Two clitics in one token would give the same Span twice.
        if span.label_ == _NOUN_PHRASE and span.start >= taken:
            taken = span.end
            found.append((span.start, span.end, span.label))
    return found


def _has_universal_tree(doc: Doc) -> bool:
    labels = {doc.vocab.strings[label] for label in set(doc.to_array("DEP").tolist())}
    return bool(labels) and all(label.lower().partition(":")[0] in UNIVERSAL_RELATIONS for label in labels)


def _from_tree(doc: Doc) -> Iterator[_Bounds]:
    label, taken = doc.vocab.strings.add(_NOUN_PHRASE), 0
    for token in doc:
        if token.pos_ in _NOMINAL and token.i >= taken and not _is_part(token):
            starts = [child.left_edge.i for child in token.lefts if child.dep_ in _BEFORE]
            ends = [child.i for child in token.rights if child.dep_ in _AFTER]
            start, taken = max(taken, min(starts, default=token.i)), max(ends, default=token.i) + 1
            yield start, taken, label


def _is_part(token: Token) -> bool:
    is_before = token.i < token.head.i
    return token.head.pos_ in _NOMINAL and token.dep_ in (_BEFORE if is_before else _AFTER)
