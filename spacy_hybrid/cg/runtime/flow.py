"""Cuts a stream of cohorts into windows, and keeps just those that rules may still look at."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..syntax.sets import Set
from .attaching import attach, make_related
from .engine import Engine
from .matching import Scope
from .states import SOME
from .windows import Window, WindowCohort


class Links(NamedTuple):
    """What the input says of a cohort's dependency and relations, in the input's own numbers."""

    node: int = 0
    head: int = 0
    identity: int | None = None
    relations: tuple[tuple[str, int], ...] = ()


class Flow:
    """One text. Without `delimits`, only the caller ends windows."""

    def __init__(
        self,
        engine: Engine,
        write: Callable[[Window], None],
        keeps_history: bool = False,
        delimits: bool = True,
    ) -> None:
        engine.worker.reset()
        engine.worker.keeps_history, self._delimits = keeps_history, delimits
        self._engine, self._worker, self._options, self._write = engine, engine.worker, engine.options, write
        self._hard = engine.grammar.delimiters.get("DELIMITERS")
        self._soft = engine.grammar.delimiters.get("SOFT-DELIMITERS")
        self._oldest: Window | None = None  # not yet written
        self._waiting: Window | None = None  # the first that has not been run
        self._newest: Window | None = None
        self._looked_back = False
        self._nodes: dict[int, WindowCohort] = {}
        self._nodes_window: Window | None = None  # of the last numbered cohort
        self._identities: dict[int, WindowCohort] = {}
        self._unattached: list[WindowCohort] = []
        self._highest_node = self._windows_written = 0
        self.variables: dict[str, str | None] = {}  # for the next window

    def extend(self, cohorts: Iterable[WindowCohort]) -> None:
        worker, options, hard = self._worker, self._options, self._hard
        long = min(options.soft_limit, options.hard_limit)
        delimiter = hard.bit if hard else 0
        unusual = bool(options.dep_delimit or options.text_delimiter or (hard and not delimiter))
        window = self._open_window()
        for cohort in cohorts:
            window = window or self._start_window()
            members = window.cohorts
            cohort.window, cohort.place = window, len(members)
            cohort.identity = worker.last_identity = worker.last_identity + 1
            members.append(cohort)
            if cohort.state.profile.sets[SOME] & delimiter or cohort.links or unusual or len(members) > long:
                if self._delimits:
                    self._consider(cohort)
                window = self._open_window()

    def end_window(self) -> None:
        if window := self._open_window():
            last, window.is_open = window.cohorts[-1], False
            last.state = self._engine.states.as_last(last.state)

    def _open_window(self) -> Window | None:
        return self._newest if self._newest and self._newest.is_open else None

    def flush(self) -> None:
        self.end_window()
        while self._waiting:
            self._run_next()
        while self._oldest:
            self._write_oldest()
        self._nodes, self._highest_node = {}, 0

    def _start_window(self) -> Window:
        window = self._newest = self._worker.new_window(self._newest)
        if not window.previous:
            window.number = self._windows_written + 1
        self._oldest, self._waiting = self._oldest or window, self._waiting or window
        window.is_open, self._looked_back = True, False
        if self.variables:
            window.variables, window.announced, self.variables = self.variables, set(self.variables), {}
        self._run_ready()
        return window

    def _run_ready(self) -> None:
        while (
            self._waiting
            and self._newest
            and self._newest.number - self._waiting.number > self._options.num_windows
        ):
            self._run_next()

    def _cut(self, last: WindowCohort) -> None:
        window = self._newest = self._worker.cut(last.window, last)
        window.everything, window.is_open, last.window.is_open = window.cohorts, True, False
        self._run_ready()

    def _is_in(self, members: Set | None, cohort: WindowCohort) -> bool:
        if members is None or members.bit:
            return bool(members and cohort.state.profile.sets[SOME] & members.bit)
        readings, scope = zip(cohort.state.readings, cohort.state.bits, strict=True), Scope(cohort, 0, False)
        return any(self._worker.matcher.matches(members, cohort, one, bits, scope) for one, bits in readings)

    def _consider(self, cohort: WindowCohort) -> None:
        """Ends the window at this cohort, or earlier, if something calls for that."""
        options = self._options
        if cohort.links:
            self._note_links(cohort)
        if cohort.place > options.soft_limit - 1 and self._soft and not self._looked_back:
            self._looked_back = True
            if last := next((c for c in cohort.window.cohorts[-2:0:-1] if self._is_in(self._soft, c)), None):
                self._cut(last)
        by_dependencies = options.dep_delimit and self._worker.has_dependencies
        if (
            (not by_dependencies and self._is_in(self._hard, cohort))
            or (cohort.place >= options.soft_limit and self._is_in(self._soft, cohort))
            or cohort.place >= options.hard_limit
            or (options.text_delimiter and cohort.text and self._delimits_by_text(cohort))
        ):
            self.end_window()

    def _delimits_by_text(self, cohort: WindowCohort) -> bool:
        declared = self._engine.grammar.delimiters.get("TEXT-DELIMITERS")
        tags = [*declared.tags()] if declared else [self._options.text_delimiter]
        return any(tag and tag.accepts(cohort.text) for tag in tags)

    def _note_links(self, cohort: WindowCohort) -> None:
        links: Links = cohort.links
        if links.node:
            self._worker.has_dependencies = True
            jump = self._options.dep_delimit
            again = links.node <= self._highest_node and (
                jump or links.node in self._nodes or self._nodes_window is not cohort.window
            )
            if again or (jump and links.node > self._highest_node + jump):
                self._attach_as_given(self._unattached)
                self._nodes, self._unattached = {}, []
                if jump and self._highest_node and cohort.place > 1:
                    self._cut(cohort.window.cohorts[-2])
            self._nodes[links.node], self._highest_node = cohort, links.node
            self._unattached.append(cohort)
            self._nodes_window = cohort.window
        if links.identity is not None:
            self._identities[links.identity] = cohort

    def _attach_as_given(self, cohorts: Iterable[WindowCohort]) -> None:
        for cohort in cohorts:
            head = cohort.links.head
            parent = self._nodes.get(head) if head else cohort.window.cohorts[0]
            if parent and parent is not cohort:
                attach(self._worker, cohort, parent)

    def _relate_as_given(self, window: Window) -> None:
        for cohort in window.cohorts:
            if cohort.links and (cohort.links.identity is not None or cohort.links.relations):
                relations = make_related(self._worker, cohort)
                for name, identity in cohort.links.relations:
                    if identity in self._identities:
                        relations.setdefault(name, []).append(self._identities[identity])
                cohort.links = cohort.links._replace(relations=())

    def _run_next(self) -> None:
        window = self._waiting
        assert window
        if self._unattached:
            known = [one for one in self._unattached if one.window is window or one.links.head in self._nodes]
            self._unattached = [one for one in self._unattached if one not in set(known)]
            self._attach_as_given(known)
        if self._engine.grammar.uses_relations:
            self._relate_as_given(window)
        while self._oldest and window.number - self._oldest.number > self._options.num_windows:
            self._write_oldest()
        self._engine.run(window)
        self._waiting = window.following
        while window.following:
            window = window.following
        self._newest = window

    def _write_oldest(self) -> None:
        window = self._oldest
        assert window
        self._write(window)
        self._oldest, self._windows_written = window.following, window.number
        self._newest = self._newest if self._oldest else None
        window.unlink()
        if (
            self._nodes
            or self._identities
            or self._worker.has_dependencies
            or self._engine.grammar.uses_relations
        ):
            self._forget(window)
        window.cohorts = window.everything = []

    def _forget(self, window: Window) -> None:
        for cohort in window.everything:
            for child in cohort.children:
                child.parent = None
            cohort.parent, cohort.children, cohort.relations = None, (), None
            cohort.ignored = True
            if cohort.links:
                for table, key in (
                    (self._nodes, cohort.links.node),
                    (self._identities, cohort.links.identity),
                ):
                    if table.get(key) is cohort:
                        del table[key]
