"""Paradigms, compiled to rules that lead from the ending of a form to the ending of its lemma."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from ..analysis import Reading
from ..analysis.words import UNIVERSAL_POS, join_features
from ..folders import GrammarFolder
from ..settings import compile_regex, read_settings
from ..sources import Source, suggestion

INFLECTION_FILE = "inflection.toml"
_SHAPE = {
    "axes": {str: [str]},
    "rows": {str: {"feats": str, "axis": str}},
    "alternations": [{"before": str, "stems": {str: str}}],
    "paradigms": [{str: str}],
    "shapes": [{"pattern": str, "pos": str, "feats": str, "cost": int}],
}
_SCOPES = ("open", "known", "word")
_EMPTY, _MISSING = "0", "-"


class Ending(NamedTuple):
    lemma_ending: str
    pos: str
    feats: str
    scope: str  # `open`: any stem; `known`: lemmas of the lexicon; `word`: no stem at all


class Inflection:
    def __init__(self, folder: GrammarFolder) -> None:
        self._endings: dict[str, dict[Ending, None]] = {}
        self._shapes: list[tuple[re.Pattern[str], Reading]] = []
        settings: dict[str, Any] = {"axes": {}, "rows": {}, "alternations": []}
        for source in folder.sources(INFLECTION_FILE):
            own = read_settings(source, _SHAPE)
            for name in ("axes", "rows"):
                settings[name] |= own.get(name, {})
            settings["alternations"] += own.get("alternations", [])
            for paradigm in own.get("paradigms", ()):
                for form_ending, ending in _alternate(
                    _cells(source, paradigm, settings), settings["alternations"]
                ):
                    self._endings.setdefault(form_ending, {})[ending] = None
            for shape in own.get("shapes", ()):
                reading = Reading("", _pos(source, shape.get("pos", "X")), shape.get("feats", ""))
                regex = compile_regex(source, shape.get("pattern", ""))
                self._shapes.append((regex, reading._replace(cost=float(shape.get("cost", 0)))))
        self._longest = max(map(len, self._endings), default=0)

    def analyses(self, form: str) -> Iterator[tuple[str, Ending]]:
        """Stems with their endings, the longest ending first."""
        for cut in range(max(len(form) - self._longest, 0), len(form) + 1):
            for ending in self._endings.get(form[cut:], ()):
                if not (cut and ending.scope == "word"):
                    yield form[:cut], ending

    def by_shape(self, form: str) -> list[Reading]:
        return [reading._replace(lemma=form) for regex, reading in self._shapes if regex.fullmatch(form)]


def _pos(source: Source, pos: str) -> str:
    if pos not in UNIVERSAL_POS:
        raise source.error_near(f"'{pos}' is not a part of speech{suggestion(pos, UNIVERSAL_POS)}", pos)
    return pos


def _cells(
    source: Source, paradigm: dict[str, str], settings: dict[str, Any]
) -> Iterator[tuple[str, Ending]]:
    rows = dict(paradigm)
    lemma, scope = rows.pop("lemma", ""), rows.pop("scope", "open")
    parts_of_speech = [_pos(source, pos) for pos in rows.pop("pos", "X").split()]
    if scope not in _SCOPES:
        raise source.error_near(f"the scope is one of {', '.join(_SCOPES)}", f'"{scope}"')
    for name, written in rows.items():
        if name not in settings["rows"]:
            raise source.error_near(
                f"there is no row '{name}'{suggestion(name, settings['rows'])}", f"{name} ="
            )
        row = settings["rows"][name]
        axis = settings["axes"].get(row.get("axis"), [""])
        if len(written.split()) != len(axis):
            raise source.error_near(f"the row '{name}' has {len(axis)} cells", f'"{written}"')
        for cell, feats in zip(written.split(), axis, strict=True):
            merged = join_features(filter(None, f"{row.get('feats', '')}|{feats}".split("|")))
            for ending in cell.split("/") if cell != _MISSING else ():
                for pos in parts_of_speech:
                    yield "" if ending == _EMPTY else ending, Ending(lemma, pos, merged, scope)


def _alternate(cells: Iterator[tuple[str, Ending]], alternations: list[dict]) -> Iterator[tuple[str, Ending]]:
    """Add the endings for stems whose last letters are spelt in another way before certain letters."""
    for written, ending in cells:
        yield written, ending
        for alternation in alternations if ending.scope != "word" else ():
            letters = tuple(alternation.get("before", ""))
            if (
                written.startswith(letters)
                and ending.lemma_ending
                and not ending.lemma_ending.startswith(letters)
            ):
                for plain, changed in alternation.get("stems", {}).items():
                    yield changed + written, ending._replace(lemma_ending=plain + ending.lemma_ending)
