"""Finds all the sets that a reading is in at once, as an integer with a bit for each.

Sets become a network of unions and conjunctions. A tag knows the bits of all unions above it, and which
conjunctions it could help to satisfy, so a reading costs a few ORs and no walk over the sets.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import cython

from ...kernels.bits import as_row, bit, next_place, places
from ..syntax.sets import Combination, Set, TagList, Unified
from ..syntax.tags import ANY, CASELESS, NUMERIC, PLAIN, Tag, joint_test

Key = TypeVar("Key")
Value = TypeVar("Value")
_MEMO_SIZE = 100_000
_BYTE_WITH = bytes(map(bit, range(8)))


class Memo(dict[Key, Value]):
    """A dictionary that computes what it lacks, and starts afresh when it is full."""

    def __init__(self, compute: Callable[[Key], Value], size: int = _MEMO_SIZE) -> None:
        self._compute, self._size = compute, size

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self._size:
            self.clear()
        value = self[key] = self._compute(key)
        return value


@cython.no_gc
@cython.cclass
class _Effect:
    """The bits that are set with some tag or node, and the conjunctions that may then be true."""

    def __init__(self, bits: int, conjunctions: int) -> None:
        self.bits, self.conjunctions = bits, conjunctions


class _SetNode:
    """True if one of its members is, or, for a conjunction, if all of `needed` are and none of `barred`."""

    def __init__(self) -> None:
        self.bit = 0
        self.unions: list[_SetNode] = []  # that it is a member of
        self.conjunctions: list[int] = []  # that are worth testing when it is true
        self.effect: _Effect | None = None


class _Conjunction:
    """Its node is true if all the needed sets are, and none of the barred. Sets go by their places."""

    def __init__(self, needed: tuple[int, ...], barred: tuple[int, ...], node: _SetNode) -> None:
        self._needed, self._barred, self.node = needed, barred, node
        self._implied: list[int] | None = None

    def apply(self, found: bytearray) -> None:
        for place in self._needed:
            if not found[place >> 3] >> (place & 7) & 1:
                return
        for place in self._barred:
            if found[place >> 3] >> (place & 7) & 1:
                return
        if self._implied is None:
            self._implied = places(self.node.effect.bits)  # type: ignore[union-attr]
        for place in self._implied:
            found[place >> 3] |= _BYTE_WITH[place & 7]


class Membership:
    def __init__(self) -> None:
        self.width = 0
        self._always, self._never = _SetNode(), _SetNode()
        self._tags: dict[Tag, _SetNode] = {}
        self._sets: dict[tuple[Set, bool], _SetNode] = {}
        self._compounds: dict[object, _SetNode] = {}
        self._conjunctions: list[_Conjunction] = []
        self._exact: dict[str, _SetNode] = {}
        self._caseless: dict[str, _SetNode] = {}
        self._tested: list[tuple[Tag, _SetNode]] = []
        self._tests_by_start = Memo(self._tests_for)
        self._kinds: dict[tuple[_SetNode, ...], _Effect] = Memo(self._joint_effect)
        self.kind: dict[str, _Effect] = Memo(self._kind)
        self.bits_of_kinds: dict[tuple[_Effect, ...], int] = Memo(self._evaluate, 30_000)

    def bits(self, tags: Iterable[str]) -> int:
        return self.bits_of_kinds[tuple(map(self.kind.__getitem__, tags))]

    def register(self, members: Set, surely: bool = False) -> int:
        """The bit of a set. Where more than the reading decides, it says 'may be in', or 'surely is in'."""
        own = self._bit(self._set(members, surely))
        if not surely and not members.static and not members.possible:
            members.possible = members.notable = own
            for part in _unified_lists(members):
                members.notable |= self._bit(self._set(part, False))
        return own

    def _bit(self, node: _SetNode) -> int:
        if not node.bit:
            node.bit = bit(self.width)
            self.width += 1
        return node.bit

    def _set(self, members: Set, surely: bool) -> _SetNode:
        key = members, surely and not members.static
        if key not in self._sets:
            node = self._sets[key] = self._build(members, surely)
            if members.static:
                members.bit = members.notable = self._bit(node)
        return self._sets[key]

    def _build(self, members: Set, surely: bool) -> _SetNode:
        if isinstance(members, TagList):
            tag = self._tag
            entries = [
                tag(entry[0], surely)
                if len(entry) == 1
                else self._all([tag(one, surely) for one in entry], [])
                for entry in members.entries
            ]
            return self._all([self._any(entries)], [tag(one, not surely) for one in members.blockers])
        if isinstance(members, Combination):
            return self._combination(members, surely)
        assert isinstance(members, Unified)
        if not members.by_operand:
            for part in members.lists():
                self._register_entries(part)
        if surely:
            self._set(members, False)
            return self._never
        # Unification by operand disregards the operators between them.
        loose = members.by_operand and isinstance(members.base, Combination)
        operands = members.base.operands if loose else [members.base]  # type: ignore[attr-defined]
        return self._any([self._possible_under_unification(operand, members) for operand in operands])

    def _register_entries(self, members: TagList) -> None:
        if members.static and not members.entry_bits:
            for entry in members.entries:
                members.entry_bits |= self._bit(self._all([self._tag(tag, False) for tag in entry], []))

    def _possible_under_unification(self, operand: Set, unified: Unified) -> _SetNode:
        if unified.by_operand or isinstance(operand, TagList):
            return self._set(operand, False)
        # Once unified, a subtracted list holds fewer readings than it would alone.
        return self._any([self._set(part, False) for part in operand.lists()])

    def _combination(self, members: Combination, surely: bool) -> _SetNode:
        rows: list[_SetNode] = []
        vetoes: list[_SetNode] = []
        for row in members.alternatives:
            rows.append(self._all([self._row(row, surely)], vetoes))
            vetoes = vetoes + [self._set(operand, not surely) for operator, operand in row if operator == "^"]
        return self._any(rows)

    def _row(self, row: Iterable[tuple[str, Set]], surely: bool) -> _SetNode:
        needed: list[_SetNode] = []
        barred: list[_SetNode] = []
        for operator, operand in row:
            (needed if operator == "+" else barred).append(self._set(operand, surely == (operator == "+")))
        return self._all(needed, barred)

    def _tag(self, tag: Tag, surely: bool) -> _SetNode:
        if tag.kind > NUMERIC:
            return self._never if surely else self._always
        if tag.kind == ANY:
            return self._always
        if tag.kind == PLAIN:
            return self._exact.get(tag.text) or self._exact.setdefault(tag.text, _SetNode())
        if tag.kind == CASELESS:
            return self._caseless.setdefault(tag.text.casefold(), _SetNode())
        if tag not in self._tags:
            self._tags[tag] = _SetNode()
            self._tested.append((tag, self._tags[tag]))
        return self._tags[tag]

    def _any(self, members: list[_SetNode]) -> _SetNode:
        if len(members) == 1:
            return members[0]
        if (key := frozenset(members)) not in self._compounds:
            union = self._compounds[key] = _SetNode()
            for member in key:
                member.unions.append(union)
        return self._compounds[key]

    def _all(self, needed: list[_SetNode], barred: list[_SetNode]) -> _SetNode:
        if len(needed) == 1 and not barred:
            return needed[0]
        if (key := (frozenset(needed), frozenset(barred))) not in self._compounds:
            node = self._compounds[key] = _SetNode()
            # The operand with the fewest conjunctions so far is likely to be the rarest.
            trigger = min(needed, key=lambda one: (one is self._always, len(one.conjunctions)))
            trigger.conjunctions.append(len(self._conjunctions))
            wanted, unwanted = [tuple([self._bit(one).bit_length() - 1 for one in nodes]) for nodes in key]
            self._conjunctions.append(_Conjunction(wanted, unwanted, node))
        return self._compounds[key]

    def _effect(self, node: _SetNode) -> _Effect:
        if node.effect is None:
            above = self._joint_effect(node.unions)
            reached = above.conjunctions
            for place in node.conjunctions:
                reached |= bit(place) | self._effect(self._conjunctions[place].node).conjunctions
            node.effect = _Effect(node.bit | above.bits, reached)
        return node.effect

    def _joint_effect(self, nodes: Sequence[_SetNode]) -> _Effect:
        bits, conjunctions = 0, 0
        for effect in map(self._effect, nodes):
            bits |= effect.bits
            conjunctions |= effect.conjunctions
        return _Effect(bits, conjunctions)

    def _tests_for(self, start: str) -> Callable[[str], tuple[_SetNode, ...]]:
        """Finds the nodes whose tests a tag with these first two characters passes."""
        tested = [(tag, node) for tag, node in self._tested if start.startswith(tag.start)]
        accepted = joint_test([tag for tag, _ in tested])
        nodes: dict[tuple, tuple[_SetNode, ...]] = Memo(
            lambda answers: tuple(
                node for (_, node), yes in zip(tested, answers, strict=True) if yes is not None
            )
        )
        return lambda tag: nodes[accepted(tag)]

    def _kind(self, tag: str) -> _Effect:
        if not tag:
            return self._kinds[()]
        nodes = self._tests_by_start[tag[:2] if tag[:2] == '"<' else tag[0]](tag)
        if tag in self._exact:
            nodes += (self._exact[tag],)
        if (folded := tag.casefold()) in self._caseless:
            nodes += (self._caseless[folded],)
        return self._kinds[nodes]

    def _evaluate(self, kinds: tuple[_Effect, ...]) -> int:
        always = self._effect(self._always)
        bits, conjunctions = always.bits, always.conjunctions
        for kind in kinds:
            bits |= kind.bits
            conjunctions |= kind.conjunctions
        found, to_test = bytearray(bits.to_bytes(self.width // 8 + 1, "little")), as_row(conjunctions)
        # A conjunction is numbered after all that it depends on.
        number = next_place(to_test, 0)
        while number >= 0:
            conjunction = self._conjunctions[number]
            conjunction.apply(found)
            number = next_place(to_test, number + 1)
        return int.from_bytes(found, "little")


def _unified_lists(members: Set) -> set[TagList]:
    if isinstance(members, Unified):
        return set(members.lists())
    operands = members.operands if isinstance(members, Combination) and not members.static else ()
    return {part for operand in dict.fromkeys(operands) for part in _unified_lists(operand)}
