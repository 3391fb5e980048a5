"""The parameters with which a language, and then a genre, switches peripheral rules on."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..errors import HybridError
from .folders import GrammarFolder
from .settings import read_settings
from .sources import suggestion

PARAMETERS_FILE = "parameters.toml"
_SHAPE = {"genre": str, "parameters": {str: bool}, "preferences": {str: float}, "genres": {str: {str: bool}}}
_GENRE_LAYER = "<genre>"


class Parameters(NamedTuple):
    switches: dict[str, bool]
    weights: dict[str, float]  # of the parser's preferences


def _merged(folder: GrammarFolder) -> dict[str, Any]:
    merged: dict[str, Any] = {"genre": "", "parameters": {}, "preferences": {}, "genres": {}}
    for source in folder.sources(PARAMETERS_FILE):
        own = read_settings(source, _SHAPE)
        merged["genre"] = own.get("genre", merged["genre"])
        merged["parameters"] |= own.get("parameters", {})
        merged["preferences"] |= own.get("preferences", {})
        for genre, switches in own.get("genres", {}).items():
            for name in switches.keys() - merged["parameters"].keys():
                raise source.error_near(
                    f"there is no parameter {name}{suggestion(name, merged['parameters'])}", name
                )
            merged["genres"][genre] = merged["genres"].get(genre, {}) | switches
    if (genre := merged["genre"]) and genre not in merged["genres"]:
        raise HybridError(
            f"'{folder.name}' has no genre '{genre}'; it has {', '.join(merged['genres']) or 'none'}"
        )
    return merged


def read_parameters(folder: GrammarFolder) -> Parameters:
    merged = _merged(folder)
    return Parameters(merged["parameters"] | merged["genres"].get(merged["genre"], {}), merged["preferences"])


def in_genre(folder: GrammarFolder, genre: str | None) -> GrammarFolder:
    """As if one more folder extended this one, and named the genre."""
    if not genre:
        return folder
    if not genre.isidentifier():
        raise HybridError(f"'{genre}' is no name for a genre")
    return GrammarFolder(
        folder.name, (*folder.layers, (_GENRE_LAYER, {PARAMETERS_FILE: f'genre = "{genre}"'.encode()}))
    )
