"""Tables that are safe to open in a spreadsheet."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable

_FORMULA_STARTS = ("=", "+", "-", "@")


def table_row(cells: Iterable[str], delimiter: str) -> str:
    """One line. A cell that a spreadsheet would take for a formula gets an apostrophe before it."""
    plain = [" ".join(cell.split()) for cell in cells]
    safe = [f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell for cell in plain]
    line = io.StringIO()
    csv.writer(line, delimiter=delimiter, lineterminator="\n").writerow(safe)
    return line.getvalue()
