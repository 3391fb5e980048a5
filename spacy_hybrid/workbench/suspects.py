"""What may have kept a fact from holding, each with the edit that would mend it. The likeliest is first."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import ROOT, Reading, Sentence
from ..analysis.words import split_features
from ..cg.tagger import ADDED_FILE
from ..errors import HybridError
from ..grammar_files.sources import suggestion
from ..grammar_files.word_classes import CLASSES_FILE, NAMES_FILE
from ..morphology.spelling_settings import SPELLING_FILE
from ..parser.condition_reader import CONDITIONS_FILE, REANALYSES_FILE
from ..pipeline.stages import engine
from .edits import Edit
from .facts import Fact
from .reasons import change_origin
from .study import Bench

_OF_VERBS = ("nsubj", "obj", "iobj", "ccomp", "xcomp", "aux")
_SEXES = {"Fem": "<female>", "Masc": "<male>"}
# Enough to overrule a ranker that is sure of itself.
_OFFER_COST = -10


class Suspect(NamedTuple):
    stage: str
    cause: str
    edit: Edit | None = None


class Place(NamedTuple):
    sentence: Sentence
    word: int

    @property
    def form(self) -> str:
        return self.sentence.words[self.word].form

    @property
    def reading(self) -> Reading:
        return self.sentence.best_reading(self.word)


def find(sentences: Sequence[Sentence], form: str) -> Place:
    """The first word with this form."""
    places = [Place(sentence, word) for sentence in sentences for word in range(len(sentence.words))]
    if found := next((place for place in places if place.form == form), None):
        return found
    raise HybridError(f"the text has no word '{form}'{suggestion(form, [place.form for place in places])}")


def suspects(bench: Bench, sentences: Sequence[Sentence], fact: Fact) -> Iterator[Suspect]:
    if fact.kind == "antecedent":
        yield from _of_antecedent(sentences, fact)
    elif fact.is_denied:
        return
    elif fact.kind == "sentences":
        yield from _of_sentence_ends(sentences, int(fact.parts[0]))
    elif fact.kind == "parse" and fact.parts == ("full",):
        yield from _of_refusal(bench, sentences)
    elif fact.kind == "pos":
        yield from _of_part_of_speech(bench, find(sentences, fact.parts[0]), fact.parts[1])
    elif fact.kind == "lemma":
        yield from _of_lemma(bench, find(sentences, fact.parts[0]), fact.parts[1])
    elif fact.kind == "root":
        yield from _of_missing_verb(bench, find(sentences, fact.parts[0]))
    elif fact.is_arc:
        yield from _of_arc(bench, find(sentences, fact.parts[0]), find(sentences, fact.parts[1]), fact.kind)


def _of_sentence_ends(sentences: Sequence[Sentence], wanted: int) -> Iterator[Suspect]:
    for sentence in sentences[:-1] if len(sentences) > wanted else ():
        if re.fullmatch(r"[\w.]+\.", last := sentence.text.split()[-1]):
            cause = f"'{last}' is not listed as an abbreviation, so its stop ends a sentence"
            yield Suspect("morphology", cause, Edit(SPELLING_FILE, last, "abbreviations"))
    for sentence in sentences if len(sentences) < wanted else ():
        for word in re.findall(r"(?<!\S)[\w.]+\.(?=\s+\S)", sentence.text):
            cause = f"'{word}' is taken for an abbreviation that ends no sentence"
            for key in ("sometimes_final_abbreviations", "final_abbreviations", "not_abbreviations"):
                yield Suspect("morphology", cause, Edit(SPELLING_FILE, word, key))


def _of_refusal(bench: Bench, sentences: Sequence[Sentence]) -> Iterator[Suspect]:
    for sentence in sentences:
        if sentence.parse and sentence.parse.problems:
            cause = "; ".join(problem.message for problem in sentence.parse.problems)
            yield Suspect("parser", cause)
            for name in engine("parser", bench.folder).broken_conditions(sentence):
                yield Suspect("parser", cause, Edit(CONDITIONS_FILE, f"allow {name}."))


def _of_part_of_speech(bench: Bench, place: Place, pos: str) -> Iterator[Suspect]:
    history, word = bench.history(place.sentence), place.word
    choice = Edit(ADDED_FILE, _selection(place, pos))
    if not any(reading.pos == pos and not reading.guessed for reading in history.offered[word]):
        how = "guessed to be" if place.reading.guessed else "read as"
        cause = f"the lexicon has no {pos} '{place.form}', and the word was {how} {place.reading.pos}"
        guesses = _as_part_of_speech(bench, place, pos)
        for lemma in dict.fromkeys(reading.lemma for reading in guesses):
            yield Suspect("morphology", cause, Edit("stems.tsv", f"{lemma}\t{pos}"))
        for reading in guesses[:1]:
            yield Suspect("morphology", cause, _word_line(place.form, reading))
        yield Suspect("morphology", cause, choice)
    elif all(reading.pos != pos for reading in history.kept[word]):
        for change in history.changes[word]:
            if any(pos in line.split() for line in change.removed):
                cause = f"the rule {change_origin(change)} removed the reading {pos} of '{place.form}'"
                yield Suspect(
                    "cg", cause, choice._replace(line=f"BEFORE-SECTIONS {choice.line} AFTER-SECTIONS")
                )
    else:
        yield Suspect("ranker", f"'{place.form}' may be {pos}, but {place.reading.pos} was preferred", choice)


def _as_part_of_speech(bench: Bench, place: Place, pos: str) -> list[Reading]:
    """The readings that the morphology finds or guesses when it is told the part of speech."""
    words = place.sentence.words
    told = Sentence(place.sentence.text, words)
    told.given = [(Reading("", pos),) if word == place.word else () for word in range(len(words))]
    engine("morphology", bench.folder).annotate(told)
    return sorted(told.cohorts[place.word], key=lambda reading: reading.cost)


def _word_line(form: str, reading: Reading) -> Edit:
    listed = form if reading.lemma[:1].isupper() else form.lower()
    return Edit("words.tsv", f"{listed}\t{reading.lemma}\t{reading.pos}\t{reading.feats}".rstrip())


def _selection(place: Place, tag: str) -> str:
    """A rule that chooses the tag for this form, beside the same neighbour."""
    side = -1 if place.word else 1
    neighbours = place.sentence.words[place.word + side : place.word + side + 1]
    context = "".join(f" ({side} ({_quoted(f'<{word.form}>')}i))" for word in neighbours)
    return f"SELECT ({tag}) IF (0 ({_quoted(f'<{place.form}>')}i)){context} ;"


def _quoted(text: str) -> str:
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def _of_lemma(bench: Bench, place: Place, lemma: str) -> Iterator[Suspect]:
    offered = bench.history(place.sentence).offered[place.word]
    if any(reading.lemma == lemma and not reading.guessed for reading in offered):
        cause = f"'{place.form}' may be a form of '{lemma}', but '{place.reading.lemma}' was preferred"
        yield Suspect("ranker", cause, Edit(ADDED_FILE, _selection(place, _quoted(lemma))))
    cause = f"the lexicon does not make '{place.form}' from '{lemma}'"
    yield Suspect("morphology", cause, Edit("stems.tsv", f"{lemma}\t{place.reading.pos}"))
    yield Suspect("morphology", cause, _word_line(place.form, place.reading._replace(lemma=lemma)))


def _of_missing_verb(bench: Bench, place: Place) -> Iterator[Suspect]:
    if place.reading.pos not in ("VERB", "AUX"):
        yield from _of_part_of_speech(bench, place, "VERB")


def _of_arc(bench: Bench, head: Place, word: Place, label: str) -> Iterator[Suspect]:
    if head.sentence is not word.sentence:
        yield Suspect("morphology", f"a sentence ends between '{head.form}' and '{word.form}'")
        return
    if label.partition(":")[0] in _OF_VERBS:
        yield from _of_missing_verb(bench, head)
    own = word.sentence.dependencies[word.word]
    if label.startswith("nsubj") and own == (head.word, "obj"):
        cause = f"nothing says that '{head.reading.lemma}' takes no object, so '{word.form}' became one"
        yield Suspect("parser", cause, Edit(CLASSES_FILE, f"<objectless>\tVERB\t{head.reading.lemma}"))
    chosen = "the root" if own.head == ROOT else f"{own.label} of '{word.sentence.words[own.head].form}'"
    lemmas = word.reading.lemma, head.reading.lemma
    name = re.sub("[^a-z0-9]+", "_", f"{label}_{lemmas[0]}_of_{lemmas[1]}".lower())
    side = "later" if head.word > word.word else "earlier"
    offer = f"offer {name} := W [{_quoted(lemmas[0])}], W {side} H [{_quoted(lemmas[1])}]"
    edit = Edit(REANALYSES_FILE, f"{offer} attach W to H as {label} costs {_OFFER_COST}.")
    yield Suspect("ranker", f"the grammar allows it, but '{word.form}' was likelier as {chosen}", edit)


def _of_antecedent(sentences: Sequence[Sentence], fact: Fact) -> Iterator[Suspect]:
    pronoun, noun = (find(sentences, form) for form in fact.parts)
    link = pronoun.sentence.antecedents().get(pronoun.word)
    chosen = None
    if link:
        number = next(n for n, sentence in enumerate(sentences) if sentence is pronoun.sentence)
        chosen = Place(sentences[number - link.referents[0].back], link.referents[0].word)
    if chosen:
        yield Suspect("anaphora", f"'{chosen.form}' won by the rules {link and link.reason}")
    if not fact.is_denied:
        sex = _SEXES.get(split_features(pronoun.reading.feats).get("Gender", ""))
        for name in filter(None, (sex if noun.reading.pos == "PROPN" else None, "<human>")):
            yield Suspect("anaphora", f"'{noun.form}' is not known to be {name}", _class_line(name, noun))
    if chosen:
        cause = f"'{chosen.form}' is not known to be an <institution>, and so may be a person"
        yield Suspect("anaphora", cause, _class_line("<institution>", chosen))


def _class_line(name: str, noun: Place) -> Edit:
    reading = noun.reading
    if reading.pos == "PROPN":
        return Edit(NAMES_FILE, f"{name}\tPROPN\t{reading.lemma}")
    return Edit("meanings.tsv", f"{name}\t{reading.pos}\t{reading.lemma.lower()}")
