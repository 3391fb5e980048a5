"""Morphology without a pipeline."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice, product
from pathlib import Path

from ..analysis.words import FEATS, UNIVERSAL_POS, Cohort
from ..errors import HybridError
from ..exclusion import ENGINES
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.sources import suggestion
from .analyser import load_analyser
from .inflector import Inflector

_MOST_COMBINATIONS = 24


@dataclass(frozen=True, slots=True)
class WordReading:
    """One analysis of a word, as `Morphology.analyze` returns it.

    Attributes:
        form: The word. Of a contraction or a verb with clitics, it is the first word only.
        lemma: Its dictionary form.
        pos: Its universal part of speech, such as `NOUN`.
        feats: Its features as CoNLL-U writes them, such as `Gender=Fem|Number=Sing`.
        guessed: Whether the analysis was guessed from the word's shape, for lack of an entry.
        following: The other words of a contraction, or the clitics on a verb.
    """

    form: str
    lemma: str
    pos: str
    feats: str
    guessed: bool
    following: tuple[WordReading, ...] = ()


class Morphology:
    """Analyses and inflects single words of one language, without a pipeline.

    For example:

        german = Morphology("de")
        assert german.analyze("aufzustehen")[0].lemma == "aufstehen"
        assert german.inflect("raten", "VERB", "Mood=Ind|Number=Sing|Person=3|Tense=Pres")[0] == "rät"
    """

    def __init__(self, lang: str | Path) -> None:
        """Load a language's morphology.

        Args:
            lang: A language code such as `de`, or the path of a grammar folder.
        """
        self._analyser = load_analyser(GrammarFolder.open(lang).rules_only())
        self._inflector = Inflector(self._analyser)
        self._readings = lru_cache(maxsize=50_000)(self._analyse)

    def analyze(self, word: str) -> list[WordReading]:
        """Every reading that a word can have, whatever its context.

        Args:
            word: One written word. It may be a contraction, or a verb with clitics.

        Returns:
            Readings with `form`, `lemma`, `pos`, `feats`, `guessed` and `following`, the likeliest first.
        """
        with ENGINES:
            return list(self._readings(word))

    def _analyse(self, word: str) -> list[WordReading]:
        first, *others = self._analyser.spelling.words_of(word) if word else [""]
        if not others:
            return self._alone(word) if word else []
        clitics = [self._alone(form) for form in others]
        # What follows its host is a pronoun, and what follows a preposition an article.
        hosts = _views(first, self._analyser.host(word, first)) or self._alone(first)
        wanted = "PRON" if hosts[0].pos in ("VERB", "AUX") else "DET" if hosts[0].pos == "ADP" else ""
        clitics = [[r for r in readings if r.pos == wanted] or readings for readings in clitics]
        combinations = islice(product(hosts, *clitics), _MOST_COMBINATIONS)
        joined = [
            WordReading(first, r.lemma, r.pos, r.feats, r.guessed, tuple(rest)) for r, *rest in combinations
        ]
        return joined + [
            reading for reading in self._alone(word) if not reading.guessed and reading.pos != "PROPN"
        ]

    def _alone(self, form: str) -> list[WordReading]:
        # Where a capital marks a part of speech, a word alone is taken at its spelling.
        opening = not self._analyser.spelling.capitalized
        return _views(form, self._analyser.analyse(form, opening, wide=True))

    def inflect(self, lemma: str, pos: str, feats: str = "") -> list[str]:
        """The forms of a lemma that have certain features.

        Args:
            lemma: The dictionary form.
            pos: A universal part of speech, such as `VERB`.
            feats: The features as CoNLL-U writes them, such as `Number=Plur|Person=3`.

        Returns:
            The forms, the best first.

        Raises:
            HybridError: If `pos` is no part of speech, or `feats` is not written in that way.
        """
        feats = "" if feats == "_" else feats
        if pos not in UNIVERSAL_POS:
            raise HybridError(f"'{pos}' is not a part of speech{suggestion(pos, UNIVERSAL_POS)}")
        if feats and not re.fullmatch(FEATS, feats):
            raise HybridError(f"FEATS must look like Name=Value|Name=Value, but is '{feats}'")
        with ENGINES:
            return self._inflector.inflect(lemma, pos, feats) if lemma else []


def _views(form: str, cohort: Cohort) -> list[WordReading]:
    return [WordReading(form, r[0], r[1], r[2], r[5]) for r in cohort]
