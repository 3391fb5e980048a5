"""Reads parameters.toml: the switches of peripheral rules, the genres, and the parser's numbers."""

from __future__ import annotations

import math
import warnings
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from ..errors import GrammarWarning, HybridError
from .folders import MANIFEST, GrammarFolder
from .knobs import Search, Weights
from .settings import Number, error_at_key, read_settings
from .sources import Source, suggestion

PARAMETERS_FILE = "parameters.toml"
# The parser itself tests these, so they need no rule that does.
NULL_SUBJECT, FREE_INVERSION = "null_subject", "free_inversion"
HIGH_RELATIVE_ATTACHMENT = "high_relative_attachment"

_SHAPE = {
    "genre": str,
    "parameters": {str: bool},
    "genres": {str: {str: bool}},
    "preferences": {str: Number},
    "search": {str: Number},
}
_DEFAULTS: dict[str, dict[str, Any]] = {"preferences": Weights()._asdict(), "search": Search()._asdict()}
# From this format on an unknown name is an error. Before, it was passed over.
_STRICT_FORMAT = 2
# Format 1 has these among the preferences.
_MOVED_TO_SEARCH = ("field_beam", "long_sentence_regret", "feature_weight")
_NEVER_ZERO = ("field_beam", "long_sentence_words")
_GENRE_LAYER = "<genre>"


class Parameters(NamedTuple):
    switches: dict[str, bool]
    weights: Weights
    search: Search


class _File(NamedTuple):
    """The parameters.toml of one folder."""

    source: Source
    settings: dict[str, Any]
    manifest: dict[str, Any]

    @property
    def is_strict(self) -> bool:
        return self.manifest["format"] >= _STRICT_FORMAT

    def report_slip(self, name: str, cause: str) -> None:
        error = error_at_key(self.source, name, cause)
        if self.is_strict:
            raise error
        warnings.warn(f"{error.file}:{error.line}: {cause}", GrammarWarning, stacklevel=1)


def _files(folder: GrammarFolder) -> Iterator[_File]:
    for own in folder.each_layer():
        for source in own.sources(PARAMETERS_FILE):
            yield _File(source, read_settings(source, _SHAPE), own.manifest())


def read_parameters(folder: GrammarFolder) -> Parameters:
    """The stages share one reading, so a slip gets one warning."""
    return _read(folder.only(lambda name: name in (PARAMETERS_FILE, MANIFEST)))


@lru_cache(maxsize=8)
def _read(folder: GrammarFolder) -> Parameters:
    files = list(_files(folder))
    numbers: dict[str, dict[str, Any]] = {table: {} for table in _DEFAULTS}
    for file in files:
        for table, name, value in _numbers(file):
            numbers[table][name] = value
    return Parameters(
        _switches(folder, files), Weights(**numbers["preferences"]), Search(**numbers["search"])
    )


def _switches(folder: GrammarFolder, files: list[_File]) -> dict[str, bool]:
    switches: dict[str, bool] = {}
    genres: dict[str, dict[str, bool]] = {}
    chosen = ""
    for file in files:
        chosen = file.settings.get("genre", chosen)
        switches |= file.settings.get("parameters", {})
        for genre, own in file.settings.get("genres", {}).items():
            for name in own:
                if name not in switches:
                    cause = f"there is no parameter {name}{suggestion(name, switches)}"
                    raise error_at_key(file.source, name, cause)
            genres[genre] = genres.get(genre, {}) | own
    if chosen and chosen not in genres:
        raise HybridError(f"'{folder.name}' has no genre '{chosen}'; it has {', '.join(genres) or 'none'}")
    return switches | genres.get(chosen, {})


def _numbers(file: _File) -> Iterator[tuple[str, str, float]]:
    """The table, name and value of each that is known."""
    for table, defaults in _DEFAULTS.items():
        for name, value in file.settings.get(table, {}).items():
            if name in defaults:
                yield table, name, _checked(file, table, name, value)
            elif name in _MOVED_TO_SEARCH and not file.is_strict:
                yield "search", name, float(value)
            else:
                file.report_slip(name, _unknown_number(table, name))


def _checked(file: _File, table: str, name: str, value: float) -> float:
    """A strategy's weight may be negative, which turns it round. The search needs costs that never fall."""
    kind = type(_DEFAULTS[table][name])
    if not math.isfinite(value):
        file.report_slip(name, f"'{name}' must be a finite number")
    if kind is int and not isinstance(value, int):
        raise error_at_key(file.source, name, f"'{name}' must be a whole number")
    if name in _NEVER_ZERO and value <= 0:
        raise error_at_key(file.source, name, f"'{name}' must be more than 0")
    if value < 0 and (table == "search" or kind is int):
        raise error_at_key(file.source, name, f"'{name}' cannot be negative")
    return kind(value)


def _unknown_number(table: str, name: str) -> str:
    for other, defaults in _DEFAULTS.items():
        if name in defaults:
            return f"'{name}' belongs under [{other}]"
    known = [known for defaults in _DEFAULTS.values() for known in defaults]
    return f"[{table}] has no setting '{name}'{suggestion(name, known)}"


def check_switches(folder: GrammarFolder, tested: Collection[str]) -> None:
    """A folder may bring in a parameter of its own, but one that no rule has `tested` is a slip."""
    known = {NULL_SUBJECT, FREE_INVERSION, HIGH_RELATIVE_ATTACHMENT, *tested}
    for file in _files(folder):
        own = file.settings.get("parameters", {})
        # Such a folder, like core, also lists parameters for rules that only some languages have.
        is_base = "extends" not in file.manifest and "language" not in file.manifest
        for name in own:
            if name not in known and not is_base:
                file.report_slip(name, f"no rule tests the parameter '{name}'{suggestion(name, known)}")
        known.update(own)


def in_genre(folder: GrammarFolder, genre: str | None) -> GrammarFolder:
    """As if one more folder extended this one, and named the genre."""
    if not genre:
        return folder
    if not genre.isidentifier():
        raise HybridError(f"'{genre}' is no name for a genre")
    layer = _GENRE_LAYER, {PARAMETERS_FILE: f'genre = "{genre}"'.encode()}
    return GrammarFolder(folder.name, (*folder.layers, layer))
