"""The paradigms of german-pos-dict, and Wiktionary's nouns and names."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from sources import GENDERS, NUMBERS, Row, features, finite, npm_dictionary

# The other cells, and the second variants of these, follow from the class.
_CASES = {"nominativ": "Nom", "akkusativ": "Acc", "genitiv": "Gen"}
_COLUMN = re.compile(r"(nominativ|(?:akkusativ|genitiv)(?= singular)) (singular|plural)(?: (\d))?")
_NAMES = {"Toponym", "Vorname", "Nachname", "Eigenname"}
_TENSES = {"PRÄ": ("Ind", "Pres"), "PRT": ("Ind", "Past"), "KJ2": ("Sub", "Past")}


def rows(sources: Path) -> Iterator[Row]:
    yield from (nouns := list(_wiktionary(sources)))
    listed = {row.lemma for row in nouns if row.pos == "NOUN"}
    for lemma, entry in npm_dictionary(sources, "german", "words").items():
        # Half of this list is adjectives used as nouns, with mixed-up genders. The rules derive those.
        is_weak = entry.get("GEN", {}).get("SIN") == lemma + "n"
        is_adjectival = is_weak and (entry.get("G") != "M" or lemma + "r" in listed)
        if lemma not in listed and not is_adjectival and entry.get("NOM", {}).get("SIN") == lemma:
            yield from _noun(lemma, entry)
    for lemma, entry in npm_dictionary(sources, "german", "verbs").items():
        yield from _verb(lemma, entry)
    for lemma, entry in npm_dictionary(sources, "german", "adjectives").items():
        yield Row(lemma, "ADJ")
        if form := ((entry.get("DAT") or {}).get("DEF") or {}).get("M"):
            yield Row(lemma, "ADJ", form, "Case=Dat|Degree=Pos|Gender=Masc|Number=Sing")


def _wiktionary(sources: Path) -> Iterator[Row]:
    with (sources / "nouns.csv").open(encoding="utf-8", newline="") as lines:
        for entry in csv.DictReader(lines):
            lemma, kinds = entry["lemma"], set(entry["pos"].split(","))
            if kinds & _NAMES:
                yield Row(lemma, "PROPN")
            elif "adjektivische Deklination" in kinds and entry["genus"] == "m":
                yield Row(lemma, "NOUN", lemma, "Case=Nom|Gender=Masc|Number=Sing")
                yield Row(lemma, "NOUN", entry["nominativ plural stark"], "Case=Nom|Number=Plur")
            elif kinds - {"Abkürzung"} == {"Substantiv"}:
                for column, form in entry.items():
                    if form and (cell := _COLUMN.fullmatch(column)):
                        # Numbered singulars go with numbered genders, and numbered plurals with any.
                        own = entry.get(f"genus {cell[3]}") if cell[2] == "singular" else None
                        gender = GENDERS.get((own or entry["genus"]).upper())
                        number = NUMBERS[cell[2][0].upper()]
                        yield Row(
                            lemma, "NOUN", form, features(Case=_CASES[cell[1]], Gender=gender, Number=number)
                        )


def _noun(lemma: str, entry: dict) -> Iterator[Row]:
    for key, case in (("NOM", "Nom"), ("AKK", "Acc"), ("GEN", "Gen")):
        for number, form in entry.get(key, {}).items():
            gender = GENDERS.get(entry.get("G", ""))
            yield Row(lemma, "NOUN", form, features(Case=case, Gender=gender, Number=NUMBERS[number[0]]))


def _verb(lemma: str, entry: dict) -> Iterator[Row]:
    """A separated form comes as a pair, and is joined as at the end of a clause."""
    yield Row(lemma, "VERB", lemma, "VerbForm=Inf")
    yield from (Row(lemma, "VERB", form, "VerbForm=Part") for form in entry.get("PA2", ()))
    for key, names in _TENSES.items():
        for number, persons in entry.get(key, {}).items():
            if form := persons.get("3"):
                joined = form if isinstance(form, str) else "".join(reversed(form))
                yield Row(lemma, "VERB", joined, finite(*names, "3", NUMBERS[number]))
