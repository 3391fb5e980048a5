"""Endings that tell a noun's class: a few written suffixes, and those that the lists show."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from pathlib import Path

from votes import decide

from spacy_hybrid.grammar_files.sources import Source
from spacy_hybrid.grammar_files.word_classes import SHORTEST_STEM

_SUFFIXES_FILE = Path(__file__).with_name("suffixes.tsv")
_SHORTEST, _LONGEST, _FEWEST_NOUNS = 4, 14, 8
_FAMILY_SHARE, _BEING_SHARE = 0.8, 0.93


def by_suffix(language: str, nouns: Iterable[str]) -> dict[str, str]:
    """The class of each noun's longest written suffix, or an empty one."""
    suffixes: dict[str, str] = {}
    source = Source.decode(str(_SUFFIXES_FILE), _SUFFIXES_FILE.read_bytes())
    for _, (own_language, name, listed) in source.rows("language", "class", "suffixes"):
        if own_language == language:
            suffixes |= dict.fromkeys(listed.split(), name)
    found = {}
    for lemma in nouns:
        endings = (lemma[start:] for start in range(SHORTEST_STEM, len(lemma)))
        found[lemma] = next((suffixes[ending] for ending in endings if ending in suffixes), "")
    return found


def telling_endings(classes: dict[str, str]) -> dict[str, str]:
    """The longest ending of a noun decides. So an ending has an empty class where it undoes a shorter one."""
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for lemma, name in classes.items():
        # A noun without a class counts too, against the others.
        for length in range(_SHORTEST, min(_LONGEST, len(lemma) - SHORTEST_STEM) + 1):
            counts[lemma[-length:]][name] += 1
    found: dict[str, str] = {}
    for ending in sorted(counts, key=len):
        if counts[ending].total() >= _FEWEST_NOUNS:
            name = decide(dict(counts[ending]), _FAMILY_SHARE, _BEING_SHARE)
            shorter = (ending[start:] for start in range(1, len(ending)))
            if name != next((found[other] for other in shorter if other in found), ""):
                found[ending] = name
    return found
