"""The tables between other tagsets (XPOS) and universal parts of speech and features."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..analysis import Reading
from ..analysis.words import FEATS, feature_tags, join_features, split_features
from ..errors import InputWarning
from .folders import GrammarFolder

TAGSET_FILE, SGML_FILE = "tagset.tsv", "sgml.tsv"
_NO_POS = "_"
_WILDCARDS = {"?": ".", "*": ".*"}


class _WildcardLine(NamedTuple):
    regex: re.Pattern[str]
    parts_of_speech: list[str]
    feats: str


class TagTable:
    """`meanings(tag)` gives what another tagger's tag may mean, as readings without a lemma."""

    def __init__(self, folder: GrammarFolder) -> None:
        self._name = folder.name
        self._exact: dict[str, list[Reading]] = {}
        self._patterns: list[_WildcardLine] = []
        self.sgml_tags: dict[str, list[Reading]] = {}
        for file, table in ((SGML_FILE, self.sgml_tags), (TAGSET_FILE, self._exact)):
            for source in folder.sources(file):
                own: dict[str, list[Reading]] = {}
                for line, (tags, written, feats) in source.rows("tags", "UPOS", "FEATS", optional=1):
                    parts_of_speech = [pos for pos in written.split() if pos != _NO_POS]
                    for pos in parts_of_speech:
                        source.check_pos(pos, line)
                    if feats and not re.fullmatch(FEATS, feats):
                        raise source.error(
                            f"FEATS must look like Name=Value|Name=Value, but is '{feats}'", line
                        )
                    for tag in tags.split():
                        if len(tag) > 1 and not _WILDCARDS.keys().isdisjoint(tag):
                            regex = "".join(_WILDCARDS.get(letter) or re.escape(letter) for letter in tag)
                            self._patterns.append(
                                _WildcardLine(re.compile(regex, re.IGNORECASE), parts_of_speech, feats)
                            )
                        else:
                            own.setdefault(tag, []).extend(Reading("", pos, feats) for pos in parts_of_speech)
                table |= own
        self.meanings = lru_cache(maxsize=5_000)(self._look_up)

    def _look_up(self, tag: str) -> list[Reading]:
        """Of the lines with wildcards, each that fits adds its features, and the last gives the UPOS."""
        if meanings := self._exact.get(tag) or self.sgml_tags.get(tag):
            return meanings
        fitting = [line for line in self._patterns if line.regex.fullmatch(tag)]
        feats = join_features(item for line in fitting for item in feature_tags(line.feats))
        for line in reversed(fitting):
            if line.parts_of_speech:
                return [Reading("", pos, feats) for pos in line.parts_of_speech]
        message = f"the {TAGSET_FILE} of '{self._name}' has no tag '{tag}'; its words are analysed without it"
        warnings.warn(message, InputWarning, stacklevel=1)
        return []

    @staticmethod
    def narrow(meanings: Sequence[Reading], readings: Sequence[Reading]) -> list[Reading]:
        """A tag says less than a reading does, so it picks among the readings where it can."""
        pairs = [(r, meaning) for r in readings for meaning in meanings if r.pos == meaning.pos]
        if fitting := [(r, meaning) for r, meaning in pairs if _agree(r.feats, meaning.feats)]:
            return [r._replace(feats=_both(r.feats, meaning.feats), guessed=False) for r, meaning in fitting]
        return [r._replace(feats=meaning.feats, guessed=False) for r, meaning in pairs[:1]]

    def sgml_tag(self, reading: Reading) -> str:
        """The most specific tag that is true of the reading."""
        present = set(feature_tags(reading.feats))
        best, most = "", -1
        for tag, meanings in self.sgml_tags.items():
            for meaning in meanings:
                needed = feature_tags(meaning.feats)
                if meaning.pos == reading.pos and present.issuperset(needed) and len(needed) > most:
                    best, most = tag, len(needed)
        return best


def _both(feats: str, others: str) -> str:
    """The features of either. Of a feature that both have, only the values that they share."""
    own, given = split_features(feats), split_features(others)
    tags = {*feature_tags(feats), *feature_tags(others)}
    shared = set(feature_tags(feats)).intersection(feature_tags(others))
    return join_features(
        tag
        for tag in tags
        if tag in shared or (name := tag.partition("=")[0]) not in own or name not in given
    )


def _agree(feats: str, others: str) -> bool:
    own = split_features(feats)
    return not any(
        name in own and set(value.split(",")).isdisjoint(own[name].split(","))
        for name, value in split_features(others).items()
    )
