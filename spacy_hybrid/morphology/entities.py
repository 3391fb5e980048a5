"""Words that another pipeline has found to be in a named entity."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import Cohort, Reading, Sentence
from ..grammar_files.entities import entity_classes
from ..grammar_files.folders import GrammarFolder
from .given import favouring

_NOMINAL = ("NOUN", "PROPN")
# In "The Bank of England" these stay what they are.
_FUNCTION_WORDS = ("DET", "ADP", "CCONJ", "SCONJ", "PART", "PUNCT", "NUM", "SYM")


class Entities:
    def __init__(self, folder: GrammarFolder) -> None:
        self._tags = {one.tag for one in entity_classes(folder)}

    def mark(self, sentence: Sentence, trusts_tags: bool) -> None:
        """Makes a name the likeliest reading of an entity's words, and tags it with the entity's label."""
        tags = [self._tag(given) for given in sentence.given or ()]
        if not any(tags):
            return
        cohorts = list(sentence.cohorts)
        for place, tag in enumerate(tags):
            if tag:
                is_settled = trusts_tags and any(hint.pos for hint in sentence.given[place])
                form = sentence.words[place].form
                cohort = (
                    cohorts[place] if is_settled else _as_name(form, cohorts[place], _is_alone(tags, place))
                )
                cohorts[place] = tuple([_tagged(reading, tag) for reading in cohort])
        sentence.cohorts = cohorts

    def _tag(self, given: Cohort) -> str:
        return next((tag for hint in given for tag in hint.tags if tag in self._tags), "")


def _as_name(form: str, cohort: Cohort, is_whole_entity: bool) -> Cohort:
    name = (Reading(form, "PROPN"),)
    if is_whole_entity:
        return name
    if form == form.lower() or cohort[0].pos in _FUNCTION_WORDS:
        return cohort
    return favouring(tuple([r for r in cohort if not (r.pos == "PROPN" and r.guessed)]), name)


def _tagged(reading: Reading, tag: str) -> Reading:
    others = [other for other in reading.tags if other != tag]
    return reading._replace(tags=(*others, tag) if reading.pos in _NOMINAL else tuple(others))


def _is_alone(tags: Sequence[str], place: int) -> bool:
    return tags[max(place - 1, 0) : place + 2].count(tags[place]) == 1
