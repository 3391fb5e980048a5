"""What the readers of several languages share."""

from __future__ import annotations

import json
import lzma
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple


class Row(NamedTuple):
    lemma: str
    pos: str
    form: str = ""
    feats: str = ""


GENDERS = {"M": "Masc", "F": "Fem", "N": "Neut"}
NUMBERS = {"S": "Sing", "P": "Plur"}
WORDNET_POS = {"n": "NOUN", "v": "VERB", "a": "ADJ", "s": "ADJ", "r": "ADV"}
_WIKIDATA_TENSES = {"pres": "Pres", "pret": "Past", "imp": "Imp"}
_WIKIDATA_PERSONS = {"F": "1", "S": "2", "T": "3"}


def features(**values: str | None) -> str:
    return "|".join(f"{name}={value}" for name, value in sorted(values.items()) if value)


def finite(mood: str, tense: str | None, person: str, number: str) -> str:
    return features(VerbForm="Fin", Mood=mood, Tense=tense, Person=person, Number=number)


def table(path: Path) -> Iterator[list[str]]:
    with lzma.open(path, "rt", encoding="utf-8") as lines:
        yield from (line.rstrip("\n").replace("\ufeff", "").split("\t") for line in lines)


def npm_dictionary(sources: Path, language: str, kind: str) -> dict[str, Any]:
    entries = json.loads((sources / f"{language}-{kind}-dict" / "dist" / f"{kind}.json").read_bytes())
    return {lemma: entry for lemma, entry in entries.items() if entry}


def noun(lemma: str, gender: str | None, plural: str | None) -> Iterator[Row]:
    yield Row(lemma, "NOUN", lemma, features(Gender=gender, Number="Sing"))
    if plural:
        yield Row(lemma, "NOUN", plural, features(Gender=gender, Number="Plur"))


def wikidata_nouns(path: Path) -> Iterator[Row]:
    for lemma, marks, plural in table(path):
        if not lemma.islower():
            yield Row(lemma, "PROPN")
            continue
        genders = [GENDERS[mark] for mark in marks.split("/") if mark in GENDERS]
        for gender in genders or [None]:
            yield from noun(lemma, gender, plural)


def wikidata_verbs(path: Path, left_out: tuple[str, ...] = ()) -> Iterator[Row]:
    """A cell is named as in presFPS: the present, first person, singular."""
    for lemma, *cells in table(path):
        yield Row(lemma, "VERB", lemma, "VerbForm=Inf")
        for name, _, form in (cell.partition("=") for cell in cells):
            if form and name not in left_out:
                tense, person = _WIKIDATA_TENSES[name[:-3]], _WIKIDATA_PERSONS[name[-3]]
                yield Row(lemma, "VERB", form, finite("Ind", tense, person, NUMBERS[name[-1]]))


def wordnet_lemmas(path: Path, parts_of_speech: tuple[str, ...]) -> Iterator[Row]:
    for synset, lemma in table(path):
        if lemma.islower() and (pos := WORDNET_POS[synset[-1]]) in parts_of_speech:
            yield Row(lemma, pos)
