"""Runs a stage over Docs: records in, records and spaCy's own attributes out."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self

import srsly
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch

from ..analysis.collector import collector_paused
from ..errors import HybridError
from ..grammar_files.folders import FORMAT, GrammarFolder, locate
from ..grammar_files.parameters import in_genre
from ..morphology import Spelling
from ..pipeline.stages import ANAPHORA, Stage, batches, engine, rule_stage
from .attributes import write_attributes
from .discourse import write_chains
from .extensions import register
from .intake import read_sentences
from .scores import SCORERS
from .spans import write_chunks, write_fields
from .storage import Placed, stored_sentences

_GRAMMAR_FILE = "grammar.msgpack"
_RANKED = ("arcs", "function_costs", "ranked_tree")


class _Layers(NamedTuple):
    reads: tuple[str, ...]
    writes: tuple[str, ...]


_LAYERS = {
    "morphology": _Layers((), ("spellings", "cohorts")),
    "cg": _Layers((), ("cohorts", "trace")),
    "ranker": _Layers(("evidence", "spellings"), ("cohorts", *_RANKED)),
    "chunker": _Layers(("function_costs", "arcs"), ("chunks", "meanings")),
    "topology": _Layers(("function_costs", "arcs", "chunks"), ("clauses",)),
    "parser": _Layers((*_RANKED, "evidence", "chunks", "clauses"), ("parse", "grammar")),
    ANAPHORA: _Layers(("function_costs", "ranked_tree", "chunks", "meanings", "parse"), ("anaphors",)),
}


class Settings(NamedTuple):
    grammar: str
    overwrite: bool
    prefix: str


class StagePipe:
    def __init__(self, name: str, stage: str, settings: Settings, genre: str | None = None) -> None:
        self.name, self._stage_name, self._genre = name, stage, genre
        self._grammar, self._overwrite, self._prefix = settings
        register(self._prefix)
        # A saved pipeline brings its own copy of the folder, so a missing one is an error only on use.
        self._snapshot = self._open()
        if self._snapshot and stage != "ranker":
            rule_stage(stage, self._snapshot)

    def _open(self) -> GrammarFolder | None:
        return (
            in_genre(GrammarFolder.open(self._grammar).rules_only(), self._genre)
            if locate(self._grammar)
            else None
        )

    @property
    def _folder(self) -> GrammarFolder:
        self._snapshot = self._snapshot or self._open() or GrammarFolder.open(self._grammar).rules_only()
        return self._snapshot

    @cached_property
    def _spelling(self) -> Spelling:
        return (
            Spelling(self._folder)
            if self._folder.is_one_file
            else engine("morphology", self._folder).spelling
        )

    def _stage(self) -> Stage:
        return rule_stage(self._stage_name, self._folder)

    def __call__(self, doc: Doc) -> Doc:
        self._annotate([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 64) -> Iterator[Doc]:
        for docs in minibatch(stream, batch_size):
            self._annotate(docs)
            yield from docs

    def score(self, examples: Iterable[Example], **settings: Any) -> dict[str, Any]:
        return SCORERS[self._stage_name](list(examples))

    @collector_paused()
    def _annotate(self, docs: Sequence[Doc]) -> None:
        self._run(contents := [self._sentences(doc) for doc in docs])
        for doc, sentences in zip(docs, contents, strict=True):
            for placed in sentences:
                placed.save(_LAYERS[self._stage_name].writes)
            if self._stage_name == "chunker":
                write_chunks(doc, sentences)
            elif self._stage_name == "topology":
                write_fields(doc, sentences)
            elif self._stage_name == ANAPHORA:
                write_chains(doc, sentences)
            else:
                write_attributes(doc, sentences, self._overwrite)

    def _run(self, contents: Sequence[Sequence[Placed]]) -> None:
        stage = self._stage()
        documents = [[placed.sentence for placed in sentences] for sentences in contents]
        everything = [sentence for document in documents for sentence in document]
        if self._stage_name == ANAPHORA and not all(
            s.meanings or s.ranked_tree or s.parse or not s.words for s in everything
        ):
            raise HybridError(f"{self.name} needs phrases: put hybrid_chunker or hybrid_parser before it")
        for batch in documents if self._stage_name == ANAPHORA else batches(everything):
            stage(batch)

    def _sentences(self, doc: Doc) -> list[Placed]:
        if self._stage_name == "morphology":
            return read_sentences(doc, self._spelling, self._overwrite)
        stored = stored_sentences(doc, ("words", "cohorts", *_LAYERS[self._stage_name].reads))
        if stored is not None:
            return stored
        if not (doc.has_annotation("POS") or doc.has_annotation("TAG")):
            raise HybridError(f"{self.name} needs tagged words: put hybrid_morphology or a tagger before it")
        sentences = read_sentences(doc, self._spelling, overwrite=False)
        rule_stage("morphology", self._folder)([placed.sentence for placed in sentences])
        for placed in sentences:
            placed.save(_LAYERS["morphology"].writes)
        return sentences

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return srsly.msgpack_dumps(
            {"format": FORMAT, "name": self._folder.name, "layers": self._folder.layers}
        )

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        stored = srsly.msgpack_loads(data)
        if stored["format"] != FORMAT:
            raise HybridError(
                f"this pipeline holds grammar format {stored['format']}, from a newer spacy-hybrid"
            )
        self._snapshot = GrammarFolder(
            stored["name"], tuple((path, files) for path, files in stored["layers"])
        )
        self.__dict__.pop("_spelling", None)
        if self._stage_name != "ranker":
            self._stage()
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
