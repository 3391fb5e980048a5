"""Set phrases that act as one word, such as complex prepositions."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ..analysis import Reading, Sentence
from ..analysis.words import plain_spelling
from .folders import GrammarFolder

EXPRESSIONS_FILE = "expressions.tsv"
INDUCED_EXPRESSIONS_FILE = "induced-expressions.tsv"
SOMETIMES = "sometimes"


class Expression(NamedTuple):
    """A set phrase such as `because of`, with the parts of speech that it acts as."""

    words: tuple[str, ...]
    parts_of_speech: tuple[str, ...]
    is_usual: bool  # the words are seldom anything else


def key(form: str, reading: Reading) -> str:
    """A word as the list spells it. A preposition goes by its lemma, which covers its elided forms."""
    return plain_spelling(reading.lemma if reading.pos == "ADP" and reading.lemma else form).lower()


class Expressions:
    """The set phrases of a grammar folder. A written line replaces an induced one with the same words."""

    def __init__(self, folder: GrammarFolder) -> None:
        listed = {}
        for source in [*folder.sources(INDUCED_EXPRESSIONS_FILE)[-1:], *folder.sources(EXPRESSIONS_FILE)]:
            for line, (written, tags, use) in source.rows("words", "UPOS", "use", optional=1):
                words = tuple(plain_spelling(written).lower().split())
                if len(words) < 2:
                    raise source.error("an expression has two words or more", line)
                if use not in ("", SOMETIMES):
                    raise source.error(f"expected '{SOMETIMES}' or nothing, but found '{use}'", line)
                for pos in tags.split():
                    source.check_pos(pos, line)
                listed[words] = Expression(words, tuple(tags.split()), not use)
        self._by_opening: dict[tuple[str, ...], list[Expression]] = {}
        for words in sorted(listed, key=len, reverse=True):
            self._by_opening.setdefault(words[:2], []).append(listed[words])

    def among(self, keys: tuple[str, ...]) -> Iterator[tuple[int, Expression]]:
        """The set phrases among words with these keys, each with its start. The longer come first."""
        for start, options in enumerate(map(self._by_opening.get, pairwise(keys))):
            if options:
                yield from ((start, e) for e in options if keys[start : start + len(e.words)] == e.words)

    def find(self, sentence: Sentence) -> Iterator[tuple[range, Reading]]:
        """The words of each set phrase in the sentence, with a reading for the phrase as a whole."""
        keys = [
            key(word.form, cohort[0]) for word, cohort in zip(sentence.words, sentence.cohorts, strict=True)
        ]
        for start, (words, parts_of_speech, _) in self.among(tuple(keys)):
            for pos in parts_of_speech:
                yield range(start, start + len(words)), Reading("_".join(words), pos)
