"""The Constraint Grammar engine alone, without spaCy."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Self

from ..errors import GrammarWarning, HybridError
from ..grammar_files.sources import Source
from .flags import engine_options, own_flags
from .runtime import readings, windows
from .runtime.change import Change
from .runtime.engine import Engine
from .runtime.flow import Flow
from .streams.apertium import ApertiumStream
from .streams.stream import Style
from .streams.visl import VislStream
from .syntax.reader import Include, open_grammar, read_grammar

_FORMATS = {"cg": VislStream, "apertium": ApertiumStream}


class Reading(NamedTuple):
    lemma: str
    tags: tuple[str, ...]
    sub: Reading | None = None


class Cohort(NamedTuple):
    """`head` and `relations` give places in the list that holds the cohort. A root's head is -1."""

    form: str
    readings: list[Reading]
    head: int | None
    relations: dict[str, list[int]]
    trace: list[Change]


def warn(error: HybridError) -> None:
    warnings.warn(str(error), GrammarWarning, stacklevel=2)


def load_engine(source: Source, include: Include = open_grammar) -> Engine:
    grammar = read_grammar(source, include)
    for warning in grammar.warnings:
        warn(warning)
    return Engine(grammar, engine_options(grammar, own_flags(grammar)), warn)


class ConstraintGrammar:
    """A grammar in the syntax of CG-3."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._engine = load_engine(open_grammar(os.fspath(path)))

    @classmethod
    def from_text(cls, text: str) -> Self:
        grammar = cls.__new__(cls)
        grammar._engine = load_engine(Source("<text>", text))
        return grammar

    def apply(self, cohorts: Iterable[Sequence], *, trace: bool = False) -> list[Cohort]:
        """Takes pairs of a word form and its readings, each a lemma with its tags and perhaps a sub-reading.

        With `trace`, a cohort that a rule has removed stays in the result, without readings.
        """
        engine, done = self._engine, list[windows.Cohort]()
        links: dict[windows.Cohort, tuple[windows.Cohort | None, dict[str, list[windows.Cohort]]]] = {}

        def collect(window: windows.Window) -> None:
            kept = [one for one in window.everything[1:] if trace or not one.removed]
            links.update((one, (one.parent, one.relations or {})) for one in kept)
            done.extend(kept)

        flow = Flow(engine, collect, keeps_history=trace)
        flow.extend(
            windows.Cohort(engine.states.of_tags(f'"<{form}>"', [_levels(one) for one in given]))
            for form, given, *_ in cohorts
        )
        flow.flush()
        places = {cohort: place for place, cohort in enumerate(done)}
        return [
            Cohort(
                cohort.state.form[2:-2],
                [] if cohort.removed else _readings(cohort),
                places.get(parent, -1) if parent else None,
                {
                    name: [places.get(one, -1) for one in others]
                    for name, others in relations.items()
                    if others
                },
                list(cohort.history),
            )
            for cohort, (parent, relations) in links.items()
        ]

    def run(self, stream: str, format: str = "cg") -> str:
        """Filters text in the stream format `cg` or `apertium`, as the commands do."""
        if format not in _FORMATS:
            raise HybridError(f"the stream formats are {' and '.join(_FORMATS)}, not '{format}'")
        pieces: list[str] = []
        reader = _FORMATS[format](self._engine, Style(name="<text>"), pieces.append, warn)
        reader.feed(stream)
        reader.close()
        return "".join(pieces)


def _levels(reading: Sequence) -> list[list[str]]:
    if isinstance(reading, str):
        raise HybridError(f"a reading is a lemma and its tags, as in ('be', 'V PRES'), not {reading!r}")
    lemma, tags, *sub = reading
    own = [f'"{lemma}"', *(tags.split() if isinstance(tags, str) else filter(None, tags))]
    return [own, *_levels(sub[0])] if sub and sub[0] else [own]


def _readings(cohort: windows.Cohort) -> list[Reading]:
    state = cohort.state
    lines = readings.merged(state.readings, state.form, join_mappings=True)
    return [_reading(reading, mappings) for reading, mappings in lines if not reading.magic]


def _reading(reading: readings.Reading, mappings: Sequence[str]) -> Reading:
    sub = reading.sub and _reading(reading.sub, [reading.sub.mapping])
    return Reading(reading.baseform[1:-1], (*reading.visible_tags(), *filter(None, mappings)), sub)
