"""What the analyser knows of a word out of context, for deciding where sentences and words end."""

from __future__ import annotations

from collections.abc import Callable

from ..analysis import Cohort
from ..kernels.cache import Cache

# From a form, and whether it opens a sentence, to its readings, the likeliest first.
Analyse = Callable[[str, bool], Cohort]

_FUNCTION_WORDS = frozenset({"ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "PART", "PRON", "SCONJ"})
_LONGEST_WORD = 60


class KnownWords:
    """Guessed readings and names do not count. Without an analyser no word is known."""

    def __init__(self, analyse: Analyse | None) -> None:
        self._analyse = analyse
        self.readings = Cache(self._readings, 20_000)

    def _readings(self, form: str) -> Cohort:
        if self._analyse is None or not 0 < len(form) <= _LONGEST_WORD:
            return ()
        return tuple(r for r in self._analyse(form, False) if not r.guessed and r.pos not in ("PROPN", "X"))

    def knows(self, form: str) -> bool:
        return bool(self.readings(form))

    def likeliest(self, form: str) -> str:
        """The word's likeliest part of speech, or nothing."""
        readings = self.readings(form)
        return readings[0].pos if readings else ""

    def can_be(self, form: str, *parts_of_speech: str) -> bool:
        return any(reading.pos in parts_of_speech for reading in self.readings(form))

    def has_feature(self, form: str, feature: str) -> bool:
        return any(feature in reading.feats for reading in self.readings(form))

    def is_function_word(self, form: str) -> bool:
        return self.likeliest(form) in _FUNCTION_WORDS

    def is_finite_verb(self, form: str) -> bool:
        return self.likeliest(form) in ("VERB", "AUX") and self.has_feature(form, "VerbForm=Fin")
