"""Makes the sentences that news treebanks lack out of those that they have.

A main clause is cut down to its core, and then recast as a command, a question, an inverted clause, or a
statement in the first or second person. The generator inflects its verb. `recasting.toml` supplies the words.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..analysis import ROOT, Dependency, Reading, Sentence, Word
from ..analysis.words import UNIVERSAL_POS, split_features
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.settings import read_settings
from ..grammar_files.sources import Source
from ..morphology.inflector import Inflector
from ..pipeline.stages import engine
from ..treebank.gold import GoldTree

RECASTING_FILE = "recasting.toml"
_WORD_LISTS = ("subjects", "command_objects", "question_words", "question_start", "question_end", "stops")
_SHAPE = {
    "drops_subjects": bool,
    "verb_second": bool,
    "commands": [str],
    **{name: [str] for name in _WORD_LISTS},
}
# What a clause loses when it is cut down, and what makes it unfit.
_CUT = frozenset({"acl", "advcl", "appos", "cc", "conj", "discourse", "parataxis", "punct", "vocative"})
_UNFIT = frozenset({"ccomp", "csubj", "dep", "expl", "mark"})
_MOST_WORDS = 14
# The chance that an adverbial or a noun's modifier stays.
_KEPT = 0.5
_SENTENCES_PER_CLAUSE = 2


@dataclass(eq=False)
class _Node:
    """A word of a new sentence. One without a head depends on the clause's main verb."""

    form: str
    reading: Reading
    label: str
    head: _Node | None = field(default=None, repr=False)


@dataclass
class _Clause:
    verb: _Node
    finite: _Node
    subject: list[_Node]
    object: list[_Node]
    rest: list[_Node]  # all but the subject, in their order

    def without_object(self) -> list[_Node]:
        return [node for node in self.rest if node not in self.object]


def recast(folder: GrammarFolder, treebank: Sequence[Sentence]) -> list[Sentence]:
    """Always the same sentences for the same treebank, and none if the folder has no recasting.toml."""
    sources = folder.sources(RECASTING_FILE)
    if not sources:
        return []
    recaster = _Recaster(sources[-1], Inflector(engine("morphology", folder)))
    return [new for sentence in treebank for new in recaster.sentences(sentence)]


class _Recaster:
    def __init__(self, source: Source, inflector: Inflector) -> None:
        settings = read_settings(source, _SHAPE)
        self._drops_subjects = settings.get("drops_subjects", False)
        self._verb_second = settings.get("verb_second", False)
        self._commands: list[str] = settings.get("commands", [])
        self._words = {
            name: [_read_word(source, entry) for entry in settings.get(name, [])] for name in _WORD_LISTS
        }
        self._inflector = inflector
        self._random = random.Random(0)

    def sentences(self, sentence: Sentence) -> Iterator[Sentence]:
        tree = GoldTree(sentence)
        kinds = [self._personal_statement, self._command, self._question, self._question, self._inversion]
        for verb in _main_verbs(tree):
            for kind in self._random.sample(kinds, _SENTENCES_PER_CLAUSE):
                clause = self._core(sentence, tree, verb)
                if clause and (nodes := kind(clause)):
                    yield _as_sentence(nodes, clause.verb)

    def _core(self, sentence: Sentence, tree: GoldTree, verb: int) -> _Clause | None:
        subjects, objects = tree.dependents(verb, "nsubj"), tree.dependents(verb, "obj")
        verbs = sorted([verb, *tree.dependents(verb, "aux"), *tree.dependents(verb, "cop")])
        finite = next((word for word in verbs if "Mood=Ind" in tree.readings[word].feats), None)
        if finite is None or len(subjects) != 1 or len(objects) > 1:
            return None
        head = tree.readings[subjects[0]]
        is_simple = head.pos in ("NOUN", "PROPN") or "PronType=Prs" in head.feats
        if not is_simple or tree.dependents(subjects[0], "conj"):
            return None
        subject = self._phrase(tree, subjects[0])
        rest = [verb]
        for child in tree.children[verb]:
            is_fronted = child < min(finite, subjects[0])
            if is_fronted and tree.relations[child] in ("obj", "iobj", "xcomp"):
                return None
            is_aside = is_fronted or (child < finite and tree.relations[child] in ("advmod", "obl"))
            if child not in subjects and not is_aside and self._stays(tree, child):
                rest += self._phrase(tree, child)
        if len(subject) + len(rest) > _MOST_WORDS or (self._verb_second and min(rest) < finite):
            return None
        nodes = {
            word: _Node(_inside_a_sentence(sentence, tree, word), tree.readings[word], tree.labels[word])
            for word in subject + rest
        }
        for word, node in nodes.items():
            node.head = nodes.get(tree.heads[word])
        return _Clause(
            nodes[verb],
            nodes[finite],
            [nodes[word] for word in sorted(subject)],
            [nodes[word] for word in sorted(rest) if objects and _is_under(tree, word, objects[0])],
            [nodes[word] for word in sorted(rest)],
        )

    def _phrase(self, tree: GoldTree, word: int) -> list[int]:
        children = [child for child in tree.children[word] if self._stays(tree, child)]
        return [word, *[below for child in children for below in self._phrase(tree, child)]]

    def _stays(self, tree: GoldTree, word: int) -> bool:
        if tree.relations[word] in ("nmod", "obl") and tree.dependents(word, "case"):
            return self._random.random() < _KEPT
        return tree.relations[word] not in _CUT

    def _word(self, kind: str) -> list[_Node]:
        """One from that list, or none if the list is empty."""
        options = self._words[kind]
        return [_Node(*self._random.choice(options))] if options else []

    def _inflect(self, node: _Node, feats: str) -> bool:
        forms = self._inflector.inflect(node.reading.lemma, node.reading.pos, feats)
        if forms:
            node.form, node.reading = forms[0], node.reading._replace(feats=feats)
        return bool(forms)

    def _change_person(self, clause: _Clause) -> bool:
        """Not where an adjective or a participle might have to agree: in a passive, or with no object."""
        pronoun = self._word("subjects")
        may_agree = "VerbForm=Part" in clause.verb.reading.feats and not clause.object
        if not pronoun or may_agree or clause.verb.reading.pos != "VERB":
            return False
        own = split_features(pronoun[0].reading.feats)
        feats = split_features(clause.finite.reading.feats)
        feats = feats | {name: own[name] for name in ("Number", "Person") if name in own}
        is_dropped = self._drops_subjects and self._random.random() < 0.8
        clause.subject = [] if is_dropped else pronoun
        return self._inflect(clause.finite, "|".join(f"{name}={feats[name]}" for name in sorted(feats)))

    def _personal_statement(self, clause: _Clause) -> list[_Node]:
        if not self._change_person(clause):
            return []
        return [*clause.subject, *clause.rest, *self._word("stops")]

    def _command(self, clause: _Clause) -> list[_Node]:
        is_plain = clause.verb is clause.finite is clause.rest[0] and clause.verb.reading.pos == "VERB"
        if not (is_plain and clause.object and self._commands):
            return []
        if not self._inflect(clause.verb, self._random.choice(self._commands)):
            return []
        if self._random.random() < 0.25 and (clitic := self._word("command_objects")):
            return [clause.verb, *clitic, *clause.without_object()[1:], *self._word("stops")]
        return [*clause.rest, *self._word("stops")]

    def _question(self, clause: _Clause) -> list[_Node]:
        if self._random.random() < 0.4 and not self._change_person(clause):
            return []
        asked = self._word("question_words") if self._random.random() < 0.7 else []
        relation = asked[0].label if asked else ""
        if relation == "obj":
            if not clause.object:
                return []
            clause.rest, clause.object = clause.without_object(), []
        if relation == "nsubj":
            if not {"Number=Sing", "Person=3"} <= set(clause.finite.reading.feats.split("|")):
                return []
            clause.subject = []
        if asked or self._verb_second or not clause.object:
            body = self._with_subject_inverted(clause)
        else:
            body = [*clause.subject, *clause.rest]
        return [*self._word("question_start"), *asked, *body, *self._word("question_end")]

    def _inversion(self, clause: _Clause) -> list[_Node]:
        """Where the verb comes second, an object opens the clause. Elsewhere a verb without one does."""
        if clause.verb.reading.pos != "VERB" or bool(clause.object) != self._verb_second:
            return []
        clause.rest = clause.without_object()
        return [*clause.object, *self._with_subject_inverted(clause), *self._word("stops")]

    def _with_subject_inverted(self, clause: _Clause) -> list[_Node]:
        place = clause.rest.index(clause.finite if self._verb_second else clause.verb) + 1
        has_complement = clause.object or any(node.label == "xcomp" for node in clause.rest)
        if has_complement and not self._verb_second:
            place = len(clause.rest)
        return [*clause.rest[:place], *clause.subject, *clause.rest[place:]]


def _read_word(source: Source, entry: str) -> tuple[str, Reading, str]:
    """`yo PRON nsubj Number=Sing|Person=1`."""
    form, pos, label, feats, *extra = [*entry.split(), "", "", "", ""][:5]
    if pos not in UNIVERSAL_POS or not label or any(extra):
        raise source.error_near("expected a form, its UPOS, its label and perhaps its FEATS", entry)
    return form, Reading(form, pos, feats), label


def _main_verbs(tree: GoldTree) -> Iterator[int]:
    """The heads of main clauses that can stand alone in any person."""
    for word, relation in enumerate(tree.relations):
        is_main = tree.heads[word] == ROOT or (relation == "conj" and tree.heads[tree.heads[word]] == ROOT)
        children = tree.children[word]
        is_reflexive = any("Reflex=Yes" in tree.readings[child].feats for child in children)
        if is_main and not is_reflexive and _UNFIT.isdisjoint(tree.relations[child] for child in children):
            yield word


def _is_under(tree: GoldTree, word: int, head: int) -> bool:
    while word not in (head, ROOT):
        word = tree.heads[word]
    return word == head


def _inside_a_sentence(sentence: Sentence, tree: GoldTree, word: int) -> str:
    """A capital that is only the sentence's goes."""
    form, reading = sentence.words[word].form, tree.readings[word]
    return form.lower() if reading.lemma[:1].islower() and reading.pos != "PROPN" else form


def _as_sentence(nodes: list[_Node], verb: _Node) -> Sentence:
    first = next(node for node in nodes if node.reading.pos != "PUNCT")
    first.form = first.form[0].upper() + first.form[1:]
    words, start = [], 0
    for node in nodes:
        words.append(Word(node.form, start, start + len(node.form)))
        start += len(node.form) + 1
    heads = [
        Dependency(ROOT, "root") if node is verb else Dependency(nodes.index(node.head or verb), node.label)
        for node in nodes
    ]
    text = " ".join(node.form for node in nodes)
    return Sentence(text, words, given=[(node.reading,) for node in nodes], given_heads=heads)
