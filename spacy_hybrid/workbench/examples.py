"""Runs the examples that stand under a grammar's rules."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..analysis import Document, Sentence
from ..pipeline.stages import Chain, engine
from ..pipeline.text import TextReader
from .origins import Origin, matches
from .study import Bench


class Example(NamedTuple):
    kind: str
    origin: Origin
    text: str


def examples(bench: Bench) -> Iterator[Example]:
    """An example that names another language is passed over."""
    folder, own = bench.folder, ("", None, bench.folder.language)
    for rule in engine("cg", folder).grammar.rules:
        _, _, below = rule.source.text[rule.offset :].partition("\n# example")
        statement = rule.source.text[rule.offset : len(rule.source.text) - len(below)]
        language, colon, text = below.partition("\n")[0].partition(":")
        if colon and statement.count(";\n") == 1 and language.strip() in own:
            yield Example("cg", Origin(rule.name or rule.action, rule.source.name, rule.line), text.strip())
    for source in folder.sources("chunks.sug"):
        for line, match in matches(source, r"% example ?(\w*): (.*)"):
            if match[1] in own:
                yield Example("chunk", Origin("chunk", source.name, line), match[2])
    for name, language, text in engine("parser", folder).grammar.examples():
        if language in own:
            kind = "rule" if ("rule", name) in bench.origins.defined else "root"
            yield Example("phrase", bench.origins.of(kind, name), text)


class ExampleChecker:
    def __init__(self, bench: Bench) -> None:
        self._bench, self._reader = bench, TextReader(bench.folder)
        self._chain = Chain(bench.folder, bench.stages[: bench.stages.index("parser")])

    def failure(self, example: Example) -> str | None:
        kind, origin, text = example
        [(_, sentences, _)] = self._chain.annotate([Document("", self._reader.sentences(text))])
        if kind == "cg":
            changes = [c for s in sentences for row in self._bench.history(s).changes for c in row]
            holds = any((change.file, change.line) == origin[1:] for change in changes)
            return None if holds else f"{origin.name} does not fire on its example: {text}"
        if kind == "chunk":
            holds = text in [s.spelling(chunk.start, chunk.end) for s in sentences for chunk in s.chunks]
            return None if holds else f"this example is not one chunk: {text}"
        holds = any(origin.name in self._rules_used(sentence) for sentence in sentences)
        return None if holds else f"{origin.name} takes part in no derivation of its example: {text}"

    def _rules_used(self, sentence: Sentence) -> set[str]:
        """In any derivation, since a parse shows only the cheapest one of its tree."""
        chart = engine("parser", self._bench.folder).wide_chart(sentence, {}, exhaustive=True)
        used, items = {goal.root.name for goal in chart.goals}, [goal.item for goal in chart.goals]
        seen = set(items)
        for item in items:
            for _, step, *daughters in item.edges:
                if daughters[0] and not step.dropped:
                    used.add(step.rule.name)
                    items += [daughter for daughter in daughters if daughter not in seen]
                    seen.update(daughters)
        return used
