"""The chain of stages, apart from spaCy. A stage adds its layers to a batch of sentences."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from ..analysis import Document, Sentence
from ..analysis.collector import collector_paused
from ..anaphora import Resolver
from ..anaphora.discourse import Discourse
from ..cg.tagger import HEURISTICS_FILE, Tagger
from ..chunker import Chunker
from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..morphology import load_analyser
from ..parser import load_parser
from ..topology import FieldParser

_WORDS_PER_BATCH = 2000
# The one stage that takes a whole document at a time.
ANAPHORA = "anaphora"
STAGES = ("morphology", "cg", "ranker", "chunker", "topology", "parser", ANAPHORA)

Stage = Callable[[Sequence[Sentence]], None]


def _one_by_one(annotate: Callable[[Sentence], None]) -> Stage:
    def stage(sentences: Sequence[Sentence]) -> None:
        for sentence in sentences:
            annotate(sentence)

    return stage


_compiled = lru_cache(maxsize=8)
_ENGINES: dict[str, Callable] = {
    "morphology": load_analyser,
    "cg": _compiled(Tagger),
    "chunker": _compiled(Chunker),
    "topology": _compiled(FieldParser),
    "parser": load_parser,
    ANAPHORA: _compiled(Resolver),
}
# The ends of the names of files that only these stages read.
_READERS = {
    ".cg3": "cg",
    ".sug": "chunker",
    ".topo": "topology",
    ".ana": ANAPHORA,
    **dict.fromkeys((".pref", "syntax.tfs", "schemas.tfs", "lexicon.tfs", "labels.tsv"), "parser"),
}


def engine(name: str, folder: GrammarFolder) -> Any:
    """Equal grammars share one compiled stage, so an edit to a file compiles only the stages that read it."""
    others = (".msgpack", *[ending for ending, reader in _READERS.items() if reader != name])
    # A stored parse names its whole grammar, and a CG-3 file may include any other.
    is_whole = name == "parser" or folder.is_one_file
    with collector_paused():
        return _ENGINES[name](
            folder.rules_only() if is_whole else folder.only(lambda n: not n.endswith(others))
        )


@lru_cache(maxsize=48)
def rule_stage(name: str, folder: GrammarFolder) -> Stage:
    annotate = engine(name, folder).annotate
    return annotate if name in ("cg", ANAPHORA) else _one_by_one(annotate)


@lru_cache(maxsize=6)
def _ranker_stage(weights: GrammarFolder) -> Stage:
    # Thinc is slow to import, and the rules do without it.
    from ..ranker.network import default_network
    from ..ranker.ranker import Ranker

    return Ranker.from_folder(default_network(), weights).rank


@lru_cache(maxsize=8)
def heuristics(folder: GrammarFolder) -> Stage:
    """The Constraint Grammar's guesses, for a chain in which no later stage chooses among function tags."""
    return (
        Tagger(folder, HEURISTICS_FILE).annotate if folder.data(HEURISTICS_FILE) else lambda sentences: None
    )


def load_stage(name: str, folder: GrammarFolder) -> Stage:
    if name == "ranker":
        return _ranker_stage(folder.only(lambda file: file.endswith(".msgpack")))
    return rule_stage(name, folder.rules_only())


def available_stages(folder: GrammarFolder) -> list[str]:
    """A new language has no ranker until it is trained."""
    return [name for name in STAGES if name != "ranker" or folder.data("ranker.msgpack")]


def _trust_given(sentence: Sentence) -> None:
    if not sentence.given or not all(cohort and cohort[0].pos for cohort in sentence.given):
        raise HybridError("without the morphology stage, the input must give every word a part of speech")
    sentence.cohorts = sentence.given


class Chain:
    def __init__(self, folder: GrammarFolder, names: Sequence[str]) -> None:
        self._stages = [load_stage(name, folder) for name in names if name != ANAPHORA]
        if names and names[-1] == "cg":
            self._stages.append(heuristics(folder.rules_only()))
        self._resolver = engine(ANAPHORA, folder) if ANAPHORA in names else None
        self._discourse: Discourse | None = None  # of a document that is not finished
        if names and "morphology" not in names:
            self._stages.insert(0, _one_by_one(_trust_given))

    def annotate(self, documents: Iterable[Document]) -> Iterator[Document]:
        """Short documents share a batch. Those before a faulty one come out before its error does."""
        waiting: list[Document] = []
        words, self._discourse = 0, None
        try:
            for document in documents:
                waiting.append(document)
                words += 1 + sum(len(sentence.words) for sentence in document.sentences)
                if words >= _WORDS_PER_BATCH:
                    ready, waiting, words = waiting, [], 0
                    yield from self._run(ready)
        except HybridError:
            yield from self._run(waiting)
            raise
        yield from self._run(waiting)

    def _run(self, documents: list[Document]) -> list[Document]:
        for batch in batches([sentence for document in documents for sentence in document.sentences]):
            with collector_paused():
                for stage in self._stages:
                    stage(batch)
        if self._resolver:
            with collector_paused():
                for document in documents:
                    discourse = self._discourse or Discourse(self._resolver.rules.tagset)
                    self._resolver.annotate(document.sentences, discourse=discourse)
                    self._discourse = discourse if document.unfinished else None
        return documents


def batches(sentences: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    start = words = 0
    for end, sentence in enumerate(sentences, 1):
        words += len(sentence.words)
        if words >= _WORDS_PER_BATCH or end == len(sentences):
            yield sentences[start:end]
            start, words = end, 0
