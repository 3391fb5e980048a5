"""`spacy-hybrid train`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..analysis import Document, Sentence
from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..training.writing import prepare_folder, replace_file
from .options import Lang, StageName, Treebank, chosen_stages, read_treebank

Seed = Annotated[int, typer.Option(min=0, max=2**32 - 1, help="The same seed gives the same weights.")]
Work = Annotated[
    Path | None,
    typer.Option(help="The folder that keeps what a second run resumes from.", show_default="OUTPUT/work"),
]


def train(
    lang: Lang,
    treebank: Treebank,
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The grammar folder to write to. A new one extends LANG.")
    ],
    epochs: Annotated[
        int, typer.Option(min=0, help="Passes over the treebank. With 0, only the word lists are written.")
    ] = 60,
    also: Annotated[
        list[Path] | None,
        typer.Option(help="A treebank of a related language, for the ranker. May be repeated."),
    ] = None,
    vectors: Annotated[
        Path | None, typer.Option(help="Pretrained vectors of words or their beginnings, as a .npz file.")
    ] = None,
    seed: Seed = 0,
    anaphora: Annotated[
        bool, typer.Option("--anaphora", help="Learn only the weights of anaphora.ana, from Entity in MISC.")
    ] = False,
    text: Annotated[
        list[Path] | None,
        typer.Option(help="Running text for the large ranker to label, a paragraph a line. May be repeated."),
    ] = None,
    words: Annotated[int, typer.Option(min=1, help="About how many words of each text to use.")] = 1_000_000,
    label_only: Annotated[bool, typer.Option("--label-only", help="Label the texts, and stop.")] = False,
    work: Work = None,
) -> None:
    """Train the ranker and induce the word lists."""
    from ..grammar_files.expressions import INDUCED_EXPRESSIONS_FILE
    from ..ranker.choice import WEIGHTS_FILE
    from ..ranker.network import default_network
    from ..training.expressions import induce_expressions
    from ..training.ranker import add_readings, train_ranker
    from ..training.recasting import recast
    from ..training.treebank_words import complete_features, induce_word_lists
    from ..training.vectors import read_vectors

    folder = GrammarFolder.open(lang)
    if anaphora:
        _train_anaphora(folder, treebank, output)
        return
    if label_only and not text:
        raise HybridError("--label-only needs a --text to label")
    trees = read_trees(treebank)
    related = [tree for path in also or () for tree in read_trees(path)]
    table = read_vectors(vectors) if vectors else None
    prepare_folder(output, folder)
    if text or work:
        work = work_folder(work, output)
    if text and work and label_only:
        _labelled_trees(GrammarFolder.open(output), text, words, work)
        return

    for name, content in induce_word_lists(folder, trees).items():
        replace_file(output / name, content.encode())
    replace_file(output / INDUCED_EXPRESSIONS_FILE, induce_expressions(trees).encode())
    if not epochs:
        print(f"wrote the word lists to {output}", file=sys.stderr)
        return

    # With the new word lists, which a new language needs before it can label anything.
    written = GrammarFolder.open(output)
    complete_features(written, trees)
    trees += recast(written, trees)
    labelled = _labelled_trees(written, text, words, work) if text and work else []
    add_readings(written, [*trees, *related, *labelled])
    ranker = train_ranker(
        default_network(),
        trees,
        related=related,
        labelled=labelled,
        vectors=table,
        epochs=epochs,
        seed=seed,
        work=work,
    )
    replace_file(output / WEIGHTS_FILE, ranker.to_bytes())
    print(f"wrote the weights and word lists to {output}", file=sys.stderr)


def work_folder(chosen: Path | None, output: Path) -> Path:
    work = chosen or output / "work"
    work.mkdir(parents=True, exist_ok=True)
    return work


def _labelled_trees(folder: GrammarFolder, texts: list[Path], most_words: int, work: Path) -> list[Sentence]:
    from ..training.labelling import label_shards, plan_shards, read_shards

    shards = plan_shards(folder, texts, most_words, work)
    label_shards(folder, shards)
    trees = read_shards(shards)
    size = sum(len(tree.words) for tree in trees)
    print(f"{work} holds {len(trees):,} trees with {size:,} words from the text", file=sys.stderr)
    return trees


def _train_anaphora(folder: GrammarFolder, treebank: Path, output: Path) -> None:
    """On our own parses, since those are what the weights will meet."""
    from ..anaphora import Resolver
    from ..anaphora.rules import WEIGHTS_FILE
    from ..pipeline.stages import Chain
    from ..training.anaphora import learn_weights

    documents = read_treebank(treebank)
    prepare_folder(output, folder)
    blind = (
        Document(
            "",
            [
                Sentence(s.text, [w._replace(xpos="") for w in s.words], given_entities=s.given_entities)
                for s in document.sentences
            ],
        )
        for document in documents
    )
    parsed = [d.sentences for d in Chain(folder, chosen_stages(StageName.parser, None)).annotate(blind)]
    weights = learn_weights(Resolver(folder.rules_only().only(WEIGHTS_FILE.__ne__)), parsed)
    replace_file(output / WEIGHTS_FILE, weights.encode())
    print(f"wrote the weights of the anaphora rules to {output}", file=sys.stderr)


def read_trees(treebank: Path) -> list[Sentence]:
    sentences = [s for document in read_treebank(treebank) for s in document.sentences]
    trees = [sentence for sentence in sentences if sentence.given_heads and all(sentence.given_heads)]
    if not trees:
        raise HybridError(f"{treebank}: no sentence has a HEAD for every word, so there is nothing to learn")
    if len(trees) < len(sentences):
        print(f"{len(sentences) - len(trees)} sentences lack a HEAD and are left out", file=sys.stderr)
    return trees
