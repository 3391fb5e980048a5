"""What must hold of a text, as facts.txt says it: a text on one line, and its facts indented under it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import ROOT, Sentence
from ..analysis.evidence import UNIVERSAL_RELATIONS
from ..errors import HybridError
from ..grammar_files.sources import Source, suggestion

_ARC = "LABEL HEAD WORD"
_SHAPES = {
    "parse": "parse STATUS",
    "sentences": "sentences NUMBER",
    "root": "root WORD",
    "lemma": "lemma WORD LEMMA",
    "pos": "pos WORD UPOS",
    "antecedent": "antecedent WORD NOUN",
    "chunk": "chunk LABEL TEXT",
    "field": "field LABEL TEXT",
}
_STATUSES = ("full", "relaxed", "partial", "flagged")


class Fact(NamedTuple):
    kind: str  # a key of the shapes, or the label of an arc
    parts: tuple[str, ...]
    is_denied: bool = False

    @property
    def is_arc(self) -> bool:
        return self.kind not in _SHAPES

    def __str__(self) -> str:
        return " ".join((*(["not"] if self.is_denied else []), self.kind, *self.parts))


class Case(NamedTuple):
    text: str
    facts: list[tuple[int, Fact]]  # each with its line


def read_fact(written: str) -> Fact:
    words = written.split()
    is_denied = words[:1] == ["not"]
    kind, *parts = (words[1:] if is_denied else words) or [""]
    if kind not in _SHAPES and kind.partition(":")[0] not in UNIVERSAL_RELATIONS:
        hint = suggestion(kind, [*_SHAPES, *UNIVERSAL_RELATIONS])
        raise HybridError(f"a fact begins with a label such as nsubj, or with {', '.join(_SHAPES)}{hint}")
    if kind in ("chunk", "field") and parts:
        parts = [parts[0], " ".join(parts[1:])]
    shape = _SHAPES.get(kind, _ARC)
    if len(parts) != shape.count(" ") or not all(parts) or (kind == "sentences" and not parts[0].isdecimal()):
        raise HybridError(f"expected '{shape}', but found '{written.strip()}'")
    if kind == "parse" and parts[0] not in _STATUSES:
        raise HybridError(f"a status is one of {', '.join(_STATUSES)}, but found '{parts[0]}'")
    return Fact(kind, tuple(parts), is_denied)


def read_cases(source: Source) -> list[Case]:
    cases: list[Case] = []
    for number, line in enumerate(source.text.splitlines(), 1):
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        if not line[0].isspace():
            cases.append(Case(line.strip().removeprefix("\\"), []))
        elif not cases:
            raise source.error("a fact needs a text above it, which is not indented", number)
        else:
            try:
                cases[-1].facts.append((number, read_fact(line)))
            except HybridError as error:
                raise source.error(str(error), number) from None
    return cases


def written_case(text: str, facts: Sequence[Fact]) -> str:
    line = " ".join(text.split())
    if line.startswith(("#", "\\")):
        line = "\\" + line
    return "".join([f"{line}\n", *[f"    {fact}\n" for fact in facts]])


def holds(fact: Fact, sentences: Sequence[Sentence]) -> bool:
    return (fact._replace(is_denied=False) in set(true_facts(sentences))) != fact.is_denied


def true_facts(sentences: Sequence[Sentence]) -> Iterator[Fact]:
    yield Fact("sentences", (str(len(sentences)),))
    statuses = {sentence.parse.status for sentence in sentences if sentence.parse}
    if statuses == {"full"}:
        yield Fact("parse", ("full",))
    for status in statuses - {"full"}:
        yield from (Fact("parse", (status,)), Fact("parse", ("flagged",)))
    for number, sentence in enumerate(sentences):
        yield from _of_words(sentence)
        yield from _of_spans(sentence)
        for word, anaphor in sentence.antecedents().items():
            referent = anaphor.referents[0]
            noun = sentences[number - referent.back].words[referent.word]
            yield Fact("antecedent", (sentence.words[word].form, noun.form))


def _of_words(sentence: Sentence) -> Iterator[Fact]:
    for place, word in enumerate(sentence.words):
        reading = sentence.best_reading(place)
        yield from (Fact("lemma", (word.form, reading.lemma)), Fact("pos", (word.form, reading.pos)))
        shared = sentence.parse.enhanced[place] if sentence.parse else ()
        for head, label in (*sentence.dependencies[place : place + 1], *shared):
            if head == ROOT:
                yield Fact("root", (word.form,))
                continue
            for kind in (label, label.partition(":")[0]):
                yield Fact(kind, (sentence.words[head].form, word.form))


def _of_spans(sentence: Sentence) -> Iterator[Fact]:
    fields = [field for clause in sentence.clauses for field in clause.fields]
    for kind, spans in (("chunk", sentence.chunks), ("field", fields)):
        for span in spans:
            if span.start < span.end:
                written = sentence.text[sentence.words[span.start].start : sentence.words[span.end - 1].end]
                yield Fact(kind, (span.label, " ".join(written.split())))


def differing_facts(better: Sentence, worse: Sentence) -> list[Fact]:
    """The parts of speech and the arcs that set one analysis of a sentence apart from another."""
    facts = []
    for place, (word, arc) in enumerate(zip(better.words, better.dependencies, strict=False)):
        pos = better.best_reading(place).pos
        if pos != worse.best_reading(place).pos:
            facts.append(Fact("pos", (word.form, pos)))
        if pos == "PUNCT" or arc == worse.dependencies[place]:
            continue
        if arc.head == ROOT:
            facts.append(Fact("root", (word.form,)))
        else:
            facts.append(Fact(arc.label, (better.words[arc.head].form, word.form)))
    return facts
