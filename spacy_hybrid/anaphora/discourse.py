"""What has been mentioned so far, and the facts that hold between an anaphor and each candidate."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, deque
from collections.abc import Iterator

from ..analysis import ROOT
from ..analysis.words import split_features
from ..grammar_files.patterns import TagSet
from .mentions import REPETITION, Entity, Mention, Scene
from .rules import Fact

# These bounds keep the time linear in a document's length.
_MOST_BEFORE, _MOST_AFTER, _MOST_TOPICS, _MOST_NAMES = 60, 15, 12, 2000
_MOST_MERGED, _CLOSE_WORDS, _MOST_ABOVE = 200, 6, 30
_RECENT_SENTENCES, _FAR_SENTENCES, _REMOTE_SENTENCES = 3, 8, 40
_FREQUENT, _MOST_LEMMAS = 5, 50_000
_NAME_PARTS = ("flat", "compound")
# "a town proud of its past": the phrase says something of the noun, and is no part of what that names.
_DESCRIBING = ("amod", "acl")
_FUNCTIONS = {"nsubj": "SUBJ", "obj": "OBJ", "iobj": "OBJ2"}
_ARGUMENTS = (*_FUNCTIONS, "obl", "expl", "dislocated")
# Arithmetic on an IntFlag is slow.
_F = {name: fact.value for name, fact in Fact.__members__.items()}
_DISTANCES = [_F[name] for name in ("same_sentence", "previous_sentence", "two_back", "three_back")]


class Discourse:
    """The memory of one document. Call `enter` before a sentence is resolved, and `leave` after."""

    def __init__(self, tagset: TagSet) -> None:
        self._tagset = tagset
        self.length = 0  # in sentences
        self._recent: deque[Mention] = deque(maxlen=_MOST_BEFORE)
        # Entities with several mentions, each with its latest one. The latest of all comes last.
        self._topics: dict[Entity, Mention] = {}
        self._names: dict[tuple[str, ...], Mention] = {}
        self._lemmas: Counter[str] = Counter()

    def enter(self, scene: Scene) -> None:
        self._lemmas.update([scene.readings[m.word].lemma for m in scene.mentions if m.is_referent])

    def leave(self, scene: Scene) -> None:
        self._recent += scene.mentions
        self.length += 1
        # A path from pronoun to pronoun would keep a whole long document in memory.
        for mention in scene.mentions:
            mention.antecedent = None if (noun := mention.noun) is mention else noun
        scene.close()
        if len(self._lemmas) > _MOST_LEMMAS:
            self._lemmas.clear()

    def join(self, anaphor: Mention, antecedent: Mention) -> None:
        """Links the two, and merges their entities."""
        own, entity = anaphor.entity, antecedent.entity
        anaphor.antecedent = antecedent
        affected = _around(anaphor.scene, anaphor.place, _MOST_MERGED) if own.count > 1 else [anaphor]
        for mention in affected:
            if mention.entity is own:
                mention.entity = entity
        entity.bits, entity.count = entity.bits | own.bits, entity.count + own.count
        entity.nouns += own.nouns
        if (entity.latest.sentence, entity.latest.place) < (anaphor.key.sentence, anaphor.key.place):
            entity.latest = anaphor.key
        self._topics.pop(own, None)
        self._topics.pop(entity, None)
        for mention in _around(anaphor.scene, entity.latest.place, _MOST_AFTER):
            if mention.key == entity.latest:
                self._topics[entity] = mention
        if len(self._topics) > _MOST_TOPICS:
            del self._topics[next(iter(self._topics))]

    def candidates(self, anaphor: Mention) -> Iterator[tuple[Mention, int]]:
        """Possible antecedents, each with the bits of its facts. The nearest earlier one comes first."""
        assert anaphor.rule
        if anaphor.rule.manner == REPETITION:
            yield from self._repeated(anaphor)
            return
        scene = anaphor.scene
        local, entities = _local_facts(anaphor)
        verb = scene.readings[anaphor.governor].lemma if anaphor.governor != ROOT else None
        wanted, tense = self._selected_classes(anaphor), _tense(anaphor)
        above, has_passed_subject = _words_above(anaphor), False
        within_reach = self._within_reach(anaphor)
        most_nouns = max([mention.entity.nouns for mention in within_reach], default=0)
        for mention in within_reach:
            if (entity := mention.entity) is anaphor.entity:
                continue
            back = scene.number - mention.scene.number
            facts = _distance(back) | entities.get(entity, 0)
            if not back:
                facts |= local.get(mention, 0)
                if mention.place > anaphor.place:
                    facts |= _F["follows"]
                if mention.governor in above:
                    facts |= _F["commands"]
                if abs(mention.place - anaphor.place) <= _CLOSE_WORDS:
                    facts |= _F["close"]
            if not mention.scene.number:
                facts |= _F["opening"]
            if mention.relation == "nsubj" and not has_passed_subject:
                facts, has_passed_subject = facts | _F["last_subject"], True
            if mention.relation == anaphor.relation:
                facts |= _F["parallel"]
                if mention.governor != ROOT and mention.scene.readings[mention.governor].lemma == verb:
                    facts |= _F["same_verb"]
                if tense and _tense(mention) == tense:
                    facts |= _F["same_tense"]
            if entity.latest == mention.key:
                facts |= _F["latest"]
            if entity.count > 1:
                facts |= _F["repeated"]
            if entity.count >= _FREQUENT:
                facts |= _F["frequent"]
            if entity.nouns > 1:
                facts |= _F["renamed"]
                if entity.nouns == most_nouns:
                    facts |= _F["most_named"]
            elif entity.count > 2:
                facts |= _F["named_once"]
            if mention.is_referent and self._lemmas[mention.scene.readings[mention.word].lemma] > 1:
                facts |= _F["recurring"]
            noun = mention.noun
            if noun.is_referent and self._lemmas[noun.scene.readings[noun.word].lemma] >= _FREQUENT:
                facts |= _F["topical"]
            if wanted:
                facts |= self._selection(mention.noun, wanted)
            yield mention, facts

    def _within_reach(self, anaphor: Mention) -> list[Mention]:
        own, number = anaphor.scene.mentions, anaphor.scene.number
        place = bisect_left(own, anaphor.place, key=lambda mention: mention.place)
        found = own[max(0, place - _MOST_BEFORE) : place][::-1]
        found += [m for m in reversed(self._recent) if number - m.scene.number <= _RECENT_SENTENCES]
        del found[_MOST_BEFORE:]
        seen = set(found)
        topics = reversed(self._topics.values())
        found += [m for m in topics if m not in seen and 0 < number - m.scene.number <= _REMOTE_SENTENCES]
        return found + own[place : place + _MOST_AFTER]

    def _repeated(self, anaphor: Mention) -> Iterator[tuple[Mention, int]]:
        """The noun that it stands beside, and the last bearer of its name."""
        scene = anaphor.scene
        head = scene.overt.get(scene.structure.heads[anaphor.word])
        if head and head.entity is not anaphor.entity:
            yield head, _F["modified"] | _F["same_sentence"]
        parts = [
            w for w in scene.structure.children[anaphor.word] if scene.structure.relations[w] in _NAME_PARTS
        ]
        name = tuple([scene.readings[word].lemma for word in sorted([anaphor.word, *parts])])
        earlier = self._names.get(name)
        for key in (name, name[:1], name[1:], name[-1:]):
            self._names.pop(key, None)
            self._names[key] = anaphor
        while len(self._names) > _MOST_NAMES:
            del self._names[next(iter(self._names))]
        if earlier and earlier.entity is not anaphor.entity:
            yield earlier, _F["same_name"]

    def _selected_classes(self, anaphor: Mention) -> frozenset[str]:
        """What every frame of the anaphor's predicate prefers in its place."""
        scene = anaphor.scene
        if anaphor.governor == ROOT or anaphor.relation not in _FUNCTIONS:
            return frozenset()
        reading, structure = scene.readings[anaphor.governor], scene.structure
        is_passive = any(structure.labels[w].endswith(":pass") for w in structure.children[anaphor.governor])
        function = "OBJ" if is_passive else _FUNCTIONS[anaphor.relation]
        entry = self._tagset.valency.entries.get((reading.lemma.lower(), reading.pos))
        frames = entry.frames if entry else ()
        wishes = [argument.classes for frame in frames for argument in frame if argument.function == function]
        return frozenset().union(*wishes) if all(wishes) else frozenset()

    def _selection(self, noun: Mention, wanted: frozenset[str]) -> int:
        reading = noun.scene.readings[noun.word]
        if not noun.is_referent or not self._tagset.meaning(reading):
            return 0
        if wanted.isdisjoint(self._tagset.tags(reading.lemma, reading)):
            return _F["unselected"]
        return _F["selected"]


def _around(scene: Scene, place: float, reach: int) -> list[Mention]:
    """So many of the sentence's mentions on either side of a place."""
    middle = bisect_left(scene.mentions, place, key=lambda mention: mention.place)
    return scene.mentions[max(0, middle - reach) : middle + reach]


def _tense(mention: Mention) -> str:
    """That of the verb above it, or of that verb's first auxiliary."""
    if mention.governor == ROOT:
        return ""
    auxiliary = mention.scene.structure.child(mention.governor, "aux", "cop")
    verb = mention.scene.readings[mention.governor if auxiliary is None else auxiliary]
    return split_features(verb.feats).get("Tense", "") + ("" if auxiliary is None else verb.lemma)


def _words_above(mention: Mention) -> set[int]:
    heads, above, word = mention.scene.structure.heads, set[int](), mention.governor
    while word != ROOT and len(above) < _MOST_ABOVE:
        above.add(word)
        word = heads[word]
    return above


def _distance(sentences_back: int) -> int:
    if sentences_back < len(_DISTANCES):
        return _DISTANCES[sentences_back]
    return _F["far"] if sentences_back <= _FAR_SENTENCES else _F["remote"]


def _local_facts(anaphor: Mention) -> tuple[dict[Mention, int], dict[Entity, int]]:
    """Facts of the syntax. Those that binding needs hold of a whole entity if they hold of one mention."""
    scene, structure = anaphor.scene, anaphor.scene.structure
    facts: dict[Mention, int] = {}
    entities: dict[Entity, int] = {}

    def note(mention: Mention | None, fact: str) -> None:
        if mention and fact in ("coargument", "container"):
            entities[mention.entity] = entities.get(mention.entity, 0) | _F[fact]
        elif mention:
            facts[mention] = facts.get(mention, 0) | _F[fact]

    clause = scene.clause_of(anaphor)
    subject = scene.subject_of(clause, anaphor)
    note(subject, "own_subject")
    if clause != ROOT:
        for word in structure.children[clause]:
            note(scene.overt.get(word), "same_clause")
            if anaphor.governor == clause and structure.relations[word] in _ARGUMENTS:
                note(scene.overt.get(word), "coargument")
    if anaphor.governor == clause and not anaphor.is_silent:
        note(subject, "coargument")
    # From the anaphor up to its clause, through the phrases that hold it.
    word = anaphor.word
    while word != clause and word != ROOT:
        head = structure.heads[word]
        if structure.relations[word] in _DESCRIBING:
            note(scene.overt.get(head), "modified")
            break
        if head != ROOT:
            note(scene.overt.get(head), "conjunct" if structure.relations[word] == "conj" else "container")
        word = (
            head if structure.relations[word] != "conj" else structure.heads[structure.first_conjunct(word)]
        )
        if structure.relations[word] == "root":
            break
    # From that clause up to the root.
    word, has_noun = anaphor.word if clause == ROOT else clause, False
    while (head := structure.heads[word]) != ROOT:
        if not has_noun and (structure.relations[word] in ("acl", "appos")):
            note(scene.overt.get(head), "modified")
            has_noun = True
        note(scene.silent.get(head) or scene.overt.get(_own_subject(scene, head)), "higher_subject")
        word = head
    return facts, entities


def _own_subject(scene: Scene, word: int) -> int:
    return ROOT if (subject := scene.structure.child(word, "nsubj")) is None else subject
