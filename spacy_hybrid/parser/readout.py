"""Reads a parse off its derivations: readings, function tags, arcs, phrases, f-structures and problems."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import inf

from ..analysis import ROOT, Arc, Dependency, Parse, Phrase, Problem, Sentence
from ..analysis.trees import best_tree
from ..analysis.words import AGAINST_LEXICON, with_functions
from ..grammar_files.parameters import NULL_SUBJECT
from ..kernels.settled import make
from . import equations
from .categories import Categories
from .chart import Chart
from .diagnosis import against_lexicon, diagnose
from .enhanced import enhanced_graph
from .equations import Equation, Link, Node
from .forest import Derivation
from .frames import missing_subjects, refine
from .grammar import Grammar
from .items import Edge, Item, Leaf
from .rules import AFTER, FAR_AFTER, Condition, Constraint, Function, Requirement
from .scopes import give_scopes
from .tree_matching import Derived
from .universal import conformed

FIXED = "fixed"
_ANY_FUNCTION = -1
# A portmanteau tag has this many members at most. More is what a rule leaves that says nothing of functions.
_PORTMANTEAU = 2
_EXCERPT_WORDS, _FRAGMENTS_SHOWN = 4, 8
_SUBJECTS = ("nsubj", "csubj")


class Readout:
    def __init__(self, grammar: Grammar, categories: Categories, sentence: Sentence, chart: Chart) -> None:
        self._grammar, self._categories, self._sentence, self._chart = grammar, categories, sentence, chart
        self._arcs = chart.options
        size = len(sentence.words)
        self._readings = [cohort[0] for cohort in sentence.cohorts]
        self._lemmas = [reading.lemma for reading in self._readings]
        self._tree: list[Dependency] = [Dependency(ROOT, "root")] * size
        self._lexical: list[Sequence[Equation]] = [()] * size
        self._links: list[list[Link]] = [[] for _ in range(size)]
        self._phrases: list[Phrase] = []
        self._problems: list[Problem] = []
        self._rules, self._entries = [""] * size, [""] * size
        self._other_labels: list[Sequence[str]] = [()] * size
        self._dropped: list[tuple[Constraint, Item, Item]] = []
        self.refused_by: list[str] = []  # the names of the conditions that the derivation breaks

    def whole(self, cost: float, root: Condition, derivation: Derivation) -> Parse:
        top = self._walk(derivation)
        self._phrases.append(Phrase("ROOT", root.name, (top,)))
        anchor = derivation.item.anchor
        nodes = equations.build(self._lemmas, self._lexical, self._links, [anchor])
        self._report(self._chart.layout.unmet(derivation.item), derivation.item)
        self._problems += refine(nodes, self._sentence.words, self._readings, self._grammar.tagset.valency)
        if not self._grammar.parameters.switches.get(NULL_SUBJECT, True):
            self._problems += missing_subjects(nodes[anchor], self._sentence.words)
        give_scopes(nodes, self._tree)
        self._rules[anchor] = root.name
        self._keep_one_subject()
        self._match_subjects_to_voice(nodes)
        self._check_conditions(nodes)
        return self._parse("relaxed" if self._problems else "full", cost, nodes, nodes[anchor])

    def _check_conditions(self, nodes: list[Node]) -> None:
        """One slip often breaks several conditions, so a word is blamed only once."""
        derived = Derived(self._sentence, self._readings, self._tree, self._rules, self._entries, nodes)
        blamed = {word for problem in self._problems for word in problem.words}
        for name, problem in self._grammar.conditions.faults(derived):
            self.refused_by.append(name)
            if blamed.isdisjoint(problem.words):
                blamed.update(problem.words)
                self._problems.append(problem)

    def partial(self, cost: float, pieces: Sequence[Derivation | int], constraint: str, reason: str) -> Parse:
        """The candidate arcs join the fragments."""
        tops, anchors, spans = [], [], []
        for piece in pieces:
            if isinstance(piece, int):
                self._settle_functions(piece, self._readings[piece].functions, most=1)
                tops.append(len(self._phrases))
                self._phrases.append(Phrase(self._readings[piece].pos, "", (), (piece,)))
                anchors.append(piece)
                spans.append((piece, piece + 1))
            else:
                tops.append(self._walk(piece))
                anchors.append(piece.item.anchor)
                spans.append((piece.item.start, piece.item.end))
        self._phrases.append(Phrase("FRAGMENTS", "", tuple(tops)))
        self._join(anchors, spans)
        shown = " | ".join(self._excerpt(*span) for span in spans[:_FRAGMENTS_SHOWN])
        if len(spans) > _FRAGMENTS_SHOWN:
            shown += " | …"
        self._problems.append(Problem(constraint, tuple(anchors), f"{reason}: {shown}" if spans else reason))
        functions = {
            label: self._grammar.function_labelled(label) for label in {arc.label for arc in self._tree}
        }
        tops = [anchor for anchor in anchors if not self._link_fragment(anchor, functions)]
        nodes = equations.build(self._lemmas, self._lexical, self._links, tops)
        # A fragment may lack what another one has, so it is not held to its frame.
        list(refine(nodes, self._sentence.words, self._readings, self._grammar.tagset.valency))
        self._match_subjects_to_voice(nodes)
        return self._parse("partial", cost, nodes, Node(FRAGMENTS=[nodes[anchor] for anchor in anchors]))

    def _join(self, anchors: list[int], spans: list[tuple[int, int]]) -> None:
        """The best tree over the fragments, in which an arc to any word counts as one to its fragment."""
        fragment_of = {word: place for place, span in enumerate(spans) for word in range(*span)} | {
            ROOT: ROOT
        }
        heads: list[dict[int, Arc]] = [{} for _ in anchors]
        for place, anchor in enumerate(anchors):
            for arc in self._arcs[anchor]:
                if fragment_of[arc.head] != place:
                    heads[place].setdefault(fragment_of[arc.head], arc)
        tree = best_tree(
            [[Arc(fragment, arc.cost, arc.labels) for fragment, arc in options.items()] for options in heads]
        )
        for anchor, options, (fragment, label) in zip(anchors, heads, tree, strict=True):
            if fragment != ROOT:
                head = options[fragment].head if fragment in options else anchors[fragment]
                self._tree[anchor] = Dependency(head, label)

    def _link_fragment(self, anchor: int, functions: dict[str, Function | None]) -> bool:
        """A fragment takes the function that its arc's label stands for, if there is one."""
        head, label = self._tree[anchor]
        if head == ROOT or not (function := functions[label]):
            return False
        self._links[head].append(Link(function.rank, anchor, function.equations))
        return True

    def _excerpt(self, start: int, end: int) -> str:
        spell = self._sentence.spelling
        text = (
            spell(start, end)
            if end - start <= _EXCERPT_WORDS
            else f"{spell(start, start + 2)} … {spell(end - 2, end)}"
        )
        return " ".join(text.split())

    def _parse(self, status: str, cost: float, nodes: list[Node], top: Node) -> Parse:
        self._tree = conformed(self._tree, self._readings, self._other_labels)
        graph = enhanced_graph(self._tree, nodes, self._grammar.labels)
        shown = equations.reachable(top)
        fstructures = equations.flatten(shown)
        anchors = tuple([ROOT if node.word is None else node.word for node in shown])
        predicates = [
            "" if n["PRED"] == r.lemma else str(n["PRED"]) for n, r in zip(nodes, self._readings, strict=True)
        ]
        for node in nodes:
            node.clear()  # f-structures have cycles, which would wait long for the collector
        problems = {(p.constraint, p.message): p for p in self._problems}
        parse = Parse(
            status,
            round(cost, 2),
            tuple(self._readings),
            tuple(self._tree),
            graph,
            tuple(self._phrases),
            fstructures,
            tuple(problems.values()),
            tuple(predicates),
            anchors,
        )
        return self._grammar.labeller.labelled(self._sentence, parse)

    def _keep_one_subject(self) -> None:
        """A floating quantifier may be labelled as the subject, but not beside another."""
        subjects = Counter([head for head, label in self._tree if label.startswith(_SUBJECTS)])
        for word, (head, label) in enumerate(self._tree):
            if subjects[head] > 1 and label.startswith(_SUBJECTS):
                others = [other for other in self._other_labels[word] if not other.startswith(_SUBJECTS)]
                if others:
                    self._tree[word] = Dependency(head, others[0])
                    subjects[head] -= 1

    def _match_subjects_to_voice(self, nodes: list[Node]) -> None:
        """The ranker chooses each subtype by itself, and the derivation knows the clause's voice."""
        passive = {head for head, label in self._tree if label == "aux:pass"}
        reflexive = {head for head, label in self._tree if label.startswith("expl")}
        for word, (head, label) in enumerate(self._tree):
            if label in _SUBJECTS and head in passive:
                self._tree[word] = Dependency(head, f"{label}:pass")
            elif label.endswith("subj:pass") and head not in reflexive and self._is_active(head, nodes[head]):
                self._tree[word] = Dependency(head, label.removesuffix(":pass"))

    def _is_active(self, verb: int, node: Node) -> bool:
        is_finite = "VerbForm=Fin" in self._readings[verb].feats
        return "VOICE" not in node and (is_finite or node.get("ASPECT") == "perfect")

    def _walk(self, top: Derivation) -> int:
        """Top down, because a phrase has its function from the rule above. Returns its phrase's place."""
        nodes = [(top, _ANY_FUNCTION)]
        for (item, edge, daughters), allowed in nodes:
            if broken := self._chart.broken(item, edge):
                self._report(broken, edge.dependent or item)
            allowed &= item.category.functions
            if not daughters:
                self._leaf(edge.leaf, allowed)
                continue
            self._attach(edge)
            rule = edge.join.rule
            for daughter, role in zip(daughters, (rule.governor, rule.dependent), strict=True):
                nodes.append((daughter, role.functions & allowed if role.projects else role.functions))
        while self._dropped:
            dropped = self._dropped.pop(0)
            self._problems.append(diagnose(self._grammar, self._sentence, self._readings, *dropped))
        places: dict[int, int] = {}
        for derivation, _ in reversed(nodes):
            item, edge, daughters = derivation
            places[id(derivation)] = len(self._phrases)
            if daughters:
                rule = edge.join.rule
                if rule.order not in (AFTER, FAR_AFTER):
                    daughters = daughters[::-1]
                ordered = tuple([places[id(daughter)] for daughter in daughters])
                self._phrases.append(
                    make(Phrase, (self._categories.label(item.category), rule.name, ordered, ()))
                )
            else:
                leaf = edge.leaf
                words = tuple(range(leaf.start, leaf.end))
                self._phrases.append(make(Phrase, (leaf.reading.pos, leaf.lexeme.name, (), words)))
        return places[id(top)]

    def _leaf(self, leaf: Leaf, allowed: int) -> None:
        word, others = leaf.start, range(leaf.start + 1, leaf.end)
        self._lemmas[word], self._lexical[word] = leaf.reading.lemma, leaf.lexeme.equations
        self._entries[word], tags = leaf.lexeme.name, self._grammar.function_tags
        if not others:
            self._readings[word] = leaf.reading
        if AGAINST_LEXICON in leaf.reading.tags:
            self._problems.append(against_lexicon(self._sentence, word, leaf.reading))
        offered = leaf.reading.functions or (
            tuple(tags) if allowed > 0 and allowed.bit_count() <= _PORTMANTEAU else ()
        )
        self._settle_functions(
            word, tuple([name for name in offered if tags.get(name, -1) & allowed]), _PORTMANTEAU
        )
        for other in others:
            self._tree[other] = Dependency(word, FIXED)
            self._readings[other] = self._readings[other]._replace(functions=())

    def _settle_functions(self, word: int, names: tuple[str, ...], most: int) -> None:
        if len(names) > most:
            names = self._sentence.likeliest_functions(word, names)
        if names != self._readings[word].functions:
            self._readings[word] = with_functions(self._readings[word], names)

    def _attach(self, edge: Edge) -> None:
        rule, governor, dependent = edge.join.rule, edge.governor.anchor, edge.dependent.anchor
        function = rule.function
        label = function.labels[0]
        if len(function.labels) > 1:
            costs = self._chart.arc(dependent, governor).labels
            label, *others = sorted(function.labels, key=lambda name: costs.get(name, inf))
            self._other_labels[dependent] = others
        self._tree[dependent] = make(Dependency, (governor, label))
        self._rules[dependent] = rule.name
        self._links[governor].append(make(Link, (function.rank, dependent, function.equations)))
        if edge.dropped:
            self._dropped.append((edge.dropped, edge.governor, edge.dependent))

    def _report(self, broken: Sequence[Requirement], item: Item) -> None:
        excerpt = f"'{self._excerpt(item.start, item.end)}'"
        self._problems += [
            Problem(r.name, (item.anchor,), r.message.replace("PHRASE", excerpt)) for r in broken if r.message
        ]
