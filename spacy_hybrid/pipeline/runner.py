"""The one runner: it takes documents through a list of steps, in batches."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from ..analysis import Document, Sentence
from ..errors import HybridError
from ..exclusion import ENGINES

_WORDS_PER_BATCH = 2000


class Step(NamedTuple):
    """A stage that is ready to run, or any other change to sentences.

    `annotate` takes a batch of sentences. If the step `takes_documents`, it takes the sentences of one
    document and a memory. A long document comes in parts: the memory is None for the first part, and
    then whatever the step returned for the part before.
    """

    annotate: Callable[..., Any]
    takes_documents: bool = False


class Runner:
    def __init__(self, steps: Sequence[Step]) -> None:
        self._steps = steps

    def run(self, documents: Sequence[Sequence[Sentence]]) -> None:
        """Annotates these whole documents in place."""
        self._run([Document("", sentences) for sentences in documents], memories={})

    def annotate(self, documents: Iterable[Document]) -> Iterator[Document]:
        """Short documents share a batch. Those before a faulty one come out before its error."""
        memories: dict[Step, Any] = {}
        waiting: list[Document] = []
        words = 0
        try:
            for document in documents:
                waiting.append(document)
                words += 1 + sum(len(sentence.words) for sentence in document.sentences)
                if words >= _WORDS_PER_BATCH:
                    ready, waiting, words = waiting, [], 0
                    yield from self._run(ready, memories)
        except HybridError:
            yield from self._run(waiting, memories)
            raise
        yield from self._run(waiting, memories)

    def _run(self, documents: list[Document], memories: dict[Step, Any]) -> list[Document]:
        for takes_documents, steps in groupby(self._steps, key=lambda step: step.takes_documents):
            if takes_documents:
                _run_on_documents(list(steps), documents, memories)
            else:
                _run_on_batches(list(steps), documents)
        return documents


def _run_on_batches(steps: list[Step], documents: list[Document]) -> None:
    for batch in _batches([sentence for document in documents for sentence in document.sentences]):
        with ENGINES:
            for step in steps:
                step.annotate(batch)


def _run_on_documents(steps: list[Step], documents: list[Document], memories: dict[Step, Any]) -> None:
    with ENGINES:
        for document in documents:
            for step in steps:
                memory = step.annotate(document.sentences, memories.pop(step, None))
                if document.unfinished:
                    memories[step] = memory


def _batches(sentences: Sequence[Sentence]) -> Iterator[Sequence[Sentence]]:
    start = words = 0
    for end, sentence in enumerate(sentences, 1):
        words += len(sentence.words)
        if words >= _WORDS_PER_BATCH or end == len(sentences):
            yield sentences[start:end]
            start, words = end, 0
