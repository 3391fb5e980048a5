"""How likely an analysis with an unknown stem is, judged by the written and the treebank's words."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Sequence

from .forms import Forms
from .words import Analysis, Words

_ENDING = 5
# The chance of a letter of which nothing is known, and how many lemmas that opinion is worth.
_ANY_LETTER = 0.07
_PRIOR_LEMMAS = 3.0
# A known lemma that turns up in another part of speech is likelier than a new one.
_CONVERSION_BONUS = 2.0
_PREFIX_COST = 3.0
SHORTEST_LEMMA = 3
# A guess costs the first, and the second as a share of its implausibility.
GUESS_COST, GUESS_WEIGHT = 4.0, 0.25
# Guesses too far behind the best analysis, or behind the best of their part of speech, are dropped.
_GUESS_BEAM, _BEAM_PER_SIGHTING, _LEMMA_BEAM = 7.0, 2.0, 3.0
_NO_ENDINGS: Counter[str] = Counter()


class Plausibility:
    def __init__(self, words: Words, forms: Forms) -> None:
        self._endings: dict[tuple[str, str], Counter[str]] = {}
        for (lemma, pos), lexemes in words.stems.in_memory.items():
            counts = self._endings.setdefault((pos, lexemes[0].classes), Counter())
            counts.update(["", *[lemma[-length:] for length in range(1, min(_ENDING, len(lemma)) + 1)]])
        self._stems, self._frequency = words.stems, forms.frequency
        self._lemmas = {lemma for lemma, _ in words.stems.in_memory}
        self._cells = Counter([(pos, feats) for _, pos, feats in forms.attested()])
        self._forms = Counter([pos for _, pos, _ in forms.attested()])

    def cell_cost(self, pos: str, feats: str) -> float:
        return math.log((self._forms.get(pos, 0) + 2) / (self._cells.get((pos, feats), 0) + 2))

    def guesses(
        self,
        form: str,
        analyses: Sequence[Analysis],
        taken: Collection[str],
        unfit: frozenset[str],
        capitalized: frozenset[str],
        beam: float | None = None,
    ) -> list[tuple[Analysis, float]]:
        """The plausible analyses with an unknown stem, each with its cost.

        None has a part of speech that is `taken`, or that the form's case is `unfit` for. `capitalized` are
        those that the language writes with a capital.
        """
        shortest = min(SHORTEST_LEMMA, len(form))
        everything = sorted([(self.cost(a), a) for a in analyses if not a.parts and len(a.lemma) >= shortest])
        fit = [(cost, analysis) for cost, analysis in everything if analysis.pos not in unfit]
        least = fit[0][0] if fit else math.inf
        # Where a capital marks a part of speech, a word that has one may be anything that it looks more like.
        if capitalized and capitalized.isdisjoint(unfit):
            fit = [(cost, a) for cost, a in everything if a.pos not in unfit or cost < least]
        if beam is None:
            # The more often a form has been seen, the less likely is a reading that has not.
            sightings = self._frequency(form) or int(any(analysis.known for _, analysis in fit))
            beam = _GUESS_BEAM - _BEAM_PER_SIGHTING * math.log2(1 + sightings)
        best_of_lemma: dict[tuple[str, str], float] = {}
        best_of_pos: dict[str, float] = {}
        guesses = []
        for cost, analysis in fit:
            if analysis.known or analysis.pos in taken:
                continue
            # A lemma keeps all the cells that the form fills, or agreement would fail on the one left out.
            own = best_of_lemma.setdefault((analysis.lemma, analysis.pos), cost)
            if own - least <= beam and own - best_of_pos.setdefault(analysis.pos, cost) <= _LEMMA_BEAM:
                guesses.append((analysis, GUESS_COST + GUESS_WEIGHT * max(cost - least, 0.0)))
        return guesses

    def cost(self, analysis: Analysis) -> float:
        """The negative logarithm of the chance of such a lemma in such a form, but for a constant."""
        form_cost = analysis.cost + self.cell_cost(analysis.pos, analysis.feats)
        if (
            not analysis.known
            and analysis.bare != analysis.lemma
            and self._stems.find(analysis.bare, analysis.pos)
        ):
            return form_cost - (len(analysis.lemma) - len(analysis.bare)) * math.log(_ANY_LETTER)
        lemma, pos = analysis.source or (analysis.bare, analysis.pos)
        counts = self._endings.get((pos, analysis.classes), _NO_ENDINGS)
        shorter = counts.get("", 0)
        chance, length = shorter + 1.0, 0
        while shorter and length < min(_ENDING, len(lemma)):
            length += 1
            longer = counts.get(lemma[-length:], 0)
            chance *= (longer + _PRIOR_LEMMAS * _ANY_LETTER) / (shorter + _PRIOR_LEMMAS)
            shorter = longer
        spelling = -math.log(chance) - (len(lemma) - length) * math.log(_ANY_LETTER)
        if not analysis.known and (lemma in self._lemmas or self._stems.lexicon.has_lemma(lemma)):
            spelling -= _CONVERSION_BONUS
        if analysis.bare != analysis.lemma:
            spelling += _PREFIX_COST
        return spelling + form_cost
