"""Gives every word its readings: from the word lists, from known stems, or with a stem that is guessed."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache, partial

from ..analysis import Cohort, Reading, Sentence
from ..analysis.words import AGAINST_LEXICON, UNIVERSAL_POS
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.tagtable import TagTable
from ..grammar_files.word_classes import NAMES_FILE, WordClasses
from ..kernels.cache import Cache
from ..kernels.settled import settled
from .cohorts import distinct
from .entities import Entities
from .forms import Forms
from .given import GivenTags, favouring, has_hints
from .guessing import GUESS_COST, SHORTEST_LEMMA, Plausibility
from .headlines import usual_spellings
from .known_readings import Known, KnownReadings
from .misspellings import Misspellings
from .spelling import Spelling
from .words import Analysis, Words

# The numbers of this group count sightings, in a treebank or in as much running text.
# A form that a treebank has this often is taken to have shown all its parts of speech.
_WELL_ATTESTED = 12
# With a lexicon, so is a known word that is this common.
_WELL_KNOWN = 2.0
# A word that is this common, and that was never seen as a name, is one only against the lexicon.
_NO_NAME = 0.3
_SIGHTINGS_OF_AN_UNSEEN_NAME = 0.02
# A name that is this common is not guessed to be anything else.
_COMMON_NAME = 0.5
# A known word is also read as another spelling of a word that is this many times as common.
_USUAL = 20

_AGAINST_LEXICON_COST = 8.0
_OTHER_CASE_COST = 2.0
# A guess against the lexicon must be nearly as plausible as the best analysis of the form.
_BEAM_AGAINST_LEXICON = 2.0
_MOST_HOSTS = 4
_CLITIC_COST = 1.0
# Commands are rare in a treebank, and common at the start of a sentence. There a verb with clitics is
# likelier by this much, and may be chosen over a word that the treebank has no more than so often.
_OPENING_COMMAND_BONUS, _SEEN_BY_CHANCE = 5.0, 2


class Analyser:
    def __init__(self, folder: GrammarFolder) -> None:
        self.forms, self.words = Forms(folder), Words(folder)
        self.lexicon = self.words.stems.lexicon
        self._plausibility = Plausibility(self.words, self.forms)
        self._misspellings = Misspellings(self.forms)
        self._clitics = tuple(
            {affix.text[1:] for affix in self.words.morphs.affixes if affix.kind == "clitic"}
        )
        # An unknown word has many readings and seldom comes again, so few of them are remembered.
        self._recent_cohort = Cache(self.analyse, 1_000)
        self._known_cohort = Cache(self._cohort_if_known, 40_000)
        self.spelling = Spelling(folder, self._cut if self._clitics else None, self.cohort)
        self._respellings = list(self.spelling.settings.table("respellings").items())
        self._names = WordClasses(folder.only(lambda name: name == NAMES_FILE))
        # Analyses with new lemmas are many, and are asked for again only while one word is looked at.
        self._analyses = Cache(partial(self._analyse_form, with_new_lemmas=True), 300)
        self._of_listed_lemmas = Cache(partial(self._analyse_form, with_new_lemmas=False), 2_000)
        self.known = KnownReadings(
            self.forms, self.words.stems, self._plausibility, self._of_listed_lemmas, self._reading
        )
        inflecting = {"PRON", *self.words.stems.combinations}
        self._given = GivenTags(TagTable(folder), inflecting, self.cohort, self._listed, self._of_pos)
        self._entities = Entities(folder)

    def cohort(self, *word_in_context: str | bool) -> Cohort:
        """What `analyse` gives for these arguments, remembered."""
        return self._known_cohort(*word_in_context) or self._recent_cohort(*word_in_context)

    def _cohort_if_known(self, *word_in_context: str | bool) -> Cohort:
        cohort = self._recent_cohort(*word_in_context)
        return () if cohort[0].guessed else cohort

    def _analyse_form(self, form: str, with_new_lemmas: bool) -> list[Analysis]:
        return settled(list(self.words.analyses(form, with_new_lemmas=with_new_lemmas)))

    def annotate(self, sentence: Sentence, trusts_tags: bool = True) -> None:
        """Tags that came with the words settle their readings, or without `trusts_tags` only favour some."""
        cohorts, opening = [], True
        sentence.spellings = usual_spellings(sentence.words, self.cohort, self.spelling.capitalized)
        words = sentence.usual_words()
        for index, (word, given) in enumerate(zip(words, sentence.given or [()] * len(words), strict=True)):
            is_tagged = bool(word.xpos or (given and has_hints(given)))
            if is_tagged and trusts_tags:
                cohort = self._given.narrow(word.form, opening, word.xpos, given)
            else:
                cohort = self.cohort(word.form, opening)
                if word.form[:1].isupper() and _is_beside_a_capital(sentence, index):
                    cohort = self.cohort(word.form, opening, True)
                if self._clitics and index + 1 < len(words) and words[index + 1].joined:
                    cohort = self.host(sentence.text[word.start : word.end], word.form) or cohort
                if is_tagged:
                    cohort = favouring(cohort, self._given.narrow(word.form, opening, word.xpos, given))
            cohorts.append(cohort)
            opening = cohort[0].pos == "PUNCT" and (opening or word.form != ",")
        sentence.cohorts = cohorts
        self._entities.mark(sentence, trusts_tags)

    def analyse(self, written: str, opening: bool, in_name: bool = False, wide: bool = False) -> Cohort:
        """All readings of one word, the likeliest first.

        `opening` is true where any word may have a capital, and `in_name` where the words around suggest a
        name. `wide` asks for the readings that are too unlikely to offer to a parser as well.
        """
        form = self.spelling.standard(written)
        lower, capitalized = form.lower(), self.spelling.capitalized
        # Where a capital marks a part of speech, even a rare word of that kind is likely.
        known = self.known.look_up(lower, wide or bool(capitalized and form != lower and not opening))
        for written_so, usual in self._respellings:
            if written_so in lower:
                other = self.known.look_up(lower.replace(written_so, usual), False)
                if other.readings and (not known.readings or other.sightings > _USUAL * known.sightings):
                    known = Known([*other.readings, *known.readings], other.sightings)
                    break
        readings = list(known.readings)
        # Input that comes as words may have left a contraction whole. It is then what its first word is.
        if not readings and (parts := self.spelling.contraction(lower)) and parts[0] != lower:
            return self.cohort(parts[0], False)
        if form != lower:
            readings = self.forms.readings(form) + readings
        if not self.forms.is_listed(lower):
            shaped = self.spelling.by_shape(form)
            if not shaped and lower[:1].isalpha() and (form == lower or not self._is_common_name(lower)):
                readings += self._guesses(lower, known, self._unfit(form, opening), wide)
            if wide and self.lexicon.text_size and not (known.readings or shaped):
                readings += self._misspellings.readings(lower)
            readings += shaped
        if form != lower:
            readings = self._with_capital(form, readings, known, opening, in_name)
        elif capitalized:
            readings = [_dearer(r, 2 * _OTHER_CASE_COST) if r.pos in capitalized else r for r in readings]
        return distinct(readings) or (Reading(form, "X", guessed=True),)

    def _unfit(self, form: str, opening: bool) -> frozenset[str]:
        """The parts of speech that are not written with the form's case, in a language where case tells."""
        if form == form.lower():
            return self.spelling.capitalized
        return frozenset() if opening or form.isupper() else UNIVERSAL_POS - self.spelling.capitalized

    def _guesses(self, form: str, known: Known, unfit: frozenset[str], wide: bool) -> list[Reading]:
        """For the parts of speech that the word lacks."""
        taken, seen = {reading.pos for reading in known.readings}, self.forms.frequency(form)
        if seen >= _WELL_ATTESTED:
            return []
        if not self.lexicon.text_size or taken <= unfit:
            # A treebank knows too few words to rule anything out.
            guesses = self._plausibility.guesses(
                form,
                self._analyses(form),
                set() if wide and seen < 2 else taken,
                unfit,
                self.spelling.capitalized,
            )
            return [self._reading(analysis, cost) for analysis, cost in guesses]
        conversions = self._conversions(form, known) if wide and not self.spelling.capitalized else []
        if known.sightings >= _WELL_KNOWN:
            return conversions
        lemmas = {reading.lemma.lower() for reading in known.readings}
        guesses = self._plausibility.guesses(
            form, self._of_listed_lemmas(form), taken, unfit, self.spelling.capitalized, _BEAM_AGAINST_LEXICON
        )
        return conversions + [
            self._reading(analysis, _AGAINST_LEXICON_COST + cost - GUESS_COST)._replace(
                tags=(AGAINST_LEXICON,)
            )
            for analysis, cost in guesses
            if analysis.lemma in lemmas
        ]

    def _conversions(self, form: str, known: Known) -> list[Reading]:
        """Any adjective can serve as a noun. Of a rare word, the lists may have missed either use."""
        taken = {(reading.lemma.lower(), reading.pos) for reading in known.readings}
        wanted = {(lemma, "NOUN") for lemma, pos in taken if pos == "ADJ"}
        if known.sightings < _WELL_KNOWN:
            wanted |= {(lemma, "ADJ") for lemma, pos in taken if pos == "NOUN"}
        return [
            self._reading(analysis, _AGAINST_LEXICON_COST)
            for analysis in self._analyses(form)
            if (analysis.lemma, analysis.pos) in wanted - taken and not analysis.parts
        ]

    def _with_capital(
        self, form: str, readings: list[Reading], known: Known, opening: bool, in_name: bool
    ) -> list[Reading]:
        """Any word with a capital may be a name. That costs nothing where only a name would have one."""
        capitalized = self.spelling.capitalized
        readings = [reading for reading in readings if reading.pos != "PROPN"]
        is_word = any(not r.guessed and (opening or r.pos in capitalized) for r in readings)
        if not opening:
            readings = [r if r.pos in capitalized else _dearer(r, _OTHER_CASE_COST) for r in readings]
        name = Reading(form, "PROPN", cost=GUESS_COST if is_word or capitalized else 0.0)
        if not self.lexicon.text_size or not (is_word or capitalized):
            return [*readings, name]
        as_word = known.sightings if is_word and known.sightings else _SIGHTINGS_OF_AN_UNSEEN_NAME
        if self._is_name(form):
            odds = math.log(as_word / self.known.sightings(form.lower(), "PROPN"))
            name = name._replace(cost=round(max(-GUESS_COST, min(odds, GUESS_COST)), 2))
        elif as_word >= _NO_NAME and not (in_name or form.isupper()):
            name = name._replace(guessed=True, tags=(AGAINST_LEXICON,))
        return [*readings, name]

    def _is_name(self, form: str) -> bool:
        return "PROPN" in self.lexicon.counts(form.lower()) or self._names.is_first_name(form)

    def _is_common_name(self, lower: str) -> bool:
        return bool(self.lexicon.text_size) and self.known.sightings(lower, "PROPN") >= _COMMON_NAME

    def host(self, written: str, form: str) -> Cohort:
        """The readings in which the form takes the clitics that it is written solid with."""
        if self.spelling.contraction(written):
            return ()
        analyses = self._analyses(self.spelling.standard(written).lower())
        hosts = [a for a in analyses if a.parts[:1] == (self.spelling.standard(form).lower(),)]
        hosts = sorted([a for a in hosts if a.known] or hosts, key=self._preference)[:_MOST_HOSTS]
        commonest = max((self.known.sightings(a.lemma, a.pos) for a in hosts), default=0.0)
        return distinct(
            self._reading(a, a.cost + math.log(commonest / self.known.sightings(a.lemma, a.pos)))
            for a in hosts
        )

    def _reading(self, analysis: Analysis, cost: float) -> Reading:
        lemma = analysis.lemma
        if analysis.pos in self.spelling.capitalized:
            lemma = "-".join(map(str.capitalize, lemma.split("-")))
        return Reading(lemma, analysis.pos, analysis.feats, cost=round(cost, 2), guessed=not analysis.known)

    def _cut(self, written: str, opening: bool) -> Sequence[str]:
        """A host and its clitics, if that is the likeliest analysis. A name is never cut."""
        lower = self.spelling.standard(written).lower()
        plain = written == written.lower()
        if not lower.endswith(self._clitics) or not (plain or opening or written.isupper()):
            return ()
        if self.forms.is_listed(lower) or self.forms.frequency(lower) > (_SEEN_BY_CHANCE if opening else 0):
            return ()
        may_guess = plain and not self.forms.frequency(lower)
        analyses = [analysis for analysis in self._of_listed_lemmas(lower) if analysis.known]
        if may_guess and not analyses:
            analyses = [analysis for analysis in self._analyses(lower) if _is_credible_guess(analysis)]
        if not any(analysis.parts for analysis in analyses):
            # The word's readings will be wanted, and in a long text its analyses are forgotten by then.
            self.known.look_up(lower, False)
            return ()
        if opening and self.lexicon.text_size:
            analyses = [a._replace(cost=a.cost - _OPENING_COMMAND_BONUS) if a.parts else a for a in analyses]
        elif any(not a.parts and a.pos in self.lexicon.counts(a.lemma) for a in analyses):
            # Inside a sentence "vela" is a candle, however common the verb in "ve la" is.
            analyses = [a for a in analyses if not (a.parts and "Mood=Imp" in a.feats)]
        best = min(analyses, key=self._preference)
        if plain or not best.parts:
            return best.parts
        if self._is_name(written) and self._rarity(lower, "PROPN") < self._preference(best)[1]:
            return ()
        if written.isupper():
            return [part.upper() for part in best.parts]
        return [best.parts[0].capitalize(), *best.parts[1:]]

    def _preference(self, analysis: Analysis) -> tuple[bool, float]:
        """Lower for a likelier analysis. A known one comes before any guess."""
        if not analysis.known:
            return True, self._plausibility.cost(analysis)
        cost = analysis.cost + self._plausibility.cell_cost(analysis.pos, analysis.feats)
        if self.lexicon.text_size:
            cost += self._rarity(analysis.lemma, analysis.pos) + _CLITIC_COST * len(analysis.parts[1:])
        return False, cost

    def _rarity(self, lemma: str, pos: str) -> float:
        return -math.log(self.known.sightings(lemma, pos))

    def _listed(self, form: str) -> list[Reading]:
        lower = self.spelling.standard(form).lower()
        return [*self.forms.readings(lower), *self.spelling.by_shape(lower)]

    def _of_pos(self, form: str, pos: str) -> list[Reading]:
        """The readings of the likeliest lemma, for a word whose part of speech is given."""
        lower = self.spelling.standard(form).lower()
        fitting = [a for a in self._analyses(lower) if a.pos == pos and not a.parts]
        fitting.sort(key=lambda analysis: (not analysis.known, self._plausibility.cost(analysis)))
        if not fitting:
            return [Reading(form if pos == "PROPN" or pos in self.spelling.capitalized else lower, pos)]
        return [self._reading(analysis, 0.0) for analysis in fitting if analysis.lemma == fitting[0].lemma]


load_analyser = lru_cache(maxsize=8)(Analyser)


def _dearer(reading: Reading, cost: float) -> Reading:
    return reading._replace(cost=reading.cost + cost)


def _is_beside_a_capital(sentence: Sentence, index: int) -> bool:
    """The sentence's first word has one anyway."""
    places = [place for place in (index - 1, index + 1) if 0 < place < len(sentence.words)]
    return any(sentence.words[place].form[:1].isupper() for place in places)


def _is_credible_guess(analysis: Analysis) -> bool:
    """Many nouns look like a command and a clitic, so an unknown host has to be non-finite."""
    return len(analysis.lemma) >= SHORTEST_LEMMA and not (analysis.parts and "VerbForm=Fin" in analysis.feats)
