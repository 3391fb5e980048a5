"""WordNet's lemmas, and its lists of forms that do not follow the plain rule."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from sources import Row

_FILES = {"noun": "NOUN", "verb": "VERB", "adj": "ADJ", "adv": "ADV"}
_INSTANCE_POINTER = "@i"


def rows(sources: Path) -> Iterator[Row]:
    for name, pos in _FILES.items():
        yield from (lemmas := list(_lemmas(sources / "wordnet" / f"data.{name}", pos)))
        known = {row.lemma for row in lemmas if row.pos == pos}
        for form, *bases in map(str.split, (sources / "wordnet" / f"{name}.exc").read_text().splitlines()):
            for lemma in bases:
                if lemma in known and lemma != form and pos != "ADV":
                    yield Row(lemma, pos, form, _features(form, pos))


def _lemmas(path: Path, pos: str) -> Iterator[Row]:
    for line in path.read_text().splitlines():
        if line.startswith(" "):
            continue
        fields = line.partition("|")[0].split()
        for written in fields[4 : 4 + 2 * int(fields[3], 16) : 2]:
            lemma = written.partition("(")[0]
            if lemma.islower() or (pos == "ADJ" and lemma.istitle()):
                yield Row(lemma, pos, lemma, "Number=Sing" if pos == "NOUN" else "")
            elif _INSTANCE_POINTER in fields:
                yield Row(lemma, "PROPN")


def _features(form: str, pos: str) -> str:
    """The lists name no cell. A past and a participle cannot be told apart."""
    if pos == "NOUN":
        return "Number=Plur"
    if pos == "ADJ":
        return "Degree=Sup" if form.endswith("st") else "Degree=Cmp"
    if form.endswith("ing"):
        return "VerbForm=Ger"
    return "Number=Sing|Person=3|Tense=Pres" if form.endswith("es") else "Tense=Past"
