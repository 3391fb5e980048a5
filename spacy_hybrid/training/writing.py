"""Writes what a command has learnt into a grammar folder."""

from __future__ import annotations

import os
from pathlib import Path

from ..errors import HybridError
from ..grammar_files.folders import FORMAT, MANIFEST, GrammarFolder, locate


def prepare_folder(output: Path, folder: GrammarFolder) -> None:
    """Makes `output` a grammar folder that extends `folder`, unless it is one already.

    Call it before the work, so that a folder that cannot be written costs no waiting.
    """
    output.mkdir(parents=True, exist_ok=True)
    if not os.access(output, os.W_OK):
        raise HybridError(f"{output}: the folder cannot be written to")
    if not locate(output):
        name = folder.name
        if Path(name).is_absolute():
            name = Path(os.path.relpath(name, output.resolve().parent)).as_posix()
        replace_file(output / MANIFEST, f'format = {FORMAT}\nextends = "{name}"\n'.encode())


def replace_file(path: Path, data: bytes) -> None:
    """In one step, so that an interrupted run leaves the old file whole."""
    draft = path.with_name(f"{path.name}.new")
    draft.write_bytes(data)
    draft.replace(path)
