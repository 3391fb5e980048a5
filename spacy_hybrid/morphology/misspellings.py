"""The common words that an unknown form may be a slip of the fingers for."""

from __future__ import annotations

from functools import cached_property

from ..analysis import Reading
from ..analysis.words import join_features
from .forms import Forms

# A shorter form is one slip away from too many words.
_SHORTEST, _LONGEST = 5, 30
_COST = 9.0


class Misspellings:
    def __init__(self, forms: Forms) -> None:
        self._forms = forms

    @cached_property
    def _letters(self) -> list[str]:
        return sorted({letter for form in self._forms.forms() for letter in form if letter.islower()})

    def readings(self, form: str) -> list[Reading]:
        """Those of the commonest word that is one letter, or one swap of two letters, away."""
        if not _SHORTEST <= len(form) <= _LONGEST:
            return []
        meant = max(self._neighbours(form), key=self._forms.frequency)
        return [
            reading._replace(feats=_as_typo(reading.feats), cost=reading.cost + _COST, guessed=True)
            for reading in self._forms.readings(meant)
        ]

    def _neighbours(self, form: str) -> list[str]:
        found = []
        for place in range(len(form) + 1):
            before, after = form[:place], form[place:]
            found += [before + after[1:], before + after[1:2] + after[:1] + after[2:]]
            for letter in self._letters:
                found += [before + letter + after, before + letter + after[1:]]
        return found


def _as_typo(feats: str) -> str:
    return join_features(filter(None, [*feats.split("|"), "Typo=Yes"]))
