"""`spacy-hybrid train-large`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..analysis import Sentence
from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..training.writing import prepare_folder, replace_file
from .train import Seed, Work, read_trees, work_folder


def train_large(
    treebanks: Annotated[
        list[str],
        typer.Argument(
            metavar="LANG=TREEBANK...", help="A language code or a grammar folder, and a CoNLL-U file for it."
        ),
    ],
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", help="The grammar folder to write to. A new one extends the first LANG."
        ),
    ],
    encoder: Annotated[
        str, typer.Option(help="The name of a pretrained model on Hugging Face, or a folder with one.")
    ] = "FacebookAI/xlm-roberta-base",
    epochs: Annotated[int, typer.Option(min=1, help="Passes over the treebanks.")] = 12,
    seed: Seed = 0,
    work: Work = None,
) -> None:
    """Train the large ranker on one language or several. A second run resumes."""
    from ..ranker.choice import LARGE_WEIGHTS_FILE
    from ..training.large_ranker import train_large_ranker
    from ..training.recasting import recast
    from ..training.treebank_words import complete_features

    sources = [_folder_and_path(argument) for argument in treebanks]
    by_language: dict[str, list[Sentence]] = {}
    for folder, path in sources:
        trees = read_trees(path)
        complete_features(folder, trees)
        by_language.setdefault(folder.language, []).extend([*trees, *recast(folder, trees)])
    first_folder, _ = sources[0]
    prepare_folder(output, first_folder)
    # The weights name their encoder, and must find it from any directory.
    encoder_name = str(Path(encoder).resolve()) if Path(encoder).is_dir() else encoder
    model = train_large_ranker(
        by_language, encoder_name=encoder_name, epochs=epochs, seed=seed, work=work_folder(work, output)
    )
    replace_file(output / LARGE_WEIGHTS_FILE, model.to_bytes())
    print(f"wrote the large ranker's weights to {output}", file=sys.stderr)


def _folder_and_path(argument: str) -> tuple[GrammarFolder, Path]:
    lang, _, path = argument.partition("=")
    if not lang or not path:
        raise HybridError(f"expected LANG=TREEBANK, as in de=train.conllu, but found '{argument}'")
    return GrammarFolder.open(lang), Path(path)
