"""Chunks and clauses as tags on their words, so that a later stage's patterns can test them."""

from __future__ import annotations

from collections.abc import Sequence

from .sentence import Sentence

RANKED, INSIDE, AHEAD = "ranked", "inside", "ahead"


def ranked_tags(sentence: Sentence, index: int) -> tuple[str, ...]:
    """A word's function tags.

    Where the ranker has run, only its favourite is left. Then follow the word's likeliest relation, `RANKED`,
    and `AHEAD` if the likeliest head comes later in the sentence or `INSIDE` if it does not.
    """
    functions = sentence.likeliest_functions(index, sentence.cohorts[index][0].functions)
    if not sentence.arcs:
        return functions
    head, _, relations = sentence.arcs[index][0]
    relation = min(relations, key=relations.__getitem__).partition(":")[0]
    return *functions, relation, RANKED, AHEAD if head > index else INSIDE


def chunk_tags(sentence: Sentence, names: Sequence[Sequence[str]] = ()) -> list[tuple[str, ...]]:
    """For each word, tags such as `B-NP` if it begins a chunk and `I-NP` if it is further inside one.

    The chunk's head also gets `NP`, and `NP:name` for each of the `names` of the chunk's first word.
    A word's names are its lemma and its classes.
    """
    tags: list[tuple[str, ...]] = [() for _ in sentence.words]
    for label, start, end, head, _ in sentence.chunks:
        tags[start] += (f"B-{label}",)
        for index in range(start + 1, end):
            tags[index] += (f"I-{label}",)
        tags[head] += (label,)
        if names:
            tags[head] += tuple([f"{label}:{name}" for name in names[start]])
    return tags


def clause_tags(sentence: Sentence, names: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    """A word's field, the kind of its clause, and that kind with each name of the clause's first word."""
    tags: list[tuple[str, ...]] = [() for _ in sentence.words]
    for clause in sentence.clauses:
        opened = [f"{clause.kind}:{name}" for name in names[clause.start]]
        for label, start, end in clause.fields:
            tags[start:end] = [(label, clause.kind, *opened)] * (end - start)
    return tags


def innermost_clauses(sentence: Sentence) -> list[int]:
    """For each word, the place of its clause among the sentence's, or -1."""
    owners = [-1] * len(sentence.words)
    for place, clause in enumerate(sentence.clauses):
        owners[clause.start : clause.end] = [place] * (clause.end - clause.start)
    return owners
