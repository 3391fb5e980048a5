"""A sentence as versioned plain data: what a Doc stores, and what survives msgpack."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ..errors import HybridError
from ..kernels.settled import make
from . import packing
from .layers import Anaphor, Arc, Chunk, Clause, Dependency, Field, Parse, Phrase, Problem, Referent
from .sentence import Sentence
from .words import Cohort, Reading

FORMAT = 2

Record = dict[str, Any]


def _rows(rows: Iterable[Sequence[Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(map(tuple, rows))


def _dump_cohorts(cohorts: Sequence[Cohort]) -> Any:
    return tuple(map(packing.pack_readings, cohorts))


def _load_cohorts(data: Any) -> list[Cohort]:
    return list(map(packing.unpack_readings, data))


def _load_dependencies(data: Any) -> tuple[Dependency, ...]:
    return tuple([make(Dependency, row) for row in data])


def _dump_evidence(evidence: Sequence[Dependency | None]) -> Any:
    return tuple([tuple(given) if given else None for given in evidence])


def _load_evidence(data: Any) -> list[Dependency | None]:
    return [make(Dependency, row) if row else None for row in data]


def _dump_clauses(clauses: Sequence[Clause]) -> Any:
    return tuple(
        (clause.kind, clause.start, clause.end, clause.depth, _rows(clause.fields), clause.rule)
        for clause in clauses
    )


def _load_clauses(data: Any) -> list[Clause]:
    # Early records have no rule.
    clauses = [Clause(*row) for row in data]
    return [clause._replace(fields=tuple(map(Field._make, clause.fields))) for clause in clauses]


def _dump_parse(parse: Parse) -> Any:
    """A word whose enhanced arcs are just its arc in the tree has None for them."""
    enhanced = zip(parse.enhanced, parse.dependencies, strict=True)
    packed: dict[str, Any] = {
        "readings": packing.pack_readings(parse.readings),
        "dependencies": packing.pack_tree(parse.dependencies),
        "enhanced": tuple([None if edges == (arc,) else _rows(edges) for edges, arc in enhanced]),
        "phrases": packing.pack_phrases(parse.phrases),
        "problems": _rows(problem[:3] for problem in parse.problems),
    }
    return tuple(parse._replace(**packed))


def _load_parse(data: Any) -> Parse:
    stored: Any = Parse(*data)
    tree = packing.unpack_tree(stored.dependencies)
    enhanced = zip(stored.enhanced, tree, strict=True)
    return stored._replace(
        readings=packing.unpack_readings(stored.readings),
        dependencies=tree,
        enhanced=tuple([(arc,) if edges is None else _load_dependencies(edges) for edges, arc in enhanced]),
        phrases=packing.unpack_phrases(stored.phrases),
        problems=tuple([Problem(*row) for row in stored.problems]),
    )


def _load_first_cohorts(data: Any) -> list[Cohort]:
    return [tuple([make(Reading, row) for row in cohort]) for cohort in data]


def _load_first_parse(data: Any) -> Parse:
    fields = dict(data)
    kinds: dict[str, Any] = {
        "readings": Reading,
        "dependencies": Dependency,
        "phrases": Phrase,
        "problems": Problem,
    }
    for name, kind in kinds.items():
        fields[name] = tuple([kind(*row) for row in data[name]])
    fields["enhanced"] = tuple(map(_load_dependencies, data["enhanced"]))
    return Parse(**fields)


def _dump_anaphors(anaphors: Sequence[Anaphor]) -> Any:
    return tuple([(*leading, _rows(referents)) for *leading, referents in anaphors])


def _load_anaphors(data: Any) -> list[Anaphor]:
    return [Anaphor._make((*leading, tuple(map(Referent._make, referents)))) for *leading, referents in data]


class _Conversion(NamedTuple):
    dump: Callable[[Any], Any]
    load: Callable[[Any], Any]


_ALREADY_PLAIN = _Conversion(tuple, tuple)
_CONVERSIONS = {
    "given": _Conversion(_dump_cohorts, _load_cohorts),
    "evidence": _Conversion(_dump_evidence, _load_evidence),
    "spellings": _ALREADY_PLAIN,
    "cohorts": _Conversion(_dump_cohorts, _load_cohorts),
    "trace": _Conversion(lambda words: tuple(map(_rows, words)), tuple),
    "arcs": _Conversion(packing.pack_arcs, packing.unpack_arcs),
    "function_costs": _Conversion(packing.pack_costs, packing.unpack_costs),
    "ranked_tree": _Conversion(packing.pack_tree, packing.unpack_tree),
    "chunks": _Conversion(_rows, lambda data: [make(Chunk, row) for row in data]),
    "meanings": _ALREADY_PLAIN,
    "clauses": _Conversion(_dump_clauses, _load_clauses),
    "misfits": _ALREADY_PLAIN,
    "parse": _Conversion(_dump_parse, _load_parse),
    "grammar": _ALREADY_PLAIN,
    "anaphors": _Conversion(_dump_anaphors, _load_anaphors),
}
# The words are apart, since they are packed against the text.
LAYERS = ("words", *_CONVERSIONS)
# Version 1 has these layers as plain rows.
_FIRST_LOADERS: dict[str, Callable[[Any], Any]] = {
    "given": _load_first_cohorts,
    "cohorts": _load_first_cohorts,
    "arcs": lambda data: [[make(Arc, row) for row in options] for options in data],
    "function_costs": tuple,
    "ranked_tree": _load_dependencies,
    "parse": _load_first_parse,
}
_LOADERS = {FORMAT: {name: conversion.load for name, conversion in _CONVERSIONS.items()}}
_LOADERS[1] = _LOADERS[FORMAT] | _FIRST_LOADERS


def dump(sentence: Sentence, layers: Iterable[str] = LAYERS, onto: Record | None = None) -> Record:
    """A new record: `onto`, with these layers of the sentence in place of its own."""
    if onto and onto["format"] != FORMAT:
        onto = onto | dump(load(onto, sentence.text))
    record = dict(onto or {"format": FORMAT})
    for name in layers:
        if not (value := getattr(sentence, name)):
            record.pop(name, None)
        elif name == "words":
            record[name] = packing.pack_words(value, sentence.text)
        else:
            record[name] = _CONVERSIONS[name].dump(value)
    return record


def _tupled(data: Any) -> Any:
    """Some of spaCy's ways of storing a Doc give lists back for tuples."""
    if isinstance(data, dict):
        return {key: _tupled(value) for key, value in data.items()}
    return tuple(map(_tupled, data)) if isinstance(data, list) else data


def load(record: Record, text: str, layers: Iterable[str] = LAYERS) -> Sentence:
    """The sentence with this text, and with those of these layers that the record has."""
    if (loaders := _LOADERS.get(record["format"])) is None:
        raise HybridError(
            f"this Doc holds analyses in record format {record['format']}, from a newer spacy-hybrid; "
            f"this one reads formats up to {FORMAT}"
        )
    if isinstance(record.get("words"), list):
        record = _tupled(record)
    loaded = {name: loaders[name](record[name]) for name in layers if name in record and name != "words"}
    return Sentence(text, packing.unpack_words(record.get("words", ()), text), **loaded)
