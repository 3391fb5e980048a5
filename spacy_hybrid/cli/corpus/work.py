"""What a worker does with a shard. It needs no file: the grammar and the texts come with the task."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from ...analysis import Document
from ...components import docbin
from ...exclusion import ENGINES
from ...formats import conllu, jsonl
from ...grammar_files.folders import GrammarFolder
from ...pipeline.stages import Chain
from ...pipeline.text import TextReader
from .reading import Shard


@dataclass
class Job:
    folder: GrammarFolder
    stages: tuple[str, ...]
    format: str


class Result(NamedTuple):
    data: bytes
    report: dict[str, Any]


@lru_cache(maxsize=2)
def _tools(folder: GrammarFolder, stages: tuple[str, ...]) -> tuple[TextReader, Chain]:
    return TextReader(folder), Chain(folder, stages)


def parse_shard(job: Job, shard: Shard) -> Result:
    with ENGINES:
        reader, chain = _tools(job.folder, job.stages)
        parsed: dict[int, Document] = {}
        failed = []
        for place, (name, text, _, fault) in enumerate(shard.entries, shard.first):
            if not fault:
                try:
                    [parsed[place]] = chain.annotate([Document(name, reader.sentences(text))])
                except Exception as error:  # one document must not cost the corpus
                    fault = f"{type(error).__name__}: {error}"
            if fault:
                failed.append({"id": name, "cause": fault})
    sentences = [sentence for document in parsed.values() for sentence in document.sentences]
    report = {
        "documents": len(parsed),
        "sentences": len(sentences),
        "words": sum(len(sentence.words) for sentence in sentences),
        "full": sum(s.parse is not None and s.parse.status == "full" for s in sentences),
        "failed": failed,
    }
    if job.format == "docbin":
        return Result(docbin.dump(parsed.values(), job.folder), report)
    return Result("".join(_text(job.format, parsed)).encode(), report)


def _text(format: str, documents: dict[int, Document]) -> Iterator[str]:
    for place, document in documents.items():
        yield from (
            conllu.dump([document], f"{place}-") if format == "conllu" else jsonl.dump([document], place)
        )
