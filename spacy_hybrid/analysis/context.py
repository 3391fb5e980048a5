"""Chunks and clauses as tags on their words, so that a later stage's patterns can test them."""

from __future__ import annotations

from .sentence import Sentence


def chunk_tags(sentence: Sentence) -> list[tuple[str, ...]]:
    """`B-NP` and `I-NP` by place. A chunk's head also gets `NP`, and `NP:` with the chunk's first lemma."""
    tags: list[tuple[str, ...]] = [() for _ in sentence.words]
    for label, start, end, head, _ in sentence.chunks:
        tags[start] += (f"B-{label}",)
        for index in range(start + 1, end):
            tags[index] += (f"I-{label}",)
        tags[head] += (label, f"{label}:{sentence.cohorts[start][0].lemma}")
    return tags


def clause_tags(sentence: Sentence) -> list[tuple[str, ...]]:
    """A word's field, the kind of its clause, and that kind with the lemma that opens the clause."""
    tags: list[tuple[str, ...]] = [() for _ in sentence.words]
    for clause in sentence.clauses:
        opened = f"{clause.kind}:{sentence.cohorts[clause.start][0].lemma}"
        for label, start, end in clause.fields:
            tags[start:end] = [(label, clause.kind, opened)] * (end - start)
    return tags


def innermost_clauses(sentence: Sentence) -> list[int]:
    """For each word, the place of its clause among the sentence's, or -1."""
    owners = [-1] * len(sentence.words)
    for place, clause in enumerate(sentence.clauses):
        owners[clause.start : clause.end] = [place] * (clause.end - clause.start)
    return owners
