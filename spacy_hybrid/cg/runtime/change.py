"""One line of a trace."""

from __future__ import annotations

from typing import NamedTuple


class Change(NamedTuple):
    """What a rule did to a word. A reading that it changed is removed in one form and added in another."""

    action: str
    name: str
    file: str
    line: int
    removed: tuple[str, ...]
    added: tuple[str, ...]

    def __str__(self) -> str:
        rule = f"{self.action}:{self.name}" if self.name else self.action
        readings = [
            f"  {sign} {one}" for sign, some in (("-", self.removed), ("+", self.added)) for one in some
        ]
        return "\n".join([f"{rule} at {self.file}:{self.line}", *readings])
