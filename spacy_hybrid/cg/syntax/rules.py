"""A Constraint Grammar as the reader leaves it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from ...errors import GrammarError
from ...grammar_files.sources import Source
from .sets import Set
from .tags import Tag

NARROWING = frozenset({"SELECT", "REMOVE", "IFF"})
RELATING = frozenset(f"{verb}RELATION{s}" for verb in ("ADD", "SET", "REM") for s in ("", "S"))
# Sections are numbered from 1.
BEFORE_SECTIONS, AFTER_SECTIONS, NULL_SECTION = -1, -2, -3
ALL_LEVELS = 32767  # in place of the number of a sub-reading, as vislcg3 writes it when it decompiles


class Test(NamedTuple):
    """One step of a context, or alternative contexts in place of a step."""

    # The letters of its position, such as C, W and *, and the words before it, such as NOT.
    marks: frozenset[str] = frozenset()
    offset: int = 0
    wanted: Set | None = None
    barrier: Set | None = None
    careful_barrier: Set | None = None
    link: Test | None = None
    alternatives: tuple[Test, ...] = ()
    template: str = ""
    level: int = 0
    relation: Tag | None = None
    jump: str = ""  # the magic tag of the cohort that the step starts from

    def steps(self) -> Iterator[Test]:
        """This step and all that are written within or after it."""
        yield self
        for alternative in self.alternatives:
            yield from alternative.steps()
        if self.link:
            yield from self.link.steps()


class Rule:
    name = ""
    flags: frozenset[str] = frozenset()
    level = 0  # the sub-reading that it works on
    target: Set
    tests: tuple[Test, ...] = ()
    tags: Set | None = None  # that it adds
    other_tags: Set | None = None  # that it removes or restores; the name of a reverse relation; a value
    beside: Set | None = None  # the tags that new tags go before or after
    side = ""  # BEFORE or AFTER
    children: Set | None = None
    goal_children: Set | None = None
    goals: tuple[Test, ...] = ()  # the contexts that find other cohorts, and the tests on those
    body: tuple[Rule, ...] = ()
    gap = slice(0, 0)  # in the source, from its semicolon to the next statement
    subject = ""  # within WITH, the magic tag of the cohort that it works on

    # Found when the grammar is prepared.
    capturing = False  # it has a variable string, and so needs the groups of regular expressions
    asks_which_reading = False  # its tests may hold for one reading of the target and not for its like

    def __init__(self, action: str, section: int, source: Source, offset: int) -> None:
        self.action, self.section, self.source, self.offset = action, section, source, offset

    @cached_property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.offset) + 1

    def comments(self) -> list[str]:
        """The lines of comment under the rule, without their `#`."""
        _, *lines = self.source.text[self.gap].split("\n")
        return [line.strip().removeprefix("#").strip() for line in lines if line.strip()]

    @cached_property
    def needs_unmapped(self) -> bool:
        return self.action in ("MAP", "ADD", "REPLACE") or "NOMAPPED" in self.flags

    def label(self, name_only: bool = False) -> str:
        """As CG-3 writes the rule in a trace."""
        action = self.action
        if action in ("ADDCOHORT", "MOVE"):
            action += f"-{self.side}"
        elif action in RELATING:
            names = [next(part.tags()).text for part in (self.tags, self.other_tags) if part]
            action += f"({','.join(names)})"
        line = "" if name_only and self.name else f":{self.line}"
        return f"{action}{line}:{self.name}" if self.name else action + line

    def error(self, cause: str) -> GrammarError:
        return self.source.error_at(cause, self.offset)

    def steps(self) -> Iterator[Test]:
        for test in (*self.tests, *self.goals):
            yield from test.steps()

    def sets(self) -> list[Set]:
        own = (self.target, self.tags, self.other_tags, self.beside, self.children, self.goal_children)
        tested = [one for step in self.steps() for one in (step.wanted, step.barrier, step.careful_barrier)]
        return [members for members in (*own, *tested) if members]

    def family(self) -> Iterator[Rule]:
        yield self
        for inner in self.body:
            yield from inner.family()


class Grammar:
    def __init__(self) -> None:
        self.rules: list[Rule] = []
        self.sections = 0
        self.sets: dict[str, Set] = {}
        self.templates: dict[str, Test] = {}
        self.anchors: dict[str, int] = {}  # the number of rules before each
        self.delimiters: dict[str, Set] = {}  # by the keyword that declares them
        self.parentheses: dict[str, str] = {}
        self.mapping_prefix = "@"
        self.reopened: set[str] = set()
        self.options: set[str] = set()
        self.main_reading_first = False
        self.default_arguments: list[str] = []
        self.forced_arguments: list[str] = []
        # Without a use for them, the tags for these in the input are tags like any other.
        self.uses_relations = self.uses_dependencies = False
        self.unused_sets: dict[str, tuple[Source, int]] = {}
        self.warnings: list[GrammarError] = []
