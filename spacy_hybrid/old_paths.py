"""Pickles name the module of each class and function. This finds those that have moved since a release."""

from __future__ import annotations

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Only the modules that a pickled pipeline, Doc or result can name. A row is never removed.
_MOVED = {
    "cg.change": "cg.runtime.change",
    "components.tokenizer": "pipeline.tokenizer",
    "folders": "grammar_files.folders",
    "loading": "api",
    "ranking": "ranker",
    "ranking.lstm": "ranker.lstm",
    "ranking.network": "ranker.network",
    "sug": "chunker",
    "sug.functions": "chunker.functions",
}
_NEW_PATHS = {f"{__package__}.{old}": f"{__package__}.{new}" for old, new in _MOVED.items()}


class _Forwarder:
    """An import hook. Python asks it last, so it costs nothing until a pickle asks for an old path."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader, is_package=True) if name in _NEW_PATHS else None

    def create_module(self, spec: ModuleSpec) -> None:
        """An ordinary empty module will do."""

    def exec_module(self, module: ModuleType) -> None:
        moved = import_module(_NEW_PATHS[module.__name__])
        vars(module).update({name: value for name, value in vars(moved).items() if not name.startswith("__")})


def install() -> None:
    sys.meta_path.append(_Forwarder())
