"""Tries one rule on one cohort, and keeps account of what that changes."""

from __future__ import annotations

from collections.abc import Sequence

from ..syntax.rules import NARROWING, Grammar, Rule, Test
from ..syntax.tags import CONTEXT_TAGS
from .contexts import Contexts
from .editing import Editor
from .matching import Matcher, Scope
from .options import Options
from .runaways import Watchdog
from .states import State, States
from .windows import Window, WindowCohort

_LOOKS = {"LOOKDELETED": "D", "LOOKDELAYED": "d", "LOOKIGNORED": "I"}


class Worker:
    window: Window  # the one that rules run on

    def __init__(self, grammar: Grammar, states: States, options: Options, watchdog: Watchdog) -> None:
        self.grammar, self.states, self.options, self.watchdog = grammar, states, options, watchdog
        self.matcher = Matcher(grammar, states.membership)
        self.contexts = Contexts(grammar, self.matcher, options)
        self.editor = Editor(states, self.matcher, options)
        self.changed: list[WindowCohort] = []  # whose state is new
        self.reshaped = False  # whether cohorts have come, gone or moved
        self.events = 0  # counts all that rules have done
        self.keeps_history = False
        self.reset()

    def reset(self) -> None:
        """Forgets the text so far."""
        self.last_identity = -1
        self.has_dependencies = self.dependencies_span_windows = False
        self.matcher.variables = {"_MPREFIX": self.grammar.mapping_prefix}

    def new_identity(self) -> int:
        self.last_identity += 1
        return self.last_identity

    def new_window(self, after: Window | None) -> Window:
        opening = WindowCohort(self.states.opening)
        opening.identity = self.new_identity()
        window = Window(after.number + 1 if after else 1, opening)
        if after:
            window.link_after(after)
        later = window
        while later.following:
            later = later.following
            later.number += 1
        return window

    def cut(self, window: Window, last: WindowCohort) -> Window:
        """Ends the window after this cohort, and returns a new one with the rest."""
        rest, end = self.new_window(window), window.everything.index(last) + 1
        moved = window.everything[end:]
        if window.input_size:
            # Or a rule that adds cohorts and one that delimits could feed each other for ever.
            rest.input_size, rest.made = window.input_size, window.made
        for cohort in moved:
            cohort.enclosed = 0
            if cohort.parent is window.cohorts[0]:
                cohort.attach_to(rest.cohorts[0])
        rest.arrange([*rest.cohorts, *moved])
        window.arrange(window.everything[:end])
        last.state = self.states.as_last(last.state)
        return rest

    def update(self, cohort: WindowCohort, state: State) -> bool:
        if state is cohort.state:
            return False
        cohort.state = state
        self.changed.append(cohort)
        self.events += 1
        return True

    def note(self, rule: Rule, cohort: WindowCohort, place: int | None = None, reveal: bool = True) -> None:
        """Traces the rule on one reading or on all, and has a made-up reading written from now on."""
        readings = list(cohort.state.readings)
        places = range(len(readings))
        if place is not None:
            places = places[place : place + 1]
        for at in places:
            reading = self.editor.traced(rule, readings[at])
            readings[at] = reading._replace(magic=False) if reveal and reading.magic else reading
        if tuple(readings) != cohort.state.readings:
            self.update(cohort, self.states.with_readings(cohort.state, readings))

    def targets(self, rule: Rule, cohort: WindowCohort, outer: Scope | None = None) -> list[Scope]:
        """A scope for each reading that is the rule's target."""
        state, scopes = cohort.state, []
        for index, (whole, bits) in enumerate(zip(state.readings, state.bits, strict=True)):
            reading = whole.at(rule.level) if rule.level else whole
            if reading is None or (reading.mapped and rule.needs_unmapped):
                continue
            if reading.protected and rule.action != "UNPROTECT":
                if rule.action == "SELECT":
                    scopes.append(Scope(cohort, index, rule.capturing))
                continue
            if reading.magic and self.options.no_magic_readings:
                continue
            if reading is not whole:
                bits = self.states.bits(state.form, reading)
            if not bits & (rule.target.bit or rule.target.possible or -1) and not self.options.plain:
                continue
            scope = Scope(cohort, index, rule.capturing)
            if outer:
                scope.outer, scope.mark = outer.outer, outer.mark
                scope.captures, scope.unified = outer.captures, outer.unified
            if self.matcher.matches(rule.target, cohort, reading, bits, scope):
                scopes.append(scope)
        return scopes

    def is_open_to(self, rule: Rule, cohort: WindowCohort) -> bool:
        flags, enclosure = rule.flags, cohort.window.enclosure
        if "ENCL_INNER" in flags or "ENCL_OUTER" in flags:
            inside = bool(enclosure and enclosure.left.place <= cohort.place <= enclosure.right.place)
            if inside != ("ENCL_INNER" in flags):
                return False
        if cohort.parent and ("NOPARENT" in flags or (rule.action == "SETPARENT" and "SAFE" in flags)):
            return False
        if rule.action in NARROWING and len(cohort.state.readings) == 1:
            return rule.action != "SELECT" and (self.editor.unsafe(rule) or "UNMAPLAST" in flags)
        return True

    def passing(self, rule: Rule, tests: Sequence[Test], scopes: Sequence[Scope]) -> list[Scope]:
        """The scopes in which the tests hold."""
        if not tests:
            return list(scopes)
        passed = []
        # Readings that teach the scope the same need not be tested apart.
        earlier: list[tuple[object, Scope | None]] = []
        for scope in scopes:
            knowledge = scope.captures, scope.unified, rule.asks_which_reading and scope.index
            for known, outcome in earlier:
                if known == knowledge:
                    if outcome:
                        passed.append(twin := outcome.copy())
                        twin.index = scope.index
                    break
            else:
                holds = self.all_hold(rule, tests, scope.target, scope)
                earlier.append((knowledge, scope if holds else None))
                if holds:
                    passed.append(scope)
        return passed

    def all_hold(self, rule: Rule, tests: Sequence[Test], start: WindowCohort, scope: Scope) -> bool:
        if not rule.flags.isdisjoint(_LOOKS):
            scope.looks = frozenset([mark for flag, mark in _LOOKS.items() if flag in rule.flags])
        mark, found = scope.mark, {}
        for number, test in enumerate(tests):
            if "REMEMBERX" not in rule.flags and rule.action != "WITH":
                scope.mark = mark
            if not self.contexts.holds(test, start, scope):
                return False
            if rule.action == "WITH" and number < len(CONTEXT_TAGS):
                found[CONTEXT_TAGS[number]] = scope.chosen or scope.reached
        if found:
            scope.outer = {**scope.outer, **found, "_MARK_": scope.mark}
        return True

    def edit(
        self, rule: Rule, cohort: WindowCohort, targets: Sequence[Scope], passed: Sequence[Scope]
    ) -> bool:
        """Applies a rule that changes readings. A test with the position A moves it to another cohort."""
        if not passed:
            removes = rule.action == "IFF"
            return removes and self.update(cohort, self.editor.remove(rule, cohort.state, targets))
        if (other := passed[0].attached) is not None and other is not cohort:
            if rule.action in NARROWING and len(passed) == len(cohort.state.readings):
                return False
            if not other.place or not 0 <= passed[0].attached_reading < len(other.state.readings):
                return False
            scope = passed[0].copy()
            cohort, scope.index, passed = other, scope.attached_reading, [scope]
        return self.update(cohort, self.editor.actions[rule.action](rule, cohort.state, passed))
