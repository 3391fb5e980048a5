"""Nouns that name the event of a verb, as "sale" does that of "sell"."""

from __future__ import annotations

from typing import NamedTuple

from ..analysis import Reading
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.patterns import Pattern, TagSet
from ..kernels.cache import Cache

NOMINALS_FILE = "nominals.tsv"
_ENDING, _SHORTEST_STEM = "-", 2


class _Suffix(NamedTuple):
    of_noun: str
    of_verbs: list[str]
    condition: Pattern


class Nominals:
    def __init__(self, folder: GrammarFolder, tagset: TagSet) -> None:
        self._tagset = tagset
        self._listed: dict[str, str] = {}
        self._suffixes: list[_Suffix] = []
        for source in folder.sources(NOMINALS_FILE):
            for line, (nouns, verbs, condition) in source.rows("nouns", "verb", "pattern", optional=1):
                if not nouns.startswith(_ENDING):
                    self._listed |= dict.fromkeys(nouns.lower().split(), verbs.removeprefix(_ENDING))
                    continue
                pattern = tagset.pattern_in_row(source, line, condition or "[]")
                of_verbs = [ending.removeprefix(_ENDING) for ending in verbs.split()]
                self._suffixes += [
                    _Suffix(ending.removeprefix(_ENDING), of_verbs, pattern) for ending in nouns.split()
                ]
        self._suffixes.sort(key=lambda suffix: -len(suffix.of_noun))
        self.verb = Cache(self._find_verb, 20_000)

    def _find_verb(self, lemma: str) -> str:
        """An empty string for a noun that has none. An ending must lead to a verb that has frames."""
        lower = lemma.lower()
        if lower in self._listed:
            return self._listed[lower]
        tags = self._tagset.tags(lemma, Reading(lemma, "NOUN"))
        for of_noun, of_verbs, condition in self._suffixes:
            stem = lower.removesuffix(of_noun)
            if lower.endswith(of_noun) and len(stem) >= _SHORTEST_STEM and condition.matches(tags):
                for ending in of_verbs:
                    if (stem + ending, "VERB") in self._tagset.valency.entries:
                        return stem + ending
        return ""
