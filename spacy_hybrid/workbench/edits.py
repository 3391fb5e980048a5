"""One line for one file of a grammar folder: tried on a copy in memory, or written to disk."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import NamedTuple

from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder, shipped


class Edit(NamedTuple):
    file: str
    line: str
    key: str = ""  # in a TOML file the line is a word, and joins the list of this name

    def __str__(self) -> str:
        return f"{self.key} = {json.dumps(self.line, ensure_ascii=False)}" if self.key else self.line

    def added_to(self, text: str) -> str:
        if not self.key:
            return _ended(text) + _ended(self.line)
        if found := re.search(rf"""^[ \t]*{self.key}\s*=\s*("{{3}}|'{{3}}|"|')""", text, re.MULTILINE):
            return f"{text[: found.end()]}{self.line} {text[found.end() :]}"
        # First, since a key after a table's heading would belong to that table.
        return f"{self}\n{text}"

    def tried_on(self, folder: GrammarFolder) -> GrammarFolder:
        return GrammarFolder(folder.name, (*folder.layers, ("proposed", {self.file: f"{self}\n".encode()})))

    def write_to(self, folder: GrammarFolder) -> Path:
        if (home := own_path(folder)) is None:
            raise HybridError(
                f"a shipped grammar is not edited; run: spacy-hybrid new mine --extends {folder.name}"
            )
        path, draft = home / self.file, home / f".{self.file}.new"
        old = GrammarFolder.open(home).each_layer()[-1].sources(self.file) if path.exists() else []
        draft.write_text(self.added_to(old[0].text if old else ""), "utf-8")
        return draft.replace(path)


def own_path(folder: GrammarFolder) -> Path | None:
    """Where a user's folder lies. None for a shipped one, which an upgrade would replace."""
    path = Path(folder.layers[-1][0])
    return None if path.parent == shipped("grammars").resolve() else path


def _ended(text: str) -> str:
    return text if not text or text.endswith("\n") else f"{text}\n"
