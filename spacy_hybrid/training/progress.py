"""What a long run tells the user, on standard error."""

from __future__ import annotations

import sys

from tqdm import tqdm

_LAYOUT = "{desc}: {percentage:3.0f}%|{bar}| {n:,.0f} of {total:,} {unit} [{elapsed}, {remaining} left]"


def progress_bar(task: str, total: int, unit: str, initial: int = 0) -> tqdm:
    """It is drawn only on a terminal, so that logs stay short."""
    return tqdm(desc=task, total=total, unit=unit, initial=initial, bar_format=_LAYOUT, disable=None)


def tell(message: str) -> None:
    """Prints a line above the bar."""
    tqdm.write(message, file=sys.stderr)
