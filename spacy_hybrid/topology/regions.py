"""Reads a phenogrammar, which is the grammar of word order alone.

A region, such as a main clause, is a row of fields. A field holds a word or another region.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from lark import Token

from ..grammar_files.notation import mistake, pattern, read, refuse_left_recursion
from ..grammar_files.patterns import Pattern, TagSet
from ..grammar_files.sources import Source, suggestion

SYNTAX = r"""
start: (region | field)*
region: "region" NAME ["as" NAME] "->" place ("," place)* "."
place: [LABEL ":"] (NAME [REPEAT] | OPTIONAL NAME "}")
field: "field" NAME "->" filler ("|" filler)* "."
filler: (PATTERN | NAME) [NUMBER]
REPEAT: "*" | "+"
OPTIONAL: "{"
NAME: /[a-z][a-z0-9_]*/
LABEL: /[A-Z][A-Z0-9]*/
%ignore /%[^\n]*/
"""
TOP_REGION = "sentence"


class Place(NamedTuple):
    """A field in a region. Neighbours with one label are reported as one field."""

    label: str
    field: str
    optional: bool
    repeats: bool


class Filler(NamedTuple):
    content: int | str  # the place of a pattern, or the name of a region
    cost: float


class Phenogrammar:
    def __init__(self, sources: list[Source], tagset: TagSet) -> None:
        """A language's region or field replaces its family's of the same name."""
        self.regions: dict[str, list[Place]] = {}
        self.kinds: dict[str, str] = {}  # several regions may be one kind of clause
        self.fields: dict[str, list[Filler]] = {}
        self.patterns: list[Pattern] = []
        self._tagset = tagset
        self._used: list[tuple[Source, Token, str]] = []
        defined = {}
        for source in sources:
            for statement in read(SYNTAX, source):
                parts: list[Any] = statement.children
                if statement.data == "region":
                    defined[parts[0]] = source, parts[0]
                    self.kinds[str(parts[0])] = str(parts[1] or parts[0])
                    self.regions[str(parts[0])] = [self._place(source, *part.children) for part in parts[2:]]
                else:
                    self.fields[str(parts[0])] = [self._filler(source, *part.children) for part in parts[1:]]
        for source, name, kind in self._used:
            if name not in (known := self.fields if kind == "field" else self.regions):
                raise mistake(source, name, f"there is no {kind} '{name}'{suggestion(name, known)}")
        if TOP_REGION not in self.regions:
            raise sources[-1].error(f"there must be a region named {TOP_REGION}", 1)
        refuse_left_recursion({region: self._leading(region) for region in self.regions}, defined)
        # A rest is what a region may still take after a place. `needs` has the fields that each must fill.
        self.rests: dict[tuple[str, int], int] = {}
        self.needs: list[list[str]] = [[]]
        self._number_rests()

    def _number_rests(self) -> None:
        """Regions that may go on in the same way get one number, and 0 is for those that cannot go on."""
        numbers: dict[tuple[Place, ...], int] = {(): 0}
        for region, places in self.regions.items():
            for filled in range(-1, len(places)):
                rest = tuple(places[filled + 1 :])
                if filled >= 0 and places[filled].repeats:
                    rest = (places[filled]._replace(optional=True), *rest)
                if rest not in numbers:
                    numbers[rest] = len(numbers)
                    self.needs.append([place.field for place in rest if not place.optional])
                self.rests[region, filled] = numbers[rest]

    def _place(self, source: Source, label: Token | None, first: Token, second: Token | None) -> Place:
        name = second if first == "{" and second else first
        self._used.append((source, name, "field"))
        return Place(str(label or ""), str(name), first == "{" or second == "*", second in ("*", "+"))

    def _filler(self, source: Source, content: Token, cost: Token | None) -> Filler:
        if content.type == "NAME":
            self._used.append((source, content, "region"))
            return Filler(str(content), float(cost or 0))
        self.patterns.append(pattern(self._tagset, source, content))
        return Filler(len(self.patterns) - 1, float(cost or 0))

    def next_places(self, region: str, filled: int) -> list[int]:
        """The places that may take something after this one has. -1 is before the first."""
        places = self.regions[region]
        found = [filled] if filled >= 0 and places[filled].repeats else []
        for number in range(filled + 1, len(places)):
            found.append(number)
            if not places[number].optional:
                break
        return found

    def is_complete(self, region: str, filled: int) -> bool:
        return all(place.optional for place in self.regions[region][filled + 1 :])

    def _leading(self, region: str) -> set[str]:
        fields = [self.regions[region][number].field for number in self.next_places(region, -1)]
        return {content for field in fields for content, _ in self.fields[field] if isinstance(content, str)}
