"""Grammar folders: where they are, and how one inherits the files of another."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from ..errors import HybridError
from .settings import read_settings
from .sources import Source

MANIFEST = "grammar.toml"
# Format 2 refuses unknown names in parameters.toml. A folder that names no format has the first.
_FIRST_FORMAT, FORMAT = 1, 2
_MANIFEST_SHAPE = {"format": int, "language": str, "extends": str}


def shipped(name: str) -> Path:
    """`grammars` or `configs`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent.parent
    return package / name if (package / name).is_dir() else package.parent / name


def languages() -> list[str]:
    return sorted(path.stem for path in shipped("configs").glob("*.cfg") if "-" not in path.stem)


def locate(grammar: str | Path) -> Path | None:
    """A shipped grammar by its code, or a folder by its path. `./ca` is a path and `ca` is a code."""
    is_code = isinstance(grammar, str) and grammar.isalpha()
    candidates = [shipped("grammars") / grammar] if is_code else []
    return next((path for path in [*candidates, Path(grammar)] if (path / MANIFEST).is_file()), None)


@dataclass
class _Content:
    """Bytes cannot be referred to weakly, and this can."""

    data: bytes


# The files that some snapshot holds, by name and size.
_CONTENTS: WeakValueDictionary[tuple[str, int], _Content] = WeakValueDictionary()


def _shared(name: str, data: bytes) -> _Content:
    content = _CONTENTS.get((name, len(data)))
    if content is None or content.data != data:
        content = _CONTENTS[name, len(data)] = _Content(data)
    return content


@dataclass(frozen=True)
class GrammarFolder:
    """A snapshot of a folder and its ancestors, so that a pipeline outlives the files.

    Snapshots share the bytes of equal files, whether they were opened, unpickled or read from a saved
    component. So a large word list is in memory once, and comparing two snapshots is quick.
    """

    name: str
    layers: tuple[tuple[str, dict[str, bytes]], ...]  # (path, files), the most general first

    def __post_init__(self) -> None:
        contents = []
        for _, files in self.layers:
            for name, data in files.items():
                contents.append(content := _shared(name, data))
                files[name] = content.data
        self.__dict__["_contents"] = contents

    def __hash__(self) -> int:
        return hash((self.name, *[len(data) for _, files in self.layers for data in files.values()]))

    def __getstate__(self) -> dict[str, Any]:
        return {"name": self.name, "layers": self.layers}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(name=state["name"], layers=state["layers"])
        self.__post_init__()

    @classmethod
    def open(cls, grammar: str | Path) -> GrammarFolder:
        path = locate(grammar)
        if path is None:
            raise HybridError(
                f"'{grammar}' is neither a language ({', '.join(languages())}) nor a folder with a {MANIFEST}"
            )
        path = path.resolve()
        name = path.name if path.parent == shipped("grammars").resolve() else str(path)
        layers: dict[str, dict[str, bytes]] = {}
        while path is not None:
            layers[str(path)] = files = {
                f.name: f.read_bytes() for f in sorted(path.iterdir()) if f.is_file()
            }
            path = _parent(path, Source.decode(str(path / MANIFEST), files[MANIFEST]).as_typed(), set(layers))
        return cls(name, tuple(reversed(layers.items())))

    def sources(self, file: str, required: bool = False) -> list[Source]:
        """Every folder's file of this name, for notations in which a language adds to its family."""
        found = [
            Source.decode(str(Path(path, file)), files[file]) for path, files in self.layers if file in files
        ]
        if required and not found:
            raise HybridError(f"the grammar '{self.name}' has no {file}")
        # A CG-3 file by itself must mean what it means to vislcg3.
        return found if self.is_one_file else [source.as_typed() for source in found]

    def source(self, file: str) -> Source:
        """The nearest file of this name, for notations in which a language replaces its family's file."""
        return self.sources(file, required=True)[-1]

    def data(self, file: str) -> bytes | None:
        """The bytes of the nearest file of this name."""
        return next((files[file] for _, files in reversed(self.layers) if file in files), None)

    def each_layer(self) -> list[GrammarFolder]:
        """Each folder without its ancestors, the most general first."""
        return [GrammarFolder(self.name, (layer,)) for layer in self.layers]

    def manifest(self) -> dict[str, Any]:
        """The settings in the nearest grammar.toml, which always include the format."""
        sources = self.sources(MANIFEST)
        return {"format": _FIRST_FORMAT} | (read_settings(sources[-1], _MANIFEST_SHAPE) if sources else {})

    @property
    def is_one_file(self) -> bool:
        """Whether this is a Constraint Grammar with what it includes, and no language's folder."""
        _, files = self.layers[-1]
        return Path(self.name).name == next(iter(files), None)

    @cached_property
    def language(self) -> str:
        for source in reversed(self.sources(MANIFEST)):
            if language := read_settings(source, _MANIFEST_SHAPE).get("language"):
                return str(language)
        raise self.source(MANIFEST).error('the folder names no language: add language = "…"', 1)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for folders with equal rules, wherever they lie. Stored parses carry it."""
        return _fingerprint(self.rules_only())

    def only(self, is_wanted: Callable[[str], bool]) -> GrammarFolder:
        """With the files whose names pass the test."""
        layers = [(path, {n: data for n, data in own.items() if is_wanted(n)}) for path, own in self.layers]
        return GrammarFolder(self.name, tuple(layers))

    def rules_only(self) -> GrammarFolder:
        """Without weights, which the ranker stores by itself."""
        return self.only(lambda name: not name.endswith(".msgpack"))


@lru_cache(maxsize=8)
def _fingerprint(rules: GrammarFolder) -> str:
    digest = hashlib.sha256()
    for _, files in rules.layers:
        for name, data in files.items():
            digest.update(name.encode())
            digest.update(data)
    return digest.hexdigest()[:16]


def _parent(path: Path, manifest: Source, seen: set[str]) -> Path | None:
    settings = read_settings(manifest, _MANIFEST_SHAPE)
    if not _FIRST_FORMAT <= (written := settings.get("format", _FIRST_FORMAT)) <= FORMAT:
        cause = f"grammar format {written} needs a newer spacy-hybrid; this one reads up to {FORMAT}"
        raise manifest.error_near(cause, "format")
    if "extends" not in settings:
        return None
    name = str(settings["extends"])
    for candidate in (path.parent / name, shipped("grammars") / name):
        if (candidate / MANIFEST).is_file() and str(candidate.resolve()) not in seen:
            return candidate.resolve()
    cause = f"there is no other grammar '{name}' beside this folder or in the package"
    raise manifest.error_near(cause, "extends")
