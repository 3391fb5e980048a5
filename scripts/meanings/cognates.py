"""Carries classes from one language's nouns to those of another that are spelt almost alike."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from pathlib import Path

from votes import Votes, total

from spacy_hybrid.grammar_files.sources import Source

_RULES_FILE = Path(__file__).with_name("spellings.tsv")
# Shorter words are too often alike by chance.
_SHORTEST = {"ca": 4, "es": 4, "it": 5, "en": 6, "de": 6}


class Cognates:
    def __init__(self) -> None:
        self._rules: dict[str, list[tuple[re.Pattern[str], str]]] = defaultdict(list)
        source = Source.decode(str(_RULES_FILE), _RULES_FILE.read_bytes())
        for _, (languages, pattern, replacement) in source.rows(
            "languages", "pattern", "spelling", optional=1
        ):
            for language in languages.split():
                self._rules[language].append((re.compile(pattern), replacement))
        self._known: dict[str, dict[str, list[Votes]]] = defaultdict(dict)  # by shared spelling and language

    def _shared_spelling(self, language: str, lemma: str) -> str:
        for pattern, replacement in self._rules[language]:
            lemma = pattern.sub(replacement, lemma)
        return unicodedata.normalize("NFD", lemma).encode("ascii", errors="ignore").decode()

    def learn(self, language: str, nouns: dict[str, Votes]) -> None:
        for lemma, votes in nouns.items():
            self._known[self._shared_spelling(language, lemma)].setdefault(language, []).append(votes)

    def votes(self, language: str, lemma: str) -> Votes:
        """Each other language that has a cognate has one vote."""
        spelling = self._shared_spelling(language, lemma)
        ballots = []
        for other, nouns in self._known.get(spelling, {}).items():
            if other != language and len(spelling) >= max(_SHORTEST[language], _SHORTEST[other]):
                ballots += [(1 / len(nouns), votes) for votes in nouns]
        return total(*ballots)
