"""Finds the mentions of a sentence.

A mention is an anaphor, which needs an antecedent, or a referent, which can be one. A repeated name is both.
What the rules can test of a mention is a set of tags, kept as the bits of an integer. Marks are the tags
that the grammar's `mark` rules add.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

from ..analysis import ROOT, Reading, Sentence
from ..analysis.limits import passed_limit
from ..analysis.structure import SUBJECTS, Structure
from ..kernels.cache import Cache
from .rules import Condition, Rules, WordRule
from .shallow import shallow_tree

SILENT, SENSE, REPETITION = "subject", "sense", "repetition"
_SHARING_SUBJECT = ("xcomp", "conj", "advcl")


class Key(NamedTuple):
    """Names a mention without keeping it in memory."""

    sentence: int
    place: float
    number: int  # among the mentions of that sentence


class _PossibleRules(NamedTuple):
    marks: list[WordRule]
    referents: list[WordRule]
    anaphors: list[WordRule]


class Entity:
    """What a chain of mentions is about."""

    __slots__ = ("bits", "count", "latest", "nouns")

    def __init__(self, latest: Key, bits: int, nouns: int) -> None:
        # A key, because the mention itself would make a cycle that keeps its sentence in memory.
        self.bits, self.count, self.latest = bits, 1, latest
        self.nouns = nouns  # how many of the mentions are no pronouns


class Mention:
    """A phrase with the head `word`. It is an anaphor if it has a `rule`.

    A silent mention has no phrase: it is the subject that the predicate `word` lacks.
    A group is a whole coordination, beside which each conjunct is a mention too.
    """

    __slots__ = (
        "antecedent",
        "bits",
        "entity",
        "governor",
        "is_group",
        "is_referent",
        "key",
        "place",
        "relation",
        "rule",
        "scene",
        "word",
    )

    def __init__(
        self, scene: Scene, word: int, bits: int, rule: WordRule | None, is_referent: bool, is_group: bool
    ) -> None:
        self.scene, self.word, self.bits, self.rule = scene, word, bits, rule
        self.is_referent, self.is_group = is_referent, is_group
        self.antecedent: Mention | None = None
        structure = scene.structure
        first = structure.first_conjunct(word)
        self.place = float(word)
        self.governor, self.relation = structure.heads[first], structure.relations[first]
        if self.is_silent:
            self.governor, self.relation = word, SUBJECTS[0]
            # Before the clitics that it may bind, and after a relative pronoun that it must differ from.
            inner = [c for c in structure.children[word] if structure.relations[c] not in ("advcl", "ccomp")]
            opening = min(word, min(inner, default=word))
            self.place = opening + (0.5 if "Rel" in scene.readings[opening].feats else -0.5)
        self.key = Key(scene.number, self.place, len(scene.mentions))
        self.entity = Entity(self.key, bits & scene.lasting, int(is_referent))

    @property
    def is_silent(self) -> bool:
        return self.rule is not None and self.rule.manner == SILENT

    @property
    def noun(self) -> Mention:
        """The mention that says what this one refers to."""
        mention = self
        while mention.antecedent and not mention.is_referent:
            mention = mention.antecedent
        return mention

    @property
    def bearer(self) -> int:
        """The word that shows the link: for a silent subject, the main verb."""
        copula = self.scene.structure.child(self.word, "cop") if self.is_silent else None
        return self.word if copula is None else copula

    def bounds(self) -> tuple[int, int]:
        if self.is_referent:
            return self.scene.structure.noun_phrase(self.word, self.is_group)
        return self.bearer, self.bearer + 1


class Scene:
    """A sentence with its tree and its mentions. `lasting` has the marks that an entity keeps."""

    def __init__(self, sentence: Sentence, number: int, lasting: int) -> None:
        self.sentence, self.number, self.lasting = sentence, number, lasting
        # The tree of a sentence that is past a limit is only a row of words.
        has_tree = sentence.dependencies and not passed_limit(sentence)
        self.structure = Structure(sentence.dependencies if has_tree else shallow_tree(sentence))
        self.readings = (
            sentence.parse.readings if sentence.parse else [cohort[0] for cohort in sentence.cohorts]
        )
        self.mentions: list[Mention] = []
        self.overt: dict[int, Mention] = {}  # a coordination in place of its first conjunct
        self.silent: dict[int, Mention] = {}
        self._controllers: dict[int, int] | None = None

    def close(self) -> None:
        """Later sentences need none of the analysis."""
        whole, self.sentence = self.sentence, Sentence(self.sentence.text, self.sentence.words)
        self.sentence.given_entities = whole.given_entities
        self.mentions, self.overt, self.silent = [], {}, {}

    def clause_of(self, mention: Mention) -> int:
        """The nearest predicate above it."""
        structure, word = self.structure, mention.governor
        while word != ROOT and structure.heads[word] != ROOT and not self._is_predicate(word):
            word = structure.heads[word]
        return word

    def _is_predicate(self, word: int) -> bool:
        return self.readings[word].pos == "VERB" or self.structure.child(word, "cop", *SUBJECTS) is not None

    def subject_of(self, word: int, asking: Mention) -> Mention | None:
        """A predicate's own subject, or the one that controls it or that it shares."""
        structure = self.structure
        if self._controllers is None:
            self._controllers = _controllers(self.sentence)
        while word != ROOT:
            if (own := structure.child(word, *SUBJECTS)) is not None:
                return self.overt.get(own)
            if self.silent.get(word, asking) is not asking:
                return self.silent[word]
            if word in self._controllers:
                return self.overt.get(self._controllers[word])
            if structure.labels[word] == "acl" and word not in self.silent:
                return self.overt.get(structure.heads[word])
            if structure.relations[word] not in _SHARING_SUBJECT or (
                word in self.silent and self.sentence.parse
            ):
                break
            word = structure.heads[word]
        return None


def _controllers(sentence: Sentence) -> dict[int, int]:
    """For each predicate, the word that its f-structure has for a subject."""
    if not (parse := sentence.parse):
        return {}
    found = {}
    for word, structure in zip(parse.anchors, parse.fstructures, strict=False):
        if isinstance(place := structure.get("SUBJ"), int):
            if parse.anchors[place] == ROOT:
                place = parse.fstructures[place].get("ANTECEDENT", place)
            if parse.anchors[place] != ROOT:
                found[word] = parse.anchors[place]
    return found


class MentionFinder:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._every_mark = reduce(or_, [rule.adds for rule in (*rules.marks, *rules.anaphors)], 0)
        self._group, self._first, self._subject = (
            rules.tag_bits.of([tag]) for tag in ("@group", "@first", "@nsubj")
        )
        self._word_bits = Cache(self._find_word_bits, 40_000)
        self._label_bits = Cache(self._find_label_bits, 2_000)
        self._options = Cache(self._find_options, 20_000)

    def _find_word_bits(self, form: str, lemma: str, pos: str, feats: str, guessed: bool, tags: tuple) -> int:
        reading = Reading(lemma, pos, feats, guessed=guessed, tags=tags)
        return self._rules.tag_bits.of(self._rules.tagset.tags(form, reading))

    def _find_label_bits(self, label: str, is_before_head: bool) -> int:
        tags = [f"@{label}", f"@{label.partition(':')[0]}"]
        if is_before_head:
            tags.append("@ahead")
        return self._rules.tag_bits.of(tags)

    def _find_options(self, bits: int) -> _PossibleRules | None:
        """The rules that a word may meet, whatever marks it gets. None if it cannot be a mention."""
        widest = bits | self._every_mark | self._group | self._first
        marks, referents, anaphors = (
            [r for r in rules if r.test.may_hold(bits, widest)]
            for rules in (self._rules.marks, self._rules.referents, self._rules.anaphors)
        )
        return _PossibleRules(marks, referents, anaphors) if referents or anaphors else None

    def scene(self, sentence: Sentence, number: int) -> Scene:
        scene = Scene(sentence, number, self._rules.lasting)
        structure, word_bits, label_bits = scene.structure, self._word_bits, self._label_bits
        tags = []
        for word, reading in enumerate(scene.readings):
            form = sentence.words[word].form
            own = word_bits(form, reading.lemma, reading.pos, reading.feats, reading.guessed, reading.tags)
            tags.append(own | label_bits(structure.labels[word], word < structure.heads[word]))
        for word, (bits, relation) in enumerate(zip(tags, structure.relations, strict=True)):
            if relation == "conj":
                bits |= label_bits(structure.labels[structure.first_conjunct(word)], False)
            if self._options(bits):
                self._add(scene, tags, word, bits, is_group=False)
        scene.mentions.sort(key=lambda mention: mention.place)
        return scene

    def _add(self, scene: Scene, tags: Sequence[int], word: int, given: int, is_group: bool) -> None:
        structure = scene.structure
        marks, referents, anaphors = self._options(given) or _PossibleRules([], [], [])
        first = structure.first_conjunct(word)
        place = 0 if scene.mentions else self._first
        group = self._group if is_group else 0
        bits = _marked(marks, given | place | group, word, structure, tags)
        is_referent = any(_applies(rule, bits, word, structure, tags) for rule in referents)
        fitting = (
            [] if is_group else [rule for rule in anaphors if _applies(rule, bits, word, structure, tags)]
        )
        # A predicate noun may be both a referent and the bearer of a silent subject.
        if silent := next((rule for rule in fitting if rule.manner == SILENT), None):
            lexical = tags[word] & ~self._label_bits(structure.labels[word], True)
            own = _marked(marks, lexical | place | silent.adds | self._subject, word, structure, tags)
            scene.silent[word] = Mention(scene, word, own, silent, is_referent=False, is_group=False)
            scene.mentions.append(scene.silent[word])
        overt = next((rule for rule in fitting if rule.manner != SILENT), None)
        if overt or is_referent:
            if overt:
                bits |= overt.adds
            scene.overt[word] = Mention(scene, word, bits, overt, is_referent or is_group, is_group)
            scene.mentions.append(scene.overt[word])
            if not is_group and is_referent and first == word and self._coordinates(scene, word):
                self._add(scene, tags, word, given, is_group=True)

    @staticmethod
    def _coordinates(scene: Scene, word: int) -> bool:
        conjunct = scene.structure.child(word, "conj")
        return conjunct is not None and scene.readings[conjunct].pos in ("NOUN", "PROPN", "PRON")


def _marked(
    marks: Sequence[WordRule], bits: int, word: int, structure: Structure, tags: Sequence[int]
) -> int:
    for rule in marks:
        if _applies(rule, bits, word, structure, tags):
            bits |= rule.adds
    return bits


def _applies(rule: WordRule, bits: int, word: int, structure: Structure, tags: Sequence[int]) -> bool:
    _, test, conditions, _, _ = rule
    if not test.holds(bits):
        return False
    for condition in conditions:  # noqa: SIM110
        if _reaches(condition, word, structure, tags) == condition.negated:
            return False
    return True


def _reaches(condition: Condition, start: int, structure: Structure, tags: Sequence[int]) -> bool:
    words = [start]
    for step, test in condition.steps:
        words = [other for word in words for other in _step(step, word, structure) if test.holds(tags[other])]
        if not words:
            return False
    return True


def _step(step: str, word: int, structure: Structure) -> Sequence[int]:
    if step == "child":
        return structure.children[word]
    if step in ("next", "previous"):
        other = word + 1 if step == "next" else word - 1
        return (other,) if 0 <= other < len(structure.heads) else ()
    if (head := structure.heads[word]) == ROOT:
        return ()
    return (head,) if step == "head" else [other for other in structure.children[head] if other != word]
