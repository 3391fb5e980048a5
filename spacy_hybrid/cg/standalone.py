"""The Constraint Grammar engine alone, without spaCy."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from ..errors import GrammarWarning, HybridError
from ..exclusion import ENGINES
from ..grammar_files.sources import Source
from .flags import engine_options, own_flags
from .runtime.change import Change
from .runtime.engine import Engine
from .runtime.flow import Flow
from .runtime.readings import ReadingLine, merged
from .runtime.windows import Window, WindowCohort
from .streams.apertium import ApertiumStream
from .streams.stream import Style
from .streams.visl import VislStream
from .syntax.reader import Include, open_grammar, read_grammar

_FORMATS = {"cg": VislStream, "apertium": ApertiumStream}


class Reading(NamedTuple):
    """One analysis of a word, as `ConstraintGrammar.apply` returns it.

    Attributes:
        lemma: The base form, without quotation marks.
        tags: All its tags. Mapping tags such as `@SUBJ` come last.
        sub: Its sub-reading, which analyses another part of a compound or contraction, or None.
    """

    lemma: str
    tags: tuple[str, ...]
    sub: Reading | None = None


class Cohort(NamedTuple):
    """A word with the readings that the rules have left it, as `ConstraintGrammar.apply` returns it.

    Attributes:
        form: The word as it is written.
        readings: Its remaining readings.
        head: The index of its head in the returned list, -1 for a root, or None if no rule attached it.
        relations: For each name of a relation, the indices of the cohorts that it leads to.
        trace: What the rules did to it, in order. Empty unless `apply` was called with `trace=True`.
    """

    form: str
    readings: list[Reading]
    head: int | None
    relations: dict[str, list[int]]
    trace: list[Change]


def warn(error: HybridError) -> None:
    warnings.warn(str(error), GrammarWarning, stacklevel=2)


def load_engine(
    source: Source, include: Include = open_grammar, added: Sequence[Source] | None = None
) -> Engine:
    grammar = read_grammar(source, include, added=added)
    for warning in grammar.warnings:
        warn(warning)
    return Engine(grammar, engine_options(grammar, own_flags(grammar)), warn)


class ConstraintGrammar:
    """A Constraint Grammar in the syntax of CG-3, ready to run without spaCy.

    Its rules look at a word's neighbours, and remove, select or tag the word's readings:

        grammar = ConstraintGrammar.from_text("REMOVE (v) IF (-1 (det)) ;")
        the, cut = grammar.apply([("the", [("the", "det")]), ("cut", [("cut", "n"), ("cut", "v")])])
        assert [reading.tags for reading in cut.readings] == [("n",)]

    Each call of `apply` or `run` is a text of its own. Threads may share a grammar.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        """Read a grammar from a file.

        Args:
            path: The grammar's source, such as a .cg3 or .rlx file. Files that it includes are
                looked for beside it.

        Raises:
            GrammarError: If the grammar has a mistake.
            HybridError: If the file cannot be read, or is a binary grammar.
        """
        self._engine = load_engine(open_grammar(os.fspath(path)))

    @classmethod
    def from_text(cls, text: str) -> Self:
        """Read a grammar from a string.

        Args:
            text: The grammar's source. Error messages and traces call it `<text>`.

        Raises:
            GrammarError: If the grammar has a mistake.
        """
        grammar = cls.__new__(cls)
        grammar._engine = load_engine(Source("<text>", text))
        return grammar

    def apply(self, cohorts: Iterable[Sequence], *, trace: bool = False) -> list[Cohort]:
        """Run the rules over words that are given as Python values.

        Args:
            cohorts: For each word, a pair of its form and its readings. A reading is a lemma, its tags
                (a list, or one string with spaces) and perhaps a sub-reading of the same shape, as in
                `("cut", [("cut", "n sg"), ("cut", "v")])`. The result of an earlier call will do too.
            trace: Whether to record in each cohort's `trace` what the rules did to it. A cohort that a
                rule has removed then stays in the result, without readings.

        Returns:
            A cohort for each word, with `form`, `readings`, `head`, `relations` and `trace`.
        """
        engine, done = self._engine, list[WindowCohort]()
        links: dict[WindowCohort, tuple[WindowCohort | None, dict[str, list[WindowCohort]]]] = {}

        def collect(window: Window) -> None:
            """The engine forgets heads and relations once it has handed a window over."""
            for cohort in window.everything[1:]:
                if trace or not cohort.removed:
                    links[cohort] = cohort.parent, cohort.relations or {}
                    done.append(cohort)

        words = [(f'"<{form}>"', [_levels(one) for one in given]) for form, given, *_ in cohorts]
        with ENGINES:
            flow = Flow(engine, collect, keeps_history=trace)
            flow.extend(WindowCohort(engine.states.of_tags(*word)) for word in words)
            flow.flush()
        places = {cohort: place for place, cohort in enumerate(done)}
        results = []
        for cohort, (parent, relations) in links.items():
            related = {
                name: [places.get(one, -1) for one in others] for name, others in relations.items() if others
            }
            results.append(
                Cohort(
                    form=cohort.state.form[2:-2],
                    readings=[] if cohort.removed else _readings(cohort, engine.ordered),
                    head=places.get(parent, -1) if parent else None,
                    relations=related,
                    trace=list(cohort.history),
                )
            )
        return results

    def run(self, stream: str, format: str = "cg") -> str:
        """Run the rules over words that are given as text, as `spacy-hybrid cg` does.

        Args:
            stream: The words with their readings.
            format: `cg` for the format of vislcg3, with a line for each form and each reading, or
                `apertium` for units such as `^cut/cut<n>/cut<v>$`.

        Returns:
            The stream in the same format, as the rules leave it.
        """
        if format not in _FORMATS:
            raise HybridError(f"the stream formats are {' and '.join(_FORMATS)}, not '{format}'")
        pieces: list[str] = []
        with ENGINES:
            reader = _FORMATS[format](self._engine, Style(name="<text>"), pieces.append, warn)
            reader.feed(stream)
            reader.close()
        return "".join(pieces)


def _levels(reading: Sequence) -> list[list[str]]:
    """The tags of a user's reading, and then those of each sub-reading. The lemma is the first tag."""
    if isinstance(reading, str):
        raise HybridError(f"a reading is a lemma and its tags, as in ('be', 'V PRES'), not {reading!r}")
    lemma, tags, *sub = reading
    own = [f'"{lemma}"', *(tags.split() if isinstance(tags, str) else filter(None, tags))]
    return [own, *_levels(sub[0])] if sub and sub[0] else [own]


def _readings(cohort: WindowCohort, ordered: bool) -> list[Reading]:
    state = cohort.state
    lines = merged(state.readings, state.form, join_mappings=True, ordered=ordered)
    return [_reading(reading, mappings) for reading, mappings in lines if not reading.magic]


def _reading(reading: ReadingLine, mappings: Sequence[str]) -> Reading:
    sub = reading.sub and _reading(reading.sub, [reading.sub.mapping])
    return Reading(reading.baseform[1:-1], (*reading.visible_tags(), *filter(None, mappings)), sub)
