"""TOML files in grammar folders, checked against the shape that their reader expects."""

from __future__ import annotations

import re
import tomllib
from typing import Any

from ..errors import GrammarError
from .sources import Source, suggestion


class Number:
    """The shape of a number with or without a decimal point."""


_TYPE_NAMES = {
    str: "text in quotes",
    int: "a whole number",
    float: "a number with a decimal point",
    Number: "a number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


def read_settings(source: Source, shape: dict[Any, Any]) -> dict[str, Any]:
    """A shape is a type, a list with one shape, or a table of shapes in which `str` stands for any key."""
    try:
        settings = tomllib.loads(source.text)
    except tomllib.TOMLDecodeError as error:
        cause, _, place = str(error).partition(" (at ")
        numbers = [int(number) for number in re.findall(r"\d+", place)]
        line, column = numbers or (source.text.count("\n") + 1, 1)
        raise source.error(cause, line, column) from None
    _check(source, "", settings, shape)
    return settings


def _check(source: Source, key: str, value: Any, shape: Any) -> None:
    expected: Any = shape if isinstance(shape, type) else type(shape)
    accepted = (int, float) if expected is Number else (expected,)
    if type(value) not in accepted:
        raise error_at_key(source, key, f"'{key}' must be {_TYPE_NAMES[expected]}")
    if isinstance(shape, list):
        for item in value:
            _check(source, key, item, shape[0])
    elif isinstance(shape, dict):
        for name, item in value.items():
            if name not in shape and str not in shape:
                raise error_at_key(source, name, f"unknown setting '{name}'{suggestion(name, shape)}")
            _check(source, name, item, shape.get(name, shape.get(str)))


def error_at_key(source: Source, key: str, cause: str) -> GrammarError:
    """TOML's reader keeps no positions, so this points at the first place that sets such a key."""
    place = re.search(rf"(?<![\w-]){re.escape(key)}(?=\"?\s*[=\].])", source.text)
    return source.error_at(cause, place.start() if place else 0)


def compile_regex(source: Source, pattern: str, flags: int = 0) -> re.Pattern[str]:
    try:
        return re.compile(pattern, flags)
    except re.error as error:
        raise source.error_near(f"bad regular expression: {error.msg}", pattern) from None
