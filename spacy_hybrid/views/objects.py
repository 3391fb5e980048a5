"""What users see of an analysis, through the extensions."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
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
    """One analysis that a word may have.

    Attributes:
        lemma: The dictionary form.
        pos: The universal part of speech, such as `NOUN`.
        feats: The features as CoNLL-U writes them, such as `Gender=Fem|Number=Sing`.
        functions: The function tags, such as `SUBJ`, without their `@`.
        tags: Any other tags that Constraint Grammar rules have added, and `against_lexicon` on a reading
            that makes a known word something which the lexicon does not say it can be.
        guessed: Whether no word list has the reading, so that it is only a guess from the word's spelling.
    """

    lemma: str
    pos: str
    feats: str
    functions: list[str]
    tags: list[str] = field(default_factory=list)
    guessed: bool = False


@dataclass(frozen=True)
class Word:
    """A syntactic word. A token may hold several, as Spanish `del` holds `de` and `el`.

    Attributes:
        index: Its place among the words of its sentence, from 0.
        form: The word by itself.
        lemma: The dictionary form of its best reading.
        pos: The universal part of speech of that reading.
        feats: The features of that reading, as CoNLL-U writes them.
        functions: Its function tags, such as `SUBJ`, without their `@`.
        head: The `index` of its head. None for the root, and in a sentence without a tree.
        dep: The label of its relation to that head, such as `nsubj`.
        deps: Its enhanced dependencies, as pairs of a head and a label. A subject that two verbs
            share has a pair for each.
        readings: The readings that the stages have left it, the likeliest first.
    """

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
    """A node of the phrase tree, with all that is under it. `print` draws it.

    Attributes:
        label: The phrase's category. For a leaf it is the part of speech.
        rule: The name of the rule that built the phrase, or of the leaf's lexical entry.
        children: The nodes right under it. A leaf has none.
        words: The words that it covers, in order. They need not be neighbours.
    """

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
        """The forms of each run of neighbouring words."""
        pieces: list[list[str]] = []
        expected = None
        for word in self.words:
            if word.index != expected:
                pieces.append([])
            pieces[-1].append(word.form)
            expected = word.index + 1
        return pieces

    def __repr__(self) -> str:
        return "\n".join(self._lines())


class FStructure(dict):
    """A functional structure: a dictionary from attributes such as `PRED`, `SUBJ` and `TENSE` to values.

    A value is a string, another f-structure, or a list of f-structures. A value that is shared, such as
    the subject of two verbs, is one object. `print` draws an attribute-value matrix.
    """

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
    """One reason why a parse is not `full`.

    Attributes:
        constraint: The name of the constraint that was broken, or of the limit that was met.
        words: The words that it concerns.
        message: The reason, for people to read.
    """

    constraint: str
    words: list[Word]
    message: str

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, repr=False, eq=False)
class Parse:
    """One analysis of a sentence.

    Attributes:
        status: `full` if the grammar derives the sentence, `relaxed` if it does so only by breaking a
            constraint, and `partial` if the analysis is pieced together from fragments.
        cost: How unlikely the analysis is. Among the parses of one sentence, lower is better.
        words: The syntactic words, with their heads in this analysis.
        tree: The top of the phrase tree.
        fstructure: The functional structure of the whole sentence.
        diagnosis: The reasons why the status is not `full`.
    """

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
    """The word at this index, with whatever the stages have found so far."""
    head, dep = sentence.dependencies[index] if sentence.dependencies else (ROOT, "")
    edges = sentence.parse.enhanced[index] if sentence.parse else ()
    best = sentence.best_reading(index)
    return Word(
        index=index,
        form=sentence.words[index].form,
        lemma=best.lemma,
        pos=best.pos,
        feats=best.feats,
        functions=list(sentence.functions(index)),
        head=None if head == ROOT else head,
        dep=dep,
        deps=[(None if edge.head == ROOT else edge.head, edge.label) for edge in edges],
        readings=[
            Reading(r.lemma, r.pos, r.feats, list(r.functions), list(r.tags), r.guessed)
            for r in sentence.readings(index)
        ],
    )


def parse(sentence: Sentence) -> Parse | None:
    """The sentence's parse, or None if the parser has not run."""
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
    """A chunk's slot structure, which is the tree of its constituents, as nested dictionaries.

    Each constituent has a marker, a name that no other head in the document has. It is made from
    `offset`, the character at which the sentence starts in its document.
    """

    def view(slot: Slot) -> dict[str, Any]:
        inner = list(map(view, slot.slots))
        reading, features = sentence.best_reading(slot.head), dict[str, str]()
        specifiers = [part for part in slot.slots if not part.slots and _specifies(sentence, part, slot)]
        for source in (*specifiers, slot):
            own = split_features(sentence.best_reading(source.head).feats)
            features |= {name: own[name] for name in _AGREEMENT if name in own}
        marker = _marker(sentence, slot.head, offset)
        if slot.coordinates:
            marker = f"{marker}+{slot.end - slot.start}"
        else:
            # A constituent takes over the marker and features of the phrase that heads it.
            for part, seen in zip(slot.slots, inner, strict=True):
                if part.slots and part.head == slot.head:
                    marker, features = seen["marker"], features | seen["features"]
                    break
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
    """The words of a contraction start at one offset, so the later ones are numbered too."""
    start = sentence.words[head].start
    earlier = sum(word.start == start for word in sentence.words[max(0, head - 4) : head])
    return f"x{offset + start}.{earlier}" if earlier else f"x{offset + start}"
