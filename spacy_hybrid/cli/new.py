"""`spacy-hybrid new`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..training.writing import prepare_folder

_STARTER = Path(__file__).parent.parent / "workbench" / "starter"


def new(
    folder: Annotated[Path, typer.Argument(help="The folder to make.")],
    extends: Annotated[str, typer.Option(metavar="LANG", help="A language, or another grammar folder.")],
) -> None:
    """Start a grammar folder of your own, with a commented file for each usual kind of edit."""
    parent = GrammarFolder.open(extends)
    if folder.is_file() or (folder.exists() and any(folder.iterdir())):
        raise HybridError(f"{folder} exists already and is not empty; choose another name")
    prepare_folder(folder, parent)
    for file in _STARTER.iterdir():
        (folder / file.name).write_bytes(file.read_bytes())
    name = f"./{folder}" if str(folder).isalpha() else folder
    print(f"Made {folder}. Use it as a language: spacy-hybrid parse {name}")
