"""Who did what to whom: one predication for each f-structure that has a subject."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..analysis import ROOT, Parse, Sentence
from ..analysis.structure import Structure

_FUNCTIONS = ("SUBJ", "OBJ", "OBJ2", "OBL", "COMP", "XCOMP", "ADJUNCT")
_CLAUSAL = ("csubj", "ccomp", "xcomp")
_NO_PREDICATES = ("case", "mark", "fixed", "aux", "cop")
_CIRCUMSTANCES = ("obl", "advmod")


class Phrase(NamedTuple):
    """A run of words so many sentences back."""

    back: int
    start: int
    end: int


class Participant(NamedTuple):
    function: str
    role: str | None
    preposition: str | None
    phrase: Phrase | None  # None if no word expresses it
    referent: Phrase | None


class Predication(NamedTuple):
    predicate: str
    word: int | None  # None for a verb that is gapped
    voice: str
    negation: bool
    modality: str | None
    tense: str | None
    aspect: str | None
    mood: str | None
    arguments: list[Participant]


def predications(sentence: Sentence) -> list[Predication]:
    return _Reader(sentence, sentence.parse).read() if sentence.parse else []


def _members(value: Any) -> tuple[int, ...]:
    return (value,) if isinstance(value, int) else () if isinstance(value, str | None) else tuple(value)


class _Reader:
    def __init__(self, sentence: Sentence, parse: Parse) -> None:
        self._nodes, self._anchors, self._readings = parse.fstructures, parse.anchors, parse.readings
        self._structure, self._links = Structure(parse.dependencies), sentence.antecedents()
        # A participle that is tagged as an adjective still names the event of its verb.
        self._verbs = {
            word: reading.lemma
            for word, cohort in enumerate(sentence.cohorts)
            if self._readings[word].pos == "ADJ"
            for reading in cohort
            if reading.pos == "VERB" and "VerbForm=Part" in reading.feats
        }
        # A dropped subject has its link on the main verb, and may be shared with other verbs.
        self._dropped: dict[int, Phrase] = {}
        for place, word in enumerate(self._anchors):
            link = self._links.get(self._verb(word)) if word != ROOT else None
            if (
                link
                and link.manner == "subject"
                and isinstance(subject := self._nodes[place].get("SUBJ"), int)
            ):
                self._dropped.setdefault(subject, Phrase(link.referents[0].back, *link.referents[0][2:4]))

    def _verb(self, word: int) -> int:
        return word if (copula := self._structure.child(word, "cop")) is None else copula

    def read(self) -> list[Predication]:
        places = [place for place in range(len(self._anchors)) if self._predicates(place)]
        return [self._predication(place) for place in sorted(places, key=self._position)]

    def _position(self, place: int) -> int:
        word = self._anchors[place]
        return self._anchors[self._nodes[place]["SUBJ"]] if word == ROOT else word

    def _predicates(self, place: int) -> bool:
        node, word = self._nodes[place], self._anchors[place]
        if not isinstance(node.get("SUBJ"), int) or "PRED" not in node:
            return False
        return word == ROOT or self._structure.relations[word] not in _NO_PREDICATES

    def _predication(self, place: int) -> Predication:
        node, word = self._nodes[place], self._anchors[place]
        arguments = list(self._arguments(node))
        is_copular = "COPULA" in node and word != ROOT
        if is_copular:
            own = Phrase(0, *self._structure.noun_phrase(word))
            arguments.append(
                Participant("ATR", "attribute", node.get("PCASE"), own, self._referent(place, own))
            )
        return Predication(
            node["COPULA"] if is_copular else self._verbs.get(word, node["PRED"]),
            None if word == ROOT else self._verb(word),
            node.get("VOICE", "active"),
            node.get("POLARITY") == "negative",
            node.get("MODAL"),
            node.get("TENSE"),
            node.get("ASPECT"),
            node.get("MOOD"),
            arguments,
        )

    def _arguments(self, node: dict[str, Any]) -> Iterator[Participant]:
        roles = (
            {filler: role.lower() for role, filler in self._nodes[node["ROLES"]].items()}
            if "ROLES" in node
            else {}
        )
        for function in _FUNCTIONS:
            for first in _members(node.get(function)):
                if function == "ADJUNCT" and not self._is_circumstance(first):
                    continue
                for place in self._conjuncts(first):
                    phrase = self._phrase(place, is_complement=function in ("COMP", "XCOMP"))
                    referent = self._referent(place, phrase)
                    # Nothing is known of an arbitrary subject, or of that of an impersonal verb.
                    if referent or self._nodes[place].get("PERS") in ("1", "2"):
                        preposition = self._nodes[place].get("PCASE", self._nodes[first].get("PCASE"))
                        yield Participant(function, roles.get(first), preposition, phrase, referent)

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
            places += [
                other for other in _members(self._nodes[place].get("CONJUNCTS")) if other not in places
            ]
        # What is coordinated with a predicate noun's clause is no part of the noun phrase.
        is_clause = "SUBJ" in self._nodes[first]
        return [place for place in places if ("SUBJ" in self._nodes[place]) == is_clause]

    def _phrase(self, place: int, is_complement: bool = False) -> Phrase | None:
        if (word := self._anchors[place]) == ROOT:
            return None
        structure = self._structure
        is_clause = is_complement or structure.relations[structure.first_conjunct(word)] in _CLAUSAL
        return Phrase(0, *(structure.clause(word) if is_clause else structure.noun_phrase(word)))

    def _referent(self, place: int, own: Phrase | None, steps: int = 4) -> Phrase | None:
        link = self._links.get(self._anchors[place])
        if link and link.manner != "subject":
            return Phrase(link.referents[0].back, *link.referents[0][2:4])
        if steps and isinstance(antecedent := self._nodes[place].get("ANTECEDENT"), int):
            return self._referent(antecedent, self._phrase(antecedent), steps - 1)
        return own or self._dropped.get(place)
