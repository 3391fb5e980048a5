"""Wikidata's nouns and verbs, and AnCora's adjectives, adverbs and further nouns."""

from __future__ import annotations

import lzma
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import iterparse

from sources import GENDERS, NUMBERS, Row, features, wikidata_nouns, wikidata_verbs

_ANCORA_POS = {"a": "ADJ", "r": "ADV", "n": "NOUN"}


def rows(sources: Path) -> Iterator[Row]:
    yield from (nouns := list(wikidata_nouns(sources / "es-nouns.tsv.xz")))
    # The second person singular is now that of tú, now that of vos. A lemma in -se has its clitic on.
    verbs = wikidata_verbs(sources / "es-verbs.tsv.xz", left_out=("presSPS",))
    yield from (row for row in verbs if not row.lemma.endswith("se"))
    listed = {row.form for row in nouns}
    yield from (row for row in _ancora(sources) if row.pos != "NOUN" or row.form not in listed)


def _ancora(sources: Path) -> Iterator[Row]:
    with lzma.open(sources / "ancora-train.xml.xz") as corpus:
        for _, element in iterparse(corpus):
            pos, form, lemma = _ANCORA_POS.get(element.tag), element.get("wd", ""), element.get("lem", "")
            if pos and form.islower() and element.get("postype") != "proper":
                gender, number = (element.get(name, "").upper() for name in ("gen", "num"))
                # AnCora puts feminine nouns under their masculine, and its conversion to UD does not.
                if pos != "NOUN" or (
                    form.startswith(lemma[:-2]) and not (gender == "F" and lemma[-1] in "or")
                ):
                    yield Row(
                        lemma, pos, form, features(Gender=GENDERS.get(gender), Number=NUMBERS.get(number))
                    )
            element.clear()
