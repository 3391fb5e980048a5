"""The functions that a rule may call in braces. A grammar names them, and never holds code."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

Value = frozenset[str] | None
"""What an argument may still be, in lower case. None while it is unbound."""

Test = Callable[..., bool]
_Function = TypeVar("_Function", bound=Test)

FUNCTIONS: dict[str, Test] = {}


def chunk_function(name: str) -> Callable[[_Function], _Function]:
    """A decorator that lets chunk rules call a Python function as a condition, written `{name(X)}`.

    The function gets each argument as the frozenset of the values that it may still have, in lower
    case, or as None while it is unbound. It returns whether the rule may go on. Its answers are
    remembered, so they must depend on the arguments alone. Register it before the grammar is loaded:

        @chunk_function("plural")
        def is_plural(number):
            return number is None or "plur" in number

    Args:
        name: What the rules call the function.
    """

    def register(function: _Function) -> _Function:
        FUNCTIONS[name] = function
        return function

    return register


@chunk_function("var")
def _is_unbound(value: Value) -> bool:
    return value is None


@chunk_function("nonvar")
def _is_bound(value: Value) -> bool:
    return value is not None


@chunk_function("differ")
def _differ(one: Value, other: Value) -> bool:
    return one is not None and other is not None and one.isdisjoint(other)
