"""Whether a sentence asserts an event, or asks, commands, supposes or reports it."""

from __future__ import annotations

from typing import NamedTuple

from ..analysis import ROOT, Parse
from ..analysis.structure import Structure

# So many clauses up are looked at, so that time stays linear in a sentence's length.
_DEEPEST = 20


class Stance(NamedTuple):
    kind: str | None  # None for an infinitive that is only wanted, tried or meant
    speaker: int | None = None  # the place of the f-structure of whoever reports it


class Stances:
    def __init__(self, parse: Parse, structure: Structure) -> None:
        self._parse, self._structure = parse, structure
        self._places = {word: place for place, word in enumerate(parse.anchors)}

    def of(self, place: int) -> Stance:
        """A conjunct has the stance of the clause that it is joined to, and a gapped verb its subject's."""
        word = self._parse.anchors[place]
        if word == ROOT:
            word = self._parse.anchors[self._parse.fstructures[place]["SUBJ"]]
        for _ in range(_DEEPEST):
            if word == ROOT:
                break
            is_copula_of_clause = self._node(word).get("EQUATION") == place
            if stance := self._own(word, self._parse.fstructures[place] if is_copula_of_clause else None):
                return stance
            word = self._structure.heads[word]
        return Stance("asserted")

    def _node(self, word: int) -> dict:
        return self._parse.fstructures[self._places[word]] if word in self._places else {}

    def _own(self, word: int, copula: dict | None) -> Stance | None:
        """None for a clause that has the stance of the one above it. Its copula may speak for it."""
        node, structure = copula or self._node(word), self._structure
        relation, children = structure.relations[word], structure.children[word]
        if node.get("MOOD") == "imperative":
            return Stance("commanded")
        if relation == "ccomp":
            speaker = self._node(structure.heads[word]).get("SUBJ")
            is_question = "CONDITION" in node or "FOCUS" in node
            return Stance(
                "asked" if is_question else "reported", speaker if isinstance(speaker, int) else None
            )
        if "CONDITION" in node or any(
            "CONDITION" in self._node(c) and structure.relations[c] == "advcl" for c in children
        ):
            return Stance("conditional")
        if any("PunctType=Qest" in self._parse.readings[child].feats for child in children):
            return Stance("asked")
        if relation == "xcomp" or ("MARKER" in node and "MOOD" not in node and "MODAL" not in node):
            return Stance(None)
        # What a relative or an adverbial clause says is taken for granted, even in a question.
        return Stance("asserted") if relation in ("acl", "advcl") else None
