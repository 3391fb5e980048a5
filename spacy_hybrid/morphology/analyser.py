"""Gives every word its readings: from the word lists, from known stems, or with a stem that is guessed."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ..analysis import Cohort, Reading, Sentence
from ..analysis.words import UNIVERSAL_POS, feature_tags
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.tagtable import TagTable
from .guessing import Plausibility
from .headlines import usual_spellings
from .lexicon import Lexicon
from .spelling import Spelling
from .words import Analysis, Words

# A form that the treebank has this often is taken to have shown all its parts of speech.
_WELL_ATTESTED = 12
_INFLECTED_COST = 2.0
_GUESS_COST = 4.0
_OTHER_CASE_COST = 2.0
_SHORTEST_LEMMA = 3
_MOST_HOSTS = 4
# Guesses cost this share of their implausibility. Those too far behind the best, or behind the best of their
# part of speech, are dropped.
_GUESS_WEIGHT = 0.25
_GUESS_BEAM = 7.0
_BEAM_PER_SIGHTING = 2.0
_LEMMA_BEAM = 3.0


class Analyser:
    def __init__(self, folder: GrammarFolder) -> None:
        self.lexicon, self.words = Lexicon(folder), Words(folder)
        self._plausibility = Plausibility(self.words, self.lexicon)
        self._clitics = tuple(
            {affix.text[1:] for affix in self.words.morphs.affixes if affix.kind == "clitic"}
        )
        self._cohort = lru_cache(maxsize=50_000)(self.analyse)
        self.spelling = Spelling(folder, self._cut if self._clitics else None, self._cohort)
        self._tagset = TagTable(folder)
        self._inflecting = {"PRON", *self.words.stems.combinations}
        self._narrowed = lru_cache(maxsize=50_000)(self._narrow)
        self._analyses = lru_cache(maxsize=500)(lambda form: list(self.words.analyses(form)))

    def annotate(self, sentence: Sentence) -> None:
        cohorts, opening = [], True
        sentence.spellings = usual_spellings(sentence.words, self._cohort, self.spelling.capitalized)
        words = sentence.usual_words()
        for index, (word, given) in enumerate(zip(words, sentence.given or [()] * len(words), strict=True)):
            if word.xpos or (given and _has_hints(given)):
                cohort = self._narrowed(word.form, opening, word.xpos, given)
            else:
                cohort = self._cohort(word.form, opening)
                if self._clitics and index + 1 < len(words) and words[index + 1].joined:
                    cohort = self.host(sentence.text[word.start : word.end], word.form) or cohort
            cohorts.append(cohort)
            opening = cohort[0].pos == "PUNCT" and (opening or word.form != ",")
        sentence.cohorts = cohorts

    def analyse(self, written: str, opening: bool, wide: bool = False) -> Cohort:
        """`opening` is true where any word may have a capital. `wide` guesses lemmas beside known ones."""
        form = self.spelling.standard(written)
        lower, capitalized = form.lower(), self.spelling.capitalized
        readings = self._known(lower)
        # Input that comes as words may have left a contraction whole. It is then what its first word is.
        if not readings and (parts := self.spelling.contraction(lower)) and parts[0] != lower:
            return self._cohort(parts[0], False)
        if form != lower:
            readings = self.lexicon.readings(form) + readings
        shaped = self.spelling.by_shape(form)
        if not shaped and lower[:1].isalpha() and self._is_open(lower):
            taken = {reading.pos for reading in readings}
            if form == lower:
                unfit = capitalized
            else:
                unfit = frozenset() if opening or form.isupper() else UNIVERSAL_POS - capitalized
            readings += self._guesses(
                lower, set() if wide and self.lexicon.frequency(lower) < 2 else taken, unfit
            )
        if not self.lexicon.is_listed(lower):
            readings += shaped
        if form != lower:
            penalty = 0.0 if opening else _OTHER_CASE_COST
            attested = any(not r.guessed and (opening or r.pos in capitalized) for r in readings)
            readings = [
                r._replace(cost=r.cost + penalty) if penalty and r.pos not in capitalized else r
                for r in readings
                if r.pos != "PROPN"
            ]
            readings.append(Reading(form, "PROPN", cost=_GUESS_COST if attested or capitalized else 0.0))
        elif capitalized:
            readings = [
                r._replace(cost=r.cost + 2 * _OTHER_CASE_COST) if r.pos in capitalized else r
                for r in readings
            ]
        return _distinct(readings) or (Reading(form, "X", guessed=True),)

    def host(self, written: str, form: str) -> Cohort:
        """The readings in which the form takes the clitics that it is written solid with."""
        if self.spelling.contraction(written):
            return ()
        analyses = self._analyses(self.spelling.standard(written).lower())
        hosts = [a for a in analyses if a.parts[:1] == (self.spelling.standard(form).lower(),)]
        hosts = sorted([a for a in hosts if a.known] or hosts, key=self._preference)[:_MOST_HOSTS]
        return _distinct(self._reading(analysis, analysis.cost) for analysis in hosts)

    def _is_open(self, form: str) -> bool:
        return not self.lexicon.is_listed(form) and self.lexicon.frequency(form) < _WELL_ATTESTED

    def _reading(self, analysis: Analysis, cost: float) -> Reading:
        lemma, pos, feats = analysis[:3]
        lemma = "-".join(map(str.capitalize, lemma.split("-"))) if pos in self.spelling.capitalized else lemma
        return Reading(lemma, pos, feats, (), round(cost, 2), not analysis.known)

    def _known(self, form: str) -> list[Reading]:
        readings = self.lexicon.readings(form)
        listed = [(r, set(feature_tags(r.feats))) for r in readings]
        for analysis in self._analyses(form):
            if analysis.known and not analysis.parts:
                lemma, pos, feats = analysis[:3]
                # A form that serves every person, gender or number is not covered by a reading with one.
                if not any(
                    (lemma, pos) == (r.lemma.lower(), r.pos)
                    and tags.issuperset(feature_tags(feats))
                    and all(
                        name in feats or name not in r.feats for name in ("Person=", "Gender=", "Number=")
                    )
                    for r, tags in listed
                ):
                    rarity = _GUESS_WEIGHT * self._plausibility.cell_cost(pos, feats)
                    readings.append(self._reading(analysis, _INFLECTED_COST + analysis.cost + rarity))
        return readings

    def _guesses(self, form: str, taken: set[str], unfit: frozenset[str]) -> list[Reading]:
        """For the parts of speech that the word lacks. Those that its case is unfit for must be the best."""
        shortest = min(_SHORTEST_LEMMA, len(form))
        analyses = [a for a in self._analyses(form) if not a.parts and len(a.lemma) >= shortest]
        everything = sorted([(self._plausibility.cost(analysis), analysis) for analysis in analyses])
        fit = [(cost, analysis) for cost, analysis in everything if analysis.pos not in unfit]
        least = fit[0][0] if fit else math.inf
        # Where a capital marks a part of speech, a sentence's first word has one whatever it is.
        if self.spelling.capitalized.isdisjoint(unfit) and self.spelling.capitalized:
            fit = [(cost, a) for cost, a in everything if a.pos not in unfit or cost < least]
        priced = [(cost, a) for cost, a in fit if not a.known and a.pos not in taken]
        # The more often a form has been seen, the less likely is a reading that has not.
        sightings = self.lexicon.frequency(form) or any(analysis.known for _, analysis in fit)
        beam = _GUESS_BEAM - _BEAM_PER_SIGHTING * math.log2(1 + sightings)
        best: dict[object, float] = {}
        guesses = []
        for cost, analysis in priced:
            behind = max(cost - least, 0.0)
            own = best.setdefault((analysis.lemma, analysis.pos), cost)
            # A lemma keeps all the cells that the form fills, or agreement would fail on the one left out.
            if own - least <= beam and own - best.setdefault(analysis.pos, cost) <= _LEMMA_BEAM:
                guesses.append(self._reading(analysis, _GUESS_COST + _GUESS_WEIGHT * behind))
        return guesses

    def _cut(self, written: str, opening: bool) -> Sequence[str]:
        """A host and its clitics, if that is the likeliest analysis. A name is never cut."""
        lower = self.spelling.standard(written).lower()
        plain = written == written.lower()
        if not lower.endswith(self._clitics) or not (plain or opening or written.isupper()):
            return ()
        if self.lexicon.readings(lower):
            return ()
        analyses = [a for a in self._analyses(lower) if a.known or (plain and _is_credible_guess(a))]
        if not any(analysis.parts for analysis in analyses):
            return ()
        parts = min(analyses, key=self._preference).parts
        if parts and not plain:
            return (
                [part.upper() for part in parts] if written.isupper() else [parts[0].capitalize(), *parts[1:]]
            )
        return parts

    def _preference(self, analysis: Analysis) -> tuple[bool, float]:
        if analysis.known:
            return False, analysis.cost + self._plausibility.cell_cost(analysis.pos, analysis.feats)
        return True, self._plausibility.cost(analysis)

    def _narrow(self, form: str, opening: bool, xpos: str, given: Cohort) -> Cohort:
        """What the input says of a word stands, and the analysis fills in the rest."""
        if given and all(hint.lemma and hint.pos and hint.feats for hint in given):
            return given
        if given and all(hint.pos == "PROPN" for hint in given):
            return tuple([hint._replace(lemma=hint.lemma or form) for hint in given])
        if given and all(hint.lemma and hint.pos and hint.pos not in self._inflecting for hint in given):
            lower = self.spelling.standard(form).lower()
            listed = (*self.lexicon.readings(lower), *self.spelling.by_shape(lower))
            fitting = [(hint, tuple([r for r in listed if r.pos == hint.pos]) or (hint,)) for hint in given]
            return _distinct(r for hint, cohort in fitting for r in self._complete(form, hint, cohort))
        cohort = self._cohort(form, opening)
        if xpos and not any(hint.pos for hint in given) and (meanings := self._tagset.meanings(xpos)):
            options = [r for pos in dict.fromkeys(m.pos for m in meanings) for r in cohort if r.pos == pos]
            cohort = _distinct(self._tagset.narrow(meanings, options or self._of_pos(form, meanings[0].pos)))
        if _has_hints(given):
            cohort = _distinct(r for hint in given for r in self._complete(form, hint, cohort))
        return cohort

    def _of_pos(self, form: str, pos: str) -> list[Reading]:
        lower = self.spelling.standard(form).lower()
        fitting = [
            analysis for analysis in self._analyses(lower) if analysis.pos == pos and not analysis.parts
        ]
        guesses = [self._reading(analysis, 0.0) for analysis in sorted(fitting, key=self._plausibility.cost)]
        named = pos == "PROPN" or pos in self.spelling.capitalized
        return [g for g in guesses if g.lemma == guesses[0].lemma] or [Reading(form if named else lower, pos)]

    def _complete(self, form: str, hint: Reading, cohort: Cohort) -> Iterator[Reading]:
        fitting = [r for r in cohort if r.pos == hint.pos or not hint.pos] or self._of_pos(form, hint.pos)
        fitting = [reading for reading in fitting if reading.lemma == hint.lemma] or fitting
        fitting = [reading for reading in fitting if hint.feats and reading.feats == hint.feats] or fitting
        for reading in fitting:
            lemma, feats = hint.lemma or reading.lemma, hint.feats or reading.feats
            yield Reading(
                lemma, reading.pos, feats, hint.functions, reading.cost, reading.guessed and not hint.pos
            )


load_analyser = lru_cache(maxsize=8)(Analyser)


def _has_hints(given: Cohort) -> bool:
    """Input with blank columns gives readings that say nothing."""
    return any(hint.lemma or hint.pos or hint.feats or hint.functions for hint in given)


def _is_credible_guess(analysis: Analysis) -> bool:
    """Many nouns look like a command and a clitic, so an unknown host has to be non-finite."""
    return len(analysis.lemma) >= _SHORTEST_LEMMA and not (
        analysis.parts and "VerbForm=Fin" in analysis.feats
    )


def _distinct(readings: Iterable[Reading]) -> Cohort:
    """The cheapest first, at cost zero."""
    cheapest: dict[tuple, Reading] = {}
    for reading in sorted(readings, key=lambda reading: reading.cost):
        cheapest.setdefault(reading[:4], reading)
    least = min((reading.cost for reading in cheapest.values()), default=0.0)
    return tuple(
        [Reading(*r[:4], round(r.cost - least, 2), r.guessed) if least else r for r in cheapest.values()]
    )
