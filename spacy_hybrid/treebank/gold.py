"""What a Universal Dependencies tree implies, for training and for scoring."""

from __future__ import annotations

from ..analysis.layers import ROOT
from ..analysis.sentence import Sentence

_FUNCTION_OF_RELATION = {"nsubj": "SUBJ", "obj": "OBJ", "iobj": "IOBJ", "obl": "ADVL"}
_PHRASE_RELATIONS = frozenset({*_FUNCTION_OF_RELATION, "nmod", "appos"})
_NEVER_A_PHRASE = frozenset(
    {"flat", "compound", "fixed", "goeswith", "det", "nummod", "amod", "case", "mark", "advmod", "cc"}
)


class GoldTree:
    """The given tags and heads of a treebank's sentence."""

    def __init__(self, sentence: Sentence) -> None:
        self.readings = [cohort[0] for cohort in sentence.given]
        self.heads = [arc.head if arc else ROOT for arc in sentence.given_heads]
        self.labels = [arc.label if arc else "dep" for arc in sentence.given_heads]
        self.relations = [label.partition(":")[0] for label in self.labels]
        self.children: list[list[int]] = [[] for _ in self.heads]
        for word, head in enumerate(self.heads):
            if head != ROOT:
                self.children[head].append(word)

    def dependents(self, word: int, relation: str) -> list[int]:
        return [child for child in self.children[word] if self.relations[child] == relation]

    def function(self, word: int) -> str | None:
        """The function tag, where the tree settles it. A preposition carries its phrase's function."""
        reading, relation, head = self.readings[word], self.relations[word], self.heads[word]
        if reading.pos == "VERB" and "VerbForm=Fin" in reading.feats:
            return "FMV"
        if relation in ("det", "nummod") or (
            self.labels[word] == "nmod:poss" and reading.pos in ("DET", "PRON")
        ):
            return "DN"
        if relation == "amod":
            return "AN" if word < head else "NA"
        if relation == "advmod":
            return "ADVL" if self.readings[head].pos == "VERB" else None
        if relation == "case" and reading.pos == "ADP" and word < head and self.heads_noun_phrase(head):
            return self._phrase_function(head) or (
                "EP" if self.relations[self._first(head)] == "nmod" else None
            )
        if self.heads_noun_phrase(word):
            markers = self.dependents(word, "case") + self.dependents(self._first(word), "case")
            return (
                "CP" if any(self.readings[m].pos == "ADP" for m in markers) else self._phrase_function(word)
            )
        return "ATR" if reading.pos == "ADJ" and self.dependents(word, "cop") else None

    def _first(self, word: int) -> int:
        """The first conjunct. The loop is bounded because a user's treebank may hold a cycle."""
        for _ in self.heads:
            if self.relations[word] != "conj" or self.heads[word] == ROOT:
                break
            word = self.heads[word]
        return word

    def heads_noun_phrase(self, word: int) -> bool:
        pos = self.readings[word].pos
        if pos in ("NOUN", "PROPN", "PRON"):
            return self.relations[word] not in _NEVER_A_PHRASE
        return pos in ("ADJ", "DET", "NUM", "SYM") and self.relations[self._first(word)] in _PHRASE_RELATIONS

    def _phrase_function(self, word: int) -> str | None:
        first = self._first(word)
        if self.dependents(word, "cop") or self.dependents(first, "cop"):
            return "ATR"
        if self.labels[first] == "obl:arg" and not self.dependents(first, "case"):
            return "IOBJ"
        return _FUNCTION_OF_RELATION.get(self.relations[first])
