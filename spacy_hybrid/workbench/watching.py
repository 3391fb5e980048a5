"""A grammar folder that follows its files, and keeps the last grammar that compiled."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import NamedTuple

from ..errors import GrammarWarning, HybridError
from ..grammar_files.folders import GrammarFolder, locate
from ..pipeline.stages import Chain, available_stages, engine
from ..pipeline.text import TextReader
from .study import Bench


class Tools(NamedTuple):
    """All from one snapshot of the folder."""

    bench: Bench
    reader: TextReader
    chain: Chain


class WatchedGrammar:
    def __init__(self, name: str) -> None:
        self._name, self._seen = name, ""
        self._paths = [locate(name) or Path(name)]
        self.tools: Tools | None = None
        self.error = ""

    def version(self) -> str:
        """Changes whenever a file of the folder, or of one that it extends, is saved."""
        try:
            files = [(file, file.stat()) for path in self._paths for file in sorted(path.glob("[!.]*"))]
        except OSError:  # an editor is replacing a file
            return self._seen
        return str(hash(tuple((file, stat.st_mtime_ns, stat.st_size) for file, stat in files)))

    def refresh(self) -> None:
        if (version := self.version()) == self._seen:
            return
        self._seen = version
        try:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                folder = GrammarFolder.open(self._name)
                if (paths := [Path(path) for path, _ in folder.layers]) != self._paths:
                    self._paths, self._seen = paths, ""
                stages = available_stages(folder)
                self.tools = Tools(Bench(folder, stages), self._reader(folder), Chain(folder, stages))
            self.error = "\n".join(f"warning: {w.message}" for w in caught if w.category is GrammarWarning)
        except (HybridError, OSError) as error:
            self.error = str(error)
            if self.tools:
                self.error += "\nThe last grammar that compiled stays in use."

    def _reader(self, folder: GrammarFolder) -> TextReader:
        """A tokenizer is slow to build, and most edits leave it as it is."""
        if self.tools and engine("morphology", self.tools.bench.folder) is engine("morphology", folder):
            return self.tools.reader
        return TextReader(folder)
