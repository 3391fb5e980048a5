"""Types as bit masks. A mask is a set of types, so unifying two is an AND, and 'or' costs nothing."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from ..grammar_files.sources import suggestion

TOP, LIST, EMPTY_LIST, CONS, FIRST, REST = "top", "list", "nil", "cons", "FIRST", "REST"
# Text is a list of these: the hexadecimal digits of its UTF-8 bytes. So plain unification compares it.
DIGITS = tuple(f"'{digit:x}'" for digit in range(16))


class Declaration(NamedTuple):
    name: str
    parents: Sequence[str] = ()
    features: Sequence[tuple[str, str]] = ()  # with the types of their values
    closed: bool = False  # nothing is of this type without being of one of its subtypes


class DeclarationError(Exception):
    """Carries the very name object that is at fault, so that a reader can tell where it stood."""

    def __init__(self, name: str, cause: str) -> None:
        super().__init__(cause)
        self.name, self.cause = name, cause


_BUILT_IN = (
    Declaration(LIST, closed=True),
    Declaration(EMPTY_LIST, [LIST]),
    Declaration(CONS, [LIST], [(FIRST, TOP), (REST, LIST)]),
    *map(Declaration, DIGITS),
)


class _Appropriateness(NamedTuple):
    """That a type bears a feature, and the type of the feature's value there."""

    bearer: int
    value: int


class Hierarchy:
    """A type may be declared more than once: that is how a language adds parents and features to it."""

    def __init__(self, declarations: Sequence[Declaration]) -> None:
        declarations = [*_BUILT_IN, *declarations]
        self.masks = _masks(declarations)
        self.top = self.masks[TOP]
        self._values: dict[str, list[_Appropriateness]] = {}  # by feature, the most general bearer first
        self.narrowing = 0  # the types that restrict the value of a feature that they inherit
        for declaration in sorted(declarations, key=lambda d: -self.masks[d.name].bit_count()):
            for feature, value in declaration.features:
                self._add_feature(self.masks[declaration.name], feature, self.mask(value))
        self.features = {feature: place for place, feature in enumerate(self._values)}
        self.value_type = cache(self._value_type)

    def _add_feature(self, bearer: int, feature: str, value: int) -> None:
        known = self._values.setdefault(str(feature), [])
        if known:
            general = known[0]
            if bearer & ~general.bearer:
                owner = self.name(general.bearer)
                cause = f"the feature {feature} belongs to {owner}; declare it on a common supertype"
                raise DeclarationError(feature, cause)
            if value & ~general.value:
                cause = f"a subtype may only narrow {feature}, which is {self.name(general.value)}"
                raise DeclarationError(feature, cause)
            self.narrowing |= bearer
        known.append(_Appropriateness(bearer, value))

    def mask(self, name: str) -> int:
        if name not in self.masks:
            raise DeclarationError(name, f"there is no type '{name}'{suggestion(name, self.masks)}")
        return self.masks[name]

    def bearer(self, feature: str) -> int:
        """The most general type for which the feature is appropriate."""
        if feature not in self._values:
            raise DeclarationError(
                feature, f"there is no feature {feature}{suggestion(feature, self._values)}"
            )
        return self._values[feature][0].bearer

    def _value_type(self, mask: int, feature: str) -> int:
        allowed = self.top
        for bearer, value in self._values[feature]:
            if not mask & ~bearer:
                allowed &= value
        return allowed

    def names(self, mask: int) -> list[str]:
        """The fewest types that make up the mask."""
        chosen = []
        left = mask
        for name, own in sorted(self.masks.items(), key=lambda item: -item[1].bit_count()):
            if own & left and not own & ~mask:
                chosen.append(name)
                left &= ~own
        # What a negation leaves of an open type has no name but that type's.
        around = [name for name, own in self.masks.items() if left and not left & ~own]
        return chosen + sorted(around, key=lambda name: self.masks[name].bit_count())[:1]

    def name(self, mask: int) -> str:
        return "|".join(self.names(mask))


def _masks(declarations: Sequence[Declaration]) -> dict[str, int]:
    children: dict[str, list[str]] = {TOP: []} | {str(declaration.name): [] for declaration in declarations}
    for declaration in declarations:
        for parent in (*declaration.parents, TOP):
            if parent not in children:
                raise DeclarationError(parent, f"there is no type '{parent}'{suggestion(parent, children)}")
            children[parent].append(declaration.name)
    closed = {declaration.name for declaration in declarations if declaration.closed}
    masks = {name: 0 if name in closed else 1 << place for place, name in enumerate(children)}
    try:
        for name in TopologicalSorter(children).static_order():
            for child in children[name]:
                masks[name] |= masks[child]
    except CycleError as error:
        name = next(d.name for d in reversed(declarations) if d.name in error.args[1])
        raise DeclarationError(name, f"the type '{name}' is its own supertype") from None
    return masks
