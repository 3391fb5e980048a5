"""The parts of a compiled unification grammar."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..patterns import Pattern
from ..unification.graphs import Frozen
from .equations import Equation

# What the engine expects of the types: see the core grammar.
MOTHER, GOVERNOR, DEPENDENT = "MOTHER", "GOV", "DEP"
LEXICAL_ITEM, WORD, MORPH = "lexical_item", "WORD", "MORPH"
FUNCTION_PATH = ("HEAD", "FUNC")
ORDERS = ("before", "after", "far_before")
BEFORE, AFTER, FAR_BEFORE = range(len(ORDERS))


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


class Condition(NamedTuple):
    """A named description of signs: a kind of sentence, or a label for the phrase tree."""

    name: str
    sign: Frozen
    weight: float = 0.0


class Role(NamedTuple):
    """What a rule says of one daughter's function tags."""

    functions: int
    projects: bool  # the mother has the same


@dataclass(frozen=True, eq=False)
class Rule:
    name: str
    function: Function
    weight: float
    order: int
    open_yield: bool  # the dependent may have a gap in it
    loose: Frozen  # without any of the named constraints
    waits: bool  # a principle cannot be settled until the daughters are known
    attempts: tuple[tuple[Frozen, Constraint | None], ...]  # whole, and then without each one
    governor: Role
    dependent: Role
