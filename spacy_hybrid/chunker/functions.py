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
    """Lets chunk rules call the function as `{name(X)}`. Its answers are remembered, so it must be pure."""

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
