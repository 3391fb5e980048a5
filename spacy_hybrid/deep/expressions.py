"""Set phrases that act as one word, such as complex prepositions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ..analysis import Reading, Sentence
from ..analysis.treebank import GoldTree
from ..analysis.words import plain_spelling
from ..folders import GrammarFolder

EXPRESSIONS_FILE = "expressions.tsv"
INDUCED_EXPRESSIONS_FILE = "induced-expressions.tsv"
_ACTS_AS = {"case": "ADP", "mark": "SCONJ", "cc": "CCONJ", "advmod": "ADV"}


def _key(form: str, reading: Reading) -> str:
    """A preposition is known by its lemma, so that one entry covers its elided forms."""
    return plain_spelling(reading.lemma if reading.pos == "ADP" and reading.lemma else form).lower()


class Expressions:
    def __init__(self, folder: GrammarFolder) -> None:
        self._by_opening: dict[tuple[str, ...], dict[tuple[str, ...], dict[str, None]]] = {}
        for source in [*folder.sources(INDUCED_EXPRESSIONS_FILE)[-1:], *folder.sources(EXPRESSIONS_FILE)]:
            for line, (written, parts_of_speech) in source.rows("words", "UPOS"):
                words = tuple(plain_spelling(written).lower().split())
                if len(words) < 2:
                    raise source.error("an expression has two words or more", line)
                for pos in parts_of_speech.split():
                    source.check_pos(pos, line)
                self._by_opening.setdefault(words[:2], {})[words] = dict.fromkeys(parts_of_speech.split())

    def find(self, sentence: Sentence) -> Iterator[tuple[range, Reading]]:
        keys = tuple(
            [
                _key(word.form, cohort[0])
                for word, cohort in zip(sentence.words, sentence.cohorts, strict=True)
            ]
        )
        for start in range(len(keys)):
            for words, parts_of_speech in self._by_opening.get(keys[start : start + 2], {}).items():
                if keys[start : start + len(words)] == words:
                    for pos in parts_of_speech:
                        yield range(start, start + len(words)), Reading("_".join(words), pos)


def induce_expressions(treebank: Iterable[Sentence]) -> str:
    """The text of the induced list: each word with its `fixed` dependents, by the part that it plays."""
    found: dict[str, set[str]] = {}
    for sentence in treebank:
        tree = GoldTree(sentence)
        for word, relation in enumerate(tree.relations):
            parts = tree.dependents(word, "fixed")
            # A contraction may bring an article into the phrase that the tree attaches elsewhere.
            if parts and relation in _ACTS_AS and word < parts[0] and parts[-1] - word <= len(parts) + 1:
                keys = [_key(sentence.words[i].form, tree.readings[i]) for i in range(word, parts[-1] + 1)]
                found.setdefault(" ".join(keys), set()).add(_acts_as(relation, tree.readings[parts[-1]]))
    rows = [
        f"{words}\t{' '.join(sorted(parts))}\n"
        for words, parts in sorted(found.items())
        if _is_row(words.split())
    ]
    return "# Written by `spacy-hybrid train`: words, and the parts of speech that they act as.\n" + "".join(
        rows
    )


def _acts_as(relation: str, last: Reading) -> str:
    return "ADP" if relation == "mark" and last.pos == "ADP" else _ACTS_AS[relation]


def _is_row(words: Sequence[str]) -> bool:
    return len(words) > 1 and words[0] != "#"
