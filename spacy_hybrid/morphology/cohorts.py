"""Makes a cohort of a word's readings."""

from __future__ import annotations

from collections.abc import Iterable

from ..analysis import Cohort, Reading
from ..kernels.settled import settled


def distinct(readings: Iterable[Reading]) -> Cohort:
    """Each reading once, and the cheapest first, at cost zero."""
    cheapest: dict[tuple, Reading] = {}
    for reading in sorted(readings, key=lambda reading: reading.cost):
        cheapest.setdefault((reading.lemma, reading.pos, reading.feats, reading.functions), reading)
    least = min((reading.cost for reading in cheapest.values()), default=0.0)
    kept = [r._replace(cost=round(r.cost - least, 2)) if least else r for r in cheapest.values()]
    return settled(tuple(map(settled, kept)))
