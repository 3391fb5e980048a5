"""Who governs whom in a sentence, and which words make a phrase."""

from __future__ import annotations

from collections.abc import Sequence

from .layers import ROOT, Dependency

SUBJECTS = ("nsubj", "csubj")
_EDGES = frozenset({"case", "cc", "mark", "punct"})
# These say something about a noun, and are no part of its name.
_COMMENTS = frozenset({"acl", "appos", "parataxis", "advcl", "orphan", "discourse", "dislocated"})
# These belong to the clause of a predicate noun or adjective.
_CLAUSAL = frozenset({*SUBJECTS, "cop", "aux", "expl", "mark", "advmod", "obl", "iobj", "ccomp"})


class Structure:
    """A dependency tree with universal labels. `relations` are the labels without their subtypes."""

    def __init__(self, arcs: Sequence[Dependency]) -> None:
        self.heads = [head for head, _ in arcs]
        self.labels = [label for _, label in arcs]
        self.relations = [label.partition(":")[0] for label in self.labels]
        self.children: list[list[int]] = [[] for _ in arcs]
        for word, head in enumerate(self.heads):
            if head != ROOT:
                self.children[head].append(word)

    def child(self, word: int, *relations: str) -> int | None:
        """The word's first dependent that has one of these relations."""
        return next((child for child in self.children[word] if self.relations[child] in relations), None)

    def first_conjunct(self, word: int) -> int:
        while self.relations[word] == "conj" and self.heads[word] != ROOT:
            word = self.heads[word]
        return word

    def noun_phrase(self, word: int, with_conjuncts: bool = False) -> tuple[int, int]:
        """The start and end of the word's phrase, without its preposition, clauses and appositions."""
        left_out = _EDGES | _COMMENTS | (set() if with_conjuncts else {"conj"})
        if self.child(word, "cop", *SUBJECTS) is not None:
            left_out |= _CLAUSAL
        return self._extent(word, left_out, _COMMENTS)

    def clause(self, word: int) -> tuple[int, int]:
        """The start and end of the word's clause, without its subordinator and its conjuncts."""
        return self._extent(word, _EDGES | {"conj"}, frozenset())

    def _extent(self, word: int, left_out: frozenset[str], left_out_below: frozenset[str]) -> tuple[int, int]:
        inside = [child for child in self.children[word] if self.relations[child] not in left_out]
        for member in inside:
            inside += [
                child for child in self.children[member] if self.relations[child] not in left_out_below
            ]
        inside = [word, *[member for member in inside if self.relations[member] != "punct"]]
        return min(inside), max(inside) + 1


def members(value: int | str | Sequence[int] | None) -> tuple[int, ...]:
    """The places of the f-structures that an attribute's value holds."""
    if isinstance(value, int):
        return (value,)
    if value is None or isinstance(value, str):
        return ()
    return tuple(value)
