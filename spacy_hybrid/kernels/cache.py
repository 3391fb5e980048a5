"""Remembers the recent results of a function that is asked about many different words."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from .settled import settled


class Cache:
    """Like `functools.lru_cache`, but smaller, and the garbage collector does not walk through its entries.

    So no argument or result may lead back to the cache. A result is never None.
    """

    def __init__(self, function: Callable[..., Any], size: int) -> None:
        self._function, self._half = function, size // 2
        self.clear()

    def clear(self) -> None:
        self._recent: dict[tuple, Any] = {}
        self._earlier: dict[tuple, Any] = {}  # what is not asked for again goes when `_recent` is full

    def __call__(self, *arguments: Any) -> Any:
        result = self._recent.get(arguments)
        if result is None:
            result = self._earlier.pop(arguments, None)
            if result is None:
                result = self._function(*arguments)
            if len(self._recent) >= self._half:
                self._recent, self._earlier = {}, self._recent
            self._recent[settled(arguments)] = result
            settled(self._recent)
        return result
