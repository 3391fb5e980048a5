"""Gives the words of a sentence in capitals, or in title case, their usual spelling."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..analysis import Cohort, Word

_FEWEST_WORDS = 3
# Title case leaves shorter words alone.
_SHORTEST_TITLED = 5
_NAMELIKE = ("NOUN", "PROPN", "ADJ", "NUM", "X")


def usual_spellings(
    words: Sequence[Word], analyse: Callable[[str, bool], Cohort], capitalized: frozenset[str]
) -> list[str]:
    """Nothing for a sentence with ordinary capitals. `capitalized` are the parts of speech that have one."""
    if any(len(w[0]) >= _SHORTEST_TITLED and w[0].islower() and w[0].isalpha() for w in words):
        return []
    forms = [word.form for word in words if word.form[:1].isalpha()]
    capitals = [form for form in forms if form[0].isupper()]
    if len(capitals) < _FEWEST_WORDS:
        return []

    def known(form: str) -> list[str]:
        return [reading.pos for reading in analyse(form.lower(), False) if not reading.guessed]

    # A row of nouns with capitals is likelier a name than a headline.
    if not any(pos not in _NAMELIKE for form in capitals[1:] for pos in known(form)[:1]):
        return []
    is_shouted = all(form.isupper() for form in forms)

    def usual(form: str) -> str:
        if not form[:1].isupper() or (form.isupper() and not is_shouted and len(form) > 1):
            return form
        if not (parts_of_speech := known(form)) or parts_of_speech[0] in (*capitalized, "PROPN"):
            return form.capitalize() if is_shouted else form
        return form.lower()

    spellings = [usual(word.form) for word in words]
    return [spellings[0][0].upper() + spellings[0][1:], *spellings[1:]]
