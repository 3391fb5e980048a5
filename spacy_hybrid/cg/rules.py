"""A grammar as the reader leaves it. Rules name their sets by place in the grammar's list."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from .sets import TagSet

NARROWING = ("SELECT", "REMOVE", "IFF")


class Test(NamedTuple):
    offset: int
    set: int
    absolute: bool = False
    scan: int = 0  # 1 stops at the first cohort that matches, and 2 goes on until the links hold too
    careful: bool = False
    inverted: bool = False  # NOT: of this position alone
    negated: bool = False  # NEGATE: of this position with all that is linked to it
    barrier: int | None = None
    careful_barrier: int | None = None
    link: Context | None = None


class Either(NamedTuple):
    options: tuple[Context, ...]
    negated: bool = False


Context = Test | Either


@dataclass(frozen=True, eq=False)
class Rule:
    action: str
    name: str
    target: int
    contexts: tuple[Context, ...]
    tags: tuple[str, ...] = ()
    replaced: tuple[str, ...] = ()


@dataclass
class Grammar:
    sets: list[TagSet] = field(default_factory=list)
    before: list[Rule] = field(default_factory=list)
    sections: list[list[Rule]] = field(default_factory=list)
    after: list[Rule] = field(default_factory=list)
    mapping_prefix: str = "@"
