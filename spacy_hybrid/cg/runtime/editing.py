"""The rules that change the readings of one cohort. Each takes a state and returns another, or the same."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby

from ...kernels.settled import settled
from ..syntax.rules import ALL_LEVELS, Rule
from ..syntax.tags import ANY, PLAIN, Tag, is_baseform, is_wordform
from .matching import Matcher, Scope
from .options import Options
from .readings import ReadingLine, apart, append_reading, magic_reading, split, stacked, with_tags
from .runaways import Runaway
from .states import Readings, Rest, State, States

_COPY_OFFSET = 100
# A cohort with more readings than this, or a reading with more tags, is the work of a runaway rule.
_MOST = 1000


class Editor:
    def __init__(self, states: States, matcher: Matcher, options: Options) -> None:
        self._states, self._matcher, self._options = states, matcher, options
        self.actions: dict[str, Callable[[Rule, State, Sequence[Scope]], State]] = {
            **dict.fromkeys(("SELECT", "IFF"), self.select),
            **dict.fromkeys(
                ("ADD", "MAP", "REPLACE", "UNMAP", "PROTECT", "UNPROTECT", "MATCH"), self._change_each
            ),
            "REMOVE": self.remove,
            "SUBSTITUTE": self._substitute,
            "APPEND": self._append,
            "COPY": self._copy,
            "RESTORE": self._restore,
        }

    def traced(self, rule: Rule, reading: ReadingLine) -> ReadingLine:
        if not self._options.trace:
            return reading
        level, one = (_level(rule), reading.at(_level(rule)))
        if one is None:
            level, one = 0, reading
        return reading.with_level(level, one._replace(trace=(*one.trace, rule)))

    def unsafe(self, rule: Rule) -> bool:
        return "UNSAFE" in rule.flags or (self._options.unsafe and "SAFE" not in rule.flags)

    def select(self, rule: Rule, state: State, scopes: Sequence[Scope]) -> State:
        chosen = {scope.index for scope in scopes}
        kept = [place for place, one in enumerate(state.readings) if place in chosen or one.protected]
        if not kept or len(kept) == len(state.readings):
            return state
        readings = (
            [self.traced(rule, one) for one in state.readings] if self._options.trace else state.readings
        )
        gone = [one for place, one in enumerate(readings) if place not in kept]
        return self._narrowed(rule, state, readings, kept, gone)

    def remove(self, rule: Rule, state: State, scopes: Sequence[Scope]) -> State:
        places, readings = [scope.index for scope in scopes], state.readings
        if len(places) == len(readings) and (not self.unsafe(rule) or readings[0].magic):
            return self._unmap_last(rule, state) if "UNMAPLAST" in rule.flags else state
        kept, gone = list(range(len(readings))), []
        # As in vislcg3, the last reading fills the gap. Some tests and the order of mapping tags show it.
        for place in reversed(places):
            gone.append(self.traced(rule, readings[place]))
            kept[place] = kept[-1]
            kept.pop()
        return self._narrowed(rule, state, readings, kept, gone[::-1])

    def _unmap_last(self, rule: Rule, state: State) -> State:
        *others, last = state.readings
        if not others and not last.mapping:
            return state
        readings = [self.traced(rule, last._replace(mapping="", mapped=False)) if last.mapping else last]
        gone = tuple(self.traced(rule, other) for other in others)
        return self._states.make(
            state.form, tuple(readings), state.rest._replace(deleted=state.rest.deleted + gone)
        )

    def _narrowed(
        self,
        rule: Rule,
        state: State,
        readings: Sequence[ReadingLine],
        kept: list[int],
        gone: list[ReadingLine],
    ) -> State:
        rest = settled(_with_store(state.rest, rule, settled((*_store(state.rest, rule), *gone))))
        left = tuple([readings[place] for place in kept]) or (magic_reading(state.form),)
        return self._states.make(state.form, left, rest, tuple([state.bits[place] for place in kept]))

    def _restore(self, rule: Rule, state: State, scopes: Sequence[Scope]) -> State:
        assert rule.tags
        stored, scope = _store(state.rest, rule), scopes[0]
        back = [
            one
            for one in stored
            if self._matcher.matches(rule.tags, scope.target, one, self._states.bits(state.form, one), scope)
        ]
        if not back:
            return state
        readings = [*state.readings, *[self.traced(rule, one) for one in reversed(back)]]
        readings[scope.index] = self.traced(rule, readings[scope.index])
        rest = _with_store(state.rest, rule, tuple(one for one in stored if one not in back))
        return self._states.make(state.form, tuple(one for one in readings if not one.magic), rest)

    def _change_each(self, rule: Rule, state: State, scopes: Sequence[Scope]) -> State:
        action, readings, changed = rule.action, list(state.readings), False
        if action == "UNMAP" and len(readings) > 1 and "UNSAFE" not in rule.flags:
            return state
        for scope in scopes:
            reading = readings[scope.index].at(_level(rule))
            if reading is None or (action == "UNMAP" and not reading.mapped and not reading.mapping):
                continue
            plain, mappings = apart(self._matcher.texts(rule.tags, scope), self._states.prefix)
            self._put(rule, readings, scope.index, self._changed(rule, reading, plain, scope), mappings)
            changed = True
        return self._checked(state, readings) if changed else state

    def _changed(self, rule: Rule, reading: ReadingLine, plain: tuple[str, ...], scope: Scope) -> ReadingLine:
        if rule.action in ("ADD", "MAP"):
            tags = self._inserted(rule, reading.tags, plain, scope)
            return with_tags(reading, tags, reading.mapped or rule.action == "MAP")
        if rule.action == "REPLACE":
            excepted = self._matcher.tags(rule.other_tags, scope)
            spared = [tag for tag in reading.tags[1:] if any(one.accepts(tag) for one in excepted)]
            lemma = next(filter(is_baseform, reading.tags), reading.tags[0])
            return reading._replace(tags=(lemma, *plain, *spared), mapping="", magic=False)
        if rule.action == "UNMAP":
            return reading._replace(mapping="", mapped=False, magic=False)
        return reading if rule.action == "MATCH" else reading._replace(protected=rule.action == "PROTECT")

    def _put(
        self, rule: Rule, readings: list[ReadingLine], place: int, new: ReadingLine, mappings: list[str]
    ) -> None:
        """Replaces the level that the rule works on, and splits a main reading for its new mapping tags."""
        whole, level, mapped = readings[place], _level(rule), rule.action != "ADD"
        if self._options.trace:
            new = new._replace(trace=(*new.trace, rule))
        if mappings and whole.at(level) is not whole:
            *others, last = [new.mapping, *mappings] if new.mapping else mappings
            new = new._replace(tags=(*new.tags, *others), mapping=last, mapped=mapped)
        elif mappings:
            new, copies = split(new, mappings, mapped, readings)
            readings += copies
        readings[place] = whole.with_level(level, new)

    def _inserted(
        self, rule: Rule, tags: tuple[str, ...], new: tuple[str, ...], scope: Scope
    ) -> tuple[str, ...]:
        """At the end, or beside a run of tags that the rule names."""
        if rule.beside:
            run = self._located(self._matcher.tags(rule.beside, scope), tags, scope)
            for start in range(len(tags)):
                if list(tags[start : start + len(run)]) == run:
                    if not run:
                        place = 1  # after the lemma
                    elif rule.side == "AFTER":
                        place = start + len(run)
                    else:
                        place = start
                    return (*tags[:place], *new, *tags[place:])
        return (*tags, *new)

    def _located(self, wanted: Sequence[Tag], tags: Sequence[str], scope: Scope) -> list[str]:
        """Those of these tags that the reading has. A pattern stands for the first that it matches."""
        found = []
        for tag, _ in groupby(wanted):
            if tag.kind == PLAIN:
                if tag.text in tags:
                    found.append(tag.text)
            elif tag.kind != ANY:
                found += next(([one] for one in tags if self._matcher.accepts(tag, one, scope)), [])
        return found

    def _substitute(self, rule: Rule, state: State, scopes: Sequence[Scope]) -> State:
        readings, form, changed = list(state.readings), state.form, False
        for scope in scopes:
            if (reading := readings[scope.index].at(_level(rule))) is None:
                continue
            tags, wanted = [state.form, *reading.all_tags], self._matcher.tags(rule.other_tags, scope)
            old = self._located(wanted, [*tags[1:], state.form], scope)
            if not old and [tag.kind for tag in wanted] != [ANY]:
                continue
            new = self._matcher.texts(rule.tags, scope)
            plain, mappings = apart((tag for tag in new if not is_wordform(tag)), self._states.prefix)
            form = next(filter(is_wordform, new), form) if state.form in old else form
            kept = _substituted(tags, old, () if rule.beside else plain)
            kept = [tag for tag in kept if tag not in (state.form, reading.mapping)]
            if rule.beside:
                kept = list(self._inserted(rule, tuple(kept), plain, scope))
            if not any(map(is_baseform, kept)) and reading.tags[0] in (*old, state.form):
                kept.insert(0, reading.tags[0])
            mapping = "" if reading.mapping in old else reading.mapping
            edited = reading._replace(tags=tuple(kept), mapping=mapping, magic=False)
            self._put(rule, readings, scope.index, edited, mappings)
            changed = True
        return self._checked(state, readings, form) if changed else state

    def _append(self, rule: Rule, state: State, scopes: Sequence[Scope]) -> State:
        readings = list(state.readings)
        self.add_readings(rule, readings, self._matcher.texts(rule.tags, scopes[0]))
        return self._checked(state, [one for one in readings if not one.magic] or readings)

    def add_readings(self, rule: Rule, readings: list[ReadingLine], tags: Sequence[str]) -> None:
        """Each lemma among the tags begins a reading."""
        start = len(readings)
        starts = [place for place, tag in enumerate(tags) if is_baseform(tag) or not place]
        for first, end in zip(starts, [*starts[1:], len(tags)], strict=False):
            append_reading(readings, [tags[first:end]], self._states.prefix)
        if self._options.trace:
            readings[start:] = [one._replace(trace=(rule,)) for one in readings[start:]]

    def _copy(self, rule: Rule, state: State, scopes: Sequence[Scope]) -> State:
        readings = list(state.readings)
        for scope in scopes:
            copy = self.without(rule, self.traced(rule, readings[scope.index]), scope)
            plain, mappings = apart(self._matcher.texts(rule.tags, scope), self._states.prefix)
            tags = self._inserted(rule, copy.tags, plain, scope)
            copy = copy._replace(tags=tags, number=copy.number + _COPY_OFFSET, magic=False, protected=False)
            copy, more = split(copy, mappings, True, readings) if mappings else (copy, [])
            readings += [copy, *more]
        return self._checked(state, readings)

    def without(self, rule: Rule, reading: ReadingLine, scope: Scope) -> ReadingLine:
        """The reading without the tags after EXCEPT, at every level."""
        excepted, levels = self._matcher.tags(rule.other_tags, scope), []
        for level in reading.levels():
            gone = {tag for tag in level.all_tags[1:] if any(one.accepts(tag) for one in excepted)}
            if level.mapping in gone:
                level = level._replace(mapping="", mapped=False)
            levels.append(level._replace(tags=tuple(tag for tag in level.tags if tag not in gone)))
        return stacked(levels)

    def _checked(self, state: State, readings: Sequence[ReadingLine], form: str = "") -> State:
        if (grown := _size(readings)) > _MOST and grown > _size(state.readings):
            raise Runaway
        return self._states.make(form or state.form, tuple(readings), state.rest)


def _size(readings: Sequence[ReadingLine]) -> int:
    subs = [level for one in readings if one.sub for level in one.levels()]
    return max(len(readings), *[len(one.tags) for one in (*readings, *subs)])


def _store(rest: Rest, rule: Rule) -> Readings:
    """Where the readings go that this rule removes."""
    if "DELAYED" in rule.flags:
        return rest.delayed
    return rest.ignored if "IGNORED" in rule.flags else rest.deleted


def _with_store(rest: Rest, rule: Rule, readings: Readings) -> Rest:
    if "DELAYED" in rule.flags:
        return rest._replace(delayed=readings)
    if "IGNORED" in rule.flags:
        return rest._replace(ignored=readings)
    return Rest(rest.static, readings, rest.delayed, rest.ignored)


def _level(rule: Rule) -> int:
    return 0 if rule.level == ALL_LEVELS else rule.level


def _substituted(tags: list[str], old: list[str], new: Sequence[str]) -> list[str]:
    """New tags replace each occurrence of a single old one, or stand where the last of several did."""
    places = [place for place, tag in enumerate(tags) if tag in old]
    replaced = places if len(old) == 1 else places[-1:]
    result: list[str] = []
    for place, tag in enumerate(tags):
        if place in replaced:
            result += new
        elif tag not in old:
            result.append(tag)
    return result if old else [*result, *new]
