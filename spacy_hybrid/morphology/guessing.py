"""How likely an analysis with an unknown stem is, judged by the lemmas and forms that the lexicon has."""

from __future__ import annotations

import math
from collections import Counter

from .lexicon import Lexicon
from .words import Analysis, Words

_ENDING = 5
# The chance of a letter of which nothing is known, and how many lemmas that opinion is worth.
_ANY_LETTER = 0.07
_PRIOR_LEMMAS = 3.0
# A known lemma that turns up in another part of speech is likelier than a new one.
_CONVERSION_BONUS = 2.0
_PREFIX_COST = 3.0


class Plausibility:
    def __init__(self, words: Words, lexicon: Lexicon) -> None:
        self._endings: dict[tuple[str, str], Counter[str]] = {}
        for (lemma, pos), lexemes in words.stems.lemmas.items():
            counts = self._endings.setdefault((pos, lexemes[0].classes), Counter())
            counts.update(["", *[lemma[-length:] for length in range(1, min(_ENDING, len(lemma)) + 1)]])
        self._known = words.stems.lemmas
        self._lemmas = {lemma for lemma, _ in words.stems.lemmas}
        self._cells = Counter([(pos, feats) for _, pos, feats in lexicon.attested()])
        self._forms = Counter([pos for _, pos, _ in lexicon.attested()])

    def cell_cost(self, pos: str, feats: str) -> float:
        return math.log((self._forms[pos] + 2) / (self._cells[pos, feats] + 2))

    def cost(self, analysis: Analysis) -> float:
        """The negative logarithm of the chance of such a lemma in such a form, but for a constant."""
        form_cost = analysis.cost + self.cell_cost(analysis.pos, analysis.feats)
        if (
            not analysis.known
            and analysis.bare != analysis.lemma
            and (analysis.bare, analysis.pos) in self._known
        ):
            return form_cost - (len(analysis.lemma) - len(analysis.bare)) * math.log(_ANY_LETTER)
        lemma, pos = analysis.source or (analysis.bare, analysis.pos)
        counts = self._endings.get((pos, analysis.classes), Counter())
        shorter = counts.get("", 0)
        chance, length = shorter + 1.0, 0
        while shorter and length < min(_ENDING, len(lemma)):
            length += 1
            longer = counts.get(lemma[-length:], 0)
            chance *= (longer + _PRIOR_LEMMAS * _ANY_LETTER) / (shorter + _PRIOR_LEMMAS)
            shorter = longer
        spelling = -math.log(chance) - (len(lemma) - length) * math.log(_ANY_LETTER)
        spelling -= _CONVERSION_BONUS * (not analysis.known and lemma in self._lemmas)
        spelling += _PREFIX_COST * (analysis.bare != analysis.lemma)
        return spelling + form_cost
