"""Reads a folder's unification grammar, and compiles its principles and schemas into plain rules."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from lark import Token, Tree

from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.notation import mistake, pattern, read, unquote
from ..grammar_files.parameters import check_switches, read_parameters
from ..grammar_files.patterns import load_tagset
from ..grammar_files.sources import Source, suggestion
from ..unification import descriptions, tags
from ..unification.graphs import Frozen, Node, Path, follow, freeze, paths, reach, thaw, unify
from . import equations
from .conditions import Conditions
from .equations import read_equations
from .roles import Labeller
from .rules import (
    AFTER,
    BEFORE,
    DEPENDENT,
    FUNCTION_PATH,
    GOVERNOR,
    LEXICAL_ITEM,
    MOTHER,
    ORDERS,
    Attempt,
    Condition,
    Constraint,
    Entry,
    Function,
    Placement,
    Requirement,
    Role,
    Rule,
)

GRAMMAR_FILES = ("types.tfs", tags.FEATURES_FILE, "lexicon.tfs", "functions.tfs", "schemas.tfs", "syntax.tfs")
LABELS_FILE = "labels.tsv"
SYNTAX = rf"""
start: (type | enumeration | macro | principle | feature | entry | refine | _statement)*
_statement: function | rule | require | root | label
entry: "entry" NAME switches PATTERN ":=" description [equations] [weight] "."
refine: "refine" NAME switches PATTERN [":=" description] [equations] [weight] "."
function: "function" NAME switches [equations] "."
rule: "rule" NAME switches ":=" shape placements "as" NAME constraints [weight] examples "."
require: "require" NAME switches [STRING] ":=" relation "."
root: "root" NAME switches ":=" description [weight] examples "."
label: "label" STRING switches ":=" description "."
?shape: description | rewriting
rewriting: description "->" ROLE description "," ROLE description
switches: (SWITCH NAME)*
placements: ("where" placement ("," placement)*)?
placement: ROLE PRECEDES ROLE | ROLE OF_PHRASE STRING | STRING OF_AREA ROLE | COMPACT ROLE
relation: description OF_PHRASE STRING | STRING OF_AREA description | COMPACT description
constraints: ("constraint" NAME STRING ":=" description)*
?weight: "weight" NUMBER
examples: example*
example: "example" [NAME] STRING
SWITCH: "when" | "unless"
ROLE: "MOTHER" | "GOV" | "DEP"
PRECEDES: "<<" | "<"
OF_PHRASE: "covers" | "matches"
OF_AREA: "covered_by" | "matched_by"
COMPACT: "compacts"
{descriptions.SYNTAX}{tags.SYNTAX}{equations.SYNTAX}"""
_NEEDED_TYPES = ("sign", "construction", "function", "compact", ORDERS[BEFORE], ORDERS[AFTER])
_NEEDED_FEATURES = (MOTHER, GOVERNOR, DEPENDENT, "ORDER", "YIELD", *FUNCTION_PATH)


class Grammar:
    def __init__(self, folder: GrammarFolder) -> None:
        self.tagset, self.parameters = load_tagset(folder), read_parameters(folder)
        self._statements = [
            (s, tree) for file in GRAMMAR_FILES for s in folder.sources(file) for tree in read(SYNTAX, s)
        ]
        self._compiler = descriptions.Compiler(self._statements)
        self.hierarchy = hierarchy = self._compiler.hierarchy
        for name in (*_NEEDED_TYPES, *_NEEDED_FEATURES):
            if name not in hierarchy.masks and name not in hierarchy.features:
                raise HybridError(f"{folder.name}: the parser needs {name}, which no .tfs file declares")
        self.principles = self._compiler.principles
        self.feature_tags = tags.FeatureTags(self._compiler, self._statements)
        every_tag = hierarchy.masks["function"]
        self.function_tags = {
            name.upper(): mask
            for name, mask in hierarchy.masks.items()
            if mask & every_tag and mask.bit_count() == 1 and name != "function"
        }
        self.sign_features = [
            f for f in hierarchy.features if not hierarchy.masks["sign"] & ~hierarchy.bearer(f)
        ]
        self.labels = {name: tuple(cells.split()) for name, cells in _label_rows(folder)}
        self._functions = {
            name: Function(str(name), rank, self.labels.get(name, ()), read_equations(written))
            for rank, (_, (name, written)) in enumerate(self._named("function"))
        }
        self.entries = [self._entry(source, *parts) for source, parts in self._named("entry")]
        self.refinements = [self._refinement(source, *parts) for source, parts in self._named("refine")]
        self.rules = [
            rule
            for source, (*parts, _examples) in self._named("rule")
            for rule in self._rules(source, *parts)
        ]
        self.requirements = [self._requirement(source, *parts) for source, parts in self._named("require")]
        self.roots = [
            c
            for s, (name, sign, weight, _) in self._named("root")
            for c in self._conditions(s, name, sign, weight)
        ]
        self.phrase_labels = [
            c for s, (name, sign) in self._named("label") for c in self._conditions(s, unquote(name), sign)
        ]
        self.conditions = Conditions(folder, self.tagset)
        self.labeller = Labeller(folder, self.tagset)
        check_switches(folder, self._tested_parameters())

    def _tested_parameters(self) -> set[str]:
        """By any statement, even one that another has replaced."""
        return {
            str(name)
            for _, statement in self._statements
            for part in statement.children
            if isinstance(part, Tree) and part.data == "switches"
            for name in part.children[1::2]
        }

    def function_labelled(self, label: str) -> Function | None:
        """The first that prefers this label, or else the first that may have it."""
        fitting = [function for function in self._functions.values() if label in function.labels]
        return min(fitting, key=lambda function: function.labels[0] != label, default=None)

    def examples(self) -> Iterator[tuple[str, str, str]]:
        """The name of each rule or kind of sentence, with the language and the text of its examples."""
        for _, (name, *_, examples) in (*self._named("rule"), *self._named("root")):
            for language, text in (example.children for example in examples.children):
                yield str(name), str(language or ""), unquote(text)

    def _named(self, kind: str) -> list[tuple[Source, list[Any]]]:
        """A language's statement replaces its family's of the same name. Parameters switch some off."""
        found: dict[str, tuple[Source, list[Any]]] = {}
        for source, tree in self._statements:
            if tree.data == kind:
                name: Any = tree.children[0]
                if name in found and found[name][0] is source:
                    raise mistake(source, name, f"this file has another {kind} named {name}")
                found[name] = source, tree.children
        return [
            (s, [name, *rest]) for s, (name, switches, *rest) in found.values() if self._is_on(s, switches)
        ]

    def _is_on(self, source: Source, switches: Any) -> bool:
        known = self.parameters.switches
        for name in switches.children[1::2]:
            if name not in known:
                raise mistake(source, name, f"there is no parameter {name}{suggestion(name, known)}")
        pairs = zip(switches.children[::2], switches.children[1::2], strict=True)
        return all(known[name] == (switch == "when") for switch, name in pairs)

    def _requirement(self, source: Source, name: Token, message: Token | None, relation: Any) -> Requirement:
        kind, description, areas = _relation(relation.children)
        signs = self._signs(source, description)
        return Requirement(str(name), unquote(message or '""'), kind, signs, tuple(areas.split()))

    def _typed(self, source: Source, kind: str) -> descriptions.Alternative:
        return (descriptions.Constraint((), self.hierarchy.masks[kind], None, source, None),)

    def _signs(self, source: Source, description: Tree | None) -> tuple[Frozen, ...]:
        graphs = (
            self._compiler.graphs(source, description, self._typed(source, "sign")) if description else []
        )
        return tuple(freeze(self.hierarchy, graph) for graph in graphs)

    def _conditions(
        self, source: Source, name: str, description: Tree, weight: Token | None = None
    ) -> list[Condition]:
        return [
            Condition(str(name), sign, _weight(source, weight)) for sign in self._signs(source, description)
        ]

    def _entry(
        self, source: Source, name: Token, words: Token, sign: Tree | None, written: Any, weight: Token
    ) -> Entry:
        matched = pattern(self.tagset, source, words)
        return Entry(
            str(name), matched, self._signs(source, sign), read_equations(written), _weight(source, weight)
        )

    def _refinement(self, source: Source, name: Token, *parts: Any) -> Entry:
        refinement = self._entry(source, name, *parts)
        if len(refinement.signs) > 1:
            raise mistake(source, name, "a refinement cannot have alternatives: write one for each")
        return refinement

    def _rules(
        self,
        source: Source,
        name: Token,
        description: Tree,
        placed: Any,
        function: Token,
        named: Tree,
        weight: Token,
    ) -> Iterator[Rule]:
        if function not in self._functions:
            raise mistake(
                source, function, f"there is no function '{function}'{suggestion(function, self._functions)}"
            )
        if not self._functions[function].labels:
            raise mistake(source, function, f"{LABELS_FILE} has no label for the function '{function}'")
        description = (
            _phrase_structure(source, description) if description.data == "rewriting" else description
        )
        parts: list[Any] = named.children
        constraints = {}
        for label, message, written in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            demand = self._compiler.single(source, written)
            constraints[Constraint(str(label), unquote(message), _ties(demand))] = demand
        placements = tuple(
            Placement(kind, str(role), other)
            for kind, role, other in (_relation(p.children) for p in placed.children)
        )
        for graph in self._compiler.graphs(source, description, self._typed(source, "construction")):
            whole = self._complete(source, name, graph)
            orders = self._mask(whole, "ORDER")
            outermost = self.hierarchy.masks["construction"] | self.hierarchy.masks.get(LEXICAL_ITEM, 0)
            waits = self.principles.wait(thaw(whole), below=~outermost)
            attempts = []
            for dropped in (None, *constraints):
                kept = [demand for constraint, demand in constraints.items() if constraint != dropped]
                attempts.append(Attempt(self._runnable(source, name, whole, kept, waits), dropped))
            for order in (
                place for place, kind in enumerate(ORDERS) if orders & self.hierarchy.masks.get(kind, 0)
            ):
                yield Rule(
                    name=str(name),
                    function=self._functions[function],
                    weight=_weight(source, weight),
                    order=order,
                    open_yield=self._mask(whole, "YIELD") != self.hierarchy.masks["compact"],
                    placements=placements,
                    loose=self._runnable(source, name, whole, [], False),
                    waits=waits,
                    attempts=tuple(attempts),
                    governor=self._role(whole, GOVERNOR),
                    dependent=self._role(whole, DEPENDENT),
                )

    def _complete(self, source: Source, name: Token, graph: Node) -> Frozen:
        """Apply the principles. What the mother then says nothing about, it inherits from the governor."""
        if broken := self.principles.enforce(graph):
            raise mistake(source, name, f"the rule {name} breaks the principle {broken.name}")
        for feature in self.sign_features:
            if graph.find((MOTHER, feature)) is None:
                mother, governor = (
                    reach(self.hierarchy, graph, (role, feature)) for role in (MOTHER, GOVERNOR)
                )
                assert mother and governor
                unify(self.hierarchy, mother, governor)
        return freeze(self.hierarchy, graph)

    def _runnable(
        self, source: Source, name: Token, loose: Frozen, demands: list[Frozen], waits: bool
    ) -> Frozen:
        """With these constraints. Unless a principle waits, nothing but the three signs is needed."""
        graph = thaw(loose)
        if not all(unify(self.hierarchy, graph, thaw(demand)) for demand in demands):
            raise mistake(source, name, f"the rule {name} can never meet its constraints")
        if waits:
            return freeze(self.hierarchy, graph)
        root = Node(self.hierarchy.masks["construction"])
        root.arcs = {
            role: node for role, node in graph.current().arcs.items() if role in (MOTHER, GOVERNOR, DEPENDENT)
        }
        return freeze(self.hierarchy, root)

    def _mask(self, rule: Frozen, feature: str) -> int:
        place = follow(rule, [feature])
        return self.hierarchy.value_type(rule[0][0], feature) if place is None else rule[place][0]

    def _role(self, rule: Frozen, daughter: str) -> Role:
        graph = thaw(rule)
        own, mothers = (reach(self.hierarchy, graph, (role, *FUNCTION_PATH)) for role in (daughter, MOTHER))
        return Role(own.mask if own else 0, own is mothers)


def _phrase_structure(source: Source, rewriting: Any) -> Tree:
    """`mother -> DEP first, GOV second`: the first immediately precedes the second, and has no gap."""
    mother, first_role, first, second_role, second = rewriting.children
    if {first_role, second_role} != {GOVERNOR, DEPENDENT}:
        raise mistake(source, second_role, f"one daughter must be {GOVERNOR} and the other {DEPENDENT}")

    def word(kind: str, text: str) -> Token:
        return Token.new_borrow_pos(kind, text, first_role)

    order = ORDERS[BEFORE if first_role == DEPENDENT else AFTER]
    values = {MOTHER: mother, first_role: first, second_role: second}
    values |= {
        "ORDER": Tree("types", [word("NAME", order)]),
        "YIELD": Tree("types", [word("NAME", "compact")]),
    }
    return Tree("matrix", [part for path, value in values.items() for part in (word("PATH", path), value)])


def _relation(parts: list[Any]) -> tuple[str, Any, str]:
    """Its name, the phrase that it speaks of, and the other party."""
    if len(parts) == 2:
        return "compact", parts[1], ""
    first, relation, last = parts
    phrase, other = (last, first) if relation.type == "OF_AREA" else (first, last)
    return str(relation), phrase, unquote(other) if other.type == "STRING" else str(other)


def _ties(demand: Frozen) -> tuple[tuple[Path, Path], ...]:
    found = list(paths(demand))
    return tuple(
        (own[1:], other[1:])
        for own, place in found
        for other, same in found
        if place == same and own[:1] == (GOVERNOR,) and other[:1] == (DEPENDENT,)
    )


def _weight(source: Source, token: Token | None) -> float:
    if token and float(token) < 0:
        raise mistake(source, token, "a weight is a cost, and cannot be negative")
    return float(token or 0)


def _label_rows(folder: GrammarFolder) -> Iterator[list[str]]:
    for source in folder.sources(LABELS_FILE):
        yield from (cells for _, cells in source.rows("function", "labels"))
