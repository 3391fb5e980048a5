"""`spacy-hybrid valency`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..errors import HybridError
from ..training.writing import prepare_folder, replace_file
from .options import (
    Files,
    Input,
    Lang,
    Ranker,
    RankerName,
    Source,
    StageName,
    chosen_stages,
    loader,
    open_grammar,
    read_files,
    read_treebank,
)


def valency(
    lang: Lang,
    files: Files = None,
    source: Source = Input.text,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A grammar folder to write to. A new one extends LANG."),
    ] = None,
    min_count: Annotated[int, typer.Option(min=1, help="Leave out frames that are seen less often.")] = 2,
    ranker: Ranker = RankerName.default,
    trees: Annotated[
        bool, typer.Option("--trees", help="The files are CoNLL-U. Count in their trees, and parse nothing.")
    ] = False,
) -> None:
    """Learn valency frames from unannotated text, or from trees."""
    from ..grammar_files.valency import LEARNT_FILE
    from ..pipeline.stages import Chain
    from ..training.valency import FrameLearner

    if trees and not files:
        raise HybridError("--trees needs the names of CoNLL-U files")
    folder, learner = open_grammar(lang, None, ranker), FrameLearner(min_count)
    if output:
        prepare_folder(output, folder)
    if trees:
        for path in files or ():
            for sentence in (s for document in read_treebank(path) for s in document.sentences):
                learner.read_tree(sentence)
    else:
        chain = Chain(folder, chosen_stages(StageName.parser, None))
        for document in chain.annotate(read_files(files or (), loader(source, folder))):
            for sentence in document.sentences:
                learner.read(sentence)
    rows = ["\t".join(map(str, row)).rstrip() + "\n" for row in learner.rows()]
    text = f"# Written by `spacy-hybrid valency`: lemma, UPOS, frame, count, example.\n{''.join(rows)}"
    if output:
        replace_file(output / LEARNT_FILE, text.encode())
    else:
        sys.stdout.write(text)
    print(
        f"{len(rows)} frames, from {learner.parsed} full parses of {learner.sentences} sentences",
        file=sys.stderr,
    )
