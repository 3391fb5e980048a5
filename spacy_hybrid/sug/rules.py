"""A SUG grammar as the reader leaves it. The value of an argument is a bit mask of atoms."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..patterns import Pattern

UNBOUND = -1
CONJUNCTION, SEPARATOR = "conjunction", "separator"


class Term(NamedTuple):
    variable: int | None  # its place among the rule's variables
    value: int = UNBOUND


class Call(NamedTuple):
    name: str
    terms: tuple[Term, ...] = ()
    is_head: bool = False


class Choice(NamedTuple):
    """Alternatives. An optional constituent is a choice between itself and nothing."""

    options: tuple[tuple[Call | Choice, ...], ...]


Body = tuple[Call | Choice, ...]


class Production(NamedTuple):
    terms: tuple[Term, ...]
    variables: int
    body: Body
    coordinated: bool = False  # the body is one conjunct


class Terminal(NamedTuple):
    pattern: int  # its place among the grammar's patterns
    arguments: tuple[str | int, ...]  # the name of a feature of the word, or a value


@dataclass
class Grammar:
    patterns: list[Pattern] = field(default_factory=list)
    terminals: dict[str, list[Terminal]] = field(default_factory=dict)
    productions: dict[str, list[Production]] = field(default_factory=dict)
    layers: list[tuple[str, Call]] = field(default_factory=list)
    atoms: dict[str, int] = field(default_factory=dict)
    # The patterns that a category's first word may match. One that may be empty has them all.
    openers: dict[str, int] = field(default_factory=dict)

    def atom(self, name: str) -> int:
        return self.atoms.setdefault(name.lower(), 1 << len(self.atoms))
