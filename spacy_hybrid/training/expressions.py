"""Induces the list of set phrases from a treebank."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from ..analysis import Reading, Sentence
from ..grammar_files.expressions import SOMETIMES, key
from ..treebank.gold import GoldTree

_ACTS_AS = {"case": "ADP", "mark": "SCONJ", "cc": "CCONJ", "advmod": "ADV"}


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
    rows = []
    for words, uses in sorted(found.items()):
        if _is_row(words.split()):
            cells = [words, " ".join(sorted(uses))]
            # At least half of the time, the same words are no set phrase.
            if 2 * uses.total() <= text.count(f" {words} "):
                cells.append(SOMETIMES)
            rows.append("\t".join(cells))
    header = "# Written by `spacy-hybrid train`: words, what they act as, and if only sometimes."
    return "\n".join([header, *rows, ""])


def _acts_as(relation: str, last: Reading) -> str:
    return "ADP" if relation == "mark" and last.pos == "ADP" else _ACTS_AS[relation]


def _is_row(words: Sequence[str]) -> bool:
    """Whether the list can hold these words. A line that begins with `# ` would be a comment."""
    return len(words) > 1 and words[0] != "#"
