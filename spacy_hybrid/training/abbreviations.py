"""Learns a language's abbreviations from running text.

As in Kiss and Strunk's Punkt, an abbreviation is a short word that nearly always has a full stop. So is a
verb that likes to end its sentence, so the text must also be seen to go on after the stop.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from ..analysis.words import plain_spelling
from ..morphology.abbreviations import Kind

# A word, its stop if it has one, and what comes next on the line.
_WORD = re.compile(
    r"(?<![\w.@/'-])(?P<word>[^\W\d_]+)(?![\w@/'-]|\.[\w.])(?P<stop>\.?)(?= ?(?P<next>\w+|\S|))"
)
_SHORTEST, _LONGEST = 2, 8
# The share of a word's uses that must have a stop, and the share of those after which the text must go on.
_WITH_STOP, _GOING_ON = 0.8, 0.6
# Some writers leave out the stop of "Mr.". The text must then go on after nearly every stop that there is.
_OFTEN_WITH_STOP, _NEARLY_ALWAYS_GOING_ON = 0.4, 0.9
# An ordinary word is an abbreviation before numbers if this share of its stops stand before one.
_BEFORE_NUMBER = 0.75
# A word is a name if it has a capital in this share of its uses inside a sentence.
_NAMELIKE = 0.95
_YEAR = re.compile(r"1\d\d\d|20\d\d")


class LearntAbbreviation(NamedTuple):
    form: str  # with its stop
    kind: Kind
    sightings: int


@dataclass
class _Evidence:
    """What the text shows of one word, whatever its case."""

    bare: int = 0
    stopped: int = 0
    stopped_in_lower_case: int = 0
    before_lower_case: int = 0  # or before a comma, with which no sentence begins either
    before_number: int = 0
    before_capitals: Counter[str] = field(default_factory=Counter)


def learn_abbreviations(lines: Iterable[str], min_count: int) -> list[LearntAbbreviation]:
    """Each line is a paragraph or a sentence. `min_count` is how often the text must go on after the stop."""
    evidence, names = _gather(lines)
    learnt = []
    for word, seen in sorted(evidence.items()):
        kind = _judge(seen, names, min_count)
        if kind is not Kind.NONE:
            form = word if seen.stopped_in_lower_case else word.capitalize()
            learnt.append(LearntAbbreviation(f"{form}.", kind, seen.stopped))
    return learnt


def _gather(lines: Iterable[str]) -> tuple[dict[str, _Evidence], set[str]]:
    """The evidence on each short word, and the words that keep their capital inside a sentence."""
    evidence: dict[str, _Evidence] = {}
    inside: Counter[str] = Counter()
    for line in lines:
        for match in _WORD.finditer(plain_spelling(line)):
            word, following = match["word"], match["next"]
            if not match["stop"] and following.isalpha():
                inside[following] += 1
            # Acronyms and Roman numbers need no stop.
            if _SHORTEST <= len(word) <= _LONGEST and word[1:].islower():
                _note(evidence.setdefault(word.lower(), _Evidence()), word, match["stop"], following)
    names = {word for word, count in inside.items() if count >= _NAMELIKE * (count + inside[word.lower()])}
    return evidence, names


def _note(seen: _Evidence, word: str, stop: str, following: str) -> None:
    if not stop:
        seen.bare += 1
        return
    seen.stopped += 1
    if word.islower():
        seen.stopped_in_lower_case += 1
    if following.islower() or following in (",", ";", ":"):
        seen.before_lower_case += 1
    elif following.isdecimal() and not _YEAR.fullmatch(following):
        seen.before_number += 1
    elif following[:1].isupper():
        seen.before_capitals[following] += 1


def _judge(seen: _Evidence, names: set[str], min_count: int) -> Kind:
    before_names = sum(count for word, count in seen.before_capitals.items() if word in names)
    going_on = seen.before_lower_case + seen.before_number + before_names
    # A sentence may also begin with a name, so that is only half as telling.
    if going_on - before_names / 2 < min_count:
        return Kind.NONE
    uses = seen.stopped + seen.bare
    for with_stop, goes_on in ((_WITH_STOP, _GOING_ON), (_OFTEN_WITH_STOP, _NEARLY_ALWAYS_GOING_ON)):
        if seen.stopped >= with_stop * uses and going_on >= goes_on * seen.stopped:
            return Kind.SOMETIMES_FINAL
    if seen.before_number >= max(min_count, _BEFORE_NUMBER * seen.stopped):
        return Kind.BEFORE_NUMBER
    return Kind.NONE
