"""Matches a reading against a set when that takes more than a bit: unification, captures, variables."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ..syntax.ordering import tag_rank
from ..syntax.rules import Grammar, Test
from ..syntax.sets import Combination, Set, TagGroup, TagList, Unified
from ..syntax.tags import (
    ANY,
    EXTREME,
    LINE,
    LOCAL_VARIABLE,
    MAGIC,
    META,
    NAMED_SET,
    PATTERN,
    PLAIN,
    VARIABLE,
    VARSTRING,
    WILDCARD,
    Tag,
    parse_tag,
)
from .membership import Membership
from .readings import ReadingLine
from .runaways import Runaway
from .windows import WindowCohort

_PLACEHOLDER = re.compile(r"\$([1-9])|\{([^{}]+)\}")
_CASE_MARK = re.compile(r"%([uUlL])")
_LONGEST_TAG = 10_000
_NO_MARKS: frozenset[str] = frozenset()
_NOTHING: dict[Any, Any] = {}


class Scope:
    """What one try of a rule on one reading has learnt so far."""

    def __init__(self, target: WindowCohort, index: int, capturing: bool) -> None:
        self.target, self.index, self.capturing = target, index, capturing
        self.mark = target
        self.captures: tuple[str, ...] = ()
        self.attached: WindowCohort | None = None  # by the position A
        self.attached_reading = -1
        self.chosen: WindowCohort | None = None  # by the position w
        self.reached: WindowCohort | None = None  # by the last step of a context
        self.edges: tuple[WindowCohort, ...] = ()  # that the steps of a template have matched
        self.sequels: tuple[Test | None, ...] = ()  # the steps that follow the templates at work
        self.looks = _NO_MARKS  # the positions that the rule's flags add to each test
        # These two are replaced, and never changed.
        self.outer: dict[str, WindowCohort | None] = _NOTHING  # what an enclosing WITH found
        self.unified: dict[Any, Any] = _NOTHING
        self.barred = False  # whether a scan met a barrier

    def copy(self) -> Scope:
        twin = Scope(self.target, self.index, self.capturing)
        twin.mark, twin.captures, twin.chosen, twin.reached = (
            self.mark,
            self.captures,
            self.chosen,
            self.reached,
        )
        twin.attached, twin.attached_reading = self.attached, self.attached_reading
        twin.edges, twin.sequels, twin.looks = self.edges, self.sequels, self.looks
        twin.outer, twin.unified, twin.barred = self.outer, self.unified, self.barred
        return twin

    def cohort(self, magic_tag: str) -> WindowCohort | None:
        if magic_tag == "_TARGET_":
            return self.target
        if magic_tag in ("_LEFT_", "_RIGHT_"):
            if not (enclosure := self.target.window.enclosure):
                return None
            return enclosure.right if magic_tag == "_RIGHT_" else enclosure.left
        if magic_tag in ("_MARK_", "_ATTACHTO_"):
            return self.mark if magic_tag == "_MARK_" else self.attached or self.target
        return self.outer.get(magic_tag)


class Matcher:
    def __init__(self, grammar: Grammar, membership: Membership) -> None:
        self._grammar, self._membership = grammar, membership
        self.variables: dict[str, str] = {}
        self._depth = 0

    def set_variable(self, name: str, value: str | None) -> None:
        if value is None:
            self.variables.pop(name, None)
        else:
            self.variables[name] = value

    def matches(
        self, members: Set, cohort: WindowCohort, reading: ReadingLine, bits: int, scope: Scope
    ) -> bool:
        """Only a match leaves its captures in the scope. As in vislcg3, a unification stays either way."""
        if members.bit and not (members.captures and scope.capturing):
            return bool(bits & members.bit)
        if members.notable > 0 and not bits & members.notable:
            return False
        captures = scope.captures
        if self._in_set(members, cohort, reading, bits, scope, None):
            return True
        scope.captures = captures
        return False

    def _in_set(
        self,
        members: Set,
        cohort: WindowCohort,
        reading: ReadingLine,
        bits: int,
        scope: Scope,
        label: str | None,
    ) -> bool:
        """`label` is not None within a $$ set."""
        if members.bit:
            if label is None and not (members.captures and scope.capturing):
                return bool(bits & members.bit)
            if not bits & members.bit and isinstance(members, TagList):
                return False
        if isinstance(members, TagList):
            return self._in_list(members, cohort, reading, scope, label)
        if isinstance(members, Combination):
            return self._in_combination(members, cohort, reading, bits, scope, label)
        assert isinstance(members, Unified)
        if not members.by_operand:
            return self._in_set(members.base, cohort, reading, bits, scope, members.label)
        if members in scope.unified:
            for one in scope.unified[members]:
                if self._in_set(one, cohort, reading, bits, scope, None):
                    return True
            return False
        operands = members.base.operands if isinstance(members.base, Combination) else ()
        if found := [one for one in operands if self._in_set(one, cohort, reading, bits, scope, None)]:
            scope.unified = {**scope.unified, members: found}
        return bool(found)

    def _in_combination(
        self,
        members: Combination,
        cohort: WindowCohort,
        reading: ReadingLine,
        bits: int,
        scope: Scope,
        label: str | None,
    ) -> bool:
        unified = scope.unified
        for row in members.alternatives:
            holds = True
            for operator, operand in row:
                if operator == "^":
                    if self._in_set(operand, cohort, reading, bits, scope, label):
                        return False
                elif holds:
                    holds = self._in_set(operand, cohort, reading, bits, scope, label) == (operator == "+")
            if holds:
                break
        if label is not None and scope.unified is not unified:
            _share_unification(members, label, scope)
        return holds

    def _in_list(
        self, members: TagList, cohort: WindowCohort, reading: ReadingLine, scope: Scope, label: str | None
    ) -> bool:
        tags = (cohort.state.form, *reading.all_tags)
        for blocker in members.blockers:
            if self._found(blocker, tags, cohort, reading, scope) is not None:
                return False
        bound = None if label is None else scope.unified.get((members, label))
        captures = scope.captures
        if bound and not members.has(bound[0]):
            return False
        for entry in members.ordered if bound is None else [bound[0]]:
            wild = []
            for tag in entry:
                if tag.kind == PLAIN:
                    if tag.text not in tags:
                        break
                elif (found := self._found(tag, tags, cohort, reading, scope)) is None:
                    break
                elif tag.kind == WILDCARD:
                    wild.append(found)
            else:
                if bound is None and label is not None:
                    scope.unified = {**scope.unified, (members, label): (entry, wild)}
                return bound is None or bound[1] == wild
            scope.captures = captures
        return False

    def _found(
        self, tag: Tag, tags: tuple[str, ...], cohort: WindowCohort, reading: ReadingLine, scope: Scope
    ) -> str | None:
        """The tag of the reading that satisfies this one."""
        kind = tag.kind
        if kind == VARSTRING:
            expanded = self.expand(tag, scope)
            return None if expanded.kind == VARSTRING else self._found(expanded, tags, cohort, reading, scope)
        if kind < EXTREME:
            accepted = list(filter(tag.accepts, tags))
            if len(accepted) > 1 and kind in (PATTERN, WILDCARD) and tag.text != '".*"':
                accepted.sort(key=tag_rank)
            return accepted[0] if accepted and self.accepts(tag, accepted[0], scope) else None
        if kind == EXTREME:
            rivals = [one for rival in cohort.state.readings for one in rival.tags]
            return next((one for one in tags if tag.quantity and tag.quantity.admits(one, rivals)), None)
        return tag.text if self._holds(tag, cohort, reading, scope) else None

    def _holds(self, tag: Tag, cohort: WindowCohort, reading: ReadingLine, scope: Scope) -> bool:
        if tag.kind == LINE:
            return self.accepts(tag, " ".join((cohort.state.form, *reading.all_tags)), scope)
        if tag.kind == META:
            return bool(cohort.text and tag.parts[0].pattern) and self.accepts(
                tag.parts[0], cohort.text, scope
            )
        if tag.kind in (VARIABLE, LOCAL_VARIABLE):
            elsewhere = tag.kind == LOCAL_VARIABLE and cohort.window is not scope.target.window
            return self._has_variable(tag, cohort.window.variables if elsewhere else self.variables, scope)
        if tag.kind == NAMED_SET:
            return self._in_named_set(tag.text, cohort, reading, scope)
        assert tag.kind == MAGIC
        if tag.text == "_ENCL_":
            everything = cohort.window.everything
            later = everything[everything.index(cohort) + 1 :]
            return next((bool(one.enclosed) for one in later if not one.removed), False)
        if tag.text == "_SAME_BASIC_":
            own = scope.target.state
            return own.form == cohort.state.form and set(own.readings[scope.index].tags) == set(reading.tags)
        return scope.cohort(tag.text) is cohort

    def _in_named_set(self, name: str, cohort: WindowCohort, reading: ReadingLine, scope: Scope) -> bool:
        if name not in self._grammar.sets or self._depth > 2:
            return False
        self._depth += 1
        try:
            return self._in_set(
                self._grammar.sets[name], cohort, reading, self.bits(cohort, reading), scope, None
            )
        finally:
            self._depth -= 1

    def bits(self, cohort: WindowCohort, reading: ReadingLine) -> int:
        return self._membership.bits((cohort.state.form, *reading.all_tags))

    def _has_variable(self, tag: Tag, variables: dict[str, Any], scope: Scope) -> bool:
        name = next(
            (n for n, v in variables.items() if v is not None and self.accepts(tag.parts[0], n, scope)), None
        )
        return name is not None and all(
            self.accepts(value, variables[name], scope) for value in tag.parts[1:]
        )

    def accepts(self, tag: Tag, text: str, scope: Scope) -> bool:
        """Like the tag's own test, but keeps what it captures."""
        if tag.kind == VARSTRING:
            tag = self.expand(tag, scope)
        if not tag.pattern:
            return tag.accepts(text)
        if found := tag.pattern.search(text):
            scope.captures += found.groups("")
        return bool(found)

    def expand(self, tag: Tag, scope: Scope) -> Tag:
        """The tag that a variable string stands for here."""

        def value(found: re.Match[str]) -> str:
            if found[1] and int(found[1]) <= len(scope.captures):
                return scope.captures[int(found[1]) - 1].replace("\\", "\\\\")
            if members := self._grammar.sets.get(found[2]):
                return "_".join(one.text for one in self._listed(members, scope)).replace("\\", "\\\\")
            return found[0]

        *pieces, text = _CASE_MARK.split(_PLACEHOLDER.sub(value, tag.text))
        while pieces:
            mark, before = pieces.pop(), pieces.pop()
            end = len(text) if mark.isupper() else 1
            text = before + (text[:end].upper() if mark in "uU" else text[:end].lower()) + text[end:]
        if len(text) > _LONGEST_TAG:
            raise Runaway
        try:
            return parse_tag(text) if text else tag
        except ValueError:
            return Tag(PLAIN, text)

    def _listed(self, members: Set, scope: Scope, label: str | None = None) -> Iterator[Tag]:
        if isinstance(members, Combination):
            for operand in members.operands:
                yield from self._listed(operand, scope, label)
        elif isinstance(members, Unified):
            if members.by_operand:
                for operand in scope.unified.get(members, ()):
                    yield from self._listed(operand, scope)
            else:
                yield from self._listed(members.base, scope, members.label)
        elif label is None:
            yield from members.tags()
        elif (
            isinstance(members, TagList)
            and (bound := scope.unified.get((members, label)))
            and members.has(bound[0])
        ):
            entry: TagGroup = bound[0]
            wild = iter(bound[1])
            yield from (Tag(PLAIN, next(wild)) if tag.kind == WILDCARD else tag for tag in entry)

    def tags(self, members: Set | None, scope: Scope) -> list[Tag]:
        """The tags that a rule's list stands for here."""
        if type(members) is TagList and members.static:
            return members.listed
        tags = list(self._listed(members, scope)) if members else []
        return [self.expand(tag, scope) if tag.kind == VARSTRING else tag for tag in tags]

    def texts(self, members: Set | None, scope: Scope) -> list[str]:
        return [tag.text for tag in self.tags(members, scope) if tag.kind != ANY]


def _share_unification(members: Combination, label: str, scope: Scope) -> None:
    """The lists of one $$ set agree on one entry."""
    keys = [(operand, label) for operand in members.operands]
    if bound := next((scope.unified[key] for key in keys if key in scope.unified), None):
        scope.unified = {**scope.unified, **dict.fromkeys(keys, bound)}
