"""Reads the .wfc files. Each statement describes a piece of tree, and refuses it or offers a better one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from lark import Token, Tree

from ..grammar_files.folders import GrammarFolder
from ..grammar_files.notation import mistake, pattern, read, unquote
from ..grammar_files.patterns import TagSet
from ..grammar_files.sources import Source
from ..grammar_files.tag_bits import TagBits, Test

CONDITIONS_FILE, REANALYSES_FILE = "conditions.wfc", "reanalyses.wfc"
_REFUSALS = r"""
start: (refuse | allow)*
refuse: "refuse" NAME ["as" NAME] STRING ":=" VARIABLE PATTERN clauses [mend] examples "."
mend: "mend" VARIABLE [STRING] ["like" VARIABLE features]
"""
_OFFERS = r"""
start: (offer | allow)*
offer: "offer" NAME ":=" VARIABLE PATTERN clauses attachments "costs" NUMBER examples "."
attachments: attachment+
attachment: "attach" VARIABLE ["to" VARIABLE] "as" LABEL
LABEL: /[a-z]+(:[a-z]+)?/
"""
_SHARED = r"""
allow: "allow" NAME "."
clauses: ("," (walk | comparison))*
walk: [NO] VARIABLE step+
step: STEP [VARIABLE] PATTERN
comparison: [NO] VARIABLE RELATION VARIABLE features
features: ("in" FEATURE+)?
examples: example*
example: "example" [NAME] STRING
NO: "no"
STEP: /(is|phrase|head|child|sibling|below|subject|next|previous|later|earlier|after|before)\b/
RELATION: /(precedes|repeats|clashes)\b/
VARIABLE: /[A-Z]\b/
FEATURE: /[A-Z][a-z][A-Za-z]*/
NAME: /[a-z][a-z0-9_]*/
%ignore /%[^\n]*/
"""
SYNTAXES = {CONDITIONS_FILE: _REFUSALS + _SHARED, REANALYSES_FILE: _OFFERS + _SHARED}
# In a message a variable stands for its word. It is written in braces.
NAMED_WORD = re.compile(r"\{([A-Z])\}")


class Step(NamedTuple):
    direction: str
    variable: str  # empty if the word gets no name
    test: Test


class Walk(NamedTuple):
    """Such as `A head B [VERB] child [@obj]`."""

    negated: bool
    start: str
    steps: tuple[Step, ...]


class Comparison(NamedTuple):
    """Such as `A clashes B in Number Gender`."""

    negated: bool
    first: str
    relation: str
    second: str
    features: tuple[str, ...]


class Mend(NamedTuple):
    """The word to inflect anew, with these features, and with those that it copies from another word."""

    variable: str
    feats: str
    model: str
    copied: tuple[str, ...]


class Shape(NamedTuple):
    """A piece of tree: its first word, and what must hold around that."""

    variable: str
    test: Test
    clauses: tuple[Walk | Comparison, ...]


class Refusal(NamedTuple):
    name: str
    constraint: str
    message: str
    shape: Shape
    mend: Mend | None


class Attachment(NamedTuple):
    variable: str
    head: str  # empty for the root
    label: str


class Offer(NamedTuple):
    name: str
    shape: Shape
    attachments: tuple[Attachment, ...]
    cost: float  # of each arc, beside the ranker's favourite


class Example(NamedTuple):
    """A sentence that a statement must refuse, or put right."""

    name: str
    source: Source
    line: int
    language: str
    text: str


class ConditionReader:
    def __init__(self, folder: GrammarFolder, tagset: TagSet, file: str) -> None:
        """A statement replaces an earlier folder's of the same name, and `allow` switches one off."""
        self._tagset = tagset
        self.tag_bits = TagBits()
        stated: dict[str, tuple[Source, Any]] = {}
        for source in folder.sources(file):
            for tree in read(SYNTAXES[file], source):
                name: Any = tree.children[0]
                if name in stated and stated[name][0] is source:
                    raise mistake(source, name, f"this file has another statement named {name}")
                stated[name] = source, tree
        kept = [(source, tree) for source, tree in stated.values() if tree.data != "allow"]
        self.refusals = [self._refusal(s, *tree.children[:-1]) for s, tree in kept if tree.data == "refuse"]
        self.offers = [self._offer(s, *tree.children[:-1]) for s, tree in kept if tree.data == "offer"]
        self.examples = [
            Example(str(tree.children[0]), source, tree.children[0].line, str(language or ""), unquote(text))
            for source, tree in kept
            for language, text in (example.children for example in tree.children[-1].children)
        ]

    def _test(self, source: Source, written: Token) -> Test:
        return self.tag_bits.test(*pattern(self._tagset, source, written))

    def _refusal(
        self,
        source: Source,
        name: Token,
        constraint: Token | None,
        message: Token,
        variable: Token,
        first: Token,
        clauses: Tree,
        mend: Any,
    ) -> Refusal:
        bound = {str(variable)}
        read_clauses = tuple(self._clauses(source, clauses, bound))
        for named in NAMED_WORD.findall(message):
            if named not in bound:
                raise mistake(source, message, f"the message names {named}, which stands for no word")
        repair = None
        if mend:
            word, feats, model, features = mend.children
            _check_bound(source, bound, word, model)
            repair = Mend(str(word), unquote(feats or '""'), str(model or ""), _names(features))
        shape = Shape(str(variable), self._test(source, first), read_clauses)
        return Refusal(str(name), str(constraint or name), unquote(message), shape, repair)

    def _offer(
        self,
        source: Source,
        name: Token,
        variable: Token,
        first: Token,
        clauses: Tree,
        arcs: Any,
        cost: Token,
    ) -> Offer:
        bound = {str(variable)}
        shape = Shape(str(variable), self._test(source, first), tuple(self._clauses(source, clauses, bound)))
        attachments = []
        for word, head, label in (arc.children for arc in arcs.children):
            _check_bound(source, bound, word, head)
            if word == head:
                raise mistake(source, head, "a word cannot depend on itself")
            if (label == "root") != (head is None):
                raise mistake(source, label, "write either `attach A to B as LABEL` or `attach A as root`")
            attachments.append(Attachment(str(word), str(head or ""), str(label)))
        return Offer(str(name), shape, tuple(attachments), float(cost))

    def _clauses(self, source: Source, clauses: Any, bound: set[str]) -> Iterator[Walk | Comparison]:
        """Adds to `bound` the variables that they give a word."""
        for clause in clauses.children:
            negated, start, *rest = clause.children
            _check_bound(source, bound, start)
            if clause.data == "comparison":
                relation, other, features = rest
                _check_bound(source, bound, other)
                if relation == "clashes" and not _names(features):
                    raise mistake(source, relation, "say in what they clash, as in: A clashes B in Number")
                yield Comparison(bool(negated), str(start), str(relation), str(other), _names(features))
                continue
            steps = [
                Step(str(direction), str(variable or ""), self._test(source, written))
                for direction, variable, written in (step.children for step in rest)
            ]
            if not negated:
                bound.update(step.variable for step in steps)
            yield Walk(bool(negated), str(start), tuple(steps))


def _names(features: Tree | None) -> tuple[str, ...]:
    return tuple(map(str, features.children)) if features else ()


def _check_bound(source: Source, bound: set[str], *variables: Token | None) -> None:
    for variable in variables:
        if variable and variable not in bound:
            raise mistake(source, variable, f"{variable} stands for no word yet")
