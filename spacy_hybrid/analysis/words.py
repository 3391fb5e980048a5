"""Syntactic words and their readings."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from ..kernels.settled import make

UNIVERSAL_POS = frozenset(
    "ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()  # noqa: SIM905
)
FEATS = r"[^=|\s]+=[^=|\s]+(\|[^=|\s]+=[^=|\s]+)*"
# A hyphen at the end of a line, with the white space up to the rest of its word.
LINE_BREAK = r"[-\u2010\u00ad][ \t]*(?:\r\n?|\n)[ \t]*"
# The tag of a reading that the lexicon speaks against: it knows the word, but as something else.
AGAINST_LEXICON = "against_lexicon"
# The tag of a reading whose part of speech another tagger has chosen, where that is only evidence.
TAGGED = "tagged"
# The tag with which a Constraint Grammar rule makes a reading dearer, where removing it would be too much.
UNLIKELY = "unlikely"
# With its label, this makes the tag of a word in a named entity that another pipeline has found.
ENTITY = "entity:"
_PLAIN = str.maketrans("’ʼ‘“”„‐‑", "'''\"\"\"--", "\u00ad\u200b\u2060\ufeff")


class Word(NamedTuple):
    """A syntactic word. Its offsets count characters from the start of the sentence."""

    form: str
    start: int
    end: int
    joined: bool = False  # written together with the word before, as the second half of a contraction is
    xpos: str = ""


class Reading(NamedTuple):
    """One analysis of a word. Costs are negative log probabilities: lower is likelier."""

    lemma: str
    pos: str
    feats: str = ""
    functions: tuple[str, ...] = ()
    cost: float = 0.0
    guessed: bool = False
    tags: tuple[str, ...] = ()  # any others that Constraint Grammar rules have added


Cohort = tuple[Reading, ...]
"""All the readings that one word still has."""


def with_functions(reading: Reading, functions: tuple[str, ...]) -> Reading:
    """As `_replace`, which is slow."""
    lemma, pos, feats, _, cost, guessed, tags = reading
    return make(Reading, (lemma, pos, feats, functions, cost, guessed, tags))


def plain_spelling(form: str) -> str:
    """The spelling under which grammars know a word: composed accents, straight quotes."""
    return form if form.isascii() else unicodedata.normalize("NFC", form).translate(_PLAIN) or form


@lru_cache(maxsize=4096)
def split_features(feats: str) -> dict[str, str]:
    """`Gender=Fem|Number=Sing` as a dictionary, which callers share and must not change."""
    features = {}
    for item in feats.split("|"):
        if item:
            name, _, value = item.partition("=")
            features[name] = value
    return features


def join_features(items: Iterable[str]) -> str:
    """`Name=Value` items in Universal Dependencies' order, with one name's values merged."""
    values: dict[str, set[str]] = {}
    for item in items:
        name, _, value = item.partition("=")
        values.setdefault(name, set()).update(value.split(","))
    return "|".join(f"{name}={','.join(sorted(values[name]))}" for name in sorted(values, key=str.lower))


@lru_cache(maxsize=4096)
def feature_tags(feats: str) -> tuple[str, ...]:
    """One tag per value: `Case=Acc,Dat` gives `Case=Acc` and `Case=Dat`."""
    return tuple(
        f"{name}={value}" for name, values in split_features(feats).items() for value in values.split(",")
    )
