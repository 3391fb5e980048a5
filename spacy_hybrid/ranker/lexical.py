"""What the ranker sees of the readings that the lexicon and the rules leave to a word."""

from __future__ import annotations

from collections.abc import Iterable

from ..analysis import Cohort, Reading
from ..analysis.words import AGAINST_LEXICON, split_features

LEXICAL_KINDS = ("possible", "likely", "verb_forms", "noun_forms", "lemma")
# A part of speech is likely if it costs at most this much more than the likeliest.
_LIKELY = 1.5
_VERBS = ("VERB", "AUX")


def lexical_features(cohort: Cohort) -> list[str]:
    """One of each kind, such as `possible NOUN VERB`. With no readings, each has an empty value."""
    readings = [reading for reading in cohort if AGAINST_LEXICON not in reading.tags]
    if not readings:
        return [f"{kind} " for kind in LEXICAL_KINDS]
    best = min(readings, key=lambda reading: reading.cost)
    verbs = [reading for reading in readings if reading.pos in _VERBS]
    others = [reading for reading in readings if reading.pos not in _VERBS]
    values = (
        _each_once(f"{reading.pos}?" if reading.guessed else reading.pos for reading in readings),
        _each_once(reading.pos for reading in readings if reading.cost <= best.cost + _LIKELY),
        _each_once(_values(reading, "VerbForm", "Mood", "Person", "Number") for reading in verbs),
        _each_once(_values(reading, "Case", "Gender", "Number") for reading in others),
        best.lemma.lower(),
    )
    return [f"{kind} {value or '-'}" for kind, value in zip(LEXICAL_KINDS, values, strict=True)]


def _values(reading: Reading, *names: str) -> str:
    features = split_features(reading.feats)
    return "".join(features.get(name, "") for name in names)


def _each_once(values: Iterable[str]) -> str:
    return " ".join(sorted(set(values) - {""}))
