"""Wikidata's nouns and verbs, Morph-it's paradigms, and MultiWordNet's adjectives and adverbs."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from sources import (
    GENDERS,
    NUMBERS,
    Row,
    features,
    finite,
    noun,
    npm_dictionary,
    wikidata_nouns,
    wikidata_verbs,
    wordnet_lemmas,
)

# Morph-it's other tenses follow from these, and have most of its wrong forms.
_TENSES = {("ind", "pres"): ("Ind", "Pres"), ("ind", "past"): ("Ind", "Past"), ("ind", "fut"): ("Ind", "Fut")}


def rows(sources: Path) -> Iterator[Row]:
    yield from wikidata_nouns(sources / "it-nouns.tsv.xz")
    for lemma, entry in npm_dictionary(sources, "italian", "words").items():
        if lemma.islower():
            yield from noun(lemma, GENDERS.get(entry.get("G", "")), entry.get("P"))
    verbs = [*wikidata_verbs(sources / "it-verbs.tsv.xz"), *_verbs(sources)]
    yield from (row for row in verbs if row.lemma.endswith("re"))  # the others have clitics on
    for lemma, forms in npm_dictionary(sources, "italian", "adjectives").items():
        for cell, form in {"MS": lemma, **forms}.items():
            if form:
                yield Row(lemma, "ADJ", form, features(Gender=GENDERS[cell[0]], Number=NUMBERS[cell[1]]))
    yield from wordnet_lemmas(sources / "it-wordnet.tsv.xz", ("ADJ", "ADV"))


def _verbs(sources: Path) -> Iterator[Row]:
    for lemma, moods in npm_dictionary(sources, "italian", "verbs").items():
        yield Row(lemma, "VERB", lemma, "VerbForm=Inf")
        for (mood, tense), names in _TENSES.items():
            for (number, person), form in moods.get(mood, {}).get(tense, {}).items():
                yield Row(lemma, "VERB", form, finite(*names, person, NUMBERS[number]))
        for cell, form in moods.get("part", {}).get("past", {}).items():
            gender = "Fem" if cell.endswith("F") else "Masc"
            yield Row(lemma, "VERB", form, features(VerbForm="Part", Gender=gender, Number=NUMBERS[cell[0]]))
