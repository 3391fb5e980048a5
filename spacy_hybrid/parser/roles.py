"""Gives each predicate's arguments and circumstances their PropBank labels."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import Reading, Sentence
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.patterns import Tags, TagSet
from ..grammar_files.sources import Source, suggestion
from ..grammar_files.tag_bits import Selector, TagBits, Test
from .equations import Node

ROLES_FILE, INDUCED_ROLES_FILE = "roles.tsv", "induced-roles.tsv"
_PREDICATE, _ADJUNCT, _OBLIQUE = "ATR", "ADJUNCT", "OBL"
_FUNCTIONS = ("SUBJ", "OBJ", "OBJ2", _OBLIQUE, "COMP", "XCOMP", _ADJUNCT, _PREDICATE)
_LABEL = re.compile(r"ARG[0-5]|ARGM-[A-Z]{3}|-")
_NONE, _ANY = "-", "*"
_UNDERGOER, _AGENT, _AGENTIVE = "ARG1", "AGENT", "<agentive>"


class _Rule(NamedTuple):
    label: str
    predicate: Test
    argument: Test


class _Rules:
    def __init__(self, rules: Sequence[_Rule]) -> None:
        self._labels = [rule.label for rule in rules]
        self._of_predicate = Selector([rule.predicate for rule in rules])
        self._of_argument = Selector([rule.argument for rule in rules])

    def first_label(self, predicate: int, argument: int) -> str:
        fitting = self._of_predicate.passed(predicate) & self._of_argument.passed(argument)
        return self._labels[(fitting & -fitting).bit_length() - 1] if fitting else ""


class Slot(NamedTuple):
    """What the induced list knows an argument by."""

    verb: str
    function: str  # a prepositional phrase or an adverb is OBL, whether a frame selects it or not
    use: str  # of the verb for a subject or an object, and otherwise the phrase's preposition or adverb


def verb_use(is_passive: bool, is_reflexive: bool, has_complement: bool) -> str:
    if is_passive:
        return "passive"
    return ("reflexive " if is_reflexive else "") + ("transitive" if has_complement else "intransitive")


class Labeller:
    """A folder's own lines go before the induced ones, and those before the lines of the folders above."""

    def __init__(self, folder: GrammarFolder, tagset: TagSet) -> None:
        self._tagset, self._tag_bits = tagset, TagBits()
        first: dict[str, list[_Rule]] = {function: [] for function in _FUNCTIONS}
        last: dict[str, list[_Rule]] = {function: [] for function in _FUNCTIONS}
        self._induced: dict[Slot, str] = {}
        for source in folder.sources(INDUCED_ROLES_FILE)[-1:]:
            for line, (verb, function, use, label) in source.rows("verb", "function", "use", "label"):
                self._induced[Slot(verb, function, use)] = _checked(source, line, label)
        for source in reversed(folder.sources(ROLES_FILE)):
            rows = source.rows("label", "functions", "predicate", "argument", "'default'", optional=1)
            for line, (label, functions, predicate, argument, is_default) in rows:
                patterns = [tagset.pattern_in_row(source, line, cell) for cell in (predicate, argument)]
                for function in functions.split():
                    if function not in _FUNCTIONS:
                        cause = f"'{function}' is not a function{suggestion(function, _FUNCTIONS)}"
                        raise source.error(cause, line)
                    rules = last if is_default else first
                    tests = [self._tag_bits.test(*pattern) for pattern in patterns]
                    rules[function].append(_Rule(_checked(source, line, label), *tests))
        self._first, self._last = ({f: _Rules(own) for f, own in rules.items()} for rules in (first, last))

    def labels(
        self, sentence: Sentence, readings: Sequence[Reading], nodes: Sequence[Node]
    ) -> Iterator[tuple[int, int, str]]:
        """The places among the nodes of a predicate and of its argument, and the label."""
        places = {id(node): place for place, node in enumerate(nodes)}

        def tags(node: Node) -> Tags:
            if node.word is None:
                return frozenset()
            return self._tagset.tags(sentence.words[node.word].form, readings[node.word])

        for place, node in enumerate(nodes):
            if not isinstance(node.get("SUBJ"), Node):
                continue
            own = self._tag_bits.of([*tags(node), *[f"@has:{attribute}" for attribute in node]])
            roles = {id(filler): role.lower() for role, filler in node.get("ROLES", {}).items()}
            found = []
            for function, filler in _arguments(node):
                marker = _marker(filler)
                facts = [f"@has:{attribute}" for attribute in filler]
                facts += f"@marker:{marker}", f"@role:{roles.get(id(filler))}"
                of_word = tags(filler.get("ANTECEDENT", filler))
                theirs = self._tag_bits.of([*of_word, *facts])
                label = (
                    self._first[function].first_label(own, theirs)
                    or self._look_up(node, function, marker, of_word)
                    or self._last[function].first_label(own, theirs)
                )
                if label and label != _NONE and id(filler) in places:
                    found.append((function, places[id(filler)], label))
            # An object with the label of the open complement is raised out of it.
            of_complement = {label for function, _, label in found if function == "XCOMP"}
            for function, argument, label in found:
                if function != "OBJ" or label not in of_complement:
                    yield place, argument, label
                if function == "SUBJ" and label == _UNDERGOER:
                    self._demote_agent(node, tags(node["SUBJ"].get("ANTECEDENT", node["SUBJ"])))

    def _demote_agent(self, node: Node, subject: Tags) -> None:
        """A thing that undergoes an event, as in "se venden pisos", has the role of the verb's object."""
        roles, valency = node.get("ROLES", {}), self._tagset.valency
        if roles.get(_AGENT) is not node["SUBJ"] or "NOUN" not in subject or _AGENTIVE in subject:
            return
        entry = valency.entries.get((str(node.get("PRED", "")).lower(), "VERB"))
        frames = [*(entry.frames if entry else ()), valency.default("VERB")]
        of_objects = [a.role.upper() for frame in frames for a in frame if a.function == "OBJ" and a.role]
        if of_objects and of_objects[0] not in roles:
            roles[of_objects[0]] = roles.pop(_AGENT)

    def _look_up(self, node: Node, function: str, marker: str, argument: Tags) -> str:
        verb = str(node.get("COPULA", node.get("PRED", ""))).lower()
        if function in (_OBLIQUE, _ADJUNCT):
            own = self._induced.get(Slot(verb, _OBLIQUE, marker))
            return own or ("ADV" in argument and self._induced.get(Slot(_ANY, _OBLIQUE, marker))) or ""
        has_complement = not node.keys().isdisjoint(("OBJ", "COMP", "XCOMP"))
        use = verb_use(node.get("VOICE") == "passive", "REFLEXIVE" in node, has_complement)
        return self._induced.get(Slot(verb, function, use), "")


def _arguments(node: Node) -> Iterator[tuple[str, Node]]:
    for function in _FUNCTIONS:
        value = node.get(function)
        for filler in value if isinstance(value, list) else [value]:
            if isinstance(filler, Node):
                yield function, filler
    if "COPULA" in node:
        yield _PREDICATE, node


def _marker(phrase: Node) -> str:
    """Its preposition or subordinator, or else its own word."""
    return str(phrase.get("PCASE") or phrase.get("MARKER") or phrase.get("PRED", "")).lower()


def _checked(source: Source, line: int, label: str) -> str:
    if not _LABEL.fullmatch(label):
        raise source.error(
            f"expected a label such as ARG1 or ARGM-TMP, or - for none, but found '{label}'", line
        )
    return label
