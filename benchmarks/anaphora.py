"""Accuracy on the model-labelled texts in `anaphora/`, and the stage's time on long documents.

    python benchmarks/anaphora.py [--errors] [--disable STAGE]... [--time LANG TREEBANK.conllu]

With --time, the treebank's first 10,000 and 100,000 words are each parsed as one document.
"""

from __future__ import annotations

import argparse
import time
from collections.abc import Iterator
from itertools import accumulate, cycle, takewhile
from pathlib import Path

from spacy_hybrid.analysis import Document, Sentence
from spacy_hybrid.cli.options import read_treebank
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.stages import Chain, step
from spacy_hybrid.pipeline.table import STAGES
from spacy_hybrid.pipeline.text import TextReader

_STAGES = list(STAGES)


def answers(sentences: list[Sentence]) -> Iterator[tuple[str, str]]:
    for number, sentence in enumerate(sentences):
        links = sentence.antecedents()
        for index, word in enumerate(sentence.words):
            referent = links[index].referents[0] if index in links else None
            yield (
                word.form.strip("-"),
                sentences[number - referent.back].words[referent.word].form if referent else "-",
            )


def score(path: Path, disabled: list[str], show_errors: bool) -> None:
    folder = GrammarFolder.open(path.stem)
    reader, chain = TextReader(folder), Chain(folder, [name for name in _STAGES if name not in disabled])
    right = total = 0
    for text, pairs in (line.split("\t") for line in path.read_text("utf-8").splitlines()[1:]):
        [document] = chain.annotate([Document("", reader.sentences(text))])
        found = dict(answers(list(document.sentences)))
        for anaphor, wanted in (pair.split(">") for pair in pairs.split()):
            total += 1
            if found.get(anaphor) == wanted:
                right += 1
            elif show_errors:
                print(f"    {text}  {anaphor}>{found.get(anaphor)}, not {wanted}")
    print(f"{path.stem}: {right} of {total} ({100 * right / total:.0f}%)")


def time_stage(lang: str, treebank: Path) -> None:
    folder = GrammarFolder.open(lang)
    gold = [sentence for document in read_treebank(treebank) for sentence in document.sentences]
    chain, anaphora = Chain(folder, _STAGES[:-1]), step("anaphora", folder)
    for size in (10_000, 100_000):
        sizes = list(takewhile(size.__ge__, accumulate(len(sentence.words) for sentence in cycle(gold))))
        sentences = [
            Sentence(s.text, [w._replace(xpos="") for w in s.words]) for s, _ in zip(cycle(gold), sizes)
        ]
        start = time.process_time()
        list(chain.annotate([Document("", sentences)]))
        parsed = time.process_time()
        anaphora.annotate(sentences, None)
        own = time.process_time() - parsed
        print(f"{size:>7} words {1e6 * own / sizes[-1]:>5.1f} µs each, {own / (parsed - start):.1%} more")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("--errors", action="store_true", help="show the wrong answers")
    options.add_argument("--disable", action="append", default=[], choices=_STAGES)
    options.add_argument("--time", nargs=2, metavar=("LANG", "TREEBANK"))
    args = options.parse_args()
    if args.time:
        time_stage(args.time[0], Path(args.time[1]))
        return
    for path in sorted(Path(__file__).with_suffix("").glob("*.tsv")):
        score(path, args.disable, args.errors)


if __name__ == "__main__":
    main()
