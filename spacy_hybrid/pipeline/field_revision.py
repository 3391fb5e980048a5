"""Lets the parse correct the fields, where the grammar finds that the two disagree."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from ..analysis import Sentence

if TYPE_CHECKING:
    from ..parser import Parser
    from ..topology import FieldParser

# A condition with this constraint says that the last word it names is in the wrong field.
_FIELD_STRUCTURE = "field_structure"


def disputed_words(sentence: Sentence) -> list[int]:
    problems = sentence.parse.problems if sentence.parse else ()
    return [problem.words[-1] for problem in problems if problem.constraint == _FIELD_STRUCTURE]


def revise_fields(sentence: Sentence, field_parser: FieldParser, parser: Parser) -> None:
    """Takes the best fields that put those words elsewhere, if the sentence has a full parse with them."""
    around = sentence.fields()
    barred = {word: around[word][-1].label for word in disputed_words(sentence) if around[word]}
    other = replace(sentence, parse=None)
    field_parser.annotate(other, barred)
    if other.clauses != sentence.clauses and not other.misfits:
        parser.annotate(other)
        if other.parse and other.parse.status == "full":
            sentence.clauses, sentence.misfits, sentence.parse = other.clauses, other.misfits, other.parse
