"""Wikidata's nouns and verbs, and AnCora's adjectives, adverbs and further nouns and verbs."""

from __future__ import annotations

import lzma
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import iterparse

from sources import GENDERS, NUMBERS, Row, features, wikidata_nouns, wikidata_verbs

_ANCORA_POS = {"a": "ADJ", "r": "ADV", "n": "NOUN", "v": "VERB"}
_WITHOUT_ACCENTS = str.maketrans("áéíóú", "aeiou")
# No source lists adjectives in bulk. Nouns that end so are nearly always adjectives as well.
_ADJECTIVE_ENDINGS = ("ista", "ense", "ico", "oso", "ivo", "eño", "ante", "dor")
_SHORTEST_ADJECTIVE = 6
# AnCora at times takes these for lemmas.
_SHORTENED = frozenset({"buen", "gran", "mal", "primer", "tercer"})


def rows(sources: Path) -> Iterator[Row]:
    yield from (nouns := list(_wikidata_nouns(sources)))
    for lemma in sorted({row.lemma for row in nouns if row.pos == "NOUN"}):
        if lemma.endswith(_ADJECTIVE_ENDINGS) and len(lemma) >= _SHORTEST_ADJECTIVE:
            yield Row(lemma, "ADJ")
    # The second person singular is now that of tú, now that of vos. A lemma in -se has its clitic on.
    verbs = list(wikidata_verbs(sources / "es-verbs.tsv.xz", left_out=("presSPS",)))
    yield from (row for row in verbs if not row.lemma.endswith("se"))
    listed = {row.form for row in nouns}
    infinitives = {row.lemma for row in verbs}
    for row in _ancora(sources):
        is_listed = {"NOUN": row.form in listed, "VERB": row.lemma in infinitives}
        if not is_listed.get(row.pos):
            yield row


def _wikidata_nouns(sources: Path) -> Iterator[Row]:
    """The source's plural may be that of another spelling, of a diminutive or of the feminine."""
    listed = list(wikidata_nouns(sources / "es-nouns.tsv.xz"))
    strays = [row for row in listed if row.pos == "NOUN" and not _is_noun_form(row.form, row.lemma)]
    # Where it is the feminine's, so is the gender.
    misgendered = {row.lemma for row in strays if row.form.endswith("as") and not row.lemma.endswith("a")}
    left_out = set(strays)
    for row in listed:
        if row not in left_out:
            yield row._replace(feats=row.feats.replace("Fem", "Masc")) if row.lemma in misgendered else row


def _is_noun_form(form: str, lemma: str) -> bool:
    """Only a plural in -es may move the accent."""
    if form in (lemma, f"{lemma}s"):
        return True
    plain = lemma.translate(_WITHOUT_ACCENTS)
    return form.translate(_WITHOUT_ACCENTS) in (f"{plain}es", f"{plain.removesuffix('z')}ces")


def _is_adjective_form(form: str, lemma: str) -> bool:
    stem = lemma.translate(_WITHOUT_ACCENTS).removesuffix("o")
    return _is_noun_form(form, lemma) or form.translate(_WITHOUT_ACCENTS) in (f"{stem}a", f"{stem}as")


def _ancora(sources: Path) -> Iterator[Row]:
    """Its lemmas take in diminutives and feminines, and its adjectives' features have slips."""
    with lzma.open(sources / "ancora-train.xml.xz") as corpus:
        for _, element in iterparse(corpus):
            pos, form, lemma = _ANCORA_POS.get(element.tag), element.get("wd", ""), element.get("lem", "")
            if form.islower() and element.get("postype") != "proper":
                gender, number = (element.get(name, "").upper() for name in ("gen", "num"))
                if pos == "NOUN" and _is_noun_form(form, lemma):
                    feats = features(Gender=GENDERS.get(gender), Number=NUMBERS.get(number))
                    yield Row(lemma, pos, form, feats)
                elif pos == "ADJ" and _is_adjective_form(form, lemma) and lemma not in _SHORTENED:
                    yield Row(lemma, pos, form)
                elif pos == "VERB" and lemma.endswith(("ar", "er", "ir")):
                    yield Row(lemma, pos)
                    # Only the present tells the classes apart, and it has no clitics on it.
                    if (element.get("mood"), element.get("tense")) == ("indicative", "present"):
                        yield Row(lemma, pos, form)
                elif pos == "ADV" and form == lemma:
                    yield Row(lemma, pos)
            element.clear()
