"""Who did what to whom: one predication for each f-structure that has a subject, or is a deverbal noun's."""

from __future__ import annotations

from bisect import insort
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..analysis import ROOT, Anaphor, Parse, Reading, Sentence
from ..analysis.structure import Structure, members
from .stances import Stances

_FUNCTIONS = ("SUBJ", "OBJ", "OBJ2", "OBL", "COMP", "XCOMP", "ADJUNCT")
_OF_NOUNS = ("SPEC", "POSS", "OBL", "ADJUNCT")
_CLAUSAL = ("csubj", "ccomp", "xcomp")
_NO_PREDICATES = ("case", "mark", "fixed", "aux", "cop")
_CIRCUMSTANCES = ("obl", "iobj", "advmod")


class Passage(NamedTuple):
    """A run of words, in this sentence or an earlier one."""

    back: int  # how many sentences earlier
    start: int
    end: int


class Participant(NamedTuple):
    """An argument or a circumstance of a predicate."""

    function: str  # its attribute in the f-structure, such as SUBJ
    role: str | None  # from the predicate's valency frame, such as agent
    preposition: str | None
    phrase: Passage | None  # None if no word expresses it
    referent: Passage | None  # the antecedent of a pronoun or a dropped subject, and otherwise the phrase
    label: str | None  # PropBank's, such as ARG0 or ARGM-TMP


class Predication(NamedTuple):
    """An event or a state, with those who take part in it. Users see it as a frame."""

    predicate: str
    word: int | None  # None for a verb that is gapped
    voice: str
    negation: bool
    modality: str | None
    tense: str | None
    aspect: str | None
    mood: str | None
    arguments: list[Participant]
    stance: str | None  # asserted, asked, commanded, conditional or reported
    source: Passage | None  # who reports it
    position: int  # its word, or for a gapped verb the word that stands in for it in the tree


def passage_text(sentence: Sentence, passage: Passage) -> str:
    """A stream has forgotten earlier sentences, but each link keeps the text of its antecedents."""
    for anaphor in sentence.anaphors:
        for referent in anaphor.referents:
            if (referent.back, referent.start, referent.end) == passage:
                return referent.text
    return sentence.spelling(passage.start, passage.end)


def predications(sentence: Sentence) -> list[Predication]:
    """Those of a sentence, in the order of their words. Without a parse there are none."""
    return _Reader(sentence, sentence.parse).read() if sentence.parse else []


def _antecedent(link: Anaphor) -> Passage:
    referent = link.referents[0]
    return Passage(referent.back, referent.start, referent.end)


def _without_doubling(arguments: list[Participant], readings: Sequence[Reading]) -> list[Participant]:
    """A dative clitic and the prepositional phrase that it doubles are one argument."""
    phrases = {argument.label for argument in arguments if argument.function in ("OBL", "ADJUNCT")} - {None}

    def is_double(argument: Participant) -> bool:
        is_pronoun = argument.phrase is not None and readings[argument.phrase.start].pos == "PRON"
        return argument.function == "OBJ2" and is_pronoun and argument.label in phrases

    return [argument for argument in arguments if not is_double(argument)]


class _Reader:
    def __init__(self, sentence: Sentence, parse: Parse) -> None:
        self._nodes, self._anchors, self._readings = parse.fstructures, parse.anchors, parse.readings
        self._structure, self._links = Structure(parse.dependencies), sentence.antecedents()
        self._labels = {(predicate, argument): label for predicate, argument, label in parse.labels}
        self._stances = Stances(parse, self._structure)
        # A participle that is tagged as an adjective still names the event of its verb.
        self._verbs = {
            word: reading.lemma
            for word, cohort in enumerate(sentence.cohorts)
            if self._readings[word].pos == "ADJ"
            for reading in cohort
            if reading.pos == "VERB" and "VerbForm=Part" in reading.feats
        }
        # A dropped subject has its link on the main verb, and may be shared with other verbs.
        self._dropped: dict[int, Passage] = {}
        for place, word in enumerate(self._anchors):
            link = self._links.get(self._verb(word)) if word != ROOT else None
            subject = self._nodes[place].get("SUBJ")
            if link and link.manner == "subject" and isinstance(subject, int):
                self._dropped.setdefault(subject, _antecedent(link))

    def _verb(self, word: int) -> int:
        return word if (copula := self._structure.child(word, "cop")) is None else copula

    def read(self) -> list[Predication]:
        places = [place for place in range(len(self._anchors)) if self._predicates(place)]
        frames = [self._predication(place) for place in sorted(places, key=self._position)]
        frames = [frame for frame in frames if frame.arguments or not self._is_attribute(frame.word)]
        for place, node in enumerate(self._nodes):
            if "EVENT" in node:
                insort(frames, self._nominal(place), key=lambda frame: frame.position)
        return frames

    def _nominal(self, place: int) -> Predication:
        node, word = self._nodes[place], self._anchors[place]
        arguments = []
        for function in _OF_NOUNS:
            for first in members(node.get(function)):
                if label := self._labels.get((place, first)):
                    # "Of" and "by" only mark what a verb has as its object and its subject.
                    preposition = None if label in ("ARG0", "ARG1") else self._nodes[first].get("PCASE")
                    for one in self._conjuncts(first):
                        phrase = self._phrase(one)
                        referent = self._referent(one, phrase)
                        arguments.append(Participant(function, None, preposition, phrase, referent, label))
        return Predication(
            predicate=node["EVENT"],
            word=word,
            voice="nominal",
            negation=False,
            modality=None,
            tense=None,
            aspect=None,
            mood=None,
            arguments=arguments,
            stance=None,
            source=None,
            position=word,
        )

    def _is_attribute(self, word: int | None) -> bool:
        return word is not None and self._structure.relations[word] in ("amod", "compound")

    def _position(self, place: int) -> int:
        word = self._anchors[place]
        return self._anchors[self._nodes[place]["SUBJ"]] if word == ROOT else word

    def _stand_in(self, place: int) -> int:
        remnants = [m for function in _FUNCTIONS for m in members(self._nodes[place].get(function))]
        return next((self._anchors[one] for one in remnants if self._anchors[one] != ROOT), 0)

    def _predicates(self, place: int) -> bool:
        node, word = self._nodes[place], self._anchors[place]
        if not isinstance(node.get("SUBJ"), int) or "PRED" not in node:
            return False
        return word == ROOT or "COMP" in node or self._structure.relations[word] not in _NO_PREDICATES

    def _predication(self, place: int) -> Predication:
        node, word = self._nodes[place], self._anchors[place]
        arguments = _without_doubling(list(self._arguments(place)), self._readings)
        stance, speaker = self._stances.of(place)
        is_copular = "COPULA" in node and word != ROOT
        if is_copular:
            own = Passage(0, *self._structure.noun_phrase(word))
            referent, label = self._referent(place, own), self._labels.get((place, place))
            arguments.append(Participant("ATR", "attribute", node.get("PCASE"), own, referent, label))
        return Predication(
            predicate=node["COPULA"] if is_copular else self._verbs.get(word, node["PRED"]),
            word=None if word == ROOT else self._verb(word),
            voice=node.get("VOICE", "active"),
            negation=node.get("POLARITY") == "negative",
            modality=node.get("MODAL"),
            tense=node.get("TENSE"),
            aspect=node.get("ASPECT"),
            mood=node.get("MOOD"),
            arguments=arguments,
            stance=stance,
            source=None if speaker is None else self._referent(speaker, self._phrase(speaker)),
            position=self._stand_in(place) if word == ROOT else self._verb(word),
        )

    def _arguments(self, predicate: int) -> Iterator[Participant]:
        node, roles = self._nodes[predicate], {}
        if "ROLES" in node:
            roles = {filler: role.lower() for role, filler in self._nodes[node["ROLES"]].items()}
        for function in _FUNCTIONS:
            for first in members(node.get(function)):
                label = self._labels.get((predicate, first))
                is_clause = function == "ADJUNCT" and label is not None and "MARKER" in self._nodes[first]
                if function == "ADJUNCT" and not (is_clause or self._is_circumstance(first)):
                    continue
                for place in self._conjuncts(self._taken_up(node, function, first)):
                    phrase = self._phrase(place, is_complement=is_clause or function in ("COMP", "XCOMP"))
                    referent = self._referent(place, phrase)
                    # Nothing is known of an arbitrary subject, or of that of an impersonal verb.
                    if referent or self._nodes[place].get("PERS") in ("1", "2"):
                        preposition = self._nodes[place].get("PCASE", self._nodes[first].get("PCASE"))
                        yield Participant(function, roles.get(first), preposition, phrase, referent, label)

    def _taken_up(self, node: dict[str, Any], function: str, place: int) -> int:
        """The dislocated phrase that an object clitic only repeats, or else the argument itself."""
        topic = node.get("TOPIC")
        if function == "OBJ" and isinstance(topic, int) and topic != place and self._anchors[topic] != ROOT:
            word = self._anchors[topic]
            is_dislocated = self._structure.relations[word] in ("obj", "iobj", "dislocated")
            if is_dislocated and self._structure.heads[word] == self._structure.heads[self._anchors[place]]:
                return topic
        return place

    def _is_circumstance(self, place: int) -> bool:
        word = self._anchors[place]
        if word == ROOT or (
            self._nodes[place].get("POLARITY") and self._readings[word].pos in ("ADV", "PART")
        ):
            return False
        return self._structure.relations[word] in _CIRCUMSTANCES

    def _conjuncts(self, first: int) -> list[int]:
        places = [first]
        for place in places:
            places += [other for other in members(self._nodes[place].get("CONJUNCTS")) if other not in places]
        # What is coordinated with a predicate noun's clause is no part of the noun phrase.
        is_clause = "SUBJ" in self._nodes[first]
        return [place for place in places if ("SUBJ" in self._nodes[place]) == is_clause]

    def _phrase(self, place: int, is_complement: bool = False) -> Passage | None:
        if (word := self._anchors[place]) == ROOT:
            return None
        structure = self._structure
        # The tree hangs a copula and its subject from the clause that is its complement.
        if is_complement and isinstance(copula := self._nodes[place].get("EQUATION"), int):
            _, end = structure.clause(word)
            return Passage(0, min(self._anchors[copula] + 1, word), max(end, word + 1))
        is_clause = is_complement or structure.relations[structure.first_conjunct(word)] in _CLAUSAL
        return Passage(0, *(structure.clause(word) if is_clause else structure.noun_phrase(word)))

    def _referent(self, place: int, own: Passage | None, steps: int = 4) -> Passage | None:
        link = self._links.get(self._anchors[place])
        if link and link.manner != "subject":
            return _antecedent(link)
        if steps and isinstance(antecedent := self._nodes[place].get("ANTECEDENT"), int):
            return self._referent(antecedent, self._phrase(antecedent), steps - 1)
        return own or self._dropped.get(place)
