"""Makes the records of which a pipeline has millions.

Python's garbage collector forgets a plain tuple of texts and numbers, since that can be in no cycle. It
goes on visiting a named tuple or a frozenset of the same things, which would take a third of our time.
"""

from __future__ import annotations

from typing import Any, TypeVar

import cython

_Record = TypeVar("_Record")


IS_COMPILED: bool = cython.compiled


def settled(record: _Record) -> _Record:
    """The same object, which the collector now passes over. Nothing in it may ever lead back to it."""
    if cython.compiled:
        PyObject_GC_UnTrack(cython.cast(cython.p_void, record))  # type: ignore[name-defined] # noqa: F821
    return record


def make(kind: type[_Record], fields: tuple[Any, ...]) -> _Record:
    """A settled named tuple. `fields` must have every field, since nothing checks them."""
    return settled(tuple.__new__(kind, fields))  # type: ignore[type-var]
