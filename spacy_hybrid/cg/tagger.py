"""Runs a grammar folder's Constraint Grammar over sentences."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from .. import analysis
from ..analysis import Reading, Sentence
from ..analysis.words import UNIVERSAL_POS, feature_tags, join_features, plain_spelling
from ..folders import GrammarFolder
from ..patterns import TagSet
from .cohorts import State
from .engine import Cohort, Engine, Trace
from .reader import read_grammar

RULES_FILE = "rules.cg3"


class Tagger:
    def __init__(self, folder: GrammarFolder) -> None:
        self.engine = Engine(read_grammar(folder.source(RULES_FILE), folder.source))
        self._prefix = self.engine.grammar.mapping_prefix
        self._tagset = TagSet(folder)
        self._cohort = lru_cache(maxsize=20_000)(self._to_cohort)
        self._readings = lru_cache(maxsize=20_000)(self._to_readings)

    def annotate(self, sentences: Sequence[Sentence], trace: Trace | None = None) -> None:
        windows = [
            [self._cohort(word.form, cohort) for word, cohort in zip(s.words, s.cohorts, strict=True)]
            for s in sentences
        ]
        for sentence, window, states in zip(
            sentences, windows, self.engine.apply(windows, trace), strict=True
        ):
            sentence.cohorts = list(map(self._readings, sentence.cohorts, window, states))

    def _to_cohort(self, form: str, readings: analysis.Cohort) -> Cohort:
        return Cohort(
            f'"<{plain_spelling(form)}>"', tuple([self._tags(form, reading) for reading in readings])
        )

    def _tags(self, form: str, reading: Reading) -> tuple[str, ...]:
        classes = sorted([tag for tag in self._tagset.tags(form, reading) if tag[:1] == "<"])
        functions = [self._prefix + name for name in reading.functions]
        return (
            f'"{plain_spelling(reading.lemma)}"',
            reading.pos,
            *feature_tags(reading.feats),
            *classes,
            *functions,
        )

    def _to_readings(self, before: analysis.Cohort, cohort: Cohort, state: State) -> analysis.Cohort:
        functions: dict[tuple[int, tuple[str, ...]], list[str]] = {}
        for line in state.lines:
            names = functions.setdefault((line.origin, line.tags), [])
            names += [line.mapping[len(self._prefix) :]] if line.mapping else []
        readings = []
        for (origin, tags), names in functions.items():
            lemma, pos, feats, _, cost, guessed = before[origin] if origin >= 0 else Reading("", "X")
            if (
                origin < 0
                or tags != cohort.readings[origin][: len(tags)]
                or len(tags) < 2 + len(feature_tags(feats))
            ):
                lemma = next((tag[1:-1] for tag in tags if tag[:1] == '"'), lemma)
                pos = next((tag for tag in reversed(tags) if tag in UNIVERSAL_POS), pos)
                feats = join_features(tag for tag in tags if "=" in tag and tag[0].isalpha())
            readings.append(Reading(lemma, pos, feats, tuple(dict.fromkeys(names)), cost, guessed))
        return tuple(readings)
