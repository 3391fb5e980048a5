"""The stream format of vislcg3, as the Constraint Grammar engine reads and writes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..cg.engine import Engine
from ..cg.flow import Links
from ..cg.ordering import tag_rank
from ..cg.readings import Reading, in_order, merged
from ..cg.states import NOTHING_ELSE, Rest, State
from ..cg.windows import Cohort, Window
from .streams import Stream, Style

_FORM = r'"<[^\n]*>"(?![^\s])'
_BEFORE_COHORT = re.compile(rf"\n(?={_FORM})")
_FORM_LINE = re.compile(r'("<.*?>")(?!\S)(.*)')
_READING = re.compile(r'(;?)(\s+)("(?:\\.|[^"\\])*+"\S*(?<=")|"[^"]*\\"|"(?=\s*$))(?!\S)(.*)')
_DOUBTFUL = re.compile(r'"<.|\t\s*\S|\s+"[^"\s]')
_TAG = re.compile(r'"(?:\\.|[^"\\])*"\S*|\S+')
_ARC = re.compile(r"#(\d{1,9})(?:->|→)(\d{1,9})")
_RELATION = re.compile(r"ID:(\d{1,9})|R:(.+):(\d{1,9})")
_COMMAND = re.compile(r"^<STREAMCMD:(FLUSH|IGNORE|RESUME|EXIT)>[^\S\n]*\n|\0", re.MULTILINE)
_VARIABLES = re.compile(r"<STREAMCMD:(SET|REM)VAR:(.+)>\s*")


class VislStream(Stream):
    def __init__(self, engine: Engine, style: Style, write: Callable[[str], object], warn: Callable) -> None:
        super().__init__(engine, style, write, warn)
        self._ignoring = False
        self._reads_arcs = engine.grammar.uses_dependencies or bool(engine.options.dep_delimit)
        self._blocks: dict[str, tuple[State, str]] = {}

    def feed(self, text: str) -> None:
        self._pending += text
        while not self.finished and (
            command := _COMMAND.search(self._pending) if self._may_command() else None
        ):
            self._read(command.start(), whole=True)
            self._drop(len(command[0]))
            self._obey(command[1], command[0])
        if not self.finished:
            self._read(self._pending.rfind("\n") + 1, whole=False)

    def _may_command(self) -> bool:
        return "<STREAMCMD:" in self._pending or "\0" in self._pending

    def close(self) -> None:
        if self._pending and not self._pending.endswith("\n"):
            self.feed("\n")
        if not self.finished:
            self._read(len(self._pending), whole=True)
            self.flush()

    def _obey(self, command: str | None, line: str) -> None:
        if command != "RESUME" or self._ignoring:
            self.flush()
        self._write(line if command is None else f"<STREAMCMD:{command}>\n")
        self._ignoring = command == "IGNORE" or (self._ignoring and command != "RESUME")
        self.finished = command == "EXIT"

    def _read(self, end: int, whole: bool) -> None:
        """Reads the pending text up to `end`, but for the last cohort if more of it may follow."""
        text = self._pending[:end]
        if self._ignoring:
            self._write(text)
            self._drop(end)
            return
        loose, *blocks = _BEFORE_COHORT.split("\n" + text.removesuffix("\n"))
        if not whole and blocks:
            end -= len(blocks.pop()) + 1
        for line in loose.split("\n"):
            if line.strip() and not self._sets_variables(line):
                self._write(line + "\n")
        if self._engine.states.made > self._next_clearing:
            self._next_clearing = self._engine.states.made + self.MEMORY
            self._blocks.clear()
        self.flow.extend(self._cohorts(blocks))
        self._drop(end)

    def _cohorts(self, blocks: list[str]) -> Iterator[Cohort]:
        known = self._blocks
        for block in blocks:
            if seen := known.get(block):
                yield Cohort(*seen)
            else:
                yield from self._cohort(block)

    def _cohort(self, block: str) -> Iterator[Cohort]:
        head, *lines = block.split("\n")
        form, static = _FORM_LINE.match(head).groups()  # type: ignore[union-attr]
        readings: list[list[list[str]]] = []
        deleted: list[list[list[str]]] = []
        indents: list[int] = []
        text, commands, repeatable, last = "", [], True, readings
        for line in lines:
            found = _READING.match(line)
            if found and (not found[1] or self._style.read_deleted):
                tags = [found[3], *(_TAG.findall(found[4]) if '"' in found[4] else found[4].split())]
                if found[3] == '"':
                    self._warn_at("as in CG-3, this lone quotation mark counts as a reading", "\n" + line)
                    repeatable = False
                group = deleted if found[1] else readings
                while indents and (indents[-1] >= len(found[2]) or group is not last):
                    indents.pop()
                if indents:
                    group.append(
                        [*group.pop()[: len(indents)], tags]
                        if len(group[-1]) == len(indents)
                        else [*group[-1][: len(indents)], tags]
                    )
                else:
                    group.append([tags])
                indents.append(len(found[2]))
                last = group
            elif _VARIABLES.fullmatch(line):
                commands.append(line)
            elif line.strip():
                text += line + "\n"
                if _DOUBTFUL.match(line):
                    repeatable = False
                    kind = "cohort" if line.startswith('"<') else "reading"
                    self._warn_at(
                        f"this looks like a {kind} but is none, and passes through as text", "\n" + line
                    )
        links = self._links(readings) if self._reads_arcs or self._engine.grammar.uses_relations else None
        rest = NOTHING_ELSE
        if static.strip() or deleted:
            gone = self._engine.states.of_tags(form, deleted).readings if deleted else ()
            rest = Rest(tuple(static.split()), gone)
        cohort = Cohort(self._state(form, readings, rest), text)
        if links:
            cohort.links = links
        elif repeatable and not commands:
            self._blocks[block] = cohort.state, text
        yield cohort
        for line in commands:
            self._sets_variables(line)

    def _links(self, readings: list[list[list[str]]]) -> Links | None:
        """Takes the tags for dependencies and relations out of the readings."""
        links, with_relations = Links(), self._engine.grammar.uses_relations
        for tags in [level for levels in readings for level in levels]:
            for tag in [tag for tag in tags[1:] if tag[0] in "#IR"]:
                if self._reads_arcs and (arc := _ARC.fullmatch(tag)) and int(arc[1]):
                    links = links._replace(node=int(arc[1]), head=int(arc[2]))
                elif not with_relations or not (found := _RELATION.fullmatch(tag)):
                    continue
                elif found[1]:
                    links = links._replace(identity=int(found[1]))
                elif (found[2], int(found[3])) not in links.relations:
                    links = links._replace(relations=(*links.relations, (found[2], int(found[3]))))
                tags.remove(tag)
        return links if links != Links() else None

    def _sets_variables(self, line: str) -> bool:
        found = _VARIABLES.fullmatch(line)
        for name, _, value in (item.partition("=") for item in found[2].split(",")) if found else ():
            self.flow.variables[name] = (value or "*") if found and found[1] == "SET" else None
        return bool(found)

    def flush(self) -> None:
        self.flow.flush()
        self._write(_announcements(self.flow.variables, list(self.flow.variables)))
        for name, value in self.flow.variables.items():
            self._engine.worker.matcher.set_variable(name, value)
        self.flow.variables = {}

    def _write_window(self, window: Window) -> None:
        worker, traces = self._engine.worker, self._style.show_removed
        pieces = (
            [_announcements(window.variables, sorted(window.announced, key=tag_rank))]
            if window.announced
            else []
        )
        plain = not worker.has_dependencies and not self._engine.grammar.uses_relations
        for cohort in window.everything[1:]:
            state = cohort.state
            if cohort.removed:
                pieces.append(self._cohort_lines(state, self._link_tags(cohort), removed=True) * traces)
            elif plain:
                if state.written is None:
                    state.written = self._cohort_lines(state, "")
                pieces.append(state.written)
            else:
                pieces.append(self._cohort_lines(state, self._link_tags(cohort)))
            pieces.append(cohort.text)
        self._write("".join(pieces) + "\n" * (not self._style.no_break))

    def _link_tags(self, cohort: Cohort) -> str:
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

    def _node(self, cohort: Cohort) -> str:
        if self._style.dep_absolute:
            return str(cohort.identity if cohort.place else 0)
        if self._engine.worker.dependencies_span_windows:
            return f"{cohort.window.number}{cohort.place:0{len(str(self._engine.options.hard_limit))}}"
        return str(cohort.place)

    def _cohort_lines(self, state: State, link_tags: str, removed: bool = False) -> str:
        lines = ["; " * removed + " ".join((state.form, *state.rest.static))]
        lines += self._reading_lines(state, state.readings, ";" * removed, link_tags)
        if self._style.show_removed:
            lines += self._reading_lines(state, state.rest.delayed, ";", link_tags)
            lines += self._reading_lines(state, state.rest.deleted, ";", link_tags)
        return "\n".join(lines) + "\n"

    def _reading_lines(
        self, state: State, readings: tuple[Reading, ...], lead: str, link_tags: str
    ) -> list[str]:
        style, lines = self._style, []
        if style.split_mappings or len(readings) < 2:
            groups = [(one, [one.mapping] if one.mapping else []) for one in readings]
            groups = in_order(groups, state.form) if len(groups) > 1 else groups
        else:
            groups = merged(readings, state.form, join_mappings=True)
        # A reading without mapping tags counts as removed beside its twin with some.
        mapped = [_plain(one) for one, mappings in groups if mappings and not style.split_mappings]
        for reading, mappings in groups:
            outdone = bool(mapped) and not mappings and _plain(reading) in mapped
            if outdone and not style.show_removed:
                continue
            for depth, level in enumerate(() if reading.magic else reading.levels(), 1):
                tags = [level.baseform, *level.visible_tags(style.show_end_tags)]
                tags += mappings if depth == 1 else [level.mapping] * bool(level.mapping)
                written = " ".join(dict.fromkeys(tags) if style.unique_tags else tags)
                trace = "".join(f" {label}" for label in self._trace(level))
                lines.append((";" if outdone else lead) + "\t" * depth + written + link_tags + trace)
        return lines


def _plain(reading: Reading) -> list[set[str]]:
    return [set(level.tags) for level in reading.levels()]


def _announcements(variables: dict[str, str | None], names: list[str]) -> str:
    lines = []
    for name in names:
        value = variables[name]
        verb, assignment = ("REM", "") if value is None else ("SET", "" if value == "*" else f"={value}")
        lines.append(f"<STREAMCMD:{verb}VAR:{name}{assignment}>\n")
    return "".join(lines)
