"""Looks a grammar over before it runs: gives its sets their bits, and notes what each rule needs."""

from __future__ import annotations

from collections.abc import Iterator

from ..syntax.rules import Grammar, Rule, Test
from ..syntax.sets import Set
from ..syntax.tags import VARSTRING
from .membership import Membership

_ASKS_WHICH_READING = frozenset("Tt")


def prepare(grammar: Grammar, membership: Membership | None) -> None:
    needs: dict[int, tuple[bool, bool]] = {}

    def survey(members: Set | None) -> tuple[bool, bool]:
        if members is None:
            return False, False
        if membership and not members.bit and not members.possible:
            membership.register(members)
        return (False, False) if members.static else _needs(members)

    def survey_test(test: Test) -> tuple[bool, bool]:
        if id(test) not in needs:
            capturing = asks = False
            for step in _steps(grammar, test):
                capturing |= bool(step.relation and step.relation.kind == VARSTRING)
                asks |= not step.marks.isdisjoint(_ASKS_WHICH_READING)
                for members in (step.wanted, step.barrier, step.careful_barrier):
                    if members and not members.bit:
                        expands, compares = survey(members)
                        capturing, asks = capturing or expands, asks or compares
            needs[id(test)] = capturing, asks
        return needs[id(test)]

    for members in grammar.delimiters.values():
        survey(members)
    for outer in grammar.rules:
        for rule in (family := list(outer.family())):
            found = [survey_test(test) for test in (*rule.tests, *rule.goals)]
            found += [survey(members) for members in _tested_sets(rule)]
            found += [_needs(members) for members in (rule.tags, rule.other_tags, rule.beside) if members]
            rule.capturing, rule.asks_which_reading = map(any, zip(*found, strict=True))
        if any(rule.capturing for rule in family):
            for rule in family:
                rule.capturing = True


def _tested_sets(rule: Rule) -> list[Set]:
    sets = (rule.target, rule.children, rule.goal_children, rule.tags if rule.action == "RESTORE" else None)
    return [members for members in sets if members]


def _needs(members: Set) -> tuple[bool, bool]:
    """Whether the set uses what others capture, and whether it compares a reading with the target."""
    tags = [tag for part in members.lists() if not part.static for entry in part.entries for tag in entry]
    tags += [part for tag in tags for part in tag.parts]
    return any(tag.kind == VARSTRING for tag in tags), any(tag.text == "_SAME_BASIC_" for tag in tags)


def _steps(grammar: Grammar, test: Test) -> Iterator[Test]:
    """With those of the templates that it uses."""
    pending, seen = [test], set()
    for one in pending:
        for step in one.steps():
            yield step
            if step.template and step.template not in seen:
                seen.add(step.template)
                pending.append(grammar.templates[step.template])
