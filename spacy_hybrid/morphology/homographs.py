"""Words that are spelt like a contraction: Italian "dai" is "da i", but after "mi" it is a verb."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..analysis.words import plain_spelling
from .spelling_settings import SpellingSettings


class _Homograph(NamedTuple):
    words: list[str]
    after: re.Pattern[str] | None
    before: re.Pattern[str] | None

    def applies(self, previous: str, following: str) -> bool:
        if self.after and self.after.fullmatch(plain_spelling(previous).lower()):
            return True
        return bool(self.before and self.before.fullmatch(plain_spelling(following)))


class Homographs:
    def __init__(self, settings: SpellingSettings) -> None:
        self._by_form: dict[str, _Homograph] = {}
        for layer in settings.layers:
            for entry in layer.get("homographs", ()):
                after, before = (
                    re.compile(entry[key]) if key in entry else None for key in ("after", "before")
                )
                form = entry.get("form", "")
                self._by_form[form] = _Homograph(entry.get("words", form).split(), after, before)

    def words(self, previous: str, written: str, following: str) -> list[str]:
        """The words in `written`, if a token beside it shows that it is not the contraction."""
        homograph = self._by_form.get(written.lower())
        if not (homograph and homograph.applies(previous, following)):
            return []
        first, *others = homograph.words
        return [first.capitalize() if written[0].isupper() else first, *others]
