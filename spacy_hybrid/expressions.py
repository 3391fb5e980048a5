"""Set phrases that act as one word, such as complex prepositions."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .analysis import Reading, Sentence
from .analysis.treebank import GoldTree
from .analysis.words import plain_spelling
from .folders import GrammarFolder

EXPRESSIONS_FILE = "expressions.tsv"
INDUCED_EXPRESSIONS_FILE = "induced-expressions.tsv"
_ACTS_AS = {"case": "ADP", "mark": "SCONJ", "cc": "CCONJ", "advmod": "ADV"}
_SOMETIMES = "sometimes"


class Expression(NamedTuple):
    words: tuple[str, ...]
    parts_of_speech: tuple[str, ...]
    is_usual: bool  # the words are seldom anything else


def key(form: str, reading: Reading) -> str:
    """A preposition is known by its lemma, so that one entry covers its elided forms."""
    return plain_spelling(reading.lemma if reading.pos == "ADP" and reading.lemma else form).lower()


class Expressions:
    def __init__(self, folder: GrammarFolder) -> None:
        listed = {}
        for source in [*folder.sources(INDUCED_EXPRESSIONS_FILE)[-1:], *folder.sources(EXPRESSIONS_FILE)]:
            for line, (written, tags, use) in source.rows("words", "UPOS", "use", optional=1):
                words = tuple(plain_spelling(written).lower().split())
                if len(words) < 2:
                    raise source.error("an expression has two words or more", line)
                if use not in ("", _SOMETIMES):
                    raise source.error(f"expected '{_SOMETIMES}' or nothing, but found '{use}'", line)
                for pos in tags.split():
                    source.check_pos(pos, line)
                listed[words] = Expression(words, tuple(tags.split()), not use)
        self._by_opening: dict[tuple[str, ...], list[Expression]] = {}
        for words in sorted(listed, key=len, reverse=True):
            self._by_opening.setdefault(words[:2], []).append(listed[words])

    def among(self, keys: tuple[str, ...]) -> Iterator[tuple[int, Expression]]:
        """Each with its start. At one place the longest comes first."""
        for start, options in enumerate(map(self._by_opening.get, pairwise(keys))):
            if options:
                yield from ((start, e) for e in options if keys[start : start + len(e.words)] == e.words)

    def find(self, sentence: Sentence) -> Iterator[tuple[range, Reading]]:
        keys = [
            key(word.form, cohort[0]) for word, cohort in zip(sentence.words, sentence.cohorts, strict=True)
        ]
        for start, (words, parts_of_speech, _) in self.among(tuple(keys)):
            for pos in parts_of_speech:
                yield range(start, start + len(words)), Reading("_".join(words), pos)


def induce_expressions(treebank: Iterable[Sentence]) -> str:
    """The text of the induced list: each word with its `fixed` dependents, by the part that it plays."""
    found: dict[str, Counter[str]] = {}
    texts = []
    for sentence in treebank:
        tree = GoldTree(sentence)
        keys = [key(word.form, reading) for word, reading in zip(sentence.words, tree.readings, strict=True)]
        texts.append(f" {' '.join(keys)} ")
        for word, relation in enumerate(tree.relations):
            parts = tree.dependents(word, "fixed")
            # A contraction may bring an article into the phrase that the tree attaches elsewhere.
            if parts and relation in _ACTS_AS and word < parts[0] and parts[-1] - word <= len(parts) + 1:
                words = " ".join(keys[word : parts[-1] + 1])
                found.setdefault(words, Counter())[_acts_as(relation, tree.readings[parts[-1]])] += 1
    text = "\n".join(texts)
    rows = [
        "\t".join(
            [words, " ".join(sorted(uses)), *[_SOMETIMES] * (2 * uses.total() <= text.count(f" {words} "))]
        )
        for words, uses in sorted(found.items())
        if _is_row(words.split())
    ]
    header = "# Written by `spacy-hybrid train`: words, what they act as, and if only sometimes."
    return "\n".join([header, *rows, ""])


def _acts_as(relation: str, last: Reading) -> str:
    return "ADP" if relation == "mark" and last.pos == "ADP" else _ACTS_AS[relation]


def _is_row(words: Sequence[str]) -> bool:
    return len(words) > 1 and words[0] != "#"
