"""UniMorph's verbs, and the Barcelona Supercomputing Center's lemmas with their forms.

The Catalan wordnet tells the common nouns among the latter from names.
"""

from __future__ import annotations

import gzip
import json
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from sources import Row, features, table

_UNIMORPH = {
    "IND": {"VerbForm": "Fin", "Mood": "Ind"},
    "SBJV": {"VerbForm": "Fin", "Mood": "Sub"},
    "COND": {"VerbForm": "Fin", "Mood": "Cnd"},
    "IMP": {"VerbForm": "Fin", "Mood": "Imp"},
    "NFIN": {"VerbForm": "Inf"},
    "V.PTCP": {"VerbForm": "Part"},
    "PRS": {"Tense": "Pres"},
    "FUT": {"Tense": "Fut"},
    "PFV": {"Tense": "Past"},
    "IPFV": {"Tense": "Imp"},
    "SG": {"Number": "Sing"},
    "PL": {"Number": "Plur"},
    "MASC": {"Gender": "Masc"},
    "FEM": {"Gender": "Fem"},
    **{person: {"Person": person} for person in "123"},
}
# Other spellings of an infinitive. The written lines have them as forms of the usual one.
_SECOND_INFINITIVES = frozenset({"ésser", "valdre", "nàixer", "capiguer", "sapiguer", "volguer"})
_ENDINGS_OF_NO_NAME = ("ció", "isme", "itat", "ment", "ància", "ència", "itis", "osi")
# Long adjectives that end so have one form for both genders. Their other forms are a noun's or a verb's.
_ENDINGS_WITHOUT_FEMININE, _SHORTEST_DERIVATIVE = ("al", "ar", "ant", "ior", "aire"), 6


def rows(sources: Path) -> Iterator[Row]:
    # Verbs in -ar are regular, but for the written ones. UniMorph gives some of them another verb's forms.
    yield from (verbs := [row for row in _unimorph(sources) if not row.lemma.endswith("ar")])
    index = _lookups(sources, "index")
    forms = _forms_by_lemma(sources)
    for lemma in sorted(set(index["verb"]) - {row.lemma for row in verbs} - _SECOND_INFINITIVES):
        yield from (
            Row(lemma, "VERB", form) for form in [lemma, *_telling_forms(lemma, forms[lemma, "verb"])]
        )
    for lemma in index["adj"]:
        own = _inflections(lemma, forms[lemma, "adj"])
        if len(lemma) >= _SHORTEST_DERIVATIVE and lemma.endswith(_ENDINGS_WITHOUT_FEMININE):
            own &= {f"{lemma}s"}
        yield from (Row(lemma, "ADJ", form) for form in sorted({lemma, *own}))
    yield from (Row(lemma, "ADV") for lemma in index["adv"])
    infinitives = set(index["verb"])
    common = {lemma for synset, lemma, *_ in table(sources / "ca-wordnet.tsv.xz") if synset.endswith("-n")}
    for lemma in index["noun"]:
        own = _inflections(lemma, forms[lemma, "noun"])
        if lemma in infinitives:
            own &= {f"{lemma}s"}
        yield from _noun(lemma, own, lemma in common or lemma.endswith(_ENDINGS_OF_NO_NAME))


def _telling_forms(lemma: str, forms: set[str]) -> list[str]:
    """These forms have no features, and many are regional. A few of them tell the classes apart."""
    if lemma.endswith("ar"):
        return []
    if (inchoative := f"{lemma.removesuffix('ir')}eix") in forms:
        return [inchoative]
    return sorted(sorted(form for form in forms if len(form) <= len(lemma) + 2), key=len)[:7]


def _inflections(lemma: str, forms: set[str]) -> set[str]:
    """The source also lists abbreviations as forms."""
    return {form for form in forms if len(form) >= len(lemma) and form != lemma}


def _noun(lemma: str, forms: set[str], is_common: bool) -> Iterator[Row]:
    """The source has no genders, lists names in lower case, and puts a feminine noun under its masculine."""
    feminines = {form for form in forms if not form.endswith("s")}
    plurals = forms - feminines
    if not lemma.endswith(("a", "e")):
        plurals = {form for form in plurals if not form.endswith("es")} or plurals
    for feminine in sorted(feminines):
        own = {form for form in plurals if form.endswith(("es", f"{feminine}s")) and form != f"{lemma}s"}
        plurals -= own
        if feminine.endswith(("a", "iu")):
            yield Row(feminine, "NOUN", feminine, "Gender=Fem|Number=Sing")
    if plurals:
        yield Row(lemma, "NOUN", lemma, features(Gender="Masc" if feminines else None, Number="Sing"))
        yield from (Row(lemma, "NOUN", form, "Number=Plur") for form in sorted(plurals))
    elif is_common:
        # Its plural is the same word, or the source has filed it under another lemma.
        yield Row(lemma, "NOUN", lemma, "Number=Sing")
        if lemma.endswith("s"):
            yield Row(lemma, "NOUN", lemma, "Number=Plur")


def _unimorph(sources: Path) -> Iterator[Row]:
    for lemma, form, tags in table(sources / "ca-verbs.tsv.xz"):
        # The other source has the pronominal verbs without their clitic.
        if lemma.endswith(("-se", "'s")) or lemma in _SECOND_INFINITIVES:
            continue
        values = {name: value for tag in tags.split(";") for name, value in _UNIMORPH.get(tag, {}).items()}
        if tags == "V.PTCP;PRS":
            values = {"VerbForm": "Ger"}
        elif "SBJV;PST" in tags:
            values["Tense"] = "Imp"
        yield Row(lemma, "VERB", form, features(**values))


def _lookups(sources: Path, name: str) -> Any:
    return json.loads(gzip.decompress((sources / f"ca_lemma_{name}.json.gz").read_bytes()))


def _forms_by_lemma(sources: Path) -> defaultdict[tuple[str, str], set[str]]:
    """A form with one lemma has no part of speech in the source, and goes to each that the lemma has."""
    forms: defaultdict[tuple[str, str], set[str]] = defaultdict(set)
    ambiguous = set()
    for pos, entries in _lookups(sources, "exc").items():
        ambiguous.update(entries)
        for form, lemmas in entries.items():
            for lemma in lemmas:
                forms[lemma, pos].add(form)
    for form, lemmas in _lookups(sources, "lookup").items():
        if form not in ambiguous:
            for pos in ("noun", "adj", "verb"):
                forms[lemmas[0], pos].add(form)
    return forms
