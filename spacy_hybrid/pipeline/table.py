"""The table of stages. What the command, the components and the workbench know of a stage stands here.

Engines are imported on first use, so that a command pays only for the stages that it runs.
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from ..analysis import Sentence
    from ..grammar_files.folders import GrammarFolder

# Only `spacy-hybrid check` reads this file.
FACTS_FILE = "facts.txt"


class Stage(NamedTuple):
    """A row of the table. A layer is a field of `Sentence`."""

    name: str
    make_engine: Callable[[GrammarFolder], Any]
    apply: Callable[..., Any]  # takes the engine, and then what `Step.annotate` takes
    files: tuple[str, ...]  # the names of the files that the engine reads, with * for any text
    reads: tuple[str, ...]
    writes: tuple[str, ...]
    revises: tuple[str, ...] = ()  # layers of an earlier stage, in a few sentences
    takes_documents: bool = False  # or else any batch of sentences
    needs_phrases: bool = False  # from the chunker, the ranker or the parser
    weights: str | None = None  # the file that training writes, without which the stage cannot run

    @property
    def is_first(self) -> bool:
        """Whether it starts from bare words."""
        return "cohorts" not in self.reads

    @property
    def is_last(self) -> bool:
        """Whether no other stage reads what it writes."""
        return not any(layer in stage.reads for stage in STAGES.values() for layer in self.writes)

    def sees(self, file: str) -> bool:
        """A file that no row names goes to every stage: the manifest, or one that a CG-3 file includes."""
        if file == FACTS_FILE:
            return False
        return self._names(file) or not any(stage._names(file) for stage in STAGES.values())

    def _names(self, file: str) -> bool:
        return any(fnmatchcase(file, pattern) for pattern in self.files)


def _analyser(folder: GrammarFolder) -> Any:
    from ..morphology import Analyser

    return Analyser(folder)


def _tagger(folder: GrammarFolder) -> Any:
    from ..cg.tagger import Tagger

    return Tagger(folder)


def _ranker(folder: GrammarFolder) -> Any:
    from ..ranker.choice import WEIGHTS_FILE, read_ranker

    return read_ranker(folder.data(WEIGHTS_FILE), folder)


def _chunker(folder: GrammarFolder) -> Any:
    from ..chunker import Chunker

    return Chunker(folder)


def _field_parser(folder: GrammarFolder) -> Any:
    from ..topology import FieldParser

    return FieldParser(folder)


def _parser(folder: GrammarFolder) -> Any:
    from ..kernels.settled import IS_COMPILED
    from ..parser import Parser

    if not IS_COMPILED:
        warnings.warn(
            "spacy-hybrid was installed without a C compiler. It gives the same results, but several times "
            "more slowly. Install a compiler, and then install spacy-hybrid again.",
            RuntimeWarning,
            stacklevel=1,
        )
    return Parser(folder)


def _resolver(folder: GrammarFolder) -> Any:
    from ..anaphora import Resolver

    return Resolver(folder)


def _one_by_one(engine: Any, sentences: Sequence[Sentence]) -> None:
    for sentence in sentences:
        engine.annotate(sentence)


def _all_at_once(engine: Any, sentences: Sequence[Sentence]) -> None:
    engine.annotate(sentences)


def _rank(ranker: Any, sentences: Sequence[Sentence]) -> None:
    ranker.rank(sentences)


def _resolve(resolver: Any, sentences: Sequence[Sentence], discourse: Any) -> Any:
    from ..anaphora.discourse import Discourse

    if discourse is None:
        discourse = Discourse(resolver.rules.tagset)
    resolver.annotate(sentences, discourse=discourse)
    return discourse


_LARGE_LISTS = "*.marisa"
# The tag set gives a word its classes, for every stage whose rules have patterns.
_TAG_SET = ("classes.tsv", "names.tsv", "entities.tsv", "*meanings.tsv", "*valency.tsv", _LARGE_LISTS)
_TYPES = ("types.tfs", "features.tfs")
_WORDS = ("*words.tsv", "*stems.tsv", _LARGE_LISTS, "morphs.tfs", "alternations.twol", "spelling.toml")
_SYNTAX = ("lexicon.tfs", "functions.tfs", "schemas.tfs", "syntax.tfs", "labels.tsv", "conditions.wfc")
_ROLES = ("*roles.tsv", "nominals.tsv")
_PREFERENCES = (
    "preferences.pref",
    "reanalyses.wfc",
    "prepositions.tsv",
    "*attachments.tsv",
    "parameters.toml",
)

_READINGS = ("words", "cohorts")
_RANKED = ("arcs", "function_costs", "ranked_tree")

_ROWS = (
    Stage(
        name="morphology",
        make_engine=_analyser,
        apply=_one_by_one,
        files=(*_WORDS, *_TYPES, "names.tsv", "entities.tsv", "tagset.tsv", "sgml.tsv"),
        reads=("words", "given"),
        writes=("spellings", "cohorts"),
    ),
    Stage(
        name="cg",
        make_engine=_tagger,
        apply=_all_at_once,
        files=("*.cg3", *_TAG_SET),
        reads=_READINGS,
        writes=("cohorts", "trace"),
    ),
    Stage(
        name="ranker",
        make_engine=_ranker,
        apply=_rank,
        files=("*.msgpack",),
        reads=(*_READINGS, "evidence", "spellings"),
        writes=("cohorts", *_RANKED),
        weights="ranker.msgpack",
    ),
    Stage(
        name="chunker",
        make_engine=_chunker,
        apply=_one_by_one,
        files=("chunks.sug", "*expressions.tsv", *_TAG_SET),
        reads=(*_READINGS, "function_costs", "arcs"),
        writes=("chunks", "meanings"),
    ),
    Stage(
        name="topology",
        make_engine=_field_parser,
        apply=_one_by_one,
        files=("fields.topo", "parameters.toml", *_TAG_SET),
        reads=(*_READINGS, "function_costs", "arcs", "chunks"),
        writes=("clauses", "misfits"),
    ),
    Stage(
        name="parser",
        make_engine=_parser,
        apply=_one_by_one,
        files=(*_TYPES, *_SYNTAX, *_PREFERENCES, *_ROLES, "*expressions.tsv", *_TAG_SET),
        reads=(*_READINGS, *_RANKED, "evidence", "chunks", "clauses", "misfits"),
        writes=("parse", "grammar"),
        revises=("clauses", "misfits"),
    ),
    Stage(
        name="anaphora",
        make_engine=_resolver,
        apply=_resolve,
        files=("anaphora.ana", "induced-anaphora.tsv", *_TAG_SET),
        reads=(*_READINGS, "function_costs", "ranked_tree", "chunks", "meanings", "parse"),
        writes=("anaphors",),
        takes_documents=True,
        needs_phrases=True,
    ),
)
STAGES = {stage.name: stage for stage in _ROWS}
"""By name, in the order in which they run."""
