"""Reads anaphora.ana. Every tag that a rule tests is a bit, so that a pattern is a few ANDs."""

from __future__ import annotations

from enum import IntFlag, auto
from typing import Any, NamedTuple

from ..grammar_files.folders import GrammarFolder
from ..grammar_files.notation import mistake, pattern, read
from ..grammar_files.patterns import load_tagset
from ..grammar_files.sources import Source, suggestion
from ..grammar_files.tag_bits import TagBits, Test

RULES_FILE, WEIGHTS_FILE = "anaphora.ana", "induced-anaphora.tsv"
TRUST = "trust"
SYNTAX = r"""
start: (mark | lasting | referent | anaphor | bind | refuse | prefer | abstain)*
mark: "mark" NAME tags PATTERN conditions "."
lasting: "lasting" NAME tags "."
referent: "referent" NAME PATTERN conditions "."
anaphor: "anaphor" NAME PATTERN conditions ["as" MANNER] "."
bind: "bind" NAME pair "."
refuse: "refuse" NAME pair "."
prefer: "prefer" NAME pair "weight" NUMBER "."
abstain: "abstain" NAME PATTERN "weight" NUMBER "."
pair: PATTERN "to" PATTERN ("when" FACT+)?
tags: TAG+
conditions: ("if" condition ("," condition)*)?
condition: [NOT] (STEP PATTERN)+
NOT: "not"
STEP: "head" | "child" | "sibling" | "next" | "previous"
MANNER: "subject" | "sense" | "repetition"
TAG: /@[a-z_]+/
FACT: /!?(?!weight\b)[a-z_]+/
NAME: /[a-z][a-z0-9_]*/
%ignore /%[^\n]*/
"""


class Fact(IntFlag):
    """What holds between an anaphor and a candidate. docs/anaphora.md explains each."""

    same_sentence = auto()
    previous_sentence = auto()
    two_back = auto()
    three_back = auto()
    far = auto()
    remote = auto()
    follows = auto()
    nearest = auto()
    near = auto()
    own_subject = auto()
    higher_subject = auto()
    same_clause = auto()
    coargument = auto()
    container = auto()
    modified = auto()
    conjunct = auto()
    parallel = auto()
    same_verb = auto()
    same_name = auto()
    latest = auto()
    repeated = auto()
    frequent = auto()
    recurring = auto()
    selected = auto()
    unselected = auto()
    last_subject = auto()
    commands = auto()
    close = auto()
    opening = auto()
    renamed = auto()
    most_named = auto()
    topical = auto()
    named_once = auto()
    same_tense = auto()


class Condition(NamedTuple):
    """A walk from a word, such as `head [VERB] child [@obj]`. Each step has a direction and a test."""

    negated: bool
    steps: tuple[tuple[str, Test], ...]


class WordRule(NamedTuple):
    """A `mark`, `referent` or `anaphor` statement, which is about one word."""

    name: str
    test: Test
    conditions: tuple[Condition, ...]
    adds: int = 0  # the tags that it gives the word
    manner: str = ""


class PairRule(NamedTuple):
    """A `bind`, `refuse`, `prefer` or `abstain` statement, which is about an anaphor and a candidate."""

    statement: str
    name: str
    anaphor: Test
    antecedent: Test
    facts: Test


class Rules:
    def __init__(self, folder: GrammarFolder) -> None:
        self.tagset = load_tagset(folder)
        self.tag_bits = TagBits()
        self.marks: list[WordRule] = []
        self.referents: list[WordRule] = []
        self.anaphors: list[WordRule] = []
        self.pairs: list[PairRule] = []
        self.weights: list[float] = []  # one for each of the pairs
        self.changes_by_kind: dict[str, list[float]] = {}  # added to those, for one kind of anaphor
        self.trust: dict[str, float] = {}  # by kind of anaphor, what its probabilities are multiplied by
        self.lasting = 0
        # A language's statement replaces its family's of the same kind and name.
        stated: dict[tuple[str, Any], tuple[Source, Any]] = {}
        for source in folder.sources(RULES_FILE):
            for tree in read(SYNTAX, source):
                name: Any = tree.children[0]
                earlier_source, _ = stated.get((tree.data, name), (None, None))
                if earlier_source is source:
                    raise mistake(source, name, f"this file has another {tree.data} named {name}")
                stated[tree.data, name] = source, tree
        for source, tree in stated.values():
            self._add(source, str(tree.data), str(tree.children[0]), *tree.children[1:])
        for source in folder.sources(WEIGHTS_FILE)[-1:]:
            self._add_learnt(source)

    def _test(self, source: Source, token: Any) -> Test:
        return self.tag_bits.test(*pattern(self.tagset, source, token))

    def _add(self, source: Source, statement: str, name: str, *parts: Any) -> None:
        match statement:
            case "lasting":
                [tags] = parts
                self.lasting |= self.tag_bits.mask(tags.children)
            case "mark":
                tags, words, conditions = parts
                rule = self._word_rule(source, name, words, conditions)
                self.marks.append(rule._replace(adds=self.tag_bits.mask(tags.children)))
            case "referent":
                words, conditions = parts
                self.referents.append(self._word_rule(source, name, words, conditions))
            case "anaphor":
                words, conditions, manner = parts
                rule = self._word_rule(source, name, words, conditions)
                self.anaphors.append(
                    rule._replace(adds=self.tag_bits.mask([f"@{name}"]), manner=str(manner or ""))
                )
            case "abstain":
                words, weight = parts
                anything = Test((), 0)
                self.pairs.append(PairRule(statement, name, self._test(source, words), anything, anything))
                self.weights.append(float(weight))
            case "prefer":
                pair, weight = parts
                self._add_pair(source, statement, name, pair, float(weight))
            case "bind" | "refuse":
                [pair] = parts
                self._add_pair(source, statement, name, pair, 0.0)

    def _add_pair(self, source: Source, statement: str, name: str, pair: Any, weight: float) -> None:
        anaphor, antecedent, *facts = pair.children
        tests = self._test(source, anaphor), self._test(source, antecedent), _facts(source, facts)
        self.pairs.append(PairRule(statement, name, *tests))
        self.weights.append(weight)

    def _word_rule(self, source: Source, name: str, words: Any, conditions: Any) -> WordRule:
        def condition(negation: Any, *path: Any) -> Condition:
            tests = [self._test(source, token) for token in path[1::2]]
            return Condition(bool(negation), tuple(zip(map(str, path[::2]), tests, strict=True)))

        return WordRule(
            name, self._test(source, words), tuple(condition(*c.children) for c in conditions.children)
        )

    def _add_learnt(self, source: Source) -> None:
        """These are added to the written weights, so that an edit to a rule still counts."""
        places = {(rule.statement, rule.name): place for place, rule in enumerate(self.pairs)}
        rows = source.rows("statement", "name", "change of weight", "kind of anaphor", optional=1)
        for line, (statement, name, change, kind) in rows:
            try:
                amount = float(change)
            except ValueError:
                raise source.error(f"expected a number, but found '{change}'", line) from None
            if statement == TRUST:
                self.trust[kind] = amount
                continue
            weights = self.changes_by_kind.setdefault(kind, [0.0] * len(self.pairs)) if kind else self.weights
            if (statement, name) in places:
                weights[places[statement, name]] += amount


def _facts(source: Source, tokens: list[Any]) -> Test:
    wanted, refused = [], 0
    for token in tokens:
        if (name := token.lstrip("!")) not in Fact.__members__:
            raise mistake(source, token, f"there is no fact '{name}'{suggestion(name, Fact.__members__)}")
        if token.startswith("!"):
            refused |= Fact[name].value
        else:
            wanted.append(Fact[name].value)
    return Test(tuple(wanted), refused)
