"""Runs contextual tests, with all that CG-3 lets them say.

Where NOT meets C, a barrier or a link, the manual is silent, and this does what vislcg3 is seen to do.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count, zip_longest

from ..syntax.context_reader import KIN
from ..syntax.rules import Grammar, Test
from ..syntax.sets import Set
from .kin import relatives
from .matching import Matcher, Scope
from .options import Options
from .readings import ReadingLine
from .states import EVERY, FIRST, OWN, SOME
from .windows import Window, WindowCohort

_SCANS = frozenset({"*", "**"})
_OTHER_READINGS = frozenset("DdITt")
_THOROUGH = _OTHER_READINGS | {"NOT", "X", "w"}
_KEPT_BY_OVERRIDE = frozenset({"NOT", "NEGATE"})
_DEEPEST = 120


class Contexts:
    def __init__(self, grammar: Grammar, matcher: Matcher, options: Options) -> None:
        self._templates, self._matcher, self._options = grammar.templates, matcher, options
        self._open_templates: set[tuple[int, WindowCohort, int]] = set()
        self._depth = 0

    def holds(self, test: Test, start: WindowCohort, scope: Scope) -> bool:
        """A whole context. Afterwards `scope.reached` is the cohort of its last step."""
        scope.reached = scope.chosen = None
        return self._step(test, start, start if self._options.no_pass_origin else None, scope)

    def _step(
        self, test: Test, start: WindowCohort | None, origin: WindowCohort | None, scope: Scope
    ) -> bool:
        marks = test.marks
        if test.jump:
            start = scope.cohort(test.jump) or (None if test.jump[1] == "C" else start)
        if "o" in marks or "O" in marks:
            origin = None if "o" in marks else start
        if start is None or self._depth > _DEEPEST:
            return "NEGATE" in marks
        self._depth += 1
        unified = scope.unified
        try:
            if test.wanted is None:
                found = self._template(test, start, origin, scope)
            elif test.relation or not KIN.isdisjoint(marks):
                found = self._among_relatives(test, start, origin, scope, {start})
            else:
                found = self._by_position(test, start, origin, scope)
        finally:
            self._depth -= 1
        if "NEGATE" not in marks:
            return found
        # What is not there binds nothing for the tests that follow.
        scope.unified = unified
        return not found

    def _by_position(
        self, test: Test, start: WindowCohort, origin: WindowCohort | None, scope: Scope
    ) -> bool:
        marks = test.marks
        first = self._locate(test, start, scope)
        if first is None:
            return "NOT" in marks and not test.link and marks.isdisjoint("LR")
        if "B" in marks:
            return self._in_bag(test, start, origin, scope)
        if _SCANS.isdisjoint(marks):
            if "S" in marks and self._visit(test, start, origin, scope)[0]:
                return True
            return self._visit(test, first, origin, scope)[0]
        if test.offset:
            return self._scan(
                test, start, self._path(first, 1 if test.offset > 0 else -1, marks), origin, scope
            )
        return self._scan_outwards(test, start, origin, scope)

    def _spans(self, marks: frozenset[str], direction: int) -> bool:
        return "W" in marks or (">" if direction > 0 else "<") in marks

    def _locate(self, test: Test, start: WindowCohort, scope: Scope) -> WindowCohort | None:
        marks, window = test.marks, start.window
        if "L" in marks or "R" in marks:
            if (
                not (enclosure := window.enclosure)
                or not enclosure.left.place <= start.place <= enclosure.right.place
            ):
                return None
            return enclosure.right if "R" in marks else enclosure.left
        place = start.place + test.offset
        if "@" in marks:
            if "<" in marks or ">" in marks:
                if not (other := window.previous if "<" in marks else window.following):
                    return None
                window = other
            place = test.offset if test.offset >= 0 else len(window.cohorts) + test.offset
        # A step out of the window lands on the nearest cohort of the next one, however long it is.
        if place >= len(window.cohorts):
            return window.following.cohorts[0] if window.following and self._spans(marks, 1) else None
        if place < 0:
            return window.previous.cohorts[-1] if window.previous and self._spans(marks, -1) else None
        return window.cohorts[place]

    def _path(self, first: WindowCohort, direction: int, marks: frozenset[str]) -> Iterator[WindowCohort]:
        yield from first.window.cohorts[first.place :: direction]
        window: Window | None = first.window
        if self._spans(marks, direction) or self._options.always_span:
            while window := window and (window.following if direction > 0 else window.previous):
                yield from window.cohorts[::direction]

    def _scan(
        self,
        test: Test,
        start: WindowCohort,
        path: Iterable[WindowCohort],
        origin: WindowCohort | None,
        scope: Scope,
    ) -> bool:
        if "S" in test.marks:
            found, stop = self._visit(test, start, origin, scope, is_self=True)
            if stop:
                return found
        found, notable = False, _notable(test, scope)
        for cohort in path:
            if notable > 0 and not cohort.state.profile.sets[SOME] & notable and cohort is not origin:
                found, scope.reached = False, cohort
                continue
            found, stop = self._visit(test, cohort, origin, scope)
            if stop:
                break
        return found

    def _scan_outwards(
        self, test: Test, start: WindowCohort, origin: WindowCohort | None, scope: Scope
    ) -> bool:
        found = False
        if "S" in test.marks:
            found, stop = self._visit(test, start, origin, scope, is_self=True)
            if stop and found:
                return True
        left, right = self._path(start, -1, test.marks), self._path(start, 1, test.marks)
        next(left), next(right)
        open_sides = [True, True]
        for distance, pair in enumerate(zip_longest(left, right)):
            for side, cohort in enumerate(pair):
                if not cohort and not distance and open_sides[side] and "NOT" in test.marks:
                    return not test.link
                if cohort and open_sides[side]:
                    found, stop = self._visit(test, cohort, origin, scope)
                    if stop and found:
                        return True
                    if stop:
                        open_sides[side] = False
                        open_sides[not side] &= "NOT" not in test.marks
            if not any(open_sides):
                break
        return found

    def _among_relatives(
        self,
        test: Test,
        start: WindowCohort,
        origin: WindowCohort | None,
        scope: Scope,
        seen: set[WindowCohort],
    ) -> bool:
        marks = test.marks
        if "NONE" in marks:
            return not self._among_relatives(
                test._replace(marks=marks - {"NONE"}), start, origin, scope, seen
            )
        every, found, cohorts = "ALL" in marks, False, relatives(test, start, self._matcher, scope)
        if not cohorts and "NOT" in marks and len(seen) == 1 and not marks.isdisjoint(("p", "pp", "cc")):
            return not test.link
        for cohort in cohorts:
            is_self = cohort is start and "S" in marks
            if is_self and len(seen) > 1:
                continue
            scope.barred = False
            found, _ = self._visit(test, cohort, origin, scope, is_self)
            if found != every:
                return found
            deep = not every and not _SCANS.isdisjoint(marks) and not test.relation
            if is_self and scope.barred:
                return False
            if deep and not scope.barred and cohort not in seen and len(seen) < 4 * _DEEPEST:
                seen.add(cohort)
                if self._among_relatives(test, cohort, origin, scope, seen):
                    return True
        return found

    def _in_bag(self, test: Test, start: WindowCohort, origin: WindowCohort | None, scope: Scope) -> bool:
        windows = start.window.neighbourhood()
        own = windows.index(start.window)
        windows = windows[
            0 if self._spans(test.marks, -1) else own : None if self._spans(test.marks, 1) else own + 1
        ]
        found = False
        for window in windows:
            bag = ReadingLine(tuple(window.tags()))
            opening = window.cohorts[0]
            found = found or self._matches(test.wanted, opening, bag, scope)
        return found != ("NOT" in test.marks) and self._onward(test, start, origin, scope)

    def _matches(self, members: Set | None, cohort: WindowCohort, reading: ReadingLine, scope: Scope) -> bool:
        bits = self._matcher.bits(cohort, reading)
        return bool(members and self._matcher.matches(members, cohort, reading, bits, scope))

    def _template(self, test: Test, start: WindowCohort, origin: WindowCohort | None, scope: Scope) -> bool:
        # A template that comes back to itself at the same cohort would never end.
        key = id(test), start, len(scope.sequels) if not test.template else 0
        if key in self._open_templates:
            return False
        alternatives = test.alternatives or (self._templates[test.template],)
        moved, sequels, edges = "?" not in test.marks, scope.sequels, scope.edges
        self._open_templates.add(key)
        try:
            for alternative in alternatives:
                scope.sequels, scope.edges = (*sequels, test.link), ()
                step = _overridden(alternative, test) if moved else alternative
                if self._step(step, start, origin, scope) and (not moved or _lies_at(test, start, scope)):
                    return "NOT" not in test.marks
            return "NOT" in test.marks
        finally:
            self._open_templates.discard(key)
            scope.sequels, scope.edges = sequels, edges + scope.edges

    def _visit(
        self,
        test: Test,
        cohort: WindowCohort,
        origin: WindowCohort | None,
        scope: Scope,
        is_self: bool = False,
    ) -> tuple[bool, bool]:
        """Whether the test and its links hold at this cohort, and whether a scan ends here."""
        marks, inverted = test.marks, "NOT" in test.marks
        scope.reached = cohort
        if "X" in marks:
            scope.mark = cohort
        if "w" in marks:
            scope.chosen = cohort
        matched, found = self._try_readings(test, cohort, origin, scope)
        if "C" in marks and "*" in marks and not matched:
            matched = self._cohort_in(test.wanted, SOME, test, cohort, scope)
        stop = matched and ("*" in marks or found)
        if origin is cohort and cohort.place and (test.offset or not _SCANS.isdisjoint(marks)):
            found, stop = inverted and (found or self._onward(test, cohort, origin, scope)), True
        if is_self and "N" in marks:
            return found, stop
        for barrier, view in ((test.barrier, OWN), (test.careful_barrier, FIRST if inverted else EVERY)):
            if barrier and self._cohort_in(barrier, view, _main_level(test), cohort, scope) != inverted:
                scope.barred = stop = True
        return found, stop

    def _candidates(
        self, test: Test, cohort: WindowCohort, scope: Scope, static: bool
    ) -> list[tuple[int, ReadingLine, int]]:
        """The readings that a test looks at, each with its place among the living ones and its sets."""
        state = cohort.state
        found = list(zip(count(), state.readings, state.bits))
        if scope.looks or not _OTHER_READINGS.isdisjoint(test.marks):
            marks = test.marks | scope.looks
            if cohort is scope.target and ("T" in marks or "t" in marks):
                found = [one for one in found if (one[0] == scope.index) == ("T" in marks)]
            rest = state.rest
            for mark, readings in (("D", rest.deleted), ("d", rest.delayed), ("I", rest.ignored)):
                found += [(-1, one, self._matcher.bits(cohort, one)) for one in readings if mark in marks]
        if test.level:
            levels = [(place, reading.at(test.level)) for place, reading, _ in found]
            found = [(place, one, self._matcher.bits(cohort, one)) for place, one in levels if one]
        if static and state.rest.static:
            reading = ReadingLine(state.rest.static)
            found.insert(0, (-1, reading, self._matcher.bits(cohort, reading)))
        return found

    def _cohort_in(
        self, members: Set | None, view: int, test: Test, cohort: WindowCohort, scope: Scope
    ) -> bool:
        assert members
        usual_readings = not test.level and not scope.looks and _OTHER_READINGS.isdisjoint(test.marks)
        if usual_readings and members.bit and not (members.captures and scope.capturing):
            return bool(cohort.state.profile.sets[view] & members.bit)
        candidates = self._candidates(test, cohort, scope, static=view == SOME)
        found = False
        for _, reading, bits in candidates:
            found = self._matcher.matches(members, cohort, reading, bits, scope)
            if view == FIRST or found != (view == EVERY):
                break
        return found

    def _try_readings(
        self, test: Test, cohort: WindowCohort, origin: WindowCohort | None, scope: Scope
    ) -> tuple[bool, bool]:
        """Whether the cohort is in the set, and whether the test holds with its links."""
        assert test.wanted
        careful = "C" in test.marks
        if "NOT" in test.marks:
            captures = scope.captures
            matched = self._cohort_in(test.wanted, FIRST if careful else SOME, test, cohort, scope)
            scope.captures = captures
            return matched, not matched and self._onward(test, cohort, origin, scope)
        matched, linked = False, None
        for place, reading, bits in self._candidates(test, cohort, scope, static=not careful):
            captures = scope.captures
            if not self._matcher.matches(test.wanted, cohort, reading, bits, scope):
                if careful:
                    return matched, False
                continue
            matched = True
            if linked is None:
                attached = scope.attached, scope.attached_reading
                if "A" in test.marks:
                    scope.attached, scope.attached_reading = cohort, place
                if not (linked := self._onward(test, cohort, origin, scope)):
                    scope.attached, scope.attached_reading = attached
            if not linked:
                scope.captures = captures
            if linked != careful:
                break
        return matched, bool(linked)

    def _onward(self, test: Test, cohort: WindowCohort, origin: WindowCohort | None, scope: Scope) -> bool:
        """The linked step. At the end of a template, that is the one after the template."""
        link, sequels, edges = test.link, scope.sequels, scope.edges
        if sequels:
            scope.edges += (cohort,)
        while link is None and scope.sequels:
            link, scope.sequels = scope.sequels[-1], scope.sequels[:-1]
        inner = scope.edges
        found = link is None or self._step(link, cohort, origin, scope)
        if len(scope.sequels) < len(sequels):
            scope.edges = inner
        scope.sequels = sequels
        if not found:
            scope.edges = edges
        return found


def _main_level(test: Test) -> Test:
    return test._replace(level=0) if test.level else test


def _notable(test: Test, scope: Scope) -> int:
    """A scan may pass over a cohort with none of these bits. Negative if it must look at all."""
    if test.level or scope.looks or not test.marks.isdisjoint(_THOROUGH):
        return -1
    notable = 0
    for members in (test.wanted, test.barrier, test.careful_barrier):
        notable |= members.notable if members else 0
    return notable


def _overridden(step: Test, reference: Test) -> Test:
    """A template's first step, at the position that its reference gives."""
    marks = reference.marks - _KEPT_BY_OVERRIDE | step.marks & _KEPT_BY_OVERRIDE
    if reference.offset and marks.isdisjoint(("*", "@")):
        marks |= {"**"}
    return step._replace(
        marks=marks,
        offset=reference.offset,
        barrier=reference.barrier or step.barrier,
        careful_barrier=reference.careful_barrier or step.careful_barrier,
    )


def _lies_at(reference: Test, start: WindowCohort, scope: Scope) -> bool:
    """Whether all that a template matched is at least as far away as its reference says."""
    cohorts = [cohort for cohort in (*scope.edges, scope.reached) if cohort and cohort.window is start.window]
    side = -1 if reference.offset < 0 else 1
    near = [cohort for cohort in cohorts if (cohort.place - start.place) * side < reference.offset * side]
    return not near or not reference.offset or "@" in reference.marks
