"""Writes windows in the stream format of vislcg3."""

from __future__ import annotations

import re
from operator import attrgetter

from ..runtime.engine import Engine
from ..runtime.readings import ReadingLine, in_order, merged
from ..runtime.states import State
from ..runtime.windows import Window, WindowCohort
from ..syntax.ordering import tag_rank
from .stream import Style, trace_labels

# One lemma, at the start, and none of the tags that are not written.
_SIMPLE = re.compile(r'"[^"<][^"]*"[^"<>]*')
_by_number = attrgetter("number")


class VislWriter:
    def __init__(self, engine: Engine, style: Style) -> None:
        self._engine, self._style = engine, style
        self._unadorned = not (engine.options.trace or style.show_removed or style.unique_tags)

    def window(self, window: Window) -> str:
        pieces = [announcements(window.variables, sorted(window.announced, key=tag_rank))]
        linked = self._engine.worker.has_dependencies or self._engine.grammar.uses_relations
        for cohort in window.everything[1:]:
            state = cohort.state
            if cohort.removed:
                lines = ""
                if self._style.show_removed:
                    lines = self._cohort_lines(state, self._link_tags(cohort), removed=True)
            elif linked and self._engine.options.trace:
                lines = self._cohort_lines(state, self._link_tags(cohort))
            else:
                if not (lines := state.written):
                    lines = state.written = self._simple_lines(state) or self._cohort_lines(state, "")
                if linked and (tags := self._link_tags(cohort)):
                    form, _, readings = lines.partition("\n")
                    lines = form + "\n" + readings.replace("\n", tags + "\n")
            pieces.append(lines + cohort.text)
        if not self._style.no_break:
            pieces.append("\n")
        return "".join(pieces)

    def _simple_lines(self, state: State) -> str | None:
        """The common case, in a third of the time."""
        readings, lines = state.readings, [state.form]
        if not self._unadorned or state.rest.static:
            return None
        for reading in sorted(readings, key=_by_number) if len(readings) > 1 else readings:
            if reading.mapping or reading.sub or not _SIMPLE.fullmatch(line := " ".join(reading.tags)):
                return None
            lines.append(line)
        if len(readings) > 1:
            # Readings with the same tags are merged, and those with the same number are ordered by hash.
            tags, numbers = {frozenset(one.tags) for one in readings}, {one.number for one in readings}
            if len(tags) < len(readings) or len(numbers) < len(readings):
                return None
        return "\n\t".join(lines) + "\n"

    def _link_tags(self, cohort: WindowCohort) -> str:
        tags = ""
        if self._engine.worker.has_dependencies and not cohort.removed:
            arrow = "→" if self._style.unicode_tags else "->"
            if self._style.dep_original and cohort.links and cohort.links.node:
                tags += f" #{cohort.links.node}{arrow}{cohort.links.head}"
            tags += f" #{self._node(cohort)}{arrow}{self._node(cohort.parent or cohort)}"
        if cohort.relations is not None:
            tags += f" ID:{cohort.identity}"
            for name in sorted(cohort.relations, key=tag_rank):
                others = sorted(
                    other.identity for other in cohort.relations[name] if cohort.removed or not other.removed
                )
                tags += "".join(f" R:{name}:{identity}" for identity in others)
        return tags

    def _node(self, cohort: WindowCohort) -> str:
        if self._style.dep_absolute:
            return str(cohort.identity if cohort.place else 0)
        if self._engine.worker.dependencies_span_windows:
            return f"{cohort.window.number}{cohort.place:0{len(str(self._engine.options.hard_limit))}}"
        return str(cohort.place)

    def _cohort_lines(self, state: State, link_tags: str, removed: bool = False) -> str:
        form = " ".join((state.form, *state.rest.static))
        lines = [f"; {form}" if removed else form]
        lines += self._reading_lines(state, state.readings, ";" if removed else "", link_tags)
        if self._style.show_removed:
            lines += self._reading_lines(state, state.rest.delayed, ";", link_tags)
            lines += self._reading_lines(state, state.rest.deleted, ";", link_tags)
        return "\n".join(lines) + "\n"

    def _reading_lines(
        self, state: State, readings: tuple[ReadingLine, ...], lead: str, link_tags: str
    ) -> list[str]:
        style, lines = self._style, []
        if style.split_mappings or len(readings) < 2:
            groups = [(one, [one.mapping] if one.mapping else []) for one in readings]
            groups = in_order(groups, state.form) if len(groups) > 1 else groups
        else:
            groups = merged(readings, state.form, join_mappings=True, ordered=self._engine.ordered)
        # A reading without mapping tags counts as removed beside its twin with some.
        mapped = [_plain(one) for one, mappings in groups if mappings and not style.split_mappings]
        for reading, mappings in groups:
            outdone = bool(mapped) and not mappings and _plain(reading) in mapped
            if reading.magic or (outdone and not style.show_removed):
                continue
            for depth, level in enumerate(reading.levels(), 1):
                tags = [level.baseform, *level.visible_tags(style.show_end_tags)]
                if depth == 1:
                    tags += mappings
                elif level.mapping:
                    tags.append(level.mapping)
                written = " ".join(dict.fromkeys(tags) if style.unique_tags else tags)
                trace = "".join(f" {label}" for label in trace_labels(level, style))
                lines.append((";" if outdone else lead) + "\t" * depth + written + link_tags + trace)
        return lines


def _plain(reading: ReadingLine) -> list[set[str]]:
    return [set(level.tags) for level in reading.levels()]


def announcements(variables: dict[str, str | None], names: list[str]) -> str:
    lines = []
    for name in names:
        value = variables[name]
        if value is None:
            lines.append(f"<STREAMCMD:REMVAR:{name}>\n")
        elif value == "*":
            lines.append(f"<STREAMCMD:SETVAR:{name}>\n")
        else:
            lines.append(f"<STREAMCMD:SETVAR:{name}={value}>\n")
    return "".join(lines)
