"""A sentence together with what the stages threw away, and parses under a user's pins."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from ..analysis import ROOT, Cohort, Dependency, Reading, Sentence
from ..analysis.limits import passed_limit
from ..analysis.words import UNIVERSAL_POS
from ..cg.runtime.change import Change
from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.sources import suggestion
from ..pipeline.runner import Runner, Step
from ..pipeline.stages import engine, step
from ..pipeline.table import STAGES
from .origins import Origins


class History(NamedTuple):
    offered: Sequence[Cohort]  # by the morphology
    kept: Sequence[Cohort]  # by the Constraint Grammar
    changes: list[list[Change]]


class Pins(NamedTuple):
    heads: Mapping[int, Dependency]
    tags: Mapping[int, str]  # a part of speech, or a function tag with its @


def find_word(sentence: Sentence, name: str) -> int:
    """By its number from 1, or by its form. 0 is the root."""
    if name.isdecimal() and len(name) < 9 and int(name) <= len(sentence.words):
        return int(name) - 1
    forms = [word.form for word in sentence.words]
    places = [place for place, form in enumerate(forms) if form == name]
    if len(places) > 1:
        raise HybridError(f"'{name}' is word {' and '.join(str(p + 1) for p in places)}: give its number")
    if not places:
        raise HybridError(f"the sentence has no word '{name}'{suggestion(name, forms)}")
    return places[0]


def read_attachment(sentence: Sentence, written: str) -> tuple[int, Dependency]:
    """`WORD:HEAD` or `WORD:HEAD:LABEL`."""
    if ":" not in written:
        raise HybridError(f"expected WORD:HEAD, but found '{written}'")
    word, head, *label = written.split(":")
    if (place := find_word(sentence, word)) in (ROOT, governor := find_word(sentence, head)):
        raise HybridError(f"'{written}' must name a word, and then another word or 0 for the root")
    return place, Dependency(governor, ":".join(label))


class Bench:
    """A grammar folder under study, with the names of the stages that run."""

    def __init__(self, folder: GrammarFolder, stages: Sequence[str]) -> None:
        self.folder, self.stages = folder, stages

    @cached_property
    def origins(self) -> Origins:
        return Origins(self.folder)

    def history(self, sentence: Sentence) -> History:
        """The first two stages are quick, so they run again in place of leaving a trace on every sentence."""
        again = Sentence(sentence.text, sentence.words, given=sentence.given)
        engine("morphology", self.folder).annotate(again)
        offered = again.cohorts
        if "cg" in self.stages:
            engine("cg", self.folder).annotate([again], trace=True)
        changes = [[Change(*row) for row in rows] for rows in again.trace or [()] * len(offered)]
        return History(offered, again.cohorts, changes)

    def read_pins(self, sentence: Sentence, attachments: Sequence[str], tags: Sequence[str]) -> Pins:
        known = [
            *UNIVERSAL_POS,
            *[f"@{name}" for name in engine("parser", self.folder).grammar.function_tags],
        ]
        tagged = {}
        for word, _, tag in (written.rpartition(":") for written in tags):
            if tag not in known:
                raise HybridError(f"'{tag}' is no part of speech or function tag{suggestion(tag, known)}")
            if (place := find_word(sentence, word)) == ROOT:
                raise HybridError("words count from 1")
            tagged[place] = tag
        return Pins(dict(read_attachment(sentence, written) for written in attachments), tagged)

    def pinned(self, sentence: Sentence, pins: Pins) -> Sentence | None:
        """The best analysis that agrees with the pins, if the grammar has one."""
        given = list(sentence.given or [()] * len(sentence.words))
        for word, tag in pins.tags.items():
            if not tag.startswith("@"):
                given[word] = (Reading("", tag),)
        new = Sentence(sentence.text, sentence.words, given=given)
        Runner(list(self._pinned_steps(pins))).run([[new]])
        return None if pins.heads and not new.parse else new

    def _pinned_steps(self, pins: Pins) -> Iterator[Step]:
        for name in self.stages:
            stage = STAGES[name]
            if pins.heads and "parse" in stage.writes:
                yield Step(partial(self._parse_with_heads, pins.heads))
            else:
                yield step(name, self.folder)
            # Rules may add function tags and take them away. The ranker only scores those that it finds.
            if "cohorts" in stage.writes and not stage.weights:
                yield Step(partial(_pin_functions, pins.tags))

    def _parse_with_heads(self, heads: Mapping[int, Dependency], sentences: Sequence[Sentence]) -> None:
        parser = engine("parser", self.folder)
        for sentence in sentences:
            if not passed_limit(sentence):
                sentence.parse = parser.best_parse(sentence, parser.wide_chart(sentence, heads))

    def alternatives(self, sentence: Sentence, count: int, pins: Pins) -> list[Sentence]:
        """The sentence, and then a copy for each further parse."""
        if not sentence.parse or count < 2:
            return [sentence]
        parses = engine("parser", self.folder).parses(sentence, count, pins.heads)
        return [sentence, *[replace(sentence, parse=parse, anaphors=()) for parse in parses[1:]]]


def _pin_functions(tags: Mapping[int, str], sentences: Sequence[Sentence]) -> None:
    for sentence in sentences:
        cohorts = list(sentence.cohorts)
        for word, tag in tags.items():
            if tag.startswith("@"):
                cohorts[word] = tuple(reading._replace(functions=(tag[1:],)) for reading in cohorts[word])
        sentence.cohorts = cohorts
