"""Rough dependencies from slot structures and function tags, for a sentence that has no tree."""

from __future__ import annotations

from bisect import bisect_left
from itertools import pairwise

from ..analysis import ROOT, Chunk, Dependency, Sentence
from ..analysis.slots import Slot, slot_structure

_NOMINAL = ("NOUN", "PROPN", "PRON")
# A text without stops would be one long chain of clauses, and each walk up it would take ever longer.
_DEEPEST = 30
_BY_POS = {
    "ADP": "case",
    "DET": "det",
    "ADJ": "amod",
    "ADV": "advmod",
    "NUM": "nummod",
    "AUX": "aux",
    "CCONJ": "cc",
    "SCONJ": "mark",
    "PART": "case",
    "PUNCT": "punct",
    "VERB": "acl",
}
_BY_FUNCTION = {"SUBJ": "nsubj", "OBJ": "obj", "IOBJ": "iobj", "ATR": "xcomp"}
_BY_CASE = {"Case=Nom": "nsubj", "Case=Acc": "obj", "Case=Dat": "iobj"}


def shallow_tree(sentence: Sentence) -> list[Dependency]:
    return _without_cycles(_Builder(sentence).arcs)


def _without_cycles(arcs: list[Dependency]) -> list[Dependency]:
    """Each attachment looks only at its neighbours, so several of them may close a circle."""
    reached_from: dict[int, int] = {}
    for start in range(len(arcs)):
        word = start
        while word != ROOT and word not in reached_from:
            reached_from[word] = start
            word = arcs[word].head
        if word != ROOT and reached_from[word] == start:
            arcs[word] = Dependency(ROOT, "root")
    return arcs


class _Builder:
    def __init__(self, sentence: Sentence) -> None:
        self._sentence = sentence
        self._readings = [sentence.best_reading(word) for word in range(len(sentence.words))]
        self._pos = [reading.pos for reading in self._readings]
        self.arcs: list[Dependency] = [Dependency(ROOT, "root")] * len(self._pos)
        self._verbs = [chunk.head for chunk in sentence.chunks if chunk.label == "VG"]
        taken = 0
        for chunk in sorted(sentence.chunks, key=lambda chunk: (chunk.start, -chunk.end)):
            if chunk.start >= taken and self._is_flat(chunk):
                self._attach_inside(slot_structure(chunk))
                taken = chunk.end
        if self._verbs:
            self._attach_to_verbs()

    def _is_flat(self, chunk: Chunk) -> bool:
        """A phrase with a clause in it gives way to its parts. A preposition waits for its whole phrase."""
        verbs = bisect_left(self._verbs, chunk.end) - bisect_left(self._verbs, chunk.start)
        return chunk.label == "VG" or (not verbs and chunk.label != "PP")

    def _attach_inside(self, top: Slot) -> None:
        slots = [top]
        for slot in slots:
            slots += slot.slots
            for inner in slot.slots:
                if inner.head != slot.head:
                    self.arcs[inner.head] = Dependency(slot.head, self._inner_label(slot, inner))
        # A link stands in a slot of its own before the phrase that it opens.
        for word in range(top.start + 1, top.end):
            head, label = self.arcs[word]
            if label in ("appos", "flat") and head != ROOT:
                before = self._before(word, top.start)
                self.arcs[word] = Dependency(head, {"ADP": "nmod", "CCONJ": "conj"}.get(before, label))

    def _inner_label(self, slot: Slot, inner: Slot) -> str:
        if (pos := self._pos[inner.head]) not in _NOMINAL:
            return _BY_POS.get(pos, "dep")
        if inner.head < slot.head:
            is_owner = pos == "PRON" or self._pos[inner.end - 1] == "PART"
            return "nmod:poss" if is_owner else "compound"
        return "flat" if pos == "PROPN" == self._pos[inner.head - 1] else "appos"

    def _before(self, head: int, limit: int = 0) -> str:
        """The part of speech of the word before a noun and its modifiers."""
        word = head - 1
        while word >= limit and (
            self.arcs[word].label in ("det", "amod", "nummod", "compound", "nmod:poss")
            or self._pos[word] == "PART"
        ):
            word -= 1
        return self._pos[word] if word >= limit else ""

    def _opens_clause(self, word: int) -> bool:
        return self._pos[word] == "SCONJ" or self._is_relative(word)

    def _is_relative(self, word: int) -> bool:
        return "Rel" in self._readings[word].feats

    def _attach_to_verbs(self) -> None:
        bounds = [-1, *self._verbs, len(self._pos)]
        free = [word for word, (head, _) in enumerate(self.arcs) if head == ROOT]
        has_subject: set[int] = set()
        for left, right in pairwise(bounds):
            between = free[bisect_left(free, left + 1) : bisect_left(free, right)]
            cut = self._cut(between, left, right)
            if 0 <= cut < len(between) and right < len(self._pos) and self._is_relative(between[cut]):
                nouns = [word for word in range(left + 1, between[cut]) if self._pos[word] in _NOMINAL]
                if nouns:
                    self.arcs[right] = Dependency(nouns[-1], "acl:relcl")
                    if left < 0:
                        # The words before a relative clause wait for the verb after it.
                        if len(self._verbs) > 1:
                            for word in between[:cut]:
                                self._attach(word, self._verbs[1], has_subject)
                        between, cut = between[cut:], 0
            for place, word in enumerate(between):
                self._attach(word, right if place >= cut or left < 0 else left, has_subject)
            if left >= 0 and right < len(self._pos) and self.arcs[right].head == ROOT:
                self._attach_clause(right, left, [self._pos[word] for word in between[cut:]])

    def _cut(self, between: list[int], left: int, right: int) -> int:
        """The place of the first of these words that belongs to the verb on their right."""
        if right == len(self._pos):
            return len(between)
        openers = [place for place, word in enumerate(between) if self._opens_clause(word)]
        breaks = [place for place, word in enumerate(between) if self._pos[word] in ("CCONJ", "PUNCT")]
        if openers:
            return openers[0]
        if left < 0:
            return 0
        return breaks[-1] if breaks else len(between)

    def _attach_clause(self, verb: int, previous: int, opening: list[str]) -> None:
        """To the verb before it, unless that would make a cycle. `opening` has the first words' tags."""
        word, depth = previous, 0
        while word not in (ROOT, verb) and depth <= _DEEPEST:
            word, depth = self.arcs[word].head, depth + 1
        if word != ROOT or depth > _DEEPEST:
            return
        if "SCONJ" in opening:
            self.arcs[verb] = Dependency(previous, "ccomp")
        else:
            self.arcs[verb] = Dependency(previous, "conj" if opening else "xcomp")

    def _attach(self, word: int, verb: int, has_subject: set[int]) -> None:
        label = _BY_POS.get(self._pos[word], "dep")
        if self._pos[word] in _NOMINAL:
            label = "obl" if self._before(word) == "ADP" else self._function(word, verb, has_subject)
            if label == "nsubj":
                has_subject.add(verb)
        self.arcs[word] = Dependency(verb, label)

    def _function(self, word: int, verb: int, has_subject: set[int]) -> str:
        """What the tags leave open, the order of the words decides."""
        reading = self._readings[word]
        if "Reflex=Yes" in reading.feats:
            return "obj"
        offered = [_BY_FUNCTION[tag] for tag in self._sentence.functions(word) if tag in _BY_FUNCTION]
        if not offered and reading.pos == "PRON":
            offered = [label for case, label in _BY_CASE.items() if case in reading.feats]
        if offered and (len(offered) == 1 or "nsubj" not in offered):
            return offered[0]
        return "nsubj" if word < verb and verb not in has_subject else "obj"
