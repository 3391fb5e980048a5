"""The stream format of vislcg3, as the Constraint Grammar engine reads and writes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from ..runtime.engine import Engine
from ..runtime.flow import Links
from ..runtime.states import Rest, State
from ..runtime.windows import Window, WindowCohort
from .stream import Stream, Style
from .visl_writer import VislWriter, announcements

_FORM = r'"<[^\n]*>"(?![^\s])'
_BEFORE_COHORT = re.compile(rf"\n(?={_FORM})")
_FORM_LINE = re.compile(r'("<.*?>")(?!\S)(.*)')
_READING = re.compile(
    r"(?P<deleted>;?)(?P<indent>\s+)"
    r'(?P<lemma>"(?:\\.|[^"\\])*+"\S*(?<=")|"[^"]*\\"|"(?=\s*$))(?!\S)(?P<tags>.*)'
)
_DOUBTFUL = re.compile(r'"<.|\t\s*\S|\s+"[^"\s]')
_TAG = re.compile(r'"(?:\\.|[^"\\])*"\S*|\S+')
_ARC = re.compile(r"#(\d{1,9})(?:->|→)(\d{1,9})")
_RELATION = re.compile(r"ID:(?P<identity>\d{1,9})|R:(?P<name>.+):(?P<goal>\d{1,9})")
_COMMAND = re.compile(r"^<STREAMCMD:(FLUSH|IGNORE|RESUME|EXIT)>[^\S\n]*\n|^\0", re.MULTILINE)
_VARIABLES = re.compile(r"<STREAMCMD:(SET|REM)VAR:(.+)>\s*")


class VislStream(Stream):
    def __init__(self, engine: Engine, style: Style, write: Callable[[str], object], warn: Callable) -> None:
        super().__init__(engine, style, write, warn)
        self._writer, self._ignoring = VislWriter(engine, style), False
        self._reads_arcs = engine.grammar.uses_dependencies or bool(engine.options.dep_delimit)
        marked = "#:" if self._reads_arcs or engine.grammar.uses_relations else ""
        self._simple = re.compile(rf'"<[^\n"]*>"(?:\n\t"[^\n"\\]*"(?: [^\n"{marked}]*)?)+')
        self._blocks: dict[str, tuple[State, str]] = {}

    def feed(self, text: str) -> None:
        self._pending += text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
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

    def _cohorts(self, blocks: list[str]) -> Iterator[WindowCohort]:
        known, state_of = self._blocks, self._state
        for block in blocks:
            if block in known:
                yield WindowCohort(*known[block])
            elif self._simple.fullmatch(block):
                form, *lines = block.split("\n\t")
                split = [line.rpartition('"') for line in lines]
                state = state_of(form, [[[lemma + '"', *tags.split()]] for lemma, _, tags in split])
                known[block] = state, ""
                yield WindowCohort(state)
            else:
                yield from self._cohort(block)

    def _cohort(self, block: str) -> Iterator[WindowCohort]:
        head, *lines = block.split("\n")
        form, static = _FORM_LINE.match(head).groups()  # type: ignore[union-attr]
        found = [_READING.match(line) for line in lines]
        readings = _nested([one for one in found if one and not one["deleted"]])
        deleted = _nested([one for one in found if one and one["deleted"] and self._style.read_deleted])
        others = [
            line
            for line, one in zip(lines, found, strict=True)
            if line.strip() and (not one or (one["deleted"] and not self._style.read_deleted))
        ]
        commands = [line for line in others if _VARIABLES.fullmatch(line)]
        text = "".join([line + "\n" for line in others if line not in commands])
        doubts = self._warn_of_doubts(others, [one[0] for one in found if one and one["lemma"] == '"'])
        links = self._links(readings) if self._reads_arcs or self._engine.grammar.uses_relations else None
        gone = self._engine.states.of_tags(form, deleted).readings if deleted else ()
        cohort = WindowCohort(self._state(form, readings, Rest(tuple(static.split()), gone)), text)
        if links:
            cohort.links = links
        elif not commands and not doubts:
            self._blocks[block] = cohort.state, text
        yield cohort
        for line in commands:
            self._sets_variables(line)

    def _warn_of_doubts(self, text: list[str], lone_marks: list[str]) -> bool:
        doubtful = [line for line in text if _DOUBTFUL.match(line)]
        for line in doubtful:
            kind = "cohort" if line.startswith('"<') else "reading"
            self._warn_at(f"this looks like a {kind} but is none, and passes through as text", "\n" + line)
        for line in lone_marks:
            self._warn_at("as in CG-3, this lone quotation mark counts as a reading", "\n" + line)
        return bool(doubtful or lone_marks)

    def _links(self, readings: list[list[list[str]]]) -> Links | None:
        """Takes the tags for dependencies and relations out of the readings."""
        links, with_relations = Links(), self._engine.grammar.uses_relations
        for tags in [level for levels in readings for level in levels]:
            for tag in [tag for tag in tags[1:] if tag[0] in "#IR"]:
                if self._reads_arcs and (arc := _ARC.fullmatch(tag)) and int(arc[1]):
                    links = links._replace(node=int(arc[1]), head=int(arc[2]))
                elif not with_relations or not (found := _RELATION.fullmatch(tag)):
                    continue
                elif found["identity"]:
                    links = links._replace(identity=int(found["identity"]))
                elif (relation := (found["name"], int(found["goal"]))) not in links.relations:
                    links = links._replace(relations=(*links.relations, relation))
                tags.remove(tag)
        return links if links != Links() else None

    def _sets_variables(self, line: str) -> bool:
        """Obeys the line if it is a command that sets or removes variables, and tells whether it is."""
        if not (found := _VARIABLES.fullmatch(line)):
            return False
        verb, items = found.groups()
        for item in items.split(","):
            name, _, value = item.partition("=")
            self.flow.variables[name] = (value or "*") if verb == "SET" else None
        return True

    def flush(self) -> None:
        self.flow.flush()
        self._write(announcements(self.flow.variables, list(self.flow.variables)))
        for name, value in self.flow.variables.items():
            self._engine.worker.matcher.set_variable(name, value)
        self.flow.variables = {}

    def _write_window(self, window: Window) -> None:
        self._write(self._writer.window(window))


def _nested(lines: list[re.Match[str]]) -> list[list[list[str]]]:
    """The tags of each level of each reading. A second sub-reading of one level makes another reading."""
    readings: list[list[list[str]]] = []
    indents: list[int] = []
    for line in lines:
        lemma, written, indent = line["lemma"], line["tags"], len(line["indent"])
        while indents and indents[-1] >= indent:
            indents.pop()
        if not indents or len(readings[-1]) > len(indents):
            readings.append([list(tags) for tags in readings[-1][: len(indents)]] if indents else [])
        readings[-1].append([lemma, *(_TAG.findall(written) if '"' in written else written.split())])
        indents.append(indent)
    return readings
