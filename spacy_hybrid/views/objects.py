"""What users see of an analysis, through the extensions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from .. import analysis
from ..analysis import ROOT, Sentence
from ..analysis.slots import Slot, slot_structure
from ..analysis.words import split_features
from ..unification.matrices import Collection, Matrix, draw

_AGREEMENT = ("Gender", "Number", "Person")
_NOMINAL = ("NOUN", "PROPN", "PRON")


@dataclass(frozen=True)
class Reading:
    lemma: str
    pos: str
    feats: str
    functions: list[str]
    tags: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Word:
    """A syntactic word. `index` and `head` count the words of its sentence from 0; a root has no head."""

    index: int
    form: str
    lemma: str
    pos: str
    feats: str
    functions: list[str]
    head: int | None
    dep: str
    deps: list[tuple[int | None, str]]
    readings: list[Reading] = field(repr=False)

    def __str__(self) -> str:
        return self.form


@dataclass(frozen=True, repr=False, eq=False)
class Tree:
    """A phrase with the rule that built it, or a leaf with its lexical entry."""

    label: str
    rule: str
    children: list[Tree]
    words: list[Word]

    def _lines(self) -> Iterator[str]:
        """Where branches cross, words are numbered, and a phrase with a gap shows its pieces."""
        nodes = [self]
        for node in nodes:
            nodes += node.children
        crosses = any(len(node._pieces()) > 1 for node in nodes)
        pending = [(self, "", "")]
        while pending:
            node, own, inherited = pending.pop()
            note = node.rule
            if not node.children:
                tags = ",".join(node.words[0].functions) if node.words else ""
                note = " ".join(f"{w.index + 1}:{w.form}" if crosses else w.form for w in node.words)
                note += f"  @{tags}" if tags else ""
            elif len(pieces := node._pieces()) > 1:
                note += f"  [{' … '.join(' '.join(piece) for piece in pieces)}]"
            yield f"{own}{node.label}  {note}".rstrip()
            for place, child in enumerate(reversed(node.children)):
                branch, trunk = ("├─ ", "│  ") if place else ("└─ ", "   ")
                pending.append((child, inherited + branch, inherited + trunk))

    def _pieces(self) -> list[list[str]]:
        runs = groupby(enumerate(self.words), key=lambda pair: pair[1].index - pair[0])
        return [[word.form for _, word in run] for _, run in runs]

    def __repr__(self) -> str:
        return "\n".join(self._lines())


class FStructure(dict):
    """Values are text, f-structures, or lists of them. A shared value is one object."""

    def __repr__(self) -> str:
        nodes: dict[Any, Any] = {}

        def key(value: Any) -> Any:
            nodes[id(value)] = value
            return value if isinstance(value, str) else id(value)

        def view(name: Any) -> Matrix | Collection:
            if isinstance(nodes[name], list):
                return Collection("{}", [key(member) for member in nodes[name]])
            return Matrix("", [(attribute, key(value)) for attribute, value in nodes[name].items()])

        return draw(key(self), view)


@dataclass(frozen=True)
class Problem:
    constraint: str
    words: list[Word]
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, repr=False, eq=False)
class Parse:
    status: str
    cost: float
    words: list[Word]
    tree: Tree
    fstructure: FStructure
    diagnosis: list[Problem]

    def __repr__(self) -> str:
        arcs = ", ".join(
            f"{w.form} {w.dep}" + ("" if w.head is None else f" {self.words[w.head]}") for w in self.words
        )
        return f"<Parse {self.status}, cost {self.cost}: {arcs}>"


def word(sentence: Sentence, index: int) -> Word:
    head, dep = sentence.dependencies[index] if sentence.dependencies else (ROOT, "")
    edges = sentence.parse.enhanced[index] if sentence.parse else ()
    return Word(
        index,
        sentence.words[index].form,
        *sentence.best_reading(index)[:3],
        list(sentence.functions(index)),
        None if head == ROOT else head,
        dep,
        [(None if governor == ROOT else governor, label) for governor, label in edges],
        [Reading(r.lemma, r.pos, r.feats, list(r.functions), list(r.tags)) for r in sentence.readings(index)],
    )


def parse(sentence: Sentence) -> Parse | None:
    if not (found := sentence.parse):
        return None
    words = [word(sentence, index) for index in range(len(sentence.words))]
    trees: list[Tree] = []
    for phrase in found.phrases:
        children = [trees[place] for place in phrase.daughters]
        covered = sorted([*phrase.words, *[w.index for child in children for w in child.words]])
        trees.append(Tree(phrase.label, phrase.rule, children, [words[index] for index in covered]))
    problems = [Problem(p.constraint, [words[index] for index in p.words], p.message) for p in found.problems]
    return Parse(found.status, found.cost, words, trees[-1], _fstructure(found), problems)


def _fstructure(found: analysis.Parse) -> FStructure:
    structures = [FStructure() for _ in found.fstructures]
    for structure, stored in zip(structures, found.fstructures, strict=True):
        for attribute, value in stored.items():
            if isinstance(value, int):
                value = structures[value]
            elif not isinstance(value, str):
                value = [structures[place] for place in value]
            structure[attribute] = value
    return structures[0]


def slots(sentence: Sentence, chunk: analysis.Chunk, offset: int) -> dict[str, Any]:
    """`offset` is where the sentence starts in its document, which keeps discourse markers apart."""

    def view(slot: Slot) -> dict[str, Any]:
        inner = list(map(view, slot.slots))
        reading, features = sentence.best_reading(slot.head), dict[str, str]()
        for source in (*[s for s in slot.slots if not s.slots and _specifies(sentence, s, slot)], slot):
            own = split_features(sentence.best_reading(source.head).feats)
            features |= {name: own[name] for name in _AGREEMENT if name in own}
        marker = _marker(sentence, slot.head, offset)
        if slot.coordinates:
            marker = f"{marker}+{slot.end - slot.start}"
        elif head := next(
            (v for s, v in zip(slot.slots, inner, strict=True) if s.slots and s.head == slot.head), None
        ):
            marker, features = head["marker"], features | head["features"]
        return {
            "category": slot.category,
            "text": sentence.spelling(slot.start, slot.end),
            "head": reading.lemma,
            "features": {"Number": "Plur"} if slot.coordinates and reading.pos in _NOMINAL else features,
            "class": sentence.meanings[slot.head] or None,
            "marker": marker,
            "slots": inner,
        }

    return view(slot_structure(chunk))


def _specifies(sentence: Sentence, word: Slot, phrase: Slot) -> bool:
    """A determiner may show what its noun does not, and a finite auxiliary what its verb does not."""
    reading = sentence.best_reading(word.head)
    return word.head < phrase.head and reading.pos in ("DET", "AUX") and "Poss=Yes" not in reading.feats


def _marker(sentence: Sentence, head: int, offset: int) -> str:
    start = sentence.words[head].start
    earlier = sum(word.start == start for word in sentence.words[max(0, head - 4) : head])
    return f"x{offset + start}" + f".{earlier}" * bool(earlier)
