"""One line of a trace."""

from __future__ import annotations

from typing import NamedTuple


class Change(NamedTuple):
    """What one Constraint Grammar rule did to one word.

    A reading that the rule edited is among `removed` in its old form, and among `added` in its new one.

    Attributes:
        action: The rule's keyword, such as `REMOVE` or `MAP`.
        name: The rule's name, or "" if it has none.
        file: The grammar file that has the rule.
        line: The line on which the rule begins, from 1.
        removed: The readings that the word lost, each as text such as `"cut" v`.
        added: The readings that it gained, in the same form.
    """

    action: str
    name: str
    file: str
    line: int
    removed: tuple[str, ...]
    added: tuple[str, ...]

    def __str__(self) -> str:
        rule = f"{self.action}:{self.name}" if self.name else self.action
        lines = [f"{rule} at {self.file}:{self.line}"]
        lines += [f"  - {reading}" for reading in self.removed]
        lines += [f"  + {reading}" for reading in self.added]
        return "\n".join(lines)
