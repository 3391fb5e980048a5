"""The readings that the word lists and the known stems give a form, each priced by how common it is."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..analysis import Reading
from ..analysis.words import feature_tags, split_features
from ..kernels.cache import Cache
from ..kernels.settled import make, settled
from .forms import SLIP, Forms
from .guessing import GUESS_WEIGHT, Plausibility
from .stems import Stems
from .words import Analysis

# What a reading costs that the rules build, beside one that a list has.
_INFLECTED_COST = 2.0
_AGREEMENT = ("Person=", "Gender=", "Number=")
# Counts from running text are scaled to a text of this many words, and then added to a treebank's.
_WORDS_OF_A_TREEBANK = 100_000
# What a lemma counts for in the running text if that lacks it, and on a treebank's scale if a line gives it.
_COUNT_OF_THE_UNSEEN, _LEAST_OF_THE_WRITTEN = 0.2, 1.0
_MOST_RARITY = 5.0
# A sentence that loses its verb has no parse. So a noun's only verb is kept, if it is this much rarer still.
_ONLY_VERB = 4

_Lemma = tuple[str, str]
"""A lemma in lower case, and its part of speech."""


class Known(NamedTuple):
    readings: list[Reading]
    sightings: float  # how often the likeliest of them would be seen in a treebank


class KnownReadings:
    def __init__(
        self,
        forms: Forms,
        stems: Stems,
        plausibility: Plausibility,
        analyses: Callable[[str], Sequence[Analysis]],
        as_reading: Callable[[Analysis, float], Reading],
    ) -> None:
        self._forms, self._stems, self._plausibility = forms, stems, plausibility
        self._analyses, self._as_reading = analyses, as_reading
        # A form comes with and without a capital, and at the start of a sentence or inside one.
        self.look_up = Cache(self._settled_look_up, 30_000)

    def _settled_look_up(self, form: str, with_rare: bool = False) -> Known:
        readings, sightings = self._look_up(form, with_rare)
        return make(Known, (settled(list(map(settled, readings))), sightings))

    def _look_up(self, form: str, with_rare: bool) -> Known:
        """`form` is in lower case. Unless `with_rare`, a lemma far rarer than another is left out."""
        listed = [reading for reading in self._forms.readings(form) if not self.is_overruled(form, reading)]
        readings = list(listed)
        for analysis in self._analyses(form):
            if analysis.known and not analysis.parts and not any(_covers(one, analysis) for one in listed):
                rarity = GUESS_WEIGHT * self._plausibility.cell_cost(analysis.pos, analysis.feats)
                readings.append(self._as_reading(analysis, _INFLECTED_COST + analysis.cost + rarity))
        if not (readings and self._stems.lexicon.text_size):
            return Known(readings, self._forms.frequency(form))
        return self._by_frequency(form, readings, with_rare)

    def is_overruled(self, form: str, reading: Reading) -> bool:
        """Whether a treebank gives the form a gender that the lemma's written line does not."""
        lemma, gender = _lemma_of(reading), split_features(reading.feats).get("Gender")
        if not gender or reading.pos != "NOUN" or lemma not in self._stems.written:
            return False
        built = [a for a in self._analyses(form) if (a.lemma, a.pos) == lemma]
        genders = {split_features(analysis.feats).get("Gender", gender) for analysis in built}
        return bool(built) and gender not in genders and not self._forms.is_listed(form)

    def sightings(self, lemma: str, pos: str) -> float:
        """How often a treebank would have the lemma, in all its forms, going by the running text."""
        lexicon = self._stems.lexicon
        count = lexicon.counts(lemma).get(pos) or _COUNT_OF_THE_UNSEEN
        scaled = count * _WORDS_OF_A_TREEBANK / (lexicon.text_size or _WORDS_OF_A_TREEBANK)
        return max(scaled, _LEAST_OF_THE_WRITTEN) if (lemma, pos) in self._stems.written else scaled

    def _by_frequency(self, form: str, readings: list[Reading], with_rare: bool) -> Known:
        """The lemma is one choice, made by frequency, and the features are a second one within it."""
        by_lemma: dict[_Lemma, list[Reading]] = {}
        for reading in readings:
            by_lemma.setdefault(_lemma_of(reading), []).append(reading)
        expected = {lemma: self._expected(lemma, own) for lemma, own in by_lemma.items()}
        listed = {(lemma.lower(), pos) for lemma, pos, _ in self._forms.listed(form)}
        expected |= dict.fromkeys(listed, max(*expected.values(), _LEAST_OF_THE_WRITTEN))
        seen = {lemma: self._seen(form, own) for lemma, own in by_lemma.items()}
        most = max(seen[lemma] + expected[lemma] for lemma in by_lemma)
        settled = {pos for _, pos in listed}
        drops_rare = bool(listed) or not with_rare
        verbs = [lemma for lemma, own in by_lemma.items() if own[0].pos == "VERB"]
        only_nouns = all(pos in ("NOUN", "VERB") for _, pos in by_lemma)
        priced = []
        for lemma, own in by_lemma.items():
            if lemma not in listed and lemma not in self._stems.written:
                slip = SLIP * _ONLY_VERB if verbs == [lemma] and only_nouns else SLIP
                is_negligible = not seen[lemma] and self.sightings(*lemma) * slip < most
                if (is_negligible and drops_rare) or own[0].pos in settled:
                    continue
            rarity = min(math.log(most / (seen[lemma] + expected[lemma])), _MOST_RARITY)
            least = min(reading.cost for reading in own)
            priced += [reading._replace(cost=round(rarity + reading.cost - least, 2)) for reading in own]
        return Known(priced, most)

    def _seen(self, form: str, readings: Sequence[Reading]) -> int:
        return sum(self._forms.frequency(form, (one.lemma, one.pos, one.feats)) for one in readings)

    def _expected(self, lemma: _Lemma, readings: Sequence[Reading]) -> float:
        """The share of the lemma's uses that falls to these cells of its paradigm."""
        share = sum(math.exp(-self._plausibility.cell_cost(one.pos, one.feats)) for one in readings)
        return self.sightings(*lemma) * min(share, 1.0)


def _lemma_of(reading: Reading) -> _Lemma:
    return reading.lemma.lower(), reading.pos


def _covers(listed: Reading, built: Analysis) -> bool:
    """A form that serves every person, gender or number is not covered by a reading with one."""
    return (
        _lemma_of(listed) == (built.lemma, built.pos)
        and set(feature_tags(listed.feats)).issuperset(feature_tags(built.feats))
        and all(name in built.feats or name not in listed.feats for name in _AGREEMENT)
    )
