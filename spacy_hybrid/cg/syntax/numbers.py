"""Numeric tags such as <W:12> and <W>MAX-5>, which stand for sets of numbers."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

_OPERAND = r"(?:MAX|MIN|-?\d+(?:\.\d*)?(?:[eE][-+]?\d+)?|-?\.\d+)"
_NUMERIC = re.compile(rf"<([^<>=:!]+)([<>!][=:]|<>|[<>=:])({_OPERAND})((?:[-+*/]{_OPERAND})*)>")
_STEP = re.compile(rf"([-+*/])({_OPERAND})")
_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: left / right if right else 0.0,
}
_LIMIT = 2.0**48


class Quantity(NamedTuple):
    name: str
    relation: str
    formula: tuple[tuple[str, str], ...]  # operators and operands

    @property
    def relative(self) -> bool:
        """Whether its value depends on the other readings of the cohort."""
        return any(operand in ("MAX", "MIN") for _, operand in self.formula)

    def value(self, least: float = -_LIMIT, most: float = _LIMIT) -> float:
        total = term = 0.0
        for sign, operand in self.formula:
            number = most if operand == "MAX" else least if operand == "MIN" else float(operand)
            if sign in "+-":
                total, term = total + term, _ARITHMETIC[sign](0.0, number)
            else:
                term = _ARITHMETIC[sign](term, number)
        return max(-_LIMIT, min(total + term, _LIMIT))

    def admits(self, tag: str, rivals: Iterable[str] = ()) -> bool:
        """Whether some number satisfies both. `rivals` are the cohort's tags, for MIN and MAX."""
        other = quantity(tag)
        if not other or other.name != self.name:
            return False
        values = [rival.value() for rival in map(quantity, rivals) if rival and rival.name == self.name]
        mine, theirs = self.value(min(values), max(values)) if values else self.value(), other.value()
        if self.relation == other.relation == "<>":
            return mine == theirs
        between = (mine + theirs) / 2
        return any(
            _satisfies(number, self.relation, mine) and _satisfies(number, other.relation, theirs)
            for number in (min(mine, theirs) - 1, mine, between, theirs, max(mine, theirs) + 1)
        )


def _satisfies(number: float, relation: str, bound: float) -> bool:
    return ("<" if number < bound else ">" if number > bound else "=") in relation


@lru_cache(maxsize=4096)
def quantity(tag: str) -> Quantity | None:
    if not (found := _NUMERIC.fullmatch(tag)):
        return None
    name, relation, first, rest = found.groups()
    relation = relation.replace(":", "=").replace("!=", "<>")
    return Quantity(name, relation, (("+", first), *_STEP.findall(rest)))
