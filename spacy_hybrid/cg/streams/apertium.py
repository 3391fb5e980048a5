"""The stream format of Apertium: `^form/lemma<tag>/lemma<tag>$`, with blanks between."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..runtime.engine import Engine
from ..runtime.readings import ReadingLine, merged
from ..runtime.states import NOTHING_ELSE, Rest, State
from ..runtime.windows import Window, WindowCohort
from .stream import Stream, Style, trace_labels

_SUPERBLANK = r"\[(?:[^\\\]]++|\\.)*+\]"
_BLANK = rf"(?:[^\\\[^]++|\\.|{_SUPERBLANK})*+"
_UNIT = re.compile(rf"({_BLANK})\^((?:[^\\$]++|\\.)*+)\$|(.+)", re.DOTALL)
_WHOLE_BLANK = re.compile(_BLANK, re.DOTALL)
_BOUND_BLANK = re.compile(r"\[\[(?!/\]\])(?:[^\\\]]|\\.)*\]\]\Z", re.DOTALL)
_FIELD = re.compile(r"/((?:[^\\/]++|\\.)*+)", re.DOTALL)
_PIECE = re.compile(r"<((?:[^\\<>]++|\\.)++)>|(\+)|((?:[^\\<+]++|\\.)++|.)", re.DOTALL)
_SIMPLE = re.compile(r"([^\\<>+]*)((?:<[^\\<>]+>)*)")
_ESCAPED = re.compile(r"\\(.)", re.DOTALL)
_RESERVED = re.compile(r"[\^$/\\\[\]{}<>]")
_VARIABLES = re.compile(r"\[<STREAMCMD:(SET|REM)VAR:([^]]+)>\]")


class _Spelled(str):
    """A tag that is written back with the backslashes that it came with."""

    written: str


def _tag(written: str, left: str = "", right: str = "") -> str:
    if not _RESERVED.search(written):
        return left + written + right
    tag = _Spelled(left + _ESCAPED.sub(r"\1", written) + right)
    tag.written = written
    return tag


def _spelling(tag: str, margin: int) -> str:
    if isinstance(tag, _Spelled):
        return tag.written
    return _RESERVED.sub(r"\\\g<0>", tag[margin:-margin]) if margin else tag


class ApertiumStream(Stream):
    def __init__(self, engine: Engine, style: Style, write: Callable[[str], object], warn: Callable) -> None:
        super().__init__(engine, style, write, warn)
        self._ordered = engine.ordered
        self._units: dict[str, State] = {}
        self._last: WindowCohort | None = None  # its blank is not complete yet

    def feed(self, text: str) -> None:
        *flushed, rest = text.split("\0")
        for part in flushed:
            self._pending += part
            self.close()
            self._write("\0")
        self._pending += rest
        self._read()

    def close(self) -> None:
        self._read()
        blank = _WHOLE_BLANK.match(self._pending)
        if rest := self._pending[blank.end() if blank else 0 :]:
            self._warn_at(f"this {rest[0]} is not closed, and passes through as text", rest)
        self.flow.extend(self._with_blank(self._pending))
        self._drop(len(self._pending))
        self.flow.flush()

    def _read(self) -> None:
        if self._engine.states.made > self._next_clearing:
            self._next_clearing = self._engine.states.made + self.MEMORY
            self._units.clear()
        found = _UNIT.findall(self._pending)
        rest = found.pop()[2] if found and found[-1][2] else ""
        self.flow.extend(self._cohorts(found))
        self._drop(len(self._pending) - len(rest))

    def _with_blank(self, blank: str) -> Iterator[WindowCohort]:
        """Hands on the last cohort, now that its blank is known."""
        last, self._last = self._last, None
        if last:
            last.text = blank
            yield last
        else:
            self._write(blank)
        if "STREAMCMD" not in blank:
            return
        for verb, items in _VARIABLES.findall(blank):
            for name, _, value in (item.partition("=") for item in items.split(",")):
                self.flow.variables[name] = (value or "*") if verb == "SET" else None

    def _cohorts(self, found: list[tuple[str, str, str]]) -> Iterator[WindowCohort]:
        known = self._units
        for blank, unit, _ in found:
            cohort = WindowCohort(known.get(unit) or known.setdefault(unit, self._unit(unit)))
            if self._last and "[" not in blank:
                self._last.text = blank
                yield self._last
            else:
                if bound := _BOUND_BLANK.search(blank):
                    blank, cohort.lead = blank[: bound.start()], bound[0]
                yield from self._with_blank(blank)
            self._last = cohort

    def _unit(self, unit: str) -> State:
        surface, *analyses = _FIELD.findall("/" + unit) if "\\" in unit else unit.split("/")
        form, static = _parts(surface, joined=False)[0]
        readings = []
        for analysis in analyses:
            levels = [[_tag(lemma, '"', '"'), *tags] for lemma, tags in _parts(analysis, joined=True)]
            readings.append(levels if self._engine.grammar.main_reading_first else levels[::-1])
        return self._state(_tag(form, '"<', '>"'), readings, Rest(tuple(static)) if static else NOTHING_ELSE)

    def _write_window(self, window: Window) -> None:
        pieces: list[str] = []
        for cohort in window.everything[1:]:
            state = cohort.state
            if not cohort.removed:
                if not state.written:
                    state.written = self._written(state)
                blank = cohort.text
                if not blank and cohort.creator is not None and cohort.creator.action != "MERGECOHORTS":
                    blank = " "  # after a word that a rule has added
                pieces += cohort.lead, state.written, blank
            elif cohort.text.strip() or cohort.lead:
                pieces += cohort.lead, cohort.text
        self._write("".join(pieces))

    def _written(self, state: State) -> str:
        style, fields = self._style, []
        if not style.no_wordform:
            fields.append(
                _spelling(state.form, 2) + "".join(f"<{_spelling(tag, 0)}>" for tag in state.rest.static)
            )
        removed = (state.rest.delayed, state.rest.deleted) if style.show_removed else ()
        for mark, readings in (("", state.readings), *[("¬", gone) for gone in removed]):
            lines = merged(readings, state.form, join_mappings=False, ordered=self._ordered)
            shown = [one for one, _ in lines if not one.magic]
            fields += [mark + self._analysis(state, one) for one in shown[: 1 if style.only_first else None]]
        return "/".join(fields) if style.generation else f"^{'/'.join(fields)}$"

    def _analysis(self, state: State, reading: ReadingLine) -> str:
        levels = reading.levels() if self._engine.grammar.main_reading_first else reading.levels()[::-1]
        parts = []
        for place, level in enumerate(levels):
            lemma = _spelling(level.baseform, 1)
            if self._style.surface_case:
                lemma = _in_case_of(state.form[2:-2], lemma, first=not place)
            if self._style.generation:
                parts.append("#" + lemma[1:] if lemma[:1] == "@" else lemma)
                continue
            tags = level.visible_tags()
            if level.mapping:
                tags.append(level.mapping)
            tags += trace_labels(level, self._style)
            parts.append(lemma + "".join([f"<{_spelling(tag, 0)}>" for tag in tags]))
        return "+".join(parts)


def _parts(field: str, joined: bool) -> list[tuple[str, list[str]]]:
    """The lemma and the tags of each part that `+` joins. Text after tags belongs to the lemma."""
    if simple := _SIMPLE.fullmatch(field):
        return [(simple[1], simple[2][1:-1].split("><") if simple[2] else [])]
    lemmas: list[str] = [""]
    tags: list[list[str]] = [[]]
    for tag, plus, text in _PIECE.findall(field):
        if tag:
            tags[-1].append(_tag(tag))
        elif plus and joined and lemmas[-1] and tags[-1]:
            lemmas.append("")
            tags.append([])
        else:
            lemmas[-1] += plus + text
    return list(zip(lemmas, tags, strict=True))


def _in_case_of(form: str, lemma: str, first: bool) -> str:
    letters = [letter for letter in form if letter.isalpha()]
    if len(letters) > 1 and all(letter.isupper() for letter in letters):
        return lemma.upper()
    # As in cg-proc, the first small letter takes the case of the form's character at the same place.
    place = next((place for place, letter in enumerate(lemma) if letter.islower()), len(form))
    if first and form[place : place + 1].isupper():
        return lemma[:place] + lemma[place : place + 1].upper() + lemma[place + 1 :]
    return lemma
