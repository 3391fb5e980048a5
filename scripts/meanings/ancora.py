"""Classes of Spanish nouns, from the WordNet senses that AnCora marks in its text."""

from __future__ import annotations

import lzma
from bisect import bisect_right
from collections import Counter, defaultdict
from pathlib import Path
from xml.etree import ElementTree

from votes import Votes

# The senses are offsets into WordNet 1.6, which keeps each lexicographer file in one stretch. These starts,
# in hundreds, were read off AnCora's own nouns. The first stretch is a mixture, and the last is AnCora's own.
_STRETCHES = {
    0: "", 205: "act", 8600: "animal", 21500: "artifact", 36415: "attribute", 40545: "body", 43440: "idea",
    47280: "communication", 54320: "event", 55600: "feeling", 56175: "food", 59500: "group",
    62600: "place", 66590: "idea", 66660: "object", 68600: "human", 77650: "phenomenon", 78600: "plant",
    95250: "money", 96695: "process", 97590: "amount", 99245: "relation", 99780: "shape", 100310: "state",
    104450: "substance", 108430: "period", 110000: "",
}  # fmt: skip
_STARTS = list(_STRETCHES)


def spanish(path: Path) -> dict[str, Votes]:
    """How often each common noun is used in each class."""
    found: dict[str, Counter[str]] = defaultdict(Counter)
    with lzma.open(path) as file:
        for _, element in ElementTree.iterparse(file):
            lemma, offset = element.get("lem", ""), element.get("sense", "").removeprefix("16:")
            if element.get("postype") == "common" and lemma.isalpha() and offset.isdigit():
                start = _STARTS[bisect_right(_STARTS, int(offset) // 100) - 1]
                if name := _STRETCHES[start]:
                    found[lemma.lower()][name] += 1
            element.clear()
    return {lemma: dict(counts) for lemma, counts in found.items()}
