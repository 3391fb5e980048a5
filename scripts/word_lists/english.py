"""WordNet's lemmas, and its lists of forms that do not follow the plain rule."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path

from sources import Row

_FILES = {"noun": "NOUN", "verb": "VERB", "adj": "ADJ", "adv": "ADV"}
_INSTANCE_POINTER = "@i"
# A shorter stem is an accident, as in outer and modest.
_COMPARED = re.compile(r"(?P<stem>.{4,}?)e(?:r|st)")
_PLURALS = [
    pair.split(":")
    for pair in [
        "us:i",
        "um:a",
        "on:a",
        "a:ae",
        "is:es",
        "ex:ices",
        "ix:ices",
        "f:ves",
        "fe:ves",
        "o:oes",
        "z:zzes",
    ]
]
# Amends, dregs, outskirts; but not lens, physics or biceps.
_PLURAL_ONLY = re.compile(r"[bdfgklmrt]s$")


def rows(sources: Path) -> Iterator[Row]:
    for name, pos in _FILES.items():
        lemmas = list(_lemmas(sources / "wordnet" / f"data.{name}", pos))
        known = {row.lemma for row in lemmas if row.pos == pos}
        exceptions = list(map(str.split, (sources / "wordnet" / f"{name}.exc").read_text().splitlines()))
        irregular = {form for form, *bases in exceptions if form not in bases and known.intersection(bases)}
        yield from (row for row in lemmas if not _is_inflected(row, known, irregular))
        for form, *bases in exceptions:
            for lemma in bases:
                if lemma in known and _is_current(lemma, form, pos):
                    yield Row(lemma, pos, form, _features(form, pos))


def _is_current(lemma: str, form: str, pos: str) -> bool:
    """stems.tsv has the irregular words in use. The lists add only old ones, such as "wrought" for work."""
    if pos == "NOUN":
        return any(lemma.endswith(one) and form == lemma.removesuffix(one) + many for one, many in _PLURALS)
    return pos != "ADV" and form.startswith(lemma + lemma[-1])


def _english_plural(noun: str) -> str:
    """Most nouns with a Latin or Greek plural have an English one too, which WordNet leaves unsaid."""
    if noun.endswith(("us", "ex", "ix")):
        return f"{noun}es"
    return f"{noun}s" if noun.endswith(("um", "on", "a")) else ""


def _is_inflected(row: Row, known: set[str], irregular: set[str]) -> bool:
    """WordNet has an entry for a plural or a comparative that has a sense of its own: hours, higher."""
    word = row.lemma
    if row.pos == "NOUN" and word.endswith("s") and not word.endswith("ss"):
        return word in irregular or (len(word) > 3 and word[:-1] in known) or _is_plural_in_es(word, known)
    if row.pos in ("ADJ", "ADV") and (match := _COMPARED.fullmatch(word)):
        return word in irregular or match["stem"] in known or f"{match['stem']}e" in known
    return False


def _is_plural_in_es(word: str, known: set[str]) -> bool:
    return word.endswith(("sses", "shes", "ches", "xes")) and word[:-2] in known


def _lemmas(path: Path, pos: str) -> Iterator[Row]:
    for line in path.read_text().splitlines():
        if line.startswith(" "):
            continue
        fields = line.partition("|")[0].split()
        for written in fields[4 : 4 + 2 * int(fields[3], 16) : 2]:
            lemma = written.partition("(")[0]
            if lemma.islower() or (pos == "ADJ" and lemma.istitle()):
                yield Row(lemma, pos, lemma, _number(lemma) if pos == "NOUN" else "")
                if pos == "NOUN" and (plural := _english_plural(lemma)):
                    yield Row(lemma, pos, plural, "Number=Plur")
            elif _INSTANCE_POINTER in fields:
                yield Row(lemma, "PROPN")


def _number(noun: str) -> str:
    return "Number=Plur" if _PLURAL_ONLY.search(noun) else "Number=Sing"


def _features(form: str, pos: str) -> str:
    """The lists name no cell. A past and a participle cannot be told apart."""
    if pos == "NOUN":
        return "Number=Plur"
    if pos == "ADJ":
        return "Degree=Sup" if form.endswith("st") else "Degree=Cmp"
    if form.endswith("ing"):
        return "VerbForm=Ger"
    return "Number=Sing|Person=3|Tense=Pres" if form.endswith("es") else "Tense=Past"
