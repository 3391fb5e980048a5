"""`spacy-hybrid valency`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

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
) -> None:
    """Learn valency frames from unannotated text."""
    from ..grammar_files.valency import LEARNT_FILE
    from ..pipeline.stages import Chain
    from ..training.valency import FrameLearner

    folder, learner = open_grammar(lang, None, ranker), FrameLearner(min_count)
    if output:
        prepare_folder(output, folder)
    for document in Chain(folder, chosen_stages(StageName.parser, None)).annotate(
        read_files(files or (), loader(source, folder))
    ):
        for sentence in document.sentences:
            learner.read(sentence)
    rows = ["\t".join(map(str, row)) + "\n" for row in learner.rows()]
    text = f"# Written by `spacy-hybrid valency`: lemma, UPOS, frame, count, example.\n{''.join(rows)}"
    if output:
        replace_file(output / LEARNT_FILE, text.encode())
    else:
        sys.stdout.write(text)
    print(
        f"{len(rows)} frames, from {learner.parsed} full parses of {learner.sentences} sentences",
        file=sys.stderr,
    )
