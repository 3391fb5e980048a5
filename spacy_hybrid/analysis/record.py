"""A sentence as versioned plain data: what a Doc stores, and what survives msgpack."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from ..errors import HybridError
from .layers import Anaphor, Arc, Chunk, Clause, Dependency, Field, Parse, Phrase, Problem, Referent
from .sentence import Sentence
from .words import Cohort, Reading, Word

FORMAT = 1

Record = dict[str, Any]

# NamedTuple's own constructor checks its arguments in Python, and this runs for every word at every stage.
_new = tuple.__new__


def _rows(rows: Iterable[Sequence[Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(map(tuple, rows))


def _dump_cohorts(cohorts: Sequence[Cohort]) -> Any:
    return tuple([tuple(map(tuple, cohort)) for cohort in cohorts])


def _load_cohorts(data: Any) -> list[Cohort]:
    return [tuple([_new(Reading, row) for row in cohort]) for cohort in data]


def _dump_arcs(arcs: Sequence[Sequence[Arc]]) -> Any:
    return tuple([list(map(tuple, options)) for options in arcs])


def _load_arcs(data: Any) -> list[list[Arc]]:
    return [[_new(Arc, row) for row in options] for options in data]


def _load_dependencies(data: Any) -> tuple[Dependency, ...]:
    return tuple([_new(Dependency, row) for row in data])


def _dump_evidence(evidence: Sequence[Dependency | None]) -> Any:
    return tuple([tuple(given) if given else None for given in evidence])


def _load_evidence(data: Any) -> list[Dependency | None]:
    return [_new(Dependency, row) if row else None for row in data]


def _dump_clauses(clauses: Sequence[Clause]) -> Any:
    return tuple(
        (clause.kind, clause.start, clause.end, clause.depth, _rows(clause.fields), clause.rule)
        for clause in clauses
    )


def _load_clauses(data: Any) -> list[Clause]:
    # Early records have no rule.
    clauses = [Clause(*row) for row in data]
    return [clause._replace(fields=tuple(map(Field._make, clause.fields))) for clause in clauses]


_PARSE_ROWS = {"readings": Reading, "dependencies": Dependency, "phrases": Phrase, "problems": Problem}


def _dump_parse(parse: Parse) -> Any:
    data = parse._asdict()
    for name in _PARSE_ROWS:
        data[name] = _rows(data[name])
    data["enhanced"] = tuple(map(_rows, parse.enhanced))
    return data


def _load_parse(data: Any) -> Parse:
    fields = dict(data)
    for name, kind in _PARSE_ROWS.items():
        fields[name] = tuple([_new(kind, row) for row in data[name]])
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
    "words": _Conversion(_rows, lambda data: [_new(Word, row) for row in data]),
    "given": _Conversion(_dump_cohorts, _load_cohorts),
    "evidence": _Conversion(_dump_evidence, _load_evidence),
    "spellings": _ALREADY_PLAIN,
    "cohorts": _Conversion(_dump_cohorts, _load_cohorts),
    "trace": _Conversion(lambda words: tuple(map(_rows, words)), tuple),
    "arcs": _Conversion(_dump_arcs, _load_arcs),
    "function_costs": _ALREADY_PLAIN,
    "ranked_tree": _Conversion(_rows, _load_dependencies),
    "chunks": _Conversion(_rows, lambda data: [_new(Chunk, row) for row in data]),
    "meanings": _ALREADY_PLAIN,
    "clauses": _Conversion(_dump_clauses, _load_clauses),
    "parse": _Conversion(_dump_parse, _load_parse),
    "grammar": _ALREADY_PLAIN,
    "anaphors": _Conversion(_dump_anaphors, _load_anaphors),
}
LAYERS = tuple(_CONVERSIONS)


def dump(sentence: Sentence, layers: Iterable[str] = LAYERS, onto: Record | None = None) -> Record:
    """A new record: `onto`, with these layers of the sentence in place of its own."""
    record = dict(onto or {"format": FORMAT})
    for name in layers:
        if value := getattr(sentence, name):
            record[name] = _CONVERSIONS[name].dump(value)
        else:
            record.pop(name, None)
    return record


def _tupled(data: Any) -> Any:
    """Some of spaCy's ways of storing a Doc give lists back for tuples."""
    if isinstance(data, dict):
        return {key: _tupled(value) for key, value in data.items()}
    return tuple(map(_tupled, data)) if isinstance(data, list) else data


def load(record: Record, text: str, layers: Iterable[str] = LAYERS) -> Sentence:
    """The sentence with this text, and with those of these layers that the record has."""
    if record["format"] != FORMAT:
        raise HybridError(
            f"this Doc holds analyses in record format {record['format']}, from a newer spacy-hybrid; "
            f"this one reads format {FORMAT}"
        )
    if isinstance(record.get("words"), list):
        record = _tupled(record)
    loaded = {name: _CONVERSIONS[name].load(record[name]) for name in layers if name in record}
    return Sentence(text, **{"words": (), **loaded})
