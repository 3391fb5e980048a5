"""Gives each predicate's arguments and circumstances their PropBank labels."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..analysis import ROOT, Parse, Reading, Sentence
from ..analysis.structure import members
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.patterns import Tags, TagSet
from ..grammar_files.sources import Source, suggestion
from ..grammar_files.tag_bits import Selector, TagBits, Test
from .nominals import Nominals

ROLES_FILE, INDUCED_ROLES_FILE = "roles.tsv", "induced-roles.tsv"
_PREDICATE, _ADJUNCT, _OBLIQUE = "ATR", "ADJUNCT", "OBL"
_FUNCTIONS = ("SUBJ", "OBJ", "OBJ2", _OBLIQUE, "COMP", "XCOMP", _ADJUNCT, _PREDICATE)
# What a line calls anything that depends on a deverbal noun, and the attributes that hold those.
_MODIFIER, _OF_NOUNS = "MOD", (_OBLIQUE, _ADJUNCT, "POSS", "SPEC")
_MARKER_CLASSES = ("<of>", "<by>", "<to>")
_IN_LINES = (*_FUNCTIONS, _MODIFIER)
_LABEL = re.compile(r"ARG[0-5]|ARGM-[A-Z]{3}|-")
NO_LABEL, ANY_VERB = "-", "*"
_COMPLEMENTS = ("OBJ", "OBJ2", "COMP", "XCOMP")
_UNDERGOER, _AGENT, _AGENTIVE = "ARG1", "AGENT", "<agentive>"

_Structure = dict[str, Any]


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
    use: str  # of the verb for a subject or an object, and otherwise the phrase's marker or adverb


class Filler(NamedTuple):
    """An argument or a circumstance, with what each source of labels has to go by."""

    function: str
    place: int  # of its f-structure
    written: str  # the label of a line that goes before the induced list, if one fits
    slots: Sequence[Slot]  # the narrowest first
    default: str


class Labeller:
    """A folder's own lines go before the induced ones, and those before the lines of the folders above."""

    def __init__(self, folder: GrammarFolder, tagset: TagSet) -> None:
        self._tagset, self._tag_bits = tagset, TagBits()
        self._nominals = Nominals(folder, tagset)
        first: dict[str, list[_Rule]] = {function: [] for function in _IN_LINES}
        last: dict[str, list[_Rule]] = {function: [] for function in _IN_LINES}
        self._induced: dict[Slot, str] = {}
        for source in folder.sources(INDUCED_ROLES_FILE)[-1:]:
            for line, (verb, function, use, label) in source.rows("verb", "function", "use", "label"):
                self._induced[Slot(verb, function, use)] = _checked(source, line, label)
        for source in reversed(folder.sources(ROLES_FILE)):
            rows = source.rows("label", "functions", "predicate", "argument", "'default'", optional=1)
            for line, (label, functions, predicate, argument, is_default) in rows:
                patterns = [tagset.pattern_in_row(source, line, cell) for cell in (predicate, argument)]
                for function in functions.split():
                    if function not in _IN_LINES:
                        cause = f"'{function}' is not a function{suggestion(function, _IN_LINES)}"
                        raise source.error(cause, line)
                    rules = last if is_default else first
                    tests = [self._tag_bits.test(*pattern) for pattern in patterns]
                    rules[function].append(_Rule(_checked(source, line, label), *tests))
        self._first, self._last = ({f: _Rules(own) for f, own in rules.items()} for rules in (first, last))

    def labelled(self, sentence: Sentence, parse: Parse) -> Parse:
        """The parse with its labels."""
        labels: list[tuple[int, int, str]] = []
        for place, fillers in self.fillers(sentence, parse):
            for filler, label in _unique([(one, self.label(one)) for one in fillers], parse):
                labels.append((place, filler.place, label))
                if filler.function == "SUBJ" and label == _UNDERGOER:
                    self._demote_agent(sentence, parse, place)
        for place, word in enumerate(parse.anchors):
            is_noun = word != ROOT and parse.readings[word].pos == "NOUN"
            if is_noun and (verb := self._nominals.verb(parse.readings[word].lemma)):
                labels += self._label_nominal(sentence, parse, place, verb)
        return parse._replace(labels=tuple(labels))

    def _label_nominal(
        self, sentence: Sentence, parse: Parse, place: int, verb: str
    ) -> list[tuple[int, int, str]]:
        """A deverbal noun is an event if anything takes part in it. Then it gets its verb as EVENT."""
        node = parse.fstructures[place]
        if "SUBJ" in node:
            return []
        own = self._tagset.tags(verb, Reading(verb, "VERB"))
        found: dict[int, str] = {}
        for function, argument in _dependents(node, _OF_NOUNS):
            phrase = parse.fstructures[argument]
            preposition = str(phrase.get("PCASE", "")).lower()
            of_preposition = self._tagset.tags(preposition, Reading(preposition, "ADP"))
            facts = [f"@{function}", f"@marker:{preposition}", *_attributes(phrase)]
            facts += [tag for tag in of_preposition if tag in _MARKER_CLASSES]
            theirs = self._tag_bits.of([*self._tags(sentence, parse, argument), *facts])
            predicate = self._tag_bits.of([*own, *[f"@given:{label}" for label in found.values()]])
            label = self._first[_MODIFIER].first_label(predicate, theirs)
            label = label or self._last[_MODIFIER].first_label(predicate, theirs)
            if label not in ("", NO_LABEL, *filter(is_numbered, found.values())):
                found[argument] = label
        if not any(map(is_numbered, found.values())):
            return []
        node["EVENT"] = verb
        return [(place, argument, label) for argument, label in found.items()]

    def label(self, filler: Filler) -> str:
        if filler.written:
            return filler.written
        for slot in filler.slots:
            if slot in self._induced:
                return self._induced[slot]
        return filler.default

    def fillers(self, sentence: Sentence, parse: Parse) -> Iterator[tuple[int, list[Filler]]]:
        """The place of each predicate's f-structure, with what depends on it."""
        for place, node in enumerate(parse.fstructures):
            if not isinstance(node.get("SUBJ"), int):
                continue
            own = self._tag_bits.of([*self._tags(sentence, parse, place), *_attributes(node)])
            roles = parse.fstructures[node["ROLES"]] if "ROLES" in node else {}
            role_of = {argument: role.lower() for role, argument in roles.items()}
            found = []
            for function, argument in _arguments(node, place):
                phrase = parse.fstructures[argument]
                named = phrase.get("ANTECEDENT", argument)
                tags = self._tags(sentence, parse, named)
                facts = f"@marker:{_marker(phrase)}", f"@role:{role_of.get(argument)}"
                theirs = self._tag_bits.of([*tags, *_attributes(phrase), *facts])
                if function in (_OBLIQUE, _ADJUNCT):
                    word = parse.anchors[named]
                    meaning = "" if word == ROOT else self._tagset.meaning(parse.readings[word])
                    slots = _slots_of_phrase(node, phrase, tags, meaning)
                else:
                    slots = _slots_of_argument(node, function, tags)
                written = self._first[function].first_label(own, theirs)
                default = self._last[function].first_label(own, theirs)
                found.append(Filler(function, argument, written, slots, default))
            yield place, found

    def _tags(self, sentence: Sentence, parse: Parse, place: int) -> Tags:
        if (word := parse.anchors[place]) == ROOT:
            return frozenset()
        return self._tagset.tags(sentence.words[word].form, parse.readings[word])

    def _demote_agent(self, sentence: Sentence, parse: Parse, place: int) -> None:
        """A thing that undergoes an event, as in "se venden pisos", has the role of the verb's object."""
        node, valency = parse.fstructures[place], self._tagset.valency
        roles = parse.fstructures[node["ROLES"]] if "ROLES" in node else {}
        subject = self._tags(sentence, parse, parse.fstructures[node["SUBJ"]].get("ANTECEDENT", node["SUBJ"]))
        if roles.get(_AGENT) != node["SUBJ"] or "NOUN" not in subject or _AGENTIVE in subject:
            return
        entry = valency.entries.get((str(node.get("PRED", "")).lower(), "VERB"))
        frames = [*(entry.frames if entry else ()), valency.default("VERB")]
        of_objects = [a.role.upper() for frame in frames for a in frame if a.function == "OBJ" and a.role]
        if of_objects and of_objects[0] not in roles:
            roles[of_objects[0]] = roles.pop(_AGENT)


def is_numbered(label: str) -> bool:
    return label[-1:].isdigit()


def _unique(labelled: Sequence[tuple[Filler, str]], parse: Parse) -> Iterator[tuple[Filler, str]]:
    """A phrase does not get a number that an earlier function has, unless that is a clitic's."""
    of_complement = {label for filler, label in labelled if filler.function == "XCOMP"}
    taken = set()
    for filler, label in labelled:
        # An object with the label of the open complement is raised out of it.
        if label in ("", NO_LABEL) or (filler.function == "OBJ" and label in of_complement):
            continue
        if label in taken and filler.function in (_OBLIQUE, _ADJUNCT):
            continue
        word = parse.anchors[filler.place]
        may_be_doubled = filler.function == "OBJ2" and word != ROOT and parse.readings[word].pos == "PRON"
        if is_numbered(label) and not may_be_doubled:
            taken.add(label)
        yield filler, label


def _verb(node: _Structure) -> str:
    return str(node.get("COPULA", node.get("PRED", ""))).lower()


def _use(node: _Structure) -> str:
    if node.get("VOICE") == "passive":
        return "passive"
    use = "intransitive" if node.keys().isdisjoint(("OBJ", "COMP", "XCOMP")) else "transitive"
    return f"reflexive {use}" if "REFLEXIVE" in node else use


def _slots_of_argument(node: _Structure, function: str, tags: Tags) -> list[Slot]:
    verb, use = _verb(node), _use(node)
    beside = "".join([f" +{other}" for other in _COMPLEMENTS if other in node and other != function])
    slots = [Slot(verb, function, use + beside)] if beside else []
    if "NOUN" in tags and _AGENTIVE not in tags:
        slots.insert(0, Slot(verb, function, f"{use}{beside} thing"))
    slots.append(Slot(verb, function, use))
    if use == "passive":
        slots.append(Slot(verb, "OBJ" if function == "SUBJ" else function, "transitive"))
    return slots


def _slots_of_phrase(node: _Structure, phrase: _Structure, tags: Tags, meaning: str) -> list[Slot]:
    verb, marker = _verb(node), _marker(phrase)
    if "PCASE" not in phrase and "MARKER" not in phrase and "ADV" not in tags:
        return [Slot(ANY_VERB, _OBLIQUE, marker)] if "NOUN" in tags else []
    if "VERB" in tags or "COPULA" in phrase:
        marker += " clause"
    slots = [
        Slot(verb, _OBLIQUE, f"{marker} {_use(node)}"),
        Slot(verb, _OBLIQUE, marker),
        Slot(ANY_VERB, _OBLIQUE, marker),
    ]
    if "PCASE" in phrase:
        slots.insert(2, Slot(ANY_VERB, _OBLIQUE, f"{marker} {str(phrase.get('PRED', '')).lower()}"))
        if meaning:
            slots.insert(3, Slot(ANY_VERB, _OBLIQUE, f"{marker} <{meaning.strip('<>')}>"))
    return slots


def _attributes(node: _Structure) -> list[str]:
    return [f"@has:{attribute}" for attribute in node]


def _dependents(node: _Structure, functions: Sequence[str]) -> Iterator[tuple[str, int]]:
    for function in functions:
        for member in members(node.get(function)):
            yield function, member


def _arguments(node: _Structure, place: int) -> Iterator[tuple[str, int]]:
    yield from _dependents(node, _FUNCTIONS)
    if "COPULA" in node:
        yield _PREDICATE, place


def _marker(phrase: _Structure) -> str:
    """Its preposition or subordinator, or else its own word."""
    return str(phrase.get("PCASE") or phrase.get("MARKER") or phrase.get("PRED", "")).lower()


def _checked(source: Source, line: int, label: str) -> str:
    if not _LABEL.fullmatch(label):
        raise source.error(
            f"expected a label such as ARG1 or ARGM-TMP, or - for none, but found '{label}'", line
        )
    return label
