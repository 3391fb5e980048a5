"""Sets: lists of tags, combinations of sets, and sets that unify."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from .ordering import tag_rank
from .tags import NUMERIC, Tag

TagGroup = tuple[Tag, ...]
"""One entry of a list, such as `(N Sg)`: tags that a reading must all have."""


class Set:
    static = False  # whether a reading's own tags decide its membership
    captures = False
    # Bits among the memberships of a reading, once an engine has given them.
    bit = 0  # of a static set
    possible = 0  # of another: readings without this bit are never in the set
    notable = -1  # a reading with none of these bits is not in the set, and unifies nothing when tried

    def lists(self) -> Iterator[TagList]:
        raise NotImplementedError

    def tags(self) -> Iterator[Tag]:
        """Every tag, in the order in which a rule that adds this set adds them."""
        for member in self.lists():
            yield from member.listed


class TagList(Set):
    """Holds a reading that has every tag of some entry, and none of the blockers."""

    def __init__(
        self, entries: Iterable[TagGroup], blockers: Sequence[Tag] = (), inline: bool = False
    ) -> None:
        self._inline = inline
        self.entries: list[TagGroup] = []
        self.blockers: list[Tag] = []
        self.static = True
        self.entry_bits = 0  # a bit for each entry, where the list is unified
        self.extend(entries, blockers)

    def extend(self, entries: Iterable[TagGroup], blockers: Sequence[Tag]) -> None:
        self.entries += entries
        self.blockers += blockers
        for entry in (*self.entries, self.blockers):
            for tag in entry:
                if tag.kind:
                    self.static &= tag.kind <= NUMERIC
                    self.captures |= tag.captures

    def lists(self) -> Iterator[TagList]:
        yield self

    def has(self, entry: TagGroup) -> bool:
        return entry in self.ordered or set(entry) in map(set, self.entries)

    @cached_property
    def ordered(self) -> list[TagGroup]:
        """The entries in the order in which CG-3 tries them, each with its most widely shared tags first."""
        if self._inline:
            return self.entries
        counts = Counter(tag for entry in self.entries for tag in entry)
        entries = dict.fromkeys(
            tuple(sorted(entry, key=lambda tag: (-counts[tag], tag_rank(tag.text)))) for entry in self.entries
        )
        return sorted(entries, key=lambda entry: [tag_rank(tag.text) for tag in entry])

    @cached_property
    def listed(self) -> list[Tag]:
        prefixes = dict.fromkeys(entry[: end + 1] for entry in self.ordered for end in range(len(entry)))
        return [prefix[-1] for prefix in prefixes]


class Combination(Set):
    """Alternatives, each a row of operands that are joined by `+`, `-` or `^`."""

    def __init__(self, alternatives: Sequence[Sequence[tuple[str, Set]]]) -> None:
        self.alternatives = alternatives
        self.operands = [operand for row in alternatives for _, operand in row]
        self.depth: int = 1 + max(getattr(operand, "depth", 0) for operand in self.operands)

    @cached_property
    def static(self) -> bool:  # type: ignore[override]
        return all(operand.static for operand in self.operands)

    @cached_property
    def captures(self) -> bool:  # type: ignore[override]
        return any(operand.captures for operand in self.operands)

    def lists(self) -> Iterator[TagList]:
        return iter(self._lists)

    @cached_property
    def _lists(self) -> list[TagList]:
        return list(dict.fromkeys(member for operand in self.operands for member in operand.lists()))


class Unified(Set):
    """`$$Name` must match by the same tags each time within a rule, and `&&Name` by the same operand."""

    def __init__(self, base: Set, by_operand: bool, label: str) -> None:
        self.base, self.by_operand, self.label = base, by_operand, label
        self.depth: int = 1 + getattr(base, "depth", 0)

    def lists(self) -> Iterator[TagList]:
        return self.base.lists()


def all_of(*operands: Set) -> Set:
    return Combination([[("+", operand) for operand in operands]])
