"""`spacy-hybrid abbreviations`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..grammar_files.folders import GrammarFolder
from ..training.writing import prepare_folder, replace_file
from .options import Files, Lang, read_files

_HEADER = (
    "# Written by `spacy-hybrid abbreviations`: abbreviation, list, count. spelling.toml overrides it.\n"
)


def abbreviations(
    lang: Lang,
    files: Files = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A grammar folder to write to. A new one extends LANG."),
    ] = None,
    min_count: Annotated[
        int, typer.Option(min=1, help="How often a sentence must be seen to go on after the stop.")
    ] = 2,
) -> None:
    """Learn abbreviations from running text, with a paragraph or a sentence on each line."""
    from ..morphology.abbreviations import INDUCED_ABBREVIATIONS_FILE
    from ..training.abbreviations import learn_abbreviations

    folder = GrammarFolder.open(lang)
    if output:
        prepare_folder(output, folder)
    learnt = learn_abbreviations(read_files(files or (), lambda lines, _: iter(lines)), min_count)
    table = _HEADER + "".join(f"{entry.form}\t{entry.kind.value}\t{entry.sightings}\n" for entry in learnt)
    if output:
        replace_file(output / INDUCED_ABBREVIATIONS_FILE, table.encode())
    else:
        sys.stdout.write(table)
