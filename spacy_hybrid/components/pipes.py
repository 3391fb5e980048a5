"""Runs a stage over Docs: records in, records and spaCy's own attributes out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self

import srsly
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import raise_error

from ..analysis import Sentence
from ..errors import HybridError
from ..exclusion import ENGINES
from ..grammar_files.folders import GrammarFolder, locate
from ..grammar_files.parameters import in_genre
from ..morphology import Spelling
from ..pipeline.runner import Runner, Step
from ..pipeline.stages import engine, step
from ..pipeline.table import STAGES, Stage
from .attributes import write_attributes
from .discourse import write_chains
from .extensions import register
from .intake import read_sentences
from .scores import score_stage
from .spans import write_chunks, write_fields
from .storage import Placed, stored_sentences

_GRAMMAR_FILE = "grammar.msgpack"
# Of a saved component. The grammar folder inside it has a format of its own.
_FORMAT = 1
_TOKENS_PER_BATCH = 1000
# The layers that a Doc shows as span groups. Those of other stages show as attributes of its tokens.
_SPAN_WRITERS = {"chunks": write_chunks, "clauses": write_fields, "anaphors": write_chains}


class Settings(NamedTuple):
    """What every factory takes."""

    grammar: str
    overwrite: bool
    prefix: str


class StagePipe:
    """One stage as a spaCy component. Pickled pipelines hold its attributes by name, so those stay."""

    def __init__(self, name: str, stage: str, settings: Settings, genre: str | None = None) -> None:
        self.name, self._stage_name, self._genre = name, stage, genre
        self._grammar, self._overwrite, self._prefix = settings
        register(self._prefix)
        # A saved pipeline brings its own copy of the folder, so a missing one is an error only on use.
        self._snapshot = self._open()
        if self._snapshot:
            self._compile()

    def _open(self) -> GrammarFolder | None:
        if not locate(self._grammar):
            return None
        return in_genre(GrammarFolder.open(self._grammar).rules_only(), self._genre)

    def _compile(self) -> None:
        """So that a mistake in the grammar shows when the pipeline loads."""
        if not self._stage.weights:
            step(self._stage_name, self._folder)

    @property
    def _stage(self) -> Stage:
        return STAGES[self._stage_name]

    @property
    def _folder(self) -> GrammarFolder:
        if self._snapshot is None:
            # If the folder is still missing, opening it gives the error.
            self._snapshot = self._open() or GrammarFolder.open(self._grammar)
        return self._snapshot

    @cached_property
    def _spelling(self) -> Spelling:
        if self._folder.is_one_file:
            return Spelling(self._folder)
        return engine("morphology", self._folder).spelling

    def _steps(self) -> list[Step]:
        return [step(self._stage_name, self._folder)]

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 64) -> Iterator[Doc]:
        for docs in _batches(stream, batch_size):
            try:
                self._annotate(docs)
                done: Iterable[Doc] = docs
            except Exception:
                done = self._one_by_one(docs)
            yield from done

    def _one_by_one(self, docs: Sequence[Doc]) -> Iterator[Doc]:
        """So that the error handler gets the Doc that fails, and the others of its batch go on."""
        for doc in docs:
            try:
                self._annotate([doc])
            except Exception as error:
                self.get_error_handler()(self.name, self, [doc], error)
            else:
                yield doc

    def get_error_handler(self) -> Callable[..., Any]:
        return self.__dict__.get("_error_handler", raise_error)

    def set_error_handler(self, handler: Callable[..., Any]) -> None:
        self._error_handler = handler

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        return score_stage(self._stage, list(examples))

    def _annotate(self, docs: Sequence[Doc]) -> None:
        with ENGINES:
            contents, steps = [self._sentences(doc) for doc in docs], self._steps()
        documents = [[placed.sentence for placed in sentences] for sentences in contents]
        if self._stage.needs_phrases and any(_lacks_phrases(s) for document in documents for s in document):
            raise HybridError(f"{self.name} needs phrases: put hybrid_chunker or hybrid_parser before it")
        Runner(steps).run(documents)
        for doc, sentences in zip(docs, contents, strict=True):
            self._write(doc, sentences)
            if not self._stage.is_last:
                for placed in sentences:
                    placed.hand_on()

    def _write(self, doc: Doc, sentences: Sequence[Placed]) -> None:
        for placed in sentences:
            placed.save(self._stage.writes)
        for layer in self._stage.revises:
            revised = [placed for placed in sentences if placed.has_changed(layer)]
            for placed in revised:
                placed.save([layer])
            if revised and layer in _SPAN_WRITERS:
                _SPAN_WRITERS[layer](doc, sentences)
        span_writers = [_SPAN_WRITERS[layer] for layer in self._stage.writes if layer in _SPAN_WRITERS]
        for write in span_writers:
            write(doc, sentences)
        if not span_writers:
            write_attributes(doc, sentences, self._overwrite)

    def _sentences(self, doc: Doc) -> list[Placed]:
        if self._stage.is_first:
            return read_sentences(doc, self._spelling, self._overwrite)
        stored = stored_sentences(doc, self._stage.reads)
        return self._sentences_from_tags(doc) if stored is None else stored

    def _sentences_from_tags(self, doc: Doc) -> list[Placed]:
        """For a Doc that another tagger has seen, and our morphology has not."""
        if not (doc.has_annotation("POS") or doc.has_annotation("TAG")):
            raise HybridError(f"{self.name} needs tagged words: put hybrid_morphology or a tagger before it")
        sentences = read_sentences(doc, self._spelling, overwrite=False)
        Runner([step("morphology", self._folder)]).run([[placed.sentence for placed in sentences]])
        for placed in sentences:
            placed.save(STAGES["morphology"].writes)
        return sentences

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return srsly.msgpack_dumps(
            {"format": _FORMAT, "name": self._folder.name, "layers": self._folder.layers}
        )

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        stored = srsly.msgpack_loads(data)
        if stored["format"] != _FORMAT:
            raise HybridError(
                f"this pipeline holds grammar format {stored['format']}, from a newer spacy-hybrid"
            )
        self._snapshot = GrammarFolder(
            stored["name"], tuple((path, files) for path, files in stored["layers"])
        )
        self.__dict__.pop("_spelling", None)
        self._compile()
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        Path(path, _GRAMMAR_FILE).write_bytes(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        return self.from_bytes(Path(path, _GRAMMAR_FILE).read_bytes())

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in self.__dict__.items() if name != "_spelling"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        register(self._prefix)


def _batches(stream: Iterable[Doc], most_docs: int) -> Iterator[list[Doc]]:
    """Larger ones would be no faster, and would keep more decoded sentences in memory."""
    docs, tokens = list[Doc](), 0
    for doc in stream:
        docs.append(doc)
        tokens += len(doc)
        if len(docs) >= most_docs or tokens >= _TOKENS_PER_BATCH:
            yield docs
            docs, tokens = [], 0
    if docs:
        yield docs


def _lacks_phrases(sentence: Sentence) -> bool:
    return bool(sentence.words) and not (sentence.meanings or sentence.ranked_tree or sentence.parse)
