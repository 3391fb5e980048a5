"""Gives every word its readings: from the word lists, from paradigms, or guessed from its ending."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache

from ..analysis import Cohort, Reading, Sentence
from ..analysis.words import plain_spelling
from ..folders import GrammarFolder
from .inflection import Inflection
from .lexicon import Lexicon, gender
from .tagtable import TagTable

# A form that the treebank has this often is taken to have shown all its parts of speech.
_WELL_ATTESTED = 12
_INFLECTED_COST = 2.0
_GUESS_COST = 4.0
_OTHER_CASE_COST = 2.0
_SHORTEST_STEM = 2


class Analyser:
    def __init__(self, folder: GrammarFolder) -> None:
        self._lexicon = Lexicon(folder)
        self._inflection = Inflection(folder)
        self._tagset = TagTable(folder)
        self._cohort = lru_cache(maxsize=50_000)(self._analyse)

    def annotate(self, sentence: Sentence) -> None:
        cohorts, opening = [], True
        for index, word in enumerate(sentence.words):
            cohort = self._cohort(word.form, opening)
            given = sentence.given[index] if sentence.given else ()
            if word.xpos and not any(hint.pos for hint in given):
                cohort = self._tagset.narrow(word.xpos, word.form, cohort)
            if any(any(hint[:4]) for hint in given):
                cohort = _distinct(r for hint in given for r in self._complete(word.form, hint, cohort))
            cohorts.append(cohort)
            opening = cohort[0].pos == "PUNCT" and (opening or word.form != ",")
        sentence.cohorts = cohorts

    def _analyse(self, written: str, opening: bool) -> Cohort:
        """`opening` is true where any word may have a capital, as at the start of a sentence."""
        form = plain_spelling(written)
        lower = form.lower()
        readings = self._known(lower)
        if form != lower:
            readings = self._lexicon.readings(form) + readings
        shaped = self._inflection.by_shape(form)
        if not shaped and lower[:1].isalpha() and (form == lower or opening or form.isupper()):
            readings += self._guesses(lower, readings)
        if not self._lexicon.is_listed(lower):
            readings += shaped
        if form != lower:
            penalty = 0.0 if opening else _OTHER_CASE_COST
            attested = opening and any(not reading.guessed for reading in readings)
            readings = [r._replace(cost=r.cost + penalty) for r in readings if r.pos != "PROPN"]
            readings.append(Reading(form, "PROPN", cost=_GUESS_COST if attested else 0.0))
        return _distinct(readings) or (Reading(form, "X", guessed=True),)

    def _known(self, form: str) -> list[Reading]:
        readings = self._lexicon.readings(form)
        listed = {reading.pos for reading in readings} if self._lexicon.is_listed(form) else set()
        # A noun's ending says less about its gender than the word lists do.
        settled = listed | {r.pos for r in readings if r.feats and "VerbForm=Fin" not in r.feats}
        inflected = [
            Reading(stem + ending.lemma_ending, ending.pos, ending.feats, cost=_INFLECTED_COST)
            for stem, ending in self._inflection.analyses(form)
            if ending.pos not in settled
            and (ending.scope == "word" or (stem + ending.lemma_ending, ending.pos) in self._lexicon.lemmas)
        ]
        if listed:
            inflected = [reading for reading in inflected if reading.lemma != form]
        nouns = [
            r for r in inflected if r.pos == "NOUN" and gender(r.feats) in self._lexicon.lemmas.get(r[:2], ())
        ]
        return readings + nouns + [r for r in inflected if not (nouns and r.pos == "NOUN")]

    def _guesses(self, form: str, known: list[Reading]) -> list[Reading]:
        """For each part of speech that the word lacks, what its longest ending suggests."""
        if self._lexicon.is_listed(form) or self._lexicon.frequency(form) >= _WELL_ATTESTED:
            return []
        taken = {reading.pos for reading in known}
        stems: dict[tuple[str, bool], int] = {}
        guesses = []
        for stem, ending in self._inflection.analyses(form):
            lemma = stem + ending.lemma_ending
            long_enough = len(stem) >= _SHORTEST_STEM or len(ending.lemma_ending) > _SHORTEST_STEM + 1
            # What looks like a participle's ending may be a stem and a finite one.
            kind = ending.pos, "VerbForm=Part" in ending.feats and ending.pos == "VERB"
            guessable = ending.scope == "open" and long_enough and ending.pos not in taken
            if guessable and stems.setdefault(kind, len(stem)) == len(stem):
                cost = _GUESS_COST + 1 / (1 + len(form) - len(stem))
                guesses.append(Reading(lemma, ending.pos, ending.feats, cost=round(cost, 2), guessed=True))
        return guesses

    def _complete(self, form: str, hint: Reading, cohort: Cohort) -> Iterator[Reading]:
        """The readings that agree with what the input says, which stands even where none does."""
        fitting = list(cohort)
        if hint.pos and not (fitting := [reading for reading in cohort if reading.pos == hint.pos]):
            fitting = [Reading(form if hint.pos == "PROPN" else form.lower(), hint.pos, guessed=True)]
        fitting = [reading for reading in fitting if reading.lemma == hint.lemma] or fitting
        fitting = [reading for reading in fitting if hint.feats and reading.feats == hint.feats] or fitting
        for reading in fitting:
            lemma, feats = hint.lemma or reading.lemma, hint.feats or reading.feats
            yield Reading(
                lemma, reading.pos, feats, hint.functions, reading.cost, reading.guessed and not hint.pos
            )


def _distinct(readings: Iterable[Reading]) -> Cohort:
    """The cheapest first, at cost zero."""
    cheapest: dict[tuple, Reading] = {}
    for reading in sorted(readings, key=lambda reading: reading.cost):
        cheapest.setdefault(reading[:4], reading)
    least = min((reading.cost for reading in cheapest.values()), default=0.0)
    return tuple(r._replace(cost=round(r.cost - least, 2)) if least else r for r in cheapest.values())
