"""The stream format of CG-3: a line for each word form, and an indented line for each of its readings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..analysis import Document, Reading, Sentence
from ..analysis.sentence import in_parts
from ..analysis.words import UNIVERSAL_POS, feature_tags, join_features
from ..errors import InputError
from .assembly import SentenceBuilder

_FORM = re.compile(r'"<(.*\S.*)>"(?:\s.*)?')
_READING = re.compile(r'\s+"(.*?)"((?:\s+\S+)*)\s*')
_FEATURE = re.compile(r"[A-Z][\w\[\]]*=[^=|]+")
_STOPS = (".", "!", "?")


class _GivenWord(NamedTuple):
    form: str
    readings: list[Reading]


def load(lines: Iterable[str], name: str) -> Iterator[Document]:
    """A sentence ends at a blank line, or at a stop before a capital."""
    return in_parts("", (_sentence(cohorts) for cohorts in _windows(lines, name) if cohorts))


def _windows(lines: Iterable[str], name: str) -> Iterator[list[_GivenWord]]:
    cohorts: list[_GivenWord] = []
    for number, line in enumerate((line.rstrip("\n") for line in lines), 1):
        if not line.strip() or line.startswith("<STREAMCMD:"):
            yield cohorts
            cohorts = []
        elif form := _FORM.fullmatch(line):
            if cohorts and cohorts[-1].form in _STOPS and form[1][0].isupper():
                yield cohorts
                cohorts = []
            cohorts.append(_GivenWord(form[1], []))
        elif reading := _READING.fullmatch(line):
            if not cohorts:
                raise InputError('this reading follows no word form such as "<word>"', name, number)
            cohorts[-1].readings.append(_reading(reading[1], reading[2].split()))
        elif not line.startswith((";", "#", "<")):
            raise InputError(
                'expected a word form as "<word>", or a tab and a reading as "lemma" TAGS', name, number
            )
    yield cohorts


def _reading(lemma: str, tags: list[str]) -> Reading:
    pos = next((tag for tag in tags if tag in UNIVERSAL_POS), "")
    functions = tuple(tag[1:] for tag in tags if tag.startswith("@") and tag != "@")
    return Reading(lemma, pos, join_features(filter(_FEATURE.fullmatch, tags)), functions)


def _sentence(cohorts: list[_GivenWord]) -> Sentence:
    builder = SentenceBuilder()
    for form, readings in cohorts:
        builder.open_token(form)
        builder.add_word(form, tuple(readings))
    return builder.finish()


def dump(documents: Iterable[Document]) -> Iterator[str]:
    for document in documents:
        for sentence in document.sentences:
            yield "".join(f"{line}\n" for line in _lines(sentence)) + "\n"


def _lines(sentence: Sentence) -> Iterator[str]:
    for index, word in enumerate(sentence.words):
        yield f'"<{word.form}>"'
        arc = [f"#{index + 1}->{sentence.dependencies[index].head + 1}"] if sentence.dependencies else []
        for reading in sentence.readings(index):
            functions = [f"@{name}" for name in reading.functions]
            tags = [f'"{reading.lemma}"', reading.pos, *feature_tags(reading.feats), *functions, *arc]
            yield "\t" + " ".join(filter(None, tags))
