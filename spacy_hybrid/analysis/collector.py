"""Keeps Python's cycle collector off the stages' memos. Walking them took 40% of the time."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

# After so many new objects, the few cycles among them are worth one full collection.
_OBJECTS_PER_COLLECTION = 20_000_000
# Python 3.12 starts with some hundreds of frozen objects.
_FROZEN_AT_START = 1_000
_uncollected = 0
_program_freezes = False


@contextmanager
def collector_paused() -> Iterator[None]:
    global _uncollected, _program_freezes
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        # A program that freezes objects itself must keep them frozen. Counting them is slow, so once will do.
        _program_freezes = _program_freezes or gc.get_freeze_count() > _FROZEN_AT_START
        if not _program_freezes:
            _uncollected += gc.get_count()[0]
            if _uncollected > _OBJECTS_PER_COLLECTION:
                _uncollected = 0
                gc.collect()
            # This moves what was made into the oldest generation, without a look at it.
            gc.freeze()
            gc.unfreeze()
        gc.enable()


def collect_soon() -> None:
    """For a stage that has dropped its memo, which is full of cycles."""
    global _uncollected
    _uncollected = _OBJECTS_PER_COLLECTION + 1
