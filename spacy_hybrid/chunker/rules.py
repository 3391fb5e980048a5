"""A Slot Unification Grammar (SUG) as the reader leaves it. Each rule is a graph of steps.

An atom is a constant such as `plur`, and has a bit. A value is the mask of the atoms that it may still be,
so two values are unified by an AND.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..grammar_files.patterns import Pattern
from .functions import Test

UNBOUND = -1
CONJUNCTION, SEPARATOR = "conjunction", "separator"
# The category of a word that `[W]` takes.
ANY_WORD = "word"

Values = tuple[int, ...]


class Term(NamedTuple):
    """An argument in a rule: a variable, or else a value."""

    variable: int | None  # its place among the rule's variables
    value: int = UNBOUND


Terms = tuple[Term, ...]


@dataclass(eq=False, slots=True)
class Call:
    """The step that wants a word or a constituent of the category `name`."""

    name: str
    terms: Terms
    label: int | None  # a variable that is bound once the constituent is found
    is_head: bool
    then: Step


@dataclass(eq=False, slots=True)
class Choice:
    options: list[Step]  # the preferred one first


class Goal(NamedTuple):
    test: Test
    terms: Terms


@dataclass(eq=False, slots=True)
class Condition:
    goals: tuple[Goal, ...]
    then: Step
    otherwise: Step | None


@dataclass(eq=False, slots=True)
class Return:
    """The last step of a rule, which hands its arguments back to the caller."""

    terms: Terms


Step = Call | Choice | Condition | Return


class Production(NamedTuple):
    terms: Terms
    variables: int
    first: Step


class Terminal(NamedTuple):
    """One way in which a single word is of a category."""

    pattern: int  # a bit for its place among the grammar's patterns
    arguments: tuple[str | int, ...]  # the name of a feature of the word, or a value


@dataclass
class Grammar:
    patterns: list[Pattern] = field(default_factory=list)
    terminals: dict[str, list[Terminal]] = field(default_factory=dict)
    productions: dict[str, list[Production]] = field(default_factory=dict)
    coordinations: set[str] = field(default_factory=set)
    layers: dict[str, Production] = field(default_factory=dict)
    # Without declared layers: the label under which each constituent of the first rule is a chunk.
    inner_labels: dict[str, str] = field(default_factory=dict)
    atoms: dict[str, int] = field(default_factory=dict)

    def atom(self, name: str) -> int:
        return self.atoms.setdefault(name.lower(), 1 << len(self.atoms))


def successors(step: Step) -> list[Step]:
    if isinstance(step, Choice):
        return step.options
    if isinstance(step, Condition):
        return [step.then, step.otherwise] if step.otherwise else [step.then]
    return [step.then] if isinstance(step, Call) else []


def live_variables(step: Step) -> frozenset[int]:
    """Those that this step or a later one mentions."""
    steps, live = [step], set[int | None]()
    for later in steps:
        steps += [following for following in successors(later) if following not in steps]
        if isinstance(later, Condition):
            live.update(term.variable for goal in later.goals for term in goal.terms)
        elif not isinstance(later, Choice):
            live.update(term.variable for term in later.terms)
    return frozenset(variable for variable in live if variable is not None)


def values_of(terms: Terms, bindings: Values) -> Values:
    return tuple([value if variable is None else bindings[variable] for variable, value in terms])


def bind(terms: Terms, values: Values, bindings: Values) -> Values | None:
    """The variables' values once each term is unified with its value, or None if one clashes."""
    bound = list(bindings)
    for (variable, wanted), value in zip(terms, values, strict=True):
        if variable is not None:
            wanted = bound[variable]
            bound[variable] &= value
        if not wanted & value:
            return None
    return tuple(bound)
