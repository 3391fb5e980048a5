"""A language's abbreviations: those learnt from running text, with the written lists on top."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import Enum

from ..grammar_files.folders import GrammarFolder
from ..grammar_files.sources import suggestion
from .spelling_settings import SpellingSettings

INDUCED_ABBREVIATIONS_FILE = "induced-abbreviations.tsv"
# What follows an abbreviation such as "no." or "fig.": 4, (4), § 4, IV, B2.
NUMBER_AHEAD = r"\s?\(?(?:[\d§#]|[IVX]{2,}\b|[A-Z]-?\d)"
# U.S., S.p.A.
_LETTERS_WITH_STOPS = re.compile(r"(?:[^\W\d_]{1,2}\.){2,}")


class Kind(Enum):
    """Where an abbreviation can stand. The values are the names of the lists in `spelling.toml`."""

    BEFORE_NUMBER = "abbreviations_before_numbers"  # "no.", which is an ordinary word elsewhere
    SOMETIMES_FINAL = "sometimes_final_abbreviations"  # "U.S."
    INSIDE = "abbreviations"  # "Mr."
    FINAL = "final_abbreviations"  # "etc."
    NONE = "not_abbreviations"


class Abbreviations:
    """An entry in lower case also matches with a capital. One with a capital matches only as written."""

    def __init__(self, folder: GrammarFolder, settings: SpellingSettings) -> None:
        entries = list(_read_induced(folder))
        for layer in settings.layers:
            entries += [(form, kind) for kind in Kind for form in layer.get(kind.value, "").split()]
        # A later entry wins.
        self._kinds = {spelling: kind for form, kind in entries for spelling in _spellings(form, kind)}
        self._patterns = settings.any_of("abbreviation_patterns")

    def kind(self, written: str) -> Kind:
        """`written` is a word with its full stop."""
        if written in self._kinds:
            return self._kinds[written]
        if not _is_acronym(written) and written.lower() in self._kinds:
            return self._kinds[written.lower()]
        if self._patterns.fullmatch(written) or _LETTERS_WITH_STOPS.fullmatch(written):
            return Kind.SOMETIMES_FINAL
        return Kind.NONE

    def forms(self, *kinds: Kind) -> list[str]:
        """The listed abbreviations of these kinds, in each case that they are usually written in."""
        return sorted(form for form, kind in self._kinds.items() if kind in kinds)


def _spellings(form: str, kind: Kind) -> list[str]:
    if not form.islower():
        return [form]
    # "PP." is likelier a party at the end of a sentence than "pp.". Before a capital, "INC." ends one anyway.
    if _is_acronym(form.upper()) and kind is not Kind.FINAL:
        return [form, form.capitalize()]
    return [form, form.capitalize(), form.title(), form.upper()]


def _is_acronym(written: str) -> bool:
    word = written.removesuffix(".")
    return len(word) > 1 and word.isalpha() and word.isupper()


def _read_induced(folder: GrammarFolder) -> Iterator[tuple[str, Kind]]:
    names = [kind.value for kind in Kind]
    for source in folder.sources(INDUCED_ABBREVIATIONS_FILE):
        for line, (form, name, _) in source.rows("abbreviation", "list", "count", optional=1):
            if name not in names:
                raise source.error(f"'{name}' is not a list of abbreviations{suggestion(name, names)}", line)
            yield form, Kind(name)
