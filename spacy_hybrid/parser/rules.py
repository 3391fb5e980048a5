"""The parts of a compiled unification grammar."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..grammar_files.patterns import Pattern
from ..unification.graphs import Frozen, Path
from .equations import Equation

# What the engine expects of the types: see the core grammar.
MOTHER, GOVERNOR, DEPENDENT = "MOTHER", "GOV", "DEP"
LEXICAL_ITEM, WORD, MORPH = "lexical_item", "WORD", "MORPH"
FUNCTION_PATH = ("HEAD", "FUNC")
ORDERS = ("before", "after", "far_before", "far_after")
BEFORE, AFTER, FAR_BEFORE, FAR_AFTER = range(len(ORDERS))


class Entry(NamedTuple):
    """A lexical entry, or a refinement of every entry that it fits."""

    name: str
    pattern: Pattern
    signs: tuple[Frozen, ...]
    equations: tuple[Equation, ...]
    weight: float


class Function(NamedTuple):
    """What a dependent is to its governor."""

    name: str
    rank: int  # its place among the grammar's functions, which orders default equations
    labels: tuple[str, ...]
    equations: tuple[Equation, ...]


class Constraint(NamedTuple):
    name: str
    message: str
    # Pairs of paths, in the governor and in the dependent, whose values it wants equal.
    ties: tuple[tuple[Path, Path], ...] = ()


@dataclass(frozen=True, eq=False)
class Requirement:
    """A global constraint between the phrases that fit one of `signs` and the fields or regions named."""

    name: str
    message: str  # empty if the parser may overrule it in silence
    relation: str
    signs: tuple[Frozen, ...]
    areas: tuple[str, ...]


class Placement(NamedTuple):
    """A rule's constraint on the yield of its mother or a daughter."""

    relation: str
    role: str
    other: str  # another role, or the names of areas


class Condition(NamedTuple):
    """A named description of signs: a kind of sentence, or a label for the phrase tree."""

    name: str
    sign: Frozen
    weight: float = 0.0


class Role(NamedTuple):
    """What a rule says of one daughter's function tags."""

    functions: int
    projects: bool  # the mother has the same


class Attempt(NamedTuple):
    """A rule with all its named constraints, or with all but one."""

    graph: Frozen
    dropped: Constraint | None


@dataclass(frozen=True, eq=False)
class Rule:
    """A construction in one order of its two daughters."""

    name: str
    function: Function
    weight: float
    order: int
    open_yield: bool  # the dependent may have a gap in it
    loose: Frozen  # without any of the named constraints
    placements: tuple[Placement, ...]
    waits: bool  # a principle cannot be settled until the daughters are known
    attempts: tuple[Attempt, ...]  # whole, and then without each one
    governor: Role
    dependent: Role
