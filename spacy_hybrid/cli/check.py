"""`spacy-hybrid check`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..analysis import Document, Sentence
from ..grammar_files.folders import GrammarFolder
from ..treebank.gold import GoldTree
from .options import Input, Lang, loader, read_files

if TYPE_CHECKING:
    from ..workbench.usage import Usage


def check(
    lang: Lang,
    files: Annotated[
        list[Path] | None, typer.Argument(metavar="[CORPUS...]", help="Count the rules' uses on these.")
    ] = None,
    source: Annotated[
        Input | None,
        typer.Option("--from", help="The corpus's format: conllu if its name ends so, or else text."),
    ] = None,
) -> None:
    """Run a grammar's examples and facts, and warn of likely mistakes. A failure gives status 1."""
    from ..pipeline.stages import Chain, available_stages
    from ..workbench.examples import ExampleChecker, examples, failed_facts
    from ..workbench.lint import lint
    from ..workbench.origins import Finding
    from ..workbench.study import Bench
    from ..workbench.usage import Usage

    folder = GrammarFolder.open(lang)
    bench = Bench(folder, available_stages(folder))
    chain, checker, cases = Chain(folder, bench.stages), ExampleChecker(bench), list(examples(bench))
    warnings = lint(bench)
    failures = [Finding(case.origin, failure) for case in cases if (failure := checker.failure(case))]
    fact_count, wrong_facts = failed_facts(bench)
    for kind, findings in (("warning", warnings), ("error", [*failures, *wrong_facts])):
        for origin, message in findings:
            print(f"{origin.file}:{origin.line}: {kind}: {message}")
    print(f"examples that hold: {len(cases) - len(failures)} of {len(cases)}; warnings: {len(warnings)}")
    if fact_count:
        print(f"facts that hold: {fact_count - len(wrong_facts)} of {fact_count}")
    if files:
        usage, trees = Usage(bench), dict[int, GoldTree]()
        for path in files:
            load = loader(source or (Input.conllu if path.suffix == ".conllu" else Input.text), folder)
            for document in chain.annotate(_blinded(read_files([path], load), trees)):
                for sentence in document.sentences:
                    usage.add(sentence, trees.pop(id(sentence), None))
        print(*_report(usage), sep="\n")
    if failures or wrong_facts:
        sys.exit(1)


def _blinded(documents: Iterable[Document], trees: dict[int, GoldTree]) -> Iterator[Document]:
    """A treebank's sentence keeps only its words, and leaves its tree under the new sentence's id."""

    def blind(sentence: Sentence) -> Sentence:
        if not sentence.given_heads:
            return sentence
        bare = Sentence(sentence.text, [word._replace(xpos="") for word in sentence.words])
        trees[id(bare)] = GoldTree(sentence)
        return bare

    return (document._replace(sentences=list(map(blind, document.sentences))) for document in documents)


def _report(usage: Usage) -> Iterator[str]:
    layers = ["tags", "chunks", "fields", "phrases", "anaphora"]
    rules = sorted(usage.uses, key=lambda r: (layers.index(r.layer), -usage.mistakes[r], -usage.uses[r]))
    for layer, own in groupby(rules, key=lambda rule: rule.layer):
        yield f"\n{'uses':>7} {'wrong':>6}  {layer}"
        yield from (f"{usage.uses[rule]:>7} {usage.mistakes.get(rule, ''):>6}  {rule.origin}" for rule in own)
    yield f"\nsentences without a full parse: {usage.causes.total()} of {usage.sentences}"
    for cause, count in usage.causes.most_common():
        yield f"{count:>7}  {cause}"
        yield from (f"{'':11}{text}" for text in usage.shortest[cause])
