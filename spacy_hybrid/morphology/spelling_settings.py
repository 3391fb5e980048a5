"""Reads `spelling.toml`. A folder's lists and tables add to those of the folders that it extends."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from ..analysis import Reading
from ..analysis.words import UNIVERSAL_POS
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.settings import compile_regex, read_settings
from ..grammar_files.sources import Source, suggestion

SPELLING_FILE = "spelling.toml"
_SETTINGS = {
    # Sentence ends
    "abbreviations": str,
    "final_abbreviations": str,
    "sometimes_final_abbreviations": str,
    "abbreviations_before_numbers": str,
    "not_abbreviations": str,
    "abbreviation_patterns": [str],
    "continuing_words": str,
    "words_before_letters": str,
    "speech_verbs": str,
    "weak_stops": [{"mark": str, "after": int, "before": str}],
    "always_capitalized": str,
    "capitals_open_sentences": bool,
    # Tokens
    "whole_tokens": [str],
    "words_after_hyphens": str,
    "hyphen_is_a_word": bool,
    # Words
    "proclitics": str,
    "enclitics": str,
    "hosts": str,
    "leaning": str,
    "contractions": {str: str},
    "homographs": [{"form": str, "words": str, "after": str, "before": str}],
    "variants": {str: str},
    "respellings": {str: str},
    "capitalized": str,
    "shapes": [{"pattern": str, "pos": str, "feats": str, "cost": int}],
}
_PATTERN_LISTS = ("abbreviation_patterns", "whole_tokens")

_AFTER_WEAK_STOPS = ("opening word", "capital", "anything")


class WeakStop(NamedTuple):
    """A mark that ends a sentence `after` so many tokens, and `before` a certain kind of word."""

    mark: str = ":"
    after: int = 0
    before: str = "opening word"


class Shape(NamedTuple):
    """The reading of every word that a pattern matches."""

    pattern: re.Pattern[str]
    reading: Reading


class SpellingSettings:
    """The checked settings of a folder and its ancestors."""

    def __init__(self, folder: GrammarFolder) -> None:
        self.layers: list[dict[str, Any]] = []  # the most general first
        self.shapes: list[Shape] = []
        self.weak_stops: list[WeakStop] = []
        for source in folder.sources(SPELLING_FILE):
            layer = read_settings(source, _SETTINGS)
            compile_regex(source, layer.get("hosts", ""))
            for key in _PATTERN_LISTS:
                for pattern in layer.get(key, ()):
                    # The patterns of a list are joined into one, so each must be valid inside a group.
                    compile_regex(source, pattern)
                    compile_regex(source, f"(?:{pattern})")
            for homograph in layer.get("homographs", ()):
                compile_regex(source, homograph.get("after", ""))
                compile_regex(source, homograph.get("before", ""))
            self.shapes += [_read_shape(source, shape) for shape in layer.get("shapes", ())]
            # These replace the parent's, so that an empty list turns them off.
            if "weak_stops" in layer:
                self.weak_stops = [_read_weak_stop(source, stop) for stop in layer["weak_stops"]]
            self.layers.append(layer)

    def words(self, key: str) -> list[str]:
        """The words that any layer lists, the nearest layer's first."""
        return [word for layer in reversed(self.layers) for word in layer.get(key, "").split()]

    def patterns(self, key: str) -> list[str]:
        return [pattern for layer in self.layers for pattern in layer.get(key, ())]

    def any_of(self, key: str) -> re.Pattern[str]:
        """One expression for a list of patterns. That of an empty list matches nothing."""
        return re.compile("|".join(f"(?:{pattern})" for pattern in self.patterns(key)) or "(?!)")

    def table(self, key: str) -> dict[str, str]:
        """Where two layers have the same entry, the nearer one wins."""
        return {name: value for layer in self.layers for name, value in layer.get(key, {}).items()}

    def nearest(self, key: str, default: Any) -> Any:
        """For a setting that is one value, and so replaces the parent's."""
        return next((layer[key] for layer in reversed(self.layers) if key in layer), default)


def _read_weak_stop(source: Source, entry: dict[str, Any]) -> WeakStop:
    stop = WeakStop(**entry)
    if stop.before not in _AFTER_WEAK_STOPS:
        choices = ", ".join(f'"{choice}"' for choice in _AFTER_WEAK_STOPS)
        raise source.error_near(f"'before' must be one of {choices}", f'"{stop.before}"')
    return stop


def _read_shape(source: Source, shape: dict[str, Any]) -> Shape:
    pos = shape.get("pos", "X")
    if pos not in UNIVERSAL_POS:
        cause = f"'{pos}' is not a part of speech{suggestion(pos, UNIVERSAL_POS)}"
        raise source.error_near(cause, f'"{pos}"')
    reading = Reading("", pos, shape.get("feats", ""), cost=float(shape.get("cost", 0)))
    return Shape(compile_regex(source, shape.get("pattern", "")), reading)
