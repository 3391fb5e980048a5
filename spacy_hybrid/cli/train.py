"""`spacy-hybrid train`."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from ..analysis import Sentence
from ..errors import HybridError
from ..folders import FORMAT, MANIFEST, GrammarFolder, locate
from .options import Lang, Treebank, read_treebank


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
        list[Path] | None, typer.Option(help="A treebank of a related language, for the ranker. May be repeated.")
    ] = None,
    seed: Annotated[int, typer.Option(min=0, max=2**32 - 1)] = 0,
) -> None:
    """Train the ranker and induce the word lists."""
    from ..expressions import INDUCED_EXPRESSIONS_FILE, induce_expressions
    from ..morphology.induction import complete_features, induce_lexicon
    from ..ranking.network import default_network
    from ..ranking.ranker import WEIGHTS_FILE
    from ..ranking.training import train_ranker

    folder = GrammarFolder.open(lang)
    trees, related = _trees(treebank), [tree for path in also or () for tree in _trees(path)]
    _prepare(output, folder)

    def report(epoch: int, loss: float) -> None:
        print(f"epoch {epoch} of {epochs}: loss {loss:.3f}", file=sys.stderr)

    for name, text in induce_lexicon(folder, trees).items():
        _replace(output / name, text.encode())
    _replace(output / INDUCED_EXPRESSIONS_FILE, induce_expressions(trees).encode())
    if epochs:
        complete_features(GrammarFolder.open(output), trees)
        ranker = train_ranker(default_network(), trees, related=related, epochs=epochs, seed=seed, report=report)
        _replace(output / WEIGHTS_FILE, ranker.to_bytes())
    print(f"wrote the {'weights and ' * bool(epochs)}word lists to {output}", file=sys.stderr)


def _trees(treebank: Path) -> list[Sentence]:
    sentences = [s for document in read_treebank(treebank) for s in document.sentences]
    trees = [sentence for sentence in sentences if sentence.given_heads and all(sentence.given_heads)]
    if not trees:
        raise HybridError(f"{treebank}: no sentence has a HEAD for every word, so there is nothing to learn")
    if len(trees) < len(sentences):
        print(f"{len(sentences) - len(trees)} sentences lack a HEAD and are left out", file=sys.stderr)
    return trees


def _prepare(output: Path, folder: GrammarFolder) -> None:
    """Before training, so that a folder that cannot be written costs no waiting."""
    output.mkdir(parents=True, exist_ok=True)
    if not os.access(output, os.W_OK):
        raise HybridError(f"{output}: the folder cannot be written to")
    if not locate(output):
        name = folder.name
        if Path(name).is_absolute():
            name = Path(os.path.relpath(name, output.resolve().parent)).as_posix()
        _replace(output / MANIFEST, f'format = {FORMAT}\nextends = "{name}"\n'.encode())


def _replace(path: Path, data: bytes) -> None:
    """In one step, so that an interrupted run leaves the old file whole."""
    draft = path.with_name(f"{path.name}.new")
    draft.write_bytes(data)
    draft.replace(path)
