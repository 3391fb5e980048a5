"""What the ranker sees of a word, as rows of its embedding table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Iterable, Sequence
from itertools import groupby

import numpy as np

from ..analysis import Cohort, Reading, Sentence
from ..analysis.emoji import is_emoji
from ..analysis.words import UNIVERSAL_POS, plain_spelling
from ..kernels.cache import Cache
from .lexical import lexical_features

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
# A model that sees the lexicon learns from these shares of sentences to do without it, and to trust tags.
_WITHOUT_LEXICON, _WITH_GIVEN_TAGS = 0.04, 0.15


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
    """The commonest features of these sentences, and one for each part of speech.

    Those of the lexicon are among them if the sentences have been through the morphology.
    """
    forms: Counter[str] = Counter()
    cohorts: Counter[Cohort] = Counter()
    for sentence in sentences:
        forms.update(word.form for word in sentence.words)
        cohorts.update(sentence.cohorts)
    counts: Counter[str] = Counter()
    for form, count in forms.items():
        counts.update(dict.fromkeys(_features(form, ""), count))
    for cohort, count in cohorts.items():
        counts.update(dict.fromkeys(lexical_features(cohort), count))
    frequent = {feature for feature, count in counts.most_common(most) if count >= _MIN_COUNT} - {"pos "}
    unseen = lexical_features(()) if cohorts else []
    return sorted({*frequent, *unseen, *[f"pos {pos}" for pos in UNIVERSAL_POS]})


class FeatureTable:
    """Which row of the embedding table belongs to which feature."""

    def __init__(self, features: Sequence[str]) -> None:
        self.size = _ROOT_ROW + 1 + len(features)
        self._places = {feature: row for row, feature in enumerate(features, _ROOT_ROW + 1)}
        prefix = f"{BEGINNING} "
        self._beginnings = {f.removeprefix(prefix) for f in features if f.startswith(prefix)}
        # Weights that were trained without a lexicon have no such rows, and words get no such columns.
        self._unseen_lexical = [self._places[f] for f in lexical_features(()) if f in self._places]
        self._unseen = np.array([*range(len(_KINDS)), *self._unseen_lexical], "i")
        self._word_rows = Cache(self._look_up, 40_000)

    def _look_up(self, form: str, readings: Cohort) -> tuple[int, ...]:
        # Treebanks have few emoji, and an unknown word passes for a noun. Most stand where a stop would.
        if is_emoji(form):
            form, readings = ".", (Reading(".", "PUNCT"),) if readings else ()
        is_settled = readings and all(reading.pos == readings[0].pos for reading in readings)
        beginning = f"{BEGINNING} {longest_beginning(plain_spelling(form), self._beginnings)}"
        features = [beginning, *_features(form, readings[0].pos if is_settled else "")]
        if self._unseen_lexical:
            features += lexical_features(readings)
        return tuple(map(self._places.get, features, self._unseen.tolist()))

    def rows_of(self, features: Sequence[str]) -> list[int]:
        """The rows that a table of these features alone would have."""
        return [*range(_ROOT_ROW + 1), *[self._places[feature] for feature in features]]

    def rows(self, sentence: Sentence, cohorts: Sequence[Cohort] = ()) -> np.ndarray:
        """One line for the root, then one for each word. `cohorts` stand in for the sentence's readings."""
        lines = [(_ROOT_ROW,) * len(self._unseen)]
        for index, word in enumerate(sentence.usual_words()):
            lines.append(self._word_rows(word.form, cohorts[index] if cohorts else sentence.readings(index)))
        return np.array(lines, "i")

    def blur(self, rows: np.ndarray, open_rows: np.ndarray | None = None) -> np.ndarray:
        """A training copy in which some features look unseen.

        `rows` show each word's right reading, and `open_rows` all those that the morphology gives it.
        """
        rates = np.full(rows.shape[1], _AFFIX_DROPOUT)
        rates[_KINDS.index("word")], rates[_KINDS.index("shape")] = _WORD_DROPOUT, 0.0
        settled = _KINDS.index("pos")
        if open_rows is None:
            rates[settled] = np.random.choice(_TAG_DROPOUTS)
            rates[settled + 1 :] = 1.0
        else:
            draw = np.random.random()
            if draw < _WITHOUT_LEXICON:
                rates[settled:] = 1.0
            share_told = np.random.random() ** 0.5 if draw > 1 - _WITH_GIVEN_TAGS else 0.0
            rows = np.where(np.random.random((len(rows), 1)) < share_told, rows, open_rows)
        hidden = np.random.random(rows.shape) < rates
        hidden[0] = False  # the root
        return np.where(hidden, self._unseen, rows)
