"""Cohorts in their windows, with the dependencies and relations between them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ..syntax.rules import Rule
from .change import Change
from .states import State


class WindowCohort:
    """A word at its place in the text. Its readings are in `state`, which rules replace."""

    window: Window
    place: int  # among the visible cohorts of its window

    def __init__(self, state: State, text: str = "") -> None:
        self.state, self.text = state, text
        self.identity = 0  # counts through the whole stream
        self.lead = ""  # markup that is bound to the word
        self.parent: WindowCohort | None = None
        self.children: Sequence[WindowCohort] = ()
        self.relations: dict[str, list[WindowCohort]] | None = None  # not None once it takes part in one
        self.links: Any = None  # the dependency and relations that the input gives it
        self.removed = self.ignored = False
        self.enclosed = 0  # within how many hidden parentheses it lies
        self.closed_by: WindowCohort | None = None  # of an opening parenthesis
        self.creator: Rule | None = None
        self.history: tuple[Change, ...] = ()

    @property
    def position(self) -> tuple[int, int]:
        return self.window.number, self.place

    @property
    def visible(self) -> bool:
        return not (self.removed or self.ignored or self.enclosed)

    def attach_to(self, parent: WindowCohort | None) -> None:
        if self.parent:
            self.parent.children = [child for child in self.parent.children if child is not self]
        self.parent = parent
        if parent:
            parent.children = [*parent.children, self]

    def ancestors(self) -> Iterator[WindowCohort]:
        seen, cohort = {self}, self.parent
        while cohort and cohort not in seen:
            yield cohort
            seen.add(cohort)
            cohort = cohort.parent

    def descendants(self) -> list[WindowCohort]:
        found, seen = [self], {self}
        for cohort in found:
            fresh = [child for child in cohort.children if child not in seen]
            found += fresh
            seen.update(fresh)
        return found[1:]


class Enclosure(NamedTuple):
    """A pair of parentheses."""

    left: WindowCohort
    right: WindowCohort


class Window:
    """The cohorts between two delimiters, which are usually a sentence. Rules run on one at a time."""

    previous: Window | None = None
    following: Window | None = None
    input_size = 0
    is_open = False  # whether the input may still add cohorts
    enclosure: Enclosure | None = None  # the parentheses that were opened last

    def __init__(self, number: int, opening: WindowCohort) -> None:
        self.number = number
        self.cohorts = [opening]  # those that rules see; the first stands for the window's start
        # With the removed and the hidden ones. It is the same list until there are any.
        self.everything = self.cohorts
        self.variables: dict[str, str | None] = {}  # None is a variable that is unset here
        self.announced: set[str] = set()  # the variables that the output mentions
        self.made: dict[Rule, int] = {}  # how many cohorts each rule has added
        self.bag: set[str] = set()
        opening.window, opening.place = self, 0

    def arrange(self, everything: Iterable[WindowCohort] | None = None) -> None:
        """To be called after cohorts have moved, come, gone or been hidden."""
        self.everything = list(self.everything if everything is None else everything)
        self.cohorts = [cohort for cohort in self.everything if cohort.visible]
        for cohort in self.everything:
            cohort.window = self
        for place, cohort in enumerate(self.cohorts):
            cohort.place = place

    def tags(self) -> set[str]:
        """Every tag that the window has, or had when this was last asked."""
        for cohort in self.everything:
            self.bag.add(cohort.state.form)
            for reading in (*cohort.state.readings, *cohort.state.rest.deleted):
                self.bag.update(reading.all_tags)
        return self.bag

    def neighbourhood(self) -> list[Window]:
        windows = [self]
        while previous := windows[0].previous:
            windows.insert(0, previous)
        while following := windows[-1].following:
            windows.append(following)
        return windows

    def link_after(self, earlier: Window) -> None:
        self.previous, self.following = earlier, earlier.following
        if earlier.following:
            earlier.following.previous = self
        earlier.following = self

    def unlink(self) -> None:
        if self.previous:
            self.previous.following = self.following
        if self.following:
            self.following.previous = self.previous
        self.previous = self.following = None
