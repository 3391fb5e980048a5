"""Makes the table's stages ready to run with a grammar folder. Nothing here needs spaCy."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from typing import Any
from weakref import WeakValueDictionary

from ..analysis import Sentence
from ..errors import HybridError
from ..exclusion import ENGINES
from ..grammar_files.folders import GrammarFolder, locate
from .runner import Runner, Step
from .table import STAGES

_GRAMMARS_KEPT = 8
_COMPILERS = {name: lru_cache(_GRAMMARS_KEPT)(stage.make_engine) for name, stage in STAGES.items()}
# By the fingerprint that their parses carry.
_PARSERS: WeakValueDictionary[str, Any] = WeakValueDictionary()


@lru_cache(_GRAMMARS_KEPT * len(STAGES))
def engine(name: str, folder: GrammarFolder) -> Any:
    """The compiled stage. It is shared by all snapshots of a folder that agree in the files that it reads."""
    # A CG-3 file by itself may include a file of any name.
    own_files = folder if folder.is_one_file else folder.only(STAGES[name].sees)
    with ENGINES:
        return _COMPILERS[name](own_files)


def step(name: str, folder: GrammarFolder) -> Step:
    """Compiles the stage, if need be, for a `Runner`."""
    stage, compiled = STAGES[name], engine(name, folder)
    apply = partial(stage.apply, compiled)
    if "grammar" not in stage.writes:
        return Step(apply, stage.takes_documents)
    from .field_revision import disputed_words, revise_fields
    from .mending import add_corrections

    _PARSERS[folder.fingerprint] = compiled

    def apply_and_sign(sentences: Sequence[Sentence]) -> None:
        apply(sentences)
        for sentence in sentences:
            if disputed_words(sentence):
                revise_fields(sentence, engine("topology", folder), compiled)
            if sentence.parse and sentence.parse.problems:
                add_corrections(sentence, _inflector(engine("morphology", folder)))
            sentence.grammar = folder.name, folder.fingerprint

    return Step(apply_and_sign)


@lru_cache(_GRAMMARS_KEPT)
def _inflector(analyser: Any) -> Any:
    from ..morphology.inflector import Inflector

    return Inflector(analyser)


def parser_of(name: str, fingerprint: str) -> Any:
    """The parser that made a stored parse, or else that of the folder as it is now."""
    if parser := _PARSERS.get(fingerprint):
        return parser
    if not locate(name):
        raise HybridError(f"further parses need the grammar '{name}': load the pipeline that parsed this Doc")
    return engine("parser", GrammarFolder.open(name))


@lru_cache(_GRAMMARS_KEPT)
def heuristics(folder: GrammarFolder) -> list[Step]:
    """The Constraint Grammar's guesses, if it has any, for when no later stage chooses among its tags."""
    from ..cg.tagger import HEURISTICS_FILE, Tagger

    return [Step(Tagger(folder, HEURISTICS_FILE).annotate)] if folder.data(HEURISTICS_FILE) else []


def available_stages(folder: GrammarFolder) -> list[str]:
    """A new language has no ranker until it is trained."""
    return [name for name, stage in STAGES.items() if not stage.weights or folder.data(stage.weights)]


class Chain(Runner):
    """The named stages as the command runs them, with what must stand in for those that are left out."""

    def __init__(self, folder: GrammarFolder, names: Iterable[str]) -> None:
        names = list(names)
        steps = [step(name, folder) for name in names]
        if names and not STAGES[names[0]].is_first:
            steps.insert(0, Step(_trust_given))
        if names and names[-1] == "cg":
            steps += heuristics(folder)
        super().__init__(steps)


def _trust_given(sentences: Sequence[Sentence]) -> None:
    for sentence in sentences:
        if not sentence.given or not all(cohort and cohort[0].pos for cohort in sentence.given):
            raise HybridError("without the morphology stage, the input must give every word a part of speech")
        sentence.cohorts = sentence.given
