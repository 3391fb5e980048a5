"""A sentence with whatever layers the stages have added so far."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import InputError
from .layers import Anaphor, Arc, Chunk, Clause, Dependency, Field, Parse
from .words import Cohort, Reading, Word

_SENTENCES_PER_PART = 100


@dataclass(slots=True)
class Sentence:
    """Layers are empty until their stage has run. Most have one entry for each word."""

    text: str
    words: Sequence[Word]
    comments: Sequence[str] = ()
    given: Sequence[Cohort] = ()  # what the input says of each word; an empty field is unknown
    given_heads: Sequence[Dependency | None] = ()  # of a treebank
    given_entities: Sequence[frozenset[str]] = ()  # those that each word names in a corpus
    evidence: Sequence[Dependency | None] = ()  # the arcs of another parser
    spellings: Sequence[str] = ()  # of the words of a headline, with their usual capitals
    cohorts: Sequence[Cohort] = ()  # the likeliest reading first
    trace: Sequence[Sequence[tuple]] = ()  # what Constraint Grammar rules did, where that was asked for
    arcs: Sequence[Sequence[Arc]] = ()  # the likeliest head first
    function_costs: Sequence[dict[str, float]] = ()
    ranked_tree: Sequence[Dependency] = ()
    chunks: Sequence[Chunk] = ()
    meanings: Sequence[str] = ()  # the semantic class of each word, where it has one
    clauses: Sequence[Clause] = ()  # a clause before those inside it
    misfits: Sequence[int] = ()  # the words that no field takes, or after which a region lacks a field
    parse: Parse | None = None
    grammar: Sequence[str] = ()  # the name and fingerprint of the grammar that parsed it
    anaphors: Sequence[Anaphor] = ()  # those that have an antecedent

    def usual_words(self) -> Sequence[Word]:
        """The words, with those of a headline in their usual capitals."""
        if not self.spellings:
            return self.words
        return [word._replace(form=form) for word, form in zip(self.words, self.spellings, strict=True)]

    def readings(self, index: int) -> Cohort:
        """A word's readings, as far as the latest stage has narrowed them."""
        if self.parse:
            return (self.parse.readings[index],)
        layer = self.cohorts or self.given
        return layer[index] if layer else ()

    def best_reading(self, index: int) -> Reading:
        readings = self.readings(index)
        return readings[0] if readings else Reading("", "")

    def functions(self, index: int) -> tuple[str, ...]:
        """A word's function tags, as far as the latest stage has narrowed them."""
        if self.function_costs and not self.parse:
            return self.likeliest_functions(index, self.best_reading(index).functions)
        return tuple(dict.fromkeys(tag for reading in self.readings(index) for tag in reading.functions))

    def likeliest_functions(self, index: int, tags: tuple[str, ...]) -> tuple[str, ...]:
        """The ranker's favourite among these tags, or all those of which it has no opinion."""
        costs = self.function_costs[index] if self.function_costs else {}
        scored = [tag for tag in tags if tag in costs]
        return (min(scored, key=costs.__getitem__),) if scored else tags

    @property
    def dependencies(self) -> Sequence[Dependency]:
        return self.parse.dependencies if self.parse else self.ranked_tree

    def antecedents(self) -> dict[int, Anaphor]:
        """By word. A name that is only said again is in a chain, but has no antecedent."""
        return {anaphor.word: anaphor for anaphor in self.anaphors if anaphor.manner != "repetition"}

    def fields(self) -> list[list[Field]]:
        """For each word the fields around it, outermost first."""
        around: list[list[Field]] = [[] for _ in self.words]
        for clause in self.clauses:
            for field in clause.fields:
                for index in range(field.start, field.end):
                    around[index].append(field)
        return around

    def loose_words(self) -> list[int]:
        """Those in no chunk."""
        taken = {index for chunk in self.chunks for index in range(chunk.start, chunk.end)}
        return [index for index in range(len(self.meanings)) if index not in taken]

    def spelling(self, start: int, end: int) -> str:
        """A run of words as it is written, but for a contraction that the run cuts in two."""
        words, pieces = self.words, []
        if words[start].joined:
            pieces, start = [words[start].form], start + 1
        ends_in_contraction = start < end < len(words) and words[end].joined
        whole_end = end - 1 if ends_in_contraction else end
        if start < whole_end:
            pieces.append(self.text[words[start].start : words[whole_end - 1].end])
        if ends_in_contraction:
            pieces.append(words[end - 1].form)
        return " ".join(pieces)

    def written_words(self) -> Iterator[range]:
        """The runs of words that are written as one, such as the two in a contraction."""
        starts = [index for index, word in enumerate(self.words) if not (index and word.joined)]
        return map(range, starts, [*starts[1:], len(self.words)])


class Document(NamedTuple):
    """Sentences whose texts, end to end, are the document's text."""

    name: str
    sentences: Sequence[Sentence]
    unfinished: bool = False  # a long one comes in parts, and the next part goes on where this one ends


def whole_documents(parts: Iterable[Document]) -> Iterator[Document]:
    """Joins the parts of each long document."""
    sentences: list[Sentence] = []
    for part in parts:
        sentences += part.sentences
        if not part.unfinished:
            yield Document(part.name, sentences)
            sentences = []


def in_parts(name: str, sentences: Iterable[Sentence]) -> Iterator[Document]:
    """One document in parts of a bounded size. The sentences before a faulty one come before its error."""
    part: list[Sentence] = []
    try:
        for sentence in sentences:
            if len(part) == _SENTENCES_PER_PART:
                yield Document(name, part, unfinished=True)
                part = []
            part.append(sentence)
    except InputError:
        if part:
            yield Document(name, part)
        raise
    yield Document(name, part)
