"""Whole forms: the list that a linguist writes, and the one induced from a treebank."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..analysis import Reading
from ..analysis.words import plain_spelling
from ..grammar_files.folders import GrammarFolder

WORDS_FILE = "words.tsv"
INDUCED_FILE = "induced-words.tsv"
NO_FEATURES = "_"
# Counted for each listed reading, so that one that the treebank lacks has a finite cost.
_PRIOR_COUNT = 0.5
# An induced reading this many times rarer than the likeliest is a slip, and would disarm careful rules.
SLIP = 200

Entry = tuple[str, str, str]
"""A lemma, its UPOS and the form's FEATS."""


class Forms:
    def __init__(self, folder: GrammarFolder) -> None:
        self._listed: dict[str, list[Entry]] = {}
        self._induced: dict[str, dict[Entry, int]] = {}
        for source in folder.sources(WORDS_FILE):
            for line, (forms, lemma, pos, feats) in source.rows(
                "forms", "lemma", "UPOS", "FEATS", optional=1
            ):
                source.check_pos(pos, line)
                if feats and not all("=" in item for item in feats.split("|")):
                    raise source.error(f"FEATS must look like Name=Value|Name=Value, but is '{feats}'", line)
                for form in forms.split():
                    entry = (form if lemma == "=" else lemma, pos, feats)
                    self._listed.setdefault(plain_spelling(form), []).append(entry)
        for source in folder.sources(INDUCED_FILE)[-1:]:
            for line, (form, lemma, pos, feats, count) in source.rows(
                "form", "lemma", "UPOS", "FEATS", "count"
            ):
                source.check_pos(pos, line)
                if not count.isdecimal():
                    raise source.error(f"the count must be a whole number, but is '{count}'", line)
                self._induced.setdefault(form, {})[lemma, pos, feats.strip(NO_FEATURES)] = int(count)

    def forms(self) -> Iterator[str]:
        return iter(self._listed | self._induced)

    def entries(self) -> Iterator[tuple[str, Entry]]:
        for form in self.forms():
            for entry in (*self._listed.get(form, ()), *self._induced.get(form, ())):
                yield form, entry

    def attested(self) -> Iterator[Entry]:
        """Lemma, UPOS and FEATS, once for each form that the treebank has them with."""
        return (entry for entries in self._induced.values() for entry in entries)

    def is_listed(self, form: str) -> bool:
        return form in self._listed

    def listed(self, form: str) -> Sequence[Entry]:
        return self._listed.get(form, ())

    def frequency(self, form: str, entry: Entry | None = None) -> int:
        counts = self._induced.get(form, {})
        return counts.get(entry, 0) if entry else sum(counts.values())

    def readings(self, form: str) -> list[Reading]:
        """Where both lists know a form in one part of speech, the linguist's entry stands."""
        induced, listed = self._induced.get(form, {}), self._listed.get(form, ())
        if not (induced or listed):
            return []
        settled = {pos for _, pos, _ in listed}
        counts = {entry: induced.get(entry, 0) + _PRIOR_COUNT for entry in listed}
        floor = max(induced.values(), default=0) / SLIP
        counts |= {
            entry: count for entry, count in induced.items() if entry[1] not in settled and count > floor
        }
        most = max(counts.values(), default=1)
        return [Reading(*entry, cost=round(math.log(most / count), 2)) for entry, count in counts.items()]
