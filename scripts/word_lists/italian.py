"""Wikidata's nouns and verbs, Morph-it's paradigms, and MultiWordNet's adjectives and adverbs."""

from __future__ import annotations

import re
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
_GRAVE_IN_A_PAST = re.compile(r"(?<=\w\w)è$")
# The word grammar builds these. Prossimo is none.
_SUPERLATIVE = re.compile(r"\w{3,}issimo")
_SOFT_AFTER_A_VOWEL = re.compile(r"[aeiou][cg]ia$")


def rows(sources: Path) -> Iterator[Row]:
    yield from _nouns(sources)
    verbs = [*wikidata_verbs(sources / "it-verbs.tsv.xz"), *_verbs(sources)]
    for row in verbs:
        if row.lemma.endswith("re"):  # the others have clitics on
            yield row._replace(form=_GRAVE_IN_A_PAST.sub("é", row.form))
    for lemma, forms in npm_dictionary(sources, "italian", "adjectives").items():
        for cell, form in {"MS": lemma, **forms}.items():
            if form and not _SUPERLATIVE.fullmatch(lemma):
                yield Row(lemma, "ADJ", form, features(Gender=GENDERS[cell[0]], Number=NUMBERS[cell[1]]))
    yield from wordnet_lemmas(sources / "it-wordnet.tsv.xz", ("ADJ", "ADV"))


def _nouns(sources: Path) -> Iterator[Row]:
    nouns = list(wikidata_nouns(sources / "it-nouns.tsv.xz"))
    for lemma, entry in npm_dictionary(sources, "italian", "words").items():
        if lemma.islower():
            nouns += noun(lemma, GENDERS.get(entry.get("G", "")), entry.get("P"))
    plurals = {(row.lemma, row.form) for row in nouns if "Number=Plur" in row.feats}
    for row in nouns:
        if "Number=Plur" not in row.feats or not _is_stray_plural(row, plurals):
            yield row
        # The lists give most of these one gender only.
        if row.lemma.endswith(("ista", "cida", "iatra")) and "Gender=Masc" in row.feats:
            yield Row(row.lemma, "NOUN", row.lemma, features(Gender="Fem", Number="Sing"))


def _is_stray_plural(row: Row, plurals: set[tuple[str, str]]) -> bool:
    """Beside the right plural the lists have old spellings (olii, guancie), clippings and the singular."""
    lemma, form = row.lemma, row.form
    if form == lemma:
        return lemma.endswith("o") and any((lemma, lemma[:-1] + end) in plurals for end in ("i", "hi"))
    if form.endswith(("ii", "cie", "gie")) and (lemma, form[:-2] + form[-1]) in plurals:
        return not _SOFT_AFTER_A_VOWEL.search(lemma)
    return len(form) < len(lemma) - 1


def _verbs(sources: Path) -> Iterator[Row]:
    for lemma, moods in npm_dictionary(sources, "italian", "verbs").items():
        yield Row(lemma, "VERB", lemma, "VerbForm=Inf")
        for (mood, tense), names in _TENSES.items():
            for (number, person), form in moods.get(mood, {}).get(tense, {}).items():
                yield Row(lemma, "VERB", form, finite(*names, person, NUMBERS[number]))
        for cell, form in moods.get("part", {}).get("past", {}).items():
            gender = "Fem" if cell.endswith("F") else "Masc"
            yield Row(lemma, "VERB", form, features(VerbForm="Part", Gender=gender, Number=NUMBERS[cell[0]]))
