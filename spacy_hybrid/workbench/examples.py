"""Runs the examples that stand under a grammar's rules, and the facts in its facts.txt."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..analysis import Sentence
from ..chunker import reader as chunks
from ..chunker.chunker import CHUNKS_FILE
from ..grammar_files.notation import comments
from ..pipeline.stages import Chain, engine
from ..pipeline.table import FACTS_FILE
from ..pipeline.text import TextReader
from .facts import holds, read_cases
from .origins import Finding, Origin
from .study import Bench

_IN_COMMENT = re.compile(r"example ?(?P<language>\w*):(?P<text>.*)")


class Example(NamedTuple):
    kind: str  # cg, chunk, condition, reanalysis or phrase
    origin: Origin
    text: str


def examples(bench: Bench) -> Iterator[Example]:
    """An example that names another language is passed over."""
    folder, own = bench.folder, ("", bench.folder.language)
    for rule in engine("cg", folder).grammar.rules:
        origin = Origin(rule.name or rule.action, rule.source.name, rule.line)
        for comment in rule.comments():
            if (found := _IN_COMMENT.match(comment)) and found["language"] in own:
                yield Example("cg", origin, found["text"].strip())
    for source in folder.sources(CHUNKS_FILE):
        for token in comments(chunks.SYNTAX, source):
            if (found := _IN_COMMENT.match(token.removeprefix("% "))) and found["language"] in own:
                yield Example("chunk", Origin("chunk", source.name, token.line or 0), found["text"].strip())
    for name, source, line, language, text in engine("parser", folder).grammar.conditions.examples:
        if language in own:
            yield Example("condition", Origin(name, source.name, line), text)
    for name, source, line, language, text in engine("parser", folder).reanalyses.examples:
        if language in own:
            yield Example("reanalysis", Origin(name, source.name, line), text)
    for name, language, text in engine("parser", folder).grammar.examples():
        if language in own:
            origin = bench.origins.of("rule", name)
            yield Example("phrase", origin if origin.file else bench.origins.of("root", name), text)


def failed_facts(bench: Bench) -> tuple[int, list[Finding]]:
    """The number of facts in the folder and its ancestors, and those that do not hold."""
    reader, chain = TextReader(bench.folder), Chain(bench.folder, bench.stages)
    count, failures = 0, []
    for source in bench.folder.sources(FACTS_FILE):
        for text, facts in read_cases(source):
            sentences = reader.sentences(text)
            chain.run([sentences])
            count += len(facts)
            failures += [
                Finding(Origin(str(fact), source.name, line), f"'{fact}' does not hold of: {text}")
                for line, fact in facts
                if not holds(fact, sentences)
            ]
    return count, failures


class ExampleChecker:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._reader = bench, TextReader(bench.folder)
        self._chain = Chain(bench.folder, bench.stages[: bench.stages.index("parser")])

    def failure(self, example: Example) -> str | None:
        kind, origin, text = example
        sentences = self._reader.sentences(text)
        self._chain.run([sentences])
        if kind == "cg":
            changes = [c for s in sentences for row in self._bench.history(s).changes for c in row]
            is_right = any((change.file, change.line) == (origin.file, origin.line) for change in changes)
            return None if is_right else f"{origin.name} does not fire on its example: {text}"
        if kind == "chunk":
            is_right = text in [s.spelling(chunk.start, chunk.end) for s in sentences for chunk in s.chunks]
            return None if is_right else f"this example is not one chunk: {text}"
        if kind == "condition":
            parser = engine("parser", self._bench.folder)
            is_right = any(origin.name in parser.broken_conditions(sentence) for sentence in sentences)
            return None if is_right else f"{origin.name} does not refuse its example: {text}"
        if kind == "reanalysis":
            is_right = any(self._takes_offer(sentence, origin.name) for sentence in sentences)
            return None if is_right else f"the parse does not have the arcs that {origin.name} offers: {text}"
        return self._phrase_failure(origin.name, text, sentences)

    def _takes_offer(self, sentence: Sentence, name: str) -> bool:
        parser = engine("parser", self._bench.folder)
        parser.annotate(sentence)
        offered = [one for one in parser.reanalyses.offered(sentence) if one.name == name]
        return bool(offered) and all(
            sentence.dependencies[word].head == arc.head for _, word, arc, _ in offered
        )

    def _phrase_failure(self, name: str, text: str, sentences: list[Sentence]) -> str | None:
        parser = engine("parser", self._bench.folder)
        for sentence in sentences:
            parser.annotate(sentence)
        parses = [sentence.parse for sentence in sentences if sentence.parse]
        if not any(phrase.rule == name for parse in parses for phrase in parse.phrases):
            return f"the parse does not use {name}, although this is its example: {text}"
        if any(parse.status == "partial" for parse in parses):
            return f"the example of {name} has only a partial parse: {text}"
        return None
