"""Scores an analysis against a treebank."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..analysis import ROOT, Document, Reading, Sentence
from .gold import GoldTree

_MEASURES = ("sentences", "words", "upos", "feats", "lemmas", "uas", "las", "core_args")
_CORE = ("nsubj", "obj", "iobj", "csubj", "ccomp", "xcomp")


class TextPlace(NamedTuple):
    """Where a word is in the whole text, so that two analyses need not agree on words or sentences."""

    start: int  # the offsets of the written word, counted without white space
    end: int
    part: int  # which of the syntactic words in it


def placed_words(sentences: Iterable[Sentence]) -> Iterator[tuple[Sentence, list[TextPlace]]]:
    """Each sentence, with the place of each of its words."""
    offset = 0
    for sentence in sentences:
        places = []
        for run in sentence.written_words():
            spelling = sentence.text[sentence.words[run[0]].start : sentence.words[run[-1]].end]
            start, offset = offset, offset + len("".join(spelling.split()))
            places += [TextPlace(start, offset, part) for part in range(len(run))]
        yield sentence, places


def _facts(sentences: Iterable[Sentence], gold: bool) -> dict[str, set]:
    """For each measure, what the analysis claims. A score is the overlap of two such sets."""
    facts: dict[str, set] = {name: set() for name in _MEASURES}
    for sentence, places in placed_words(sentences):
        facts["sentences"].add((places[0].start, places[-1].end))
        arcs = sentence.given_heads if gold else sentence.dependencies
        for index, place in enumerate(places):
            reading = sentence.best_reading(index)
            values: dict[str, object] = {
                "words": "",
                "upos": reading.pos,
                "feats": reading.feats,
                "lemmas": reading.lemma,
            }
            if arcs and (arc := arcs[index]):
                head = None if arc.head == ROOT else places[arc.head]
                relation = arc.label.partition(":")[0]
                values |= {"uas": head, "las": (head, relation)}
                if relation in _CORE:
                    values["core_args"] = values["las"]
            for name, value in values.items():
                facts[name].add((place, value))
    return facts


def _functions(gold: Sequence[Sentence], system: Sequence[Sentence]) -> dict[str, float]:
    offered = {
        place: s.functions(index) for s, places in placed_words(system) for index, place in enumerate(places)
    }
    scored = right = tags = 0
    for sentence, places in placed_words(gold):
        if not sentence.given_heads:
            continue
        tree = GoldTree(sentence)
        for index, place in enumerate(places):
            if function := tree.function(index):
                scored += 1
                if function in offered.get(place, ()):
                    right += 1
                tags += len(offered.get(place, ())) or 1
    if not scored or not any(offered.values()):
        return {}
    return {"func_recall": round(100 * right / scored, 2), "func_per_word": round(tags / scored, 3)}


def _las_by_status(system: Sequence[Sentence], right: set) -> dict[str, float]:
    words, hits, attached = Counter[str](), Counter[str](), {place for place, _ in right}
    for sentence, places in placed_words(system):
        if sentence.parse:
            words[sentence.parse.status] += len(places)
            hits[sentence.parse.status] += len(attached.intersection(places))
    return {
        f"las_{status}": round(100 * hits[status] / count, 2)
        for status, count in sorted(words.items())
        if count
    }


def score(gold: Sequence[Sentence], system: Sequence[Sentence]) -> dict[str, float]:
    """Percentages, but for `func_per_word`. A measure for which either side has nothing is left out."""
    wanted, found = _facts(gold, True), _facts(system, False)
    scores = {
        name: round(200 * len(wanted[name] & found[name]) / (len(wanted[name]) + len(found[name])), 2)
        for name in _MEASURES
        if wanted[name] and found[name]
    }
    scores |= _functions(gold, system)
    if statuses := Counter(sentence.parse.status for sentence in system if sentence.parse):
        for status in ("full", "relaxed", "partial"):
            scores[f"{status}_parses"] = round(100 * statuses[status] / statuses.total(), 2)
        if wanted["las"]:
            scores |= _las_by_status(system, wanted["las"] & found["las"])
    return scores


def changed_sentences(
    gold: Sequence[Sentence], before: Sequence[Sentence], after: Sequence[Sentence]
) -> list[tuple[int, str]]:
    """The text of each, with how many right tags and arcs it has gained. The greatest loss comes first."""
    wanted, gains = _facts(gold, True), Counter[TextPlace]()
    for sign, system in ((-1, before), (1, after)):
        found = _facts(system, False)
        for place, _ in (fact for name in ("upos", "las") for fact in wanted[name] & found[name]):
            gains[place] += sign
    totals = [
        (sum(gains[place] for place in places), " ".join(s.text.split())) for s, places in placed_words(gold)
    ]
    return sorted((gain, text) for gain, text in totals if gain)


def _is_anaphor(reading: Reading) -> bool:
    return reading.pos == "PRON" and "PronType=Prs" in reading.feats and "Person=3" in reading.feats


def _links(sentences: Sequence[Sentence]) -> Iterator[tuple[TextPlace, TextPlace]]:
    """Each anaphor with its antecedent."""
    places = [own for _, own in placed_words(sentences)]
    for number, sentence in enumerate(sentences):
        for word, anaphor in sentence.antecedents().items():
            referent = anaphor.referents[0]
            yield places[number][word], places[number - referent.back][referent.word]


def score_pronouns(documents: Sequence[Document], system: Sequence[Sentence]) -> dict[str, float]:
    """F1 of the third-person pronouns whose antecedent is a noun that names their entity."""
    readings: dict[TextPlace, Reading] = {}
    entities: dict[TextPlace, frozenset[str]] = {}
    wanted: set[TextPlace] = set()
    seen: set[str] = set()
    firsts = {id(document.sentences[0]) for document in documents}
    for sentence, places in placed_words(s for document in documents for s in document.sentences):
        if id(sentence) in firsts:
            seen = set()
        for index, place in enumerate(places):
            readings[place] = sentence.best_reading(index)
            entities[place] = sentence.given_entities[index] if sentence.given_entities else frozenset()
            if _is_anaphor(readings[place]) and entities[place] & seen:
                wanted.add(place)
            if readings[place].pos != "PRON":
                seen |= entities[place]
    links = {
        pronoun: noun
        for pronoun, noun in _links(system)
        if pronoun in readings and _is_anaphor(readings[pronoun])
    }
    right = 0
    for pronoun, noun in links.items():
        is_noun = noun in readings and readings[noun].pos != "PRON"
        if pronoun in wanted and is_noun and entities[pronoun] & entities[noun]:
            right += 1
    return {"pronouns": round(200 * right / (len(wanted) + len(links)), 2)} if wanted and links else {}
