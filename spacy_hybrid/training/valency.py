"""Learns valency frames from the f-structures of fully parsed sentences."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..analysis import Sentence
from ..analysis.words import plain_spelling
from ..grammar_files.valency import CLAUSE, OBJECT, OBLIQUE, OPEN_CLAUSE, SECOND_OBJECT, SUBJECT

# A frame that a word shows this seldom is likelier a wrong parse.
_LEAST_SHARE = 0.05
# A preposition is selected if it comes with this share of a word's uses, and so many times as often as with
# other words of its part of speech. Otherwise its phrases are adjuncts.
_SELECTED_SHARE, _SELECTED_LIFT = 0.15, 3.0
_PREDICATES = ("VERB", "NOUN", "ADJ")


class _Predicate(NamedTuple):
    lemma: str
    pos: str


class _Use(NamedTuple):
    """What a word governs in one place."""

    functions: tuple[str, ...]
    prepositions: frozenset[str]


class LearntFrame(NamedTuple):
    """A line of the learnt file."""

    lemma: str
    pos: str
    frame: str
    uses: int
    example: str  # the shortest sentence that shows it


class FrameLearner:
    """Call `read` with each parsed sentence, and then `rows`. A frame needs `least_count` uses."""

    def __init__(self, least_count: int) -> None:
        self._least_count = least_count
        self._uses: dict[_Predicate, Counter[_Use]] = {}
        self._examples: dict[tuple[_Predicate, _Use], str] = {}
        self.sentences = self.parsed = 0

    def read(self, sentence: Sentence) -> None:
        self.sentences += 1
        if not sentence.parse or sentence.parse.status != "full":
            return
        self.parsed += 1
        table, text = sentence.parse.fstructures, " ".join(sentence.text.split())
        predicates = sentence.parse.predicates
        kinds = {own or r.lemma: r.pos for r, own in zip(sentence.parse.readings, predicates, strict=True)}
        for node in table:
            pos, lemma = kinds.get(node.get("PRED", "")), plain_spelling(node.get("PRED", "")).lower()
            if pos in _PREDICATES and lemma[:1].isalpha() and len(lemma.split()) == 1:
                word = _Predicate(lemma, pos)
                use = _Use(_functions(node) if pos == "VERB" else (), _prepositions(node, table))
                self._uses.setdefault(word, Counter())[use] += 1
                self._examples[word, use] = min(self._examples.get((word, use), text), text, key=len)

    def rows(self) -> Iterator[LearntFrame]:
        """The frames that were seen often enough, by word, and a word's commonest first."""
        # For each part of speech, the uses with each preposition, and under "" all its uses.
        overall: Counter[tuple[str, str]] = Counter()
        for word, uses in self._uses.items():
            overall[word.pos, ""] += uses.total()
            overall.update({(word.pos, marker): count for marker, count in _markers(uses).items()})
        for word, uses in sorted(self._uses.items()):
            total, selected = uses.total(), set()
            for marker, count in _markers(uses).items():
                lifted_share = _SELECTED_LIFT * overall[word.pos, marker] / overall[word.pos, ""]
                if count / total >= max(_SELECTED_SHARE, lifted_share):
                    selected.add(marker)
            counts, examples = Counter[str](), dict[str, str]()
            for use, count in uses.items():
                obliques = [f"{OBLIQUE}({marker})?" for marker in sorted(use.prepositions & selected)]
                frame, example = " ".join([*use.functions, *obliques]), self._examples[word, use]
                counts[frame] += count
                examples[frame] = min(examples.get(frame, example), example, key=len)
            for frame, count in counts.most_common():
                if frame and count >= max(self._least_count, _LEAST_SHARE * total):
                    yield LearntFrame(word.lemma, word.pos, frame, count, examples[frame])


def _functions(node: dict[str, Any]) -> tuple[str, ...]:
    """A passive's subject is its frame's object."""
    governed = set(node)
    if node.get("VOICE") == "passive":
        governed.add(OBJECT)
    return SUBJECT, *[name for name in (OBJECT, SECOND_OBJECT, CLAUSE, OPEN_CLAUSE) if name in governed]


def _prepositions(node: dict[str, Any], table: tuple[dict[str, Any], ...]) -> frozenset[str]:
    phrases = [table[place] for name in (OBLIQUE, "ADJUNCT") for place in node.get(name, ())]
    is_passive = node.get("VOICE") == "passive"
    markers = (p.get("PCASE", "") for p in phrases if not (is_passive and "AGENTIVE" in p))
    return frozenset(marker.lower() for marker in markers if marker.isalpha())


def _markers(uses: Counter[_Use]) -> Counter[str]:
    counts = Counter[str]()
    for use, count in uses.items():
        counts.update(dict.fromkeys(use.prepositions, count))
    return counts
