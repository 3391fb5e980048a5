"""A sentence as versioned plain data: what a Doc stores, and what survives msgpack."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..errors import HybridError
from .layers import Anaphor, Chunk, Clause, Field, Parse, Phrase, Problem, Referent
from .sentence import Sentence
from .words import Cohort, Reading, Word

FORMAT = 1

Record = dict[str, Any]
Conversion = Callable[[Any], Any]

# NamedTuple's own constructor checks its arguments in Python, and this runs for every word at every stage.
_new = tuple.__new__


def _rows(rows: Iterable[Sequence[Any]]) -> tuple[tuple[Any, ...], ...]:
    return tuple(map(tuple, rows))


def _dump_cohorts(cohorts: Sequence[Cohort]) -> Any:
    return tuple([tuple(map(tuple, cohort)) for cohort in cohorts])


def _load_cohorts(data: Any) -> list[Cohort]:
    return [tuple([_new(Reading, row) for row in cohort]) for cohort in data]


def _dump_clauses(clauses: Sequence[Clause]) -> Any:
    return tuple((*clause[:4], _rows(clause.fields), clause.rule) for clause in clauses)


def _load_clauses(data: Any) -> list[Clause]:
    return [
        Clause._make((*row[:4], tuple(map(Field._make, row[4])), row[5] if row[5:] else "")) for row in data
    ]


def _dump_parse(parse: Parse) -> Any:
    return parse._asdict() | {
        name: _rows(getattr(parse, name)) for name in ("readings", "phrases", "problems")
    }


def _load_parse(data: Any) -> Parse:
    typed = {"readings": Reading, "phrases": Phrase, "problems": Problem}
    return Parse(
        **data | {name: tuple([_new(kind, row) for row in data[name]]) for name, kind in typed.items()}
    )


def _dump_anaphors(anaphors: Sequence[Anaphor]) -> Any:
    return tuple([(*anaphor[:-1], _rows(anaphor.referents)) for anaphor in anaphors])


def _load_anaphors(data: Any) -> list[Anaphor]:
    return [Anaphor._make((*row[:-1], tuple(map(Referent._make, row[-1])))) for row in data]


_CONVERSIONS: dict[str, tuple[Conversion, Conversion]] = {
    "words": (_rows, lambda data: [_new(Word, row) for row in data]),
    "given": (_dump_cohorts, _load_cohorts),
    "evidence": (tuple, tuple),
    "spellings": (tuple, tuple),
    "cohorts": (_dump_cohorts, _load_cohorts),
    "trace": (lambda words: tuple(map(_rows, words)), tuple),
    "arcs": (tuple, tuple),
    "function_costs": (tuple, tuple),
    "ranked_tree": (tuple, tuple),
    "chunks": (_rows, lambda data: [_new(Chunk, row) for row in data]),
    "meanings": (tuple, tuple),
    "clauses": (_dump_clauses, _load_clauses),
    "parse": (_dump_parse, _load_parse),
    "grammar": (tuple, tuple),
    "anaphors": (_dump_anaphors, _load_anaphors),
}
LAYERS = tuple(_CONVERSIONS)


def dump(sentence: Sentence, layers: Iterable[str] = LAYERS, onto: Record | None = None) -> Record:
    """A new record: `onto`, with these layers of the sentence in place of its own."""
    record = dict(onto or {"format": FORMAT})
    for name in layers:
        if value := getattr(sentence, name):
            record[name] = _CONVERSIONS[name][0](value)
        else:
            record.pop(name, None)
    return record


def _tupled(data: Any) -> Any:
    """Some of spaCy's ways of storing a Doc give lists back for tuples."""
    if isinstance(data, dict):
        return {key: _tupled(value) for key, value in data.items()}
    return tuple(map(_tupled, data)) if isinstance(data, list) else data


def load(record: Record, text: str, layers: Iterable[str] = LAYERS) -> Sentence:
    if record["format"] != FORMAT:
        raise HybridError(
            f"this Doc holds analyses in record format {record['format']}, from a newer spacy-hybrid; "
            f"this one reads format {FORMAT}"
        )
    if isinstance(record.get("words"), list):
        record = _tupled(record)
    loaded = {name: _CONVERSIONS[name][1](record[name]) for name in layers if name in record}
    return Sentence(text, **{"words": (), **loaded})
