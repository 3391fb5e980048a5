"""Learns valency frames from the f-structures of fully parsed sentences, or from dependency trees."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..analysis import Sentence
from ..analysis.words import plain_spelling
from ..grammar_files.valency import CLAUSE, OBJECT, OBLIQUE, OPEN_CLAUSE, SECOND_OBJECT, SUBJECT
from ..treebank.gold import GoldTree

# A frame that a word shows this seldom is likelier a wrong parse.
_LEAST_SHARE, _LEAST_SHARE_IN_TREES = 0.05, 0.02
# A preposition is selected if it comes with this share of a word's uses, and so many times as often as with
# other words of its part of speech. Otherwise its phrases are adjuncts.
_SELECTED_SHARE, _SELECTED_LIFT = 0.15, 3.0
_LEAST_SELECTED_IN_TREES = 5
_PREDICATES = ("VERB", "NOUN", "ADJ")
_FUNCTION_OF_RELATION = {"obj": OBJECT, "iobj": SECOND_OBJECT, "ccomp": CLAUSE, "xcomp": OPEN_CLAUSE}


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
    """Call `read` or `read_tree` with each sentence, and then `rows`. A frame needs `least_count` uses."""

    def __init__(self, least_count: int) -> None:
        self._least_count, self._least_share, self._least_selected = least_count, _LEAST_SHARE, 1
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

    def read_tree(self, sentence: Sentence) -> None:
        """The tree that the sentence came with. No example is kept, since a treebank's text is not ours."""
        self.sentences += 1
        if not sentence.given_heads or not all(sentence.given_heads) or not all(sentence.given):
            return
        self.parsed += 1
        self._least_share, self._least_selected = _LEAST_SHARE_IN_TREES, _LEAST_SELECTED_IN_TREES
        tree = GoldTree(sentence)
        for place, reading in enumerate(tree.readings):
            lemma = plain_spelling(reading.lemma).lower()
            if reading.pos in _PREDICATES and lemma.isalpha() and (use := _use_in_tree(tree, place)):
                self._uses.setdefault(_Predicate(lemma, reading.pos), Counter())[use] += 1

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
                if count >= self._least_selected and count / total >= max(_SELECTED_SHARE, lifted_share):
                    selected.add(marker)
            counts, examples = Counter[str](), dict[str, str]()
            for use, count in uses.items():
                obliques = [f"{OBLIQUE}({marker})?" for marker in sorted(use.prepositions & selected)]
                frame, example = " ".join([*use.functions, *obliques]), self._examples.get((word, use), "")
                counts[frame] += count
                examples[frame] = min(examples.get(frame, example), example, key=len)
            for frame, count in counts.most_common():
                if frame and count >= max(self._least_count, self._least_share * total):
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


def _use_in_tree(tree: GoldTree, word: int) -> _Use | None:
    """None where a verb may hide an argument: in a gap, a reflexive, a shared object or another meaning."""
    children, reading = tree.children[word], tree.readings[word]
    phrases = [c for c in children if tree.relations[c] in ("obl", "nmod") and tree.labels[c] != "obl:agent"]
    markers = {tree.readings[m].lemma.lower() for phrase in phrases for m in tree.dependents(phrase, "case")}
    prepositions = frozenset(filter(str.isalpha, markers))
    if reading.pos != "VERB":
        return _Use((), prepositions)
    # A pronoun may be a dative or a reflexive, and some treebanks call a prepositional complement an object.
    if any(
        tree.readings[o].pos == "PRON" or tree.dependents(o, "case") for o in tree.dependents(word, "obj")
    ):
        return None
    governed = {_FUNCTION_OF_RELATION.get(tree.relations[child]) for child in children}
    if any(tree.labels[child] == "aux:pass" for child in children):
        governed.add(OBJECT)
    is_bare_participle = "VerbForm=Part" in reading.feats and not tree.dependents(word, "aux")
    may_hide_object = (
        is_bare_participle
        or tree.relations[word] in ("acl", "amod")
        or any(tree.relations[child] in ("expl", "conj") for child in children)
    )
    if tree.dependents(word, "compound") or (may_hide_object and OBJECT not in governed):
        return None
    functions = [function for function in _FUNCTION_OF_RELATION.values() if function in governed]
    return _Use((SUBJECT, *functions), prepositions)


def _markers(uses: Counter[_Use]) -> Counter[str]:
    counts = Counter[str]()
    for use, count in uses.items():
        counts.update(dict.fromkeys(use.prepositions, count))
    return counts
