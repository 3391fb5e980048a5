"""Chart size and time for German sentences, with and without topological accessibility.

    python benchmarks/accessibility.py

The first table has the parser as it runs, over the ranker's heads. In the second every word may take any
head, and each phrase that the grammar allows is built, so that only the fields bound the chart.
A + marks a spent budget.
"""

from __future__ import annotations

import time
from dataclasses import replace

from spacy_hybrid.analysis import ROOT, Arc, Document, Sentence
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.parser.parser import Parser
from spacy_hybrid.pipeline.stages import Chain, engine
from spacy_hybrid.pipeline.text import TextReader

_MIDDLE = ["der Lehrer", "den Kindern", "ein Buch", "heute", "in der Schule", "mit Freude", "nach der Pause"]
_CLAUSE = "der Lehrer hat den Kindern ein Buch gegeben"
_TEXTS = {
    **{f"middle field of {n}": f"Ich weiß, dass {' '.join(_MIDDLE[:n])} gegeben hat." for n in (3, 5, 7)},
    **{f"{n} clauses": "Aber " + ", und ".join([_CLAUSE] * n) + "." for n in (1, 2, 5, 10)},
}
_FREE_REGRET = 0.1


def measure(parser: Parser, sentence: Sentence, is_free: bool) -> str:
    arcs = parser._candidates(sentence)
    if is_free:
        labels = {label: 0.0 for names in parser.grammar.labels.values() for label in names}
        heads = range(ROOT, len(sentence.words))
        arcs = [[Arc(head, 0.0, labels) for head in heads if head != word] for word in heads[1:]]
    seconds = []
    for _ in range(3):
        start = time.process_time()
        task = parser._task(sentence)
        if is_free:
            effort = parser.grammar.parameters.search.further_parses_effort
            chart = parser._search(task, arcs, _FREE_REGRET, effort, strict=True, exhaustive=True)
        else:
            chart = parser._first_search(task, arcs)
        seconds.append(time.process_time() - start)
    return f"{len(chart.items):>8}{'+' if chart.exhausted else ' '}{1000 * min(seconds):>9.1f}"


def main() -> None:
    folder = GrammarFolder.open("de")
    parser, reader = engine("parser", folder), TextReader(folder)
    chain = Chain(folder, ["morphology", "cg", "ranker", "chunker", "topology"])
    for is_free in (False, True):
        print(f"{'any head' if is_free else 'ranked heads':<20} words   items       ms   without: items, ms")
        for name, text in _TEXTS.items():
            [document] = chain.annotate([Document("", reader.sentences(text))])
            [sentence] = document.sentences
            results = [measure(parser, one, is_free) for one in (sentence, replace(sentence, clauses=[]))]
            print(f"{name:<20}{len(sentence.words):>6}{''.join(results)}")


if __name__ == "__main__":
    main()
