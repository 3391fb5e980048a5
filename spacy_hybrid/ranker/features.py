"""What the ranker sees of a word, as rows of its embedding table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from functools import lru_cache
from itertools import groupby

import numpy as np

from ..analysis import Sentence
from ..analysis.emoji import is_emoji
from ..analysis.words import UNIVERSAL_POS, plain_spelling

BEGINNING = "beginning"
_KINDS = (BEGINNING, "word", "prefix", "suffix4", "suffix3", "suffix2", "suffix1", "shape", "pos")
_LONGEST_BEGINNING = 20
# The first rows stand for an unseen value of each kind, and the next for the root that precedes a sentence.
_ROOT_ROW = len(_KINDS)
_MIN_COUNT = 2
_MOST_FEATURES = 12_000
_WORD_DROPOUT = 0.3
_AFFIX_DROPOUT = 0.1
# The model sees a part of speech wherever the input or the rules have settled it, so that a rule steers it.
# Each training sentence hides its tags at one of these rates.
_TAG_DROPOUTS = (0.0, 0.4, 0.6, 0.8, 1.0, 1.0)


def _character_class(character: str) -> str:
    if character.isupper():
        return "X"
    if character.isalpha():
        return "x"
    if character.isdigit():
        return "d"
    return character


def _shape(form: str) -> str:
    """`Xxx` for *Maria*, and `dddd` for a year. Long runs of one class are cut short."""
    shape = ""
    for kind, run in groupby(map(_character_class, form[:20])):
        longest_run = 4 if kind == "d" else 2
        shape += kind * min(len(list(run)), longest_run)
    return shape[:8]


def _features(form: str, settled_pos: str) -> list[str]:
    """One of each kind, such as `suffix2 ar`, but for the beginning, which depends on the table."""
    form = plain_spelling(form)
    lower = form.lower()
    values = (lower, lower[:4], lower[-4:], lower[-3:], lower[-2:], lower[-1:], _shape(form), settled_pos)
    return [f"{kind} {value}" for kind, value in zip(_KINDS[1:], values, strict=True)]


def longest_beginning(form: str, known: Container[str]) -> str:
    """The longest known start of the word, as it is written or with other capitals. Empty if none is."""
    spellings = form, form.lower(), form.capitalize()
    for end in range(min(len(form), _LONGEST_BEGINNING), 1, -1):
        for spelling in spellings:
            if spelling[:end] in known:
                return spelling[:end]
    return ""


def collect_features(sentences: Iterable[Sentence], most: int = _MOST_FEATURES) -> list[str]:
    """The commonest features of these sentences, and one for each part of speech."""
    counts = Counter(f for sentence in sentences for word in sentence.words for f in _features(word.form, ""))
    commonest = counts.most_common(most)
    frequent = {feature for feature, count in commonest if count >= _MIN_COUNT and feature != "pos "}
    return sorted(frequent | {f"pos {pos}" for pos in UNIVERSAL_POS})


class FeatureTable:
    """Which row of the embedding table belongs to which feature."""

    def __init__(self, features: Sequence[str]) -> None:
        self.size = _ROOT_ROW + 1 + len(features)
        self._places = {feature: row for row, feature in enumerate(features, _ROOT_ROW + 1)}
        prefix = f"{BEGINNING} "
        self._beginnings = {f.removeprefix(prefix) for f in features if f.startswith(prefix)}
        self._word_rows = lru_cache(maxsize=50_000)(self._look_up)

    def _look_up(self, form: str, settled_pos: str) -> tuple[int, ...]:
        # Treebanks have few emoji, and an unknown word passes for a noun. Most stand where a stop would.
        if is_emoji(form):
            form, settled_pos = ".", "PUNCT" if settled_pos else ""
        beginning = f"{BEGINNING} {longest_beginning(plain_spelling(form), self._beginnings)}"
        features = [beginning, *_features(form, settled_pos)]
        return tuple([self._places.get(feature, kind) for kind, feature in enumerate(features)])

    def rows_of(self, features: Sequence[str]) -> list[int]:
        """The rows that a table of these features alone would have."""
        return [*range(_ROOT_ROW + 1), *[self._places[feature] for feature in features]]

    def rows(self, sentence: Sentence) -> np.ndarray:
        """One line for the root, then one for each word."""
        lines = [(_ROOT_ROW,) * len(_KINDS)]
        for index, word in enumerate(sentence.usual_words()):
            readings = sentence.readings(index)
            agreed = readings and all(reading.pos == readings[0].pos for reading in readings)
            lines.append(self._word_rows(word.form, readings[0].pos if agreed else ""))
        return np.array(lines, "i")


def blur(rows: np.ndarray) -> np.ndarray:
    """A training copy in which some features look unseen."""
    tag_dropout = np.random.choice(_TAG_DROPOUTS)
    special_rates = {"word": _WORD_DROPOUT, "shape": 0.0, "pos": tag_dropout}
    rates = [special_rates.get(kind, _AFFIX_DROPOUT) for kind in _KINDS]
    hidden = np.random.random(rows.shape) < rates
    hidden[0] = False  # the root
    return np.where(hidden, np.arange(len(_KINDS), dtype="i"), rows)
