"""Reads contextual tests and templates."""

from __future__ import annotations

import re
from functools import lru_cache

from .rules import ALL_LEVELS, Grammar, Test
from .scanner import Scanner
from .set_reader import DEEPEST, SetReader
from .sets import Combination, Set, TagList
from .tags import NUMERIC, parse_tag

_POSITION = re.compile(
    r"((?:j[MAT]|jC[1-9]|[-\d*@CcpsS<>WoOLRXxDdIAw?fBNTtl]|r(?!:))*)(?:/(-?\d{1,9}|\*))?(?:r:(.+))?"
)
_MARK = re.compile(r"j[MAT]|jC\d|\*\*|cc|pp|\D")
_JUMPS = {"x": "_MARK_", "jM": "_MARK_", "jA": "_ATTACHTO_", "jT": "_TARGET_"}
_MODIFIERS = ("NEGATE", "ALL", "NONE", "NOT")
# Many rules have a test in common. This finds the end of most, so that each is read once.
_COMMON_TEST = re.compile(r'\((?:[^()"#\\;]+|\((?:[^()"#\\;]+|"[^"\\\n]*")*+\))*+\)')
KIN = frozenset({"p", "pp", "c", "cc", "s"})


@lru_cache(maxsize=1024)
def _position(word: str) -> Test | None:
    if not (found := _POSITION.fullmatch(word)) or not word:
        return None
    letters, level, relation = found.groups()
    digits = re.sub(r"jC\d|\D", "", letters)
    written = _MARK.findall(letters)
    marks, jump = set(written) - {"-"}, ""
    for side in "lr":
        # ll is the leftmost, and lll the leftmost of those to the left.
        if (count := written.count(side)) > 1:
            marks ^= {side * 2, side} if count == 2 else {side * 2}
    for mark in written:
        if mark in _JUMPS or mark[0] == "j":
            jump = _JUMPS.get(mark) or f"_{mark[1:]}_"
    if len(digits) > 9 or (digits.strip("0") and (marks & KIN or relation)):
        return None
    return Test(
        frozenset(marks),
        int(digits or 0) * (-1 if "-" in written else 1),
        level=ALL_LEVELS if level == "*" else int(level or 0),
        relation=parse_tag(relation) if relation else None,
        jump=jump,
    )


class ContextReader:
    def __init__(self, grammar: Grammar, sets: SetReader, not_negates: bool) -> None:
        self._grammar, self._sets, self._not_negates = grammar, sets, not_negates
        self.known: dict[str, Test] = {}
        self.references: list[tuple[str, Scanner, int]] = []

    def tests(self, scanner: Scanner) -> tuple[Test, ...]:
        tests = []
        while scanner.word == "(":
            found = _COMMON_TEST.match(scanner.text, scanner.offset)
            if found and found[0] in self.known:
                tests.append(self.known[found[0]])
                scanner.skip_to(found.end())
                continue
            scanner.take()
            tests.append(test := self.chain(scanner))
            if self._not_negates and "NOT" in test.marks:
                tests[-1] = test._replace(marks=test.marks - {"NOT"} | {"NEGATE"})
            if found and scanner.offset == found.end() - 1:
                self.known[found[0]] = tests[-1]
            scanner.expect(")")
        return tuple(tests)

    def chain(self, scanner: Scanner, depth: int = 0, in_template: bool = False) -> Test:
        if depth > DEEPEST:
            raise scanner.error(f"this context has more than {DEEPEST} links or brackets")
        offset, modifiers = scanner.offset, set()
        while modifier := scanner.accept_glued(*_MODIFIERS):
            modifiers.add(modifier)
        if scanner.word == "(" or scanner.word[:1] == "[":
            if not in_template and "no-inline-templates" in self._grammar.options:
                raise scanner.error("the option no-inline-templates asks for a named template here")
            read = self._alternatives if scanner.word == "(" else self._row
            test = Test(frozenset("?"), alternatives=read(scanner, depth + 1, in_template))
        else:
            test = self._step(scanner)
        if modifiers:
            test = test._replace(marks=test.marks | modifiers)
        if scanner.accept_glued("LINK"):
            if "NONE" in modifiers:
                raise scanner.error("a NONE test finds no cohort to LINK from; use NEGATE", offset)
            test = test._replace(link=self.chain(scanner, depth + 1, in_template))
        return _with_careful_branch(test) if "f" in test.marks else test

    def _alternatives(self, scanner: Scanner, depth: int, in_template: bool) -> tuple[Test, ...]:
        alternatives: list[Test] = []
        while not alternatives or scanner.accept("OR"):
            scanner.expect("(")
            alternatives.append(self.chain(scanner, depth, in_template))
            scanner.expect(")")
        return tuple(alternatives)

    def _row(self, scanner: Scanner, depth: int, in_template: bool) -> tuple[Test, ...]:
        row: list[Set] = []
        while not row or scanner.word[:1] == ",":
            scanner.skip_to(scanner.offset + 1)
            row.append(self._sets.expression(scanner))
        if scanner.word[:1] != "]" or depth + len(row) > DEEPEST:
            raise scanner.unexpected("']'")
        scanner.skip_to(scanner.offset + 1)
        test = None
        for wanted in reversed(row):
            test = Test(offset=1, wanted=wanted, link=test)
        return (test,) if test else ()

    def _step(self, scanner: Scanner) -> Test:
        test = Test(frozenset("?")) if scanner.word[:2] == "T:" else self._position(scanner)
        if scanner.word[:2] == "T:":
            self.references.append((scanner.word[2:], scanner, scanner.offset))
            test = test._replace(template=scanner.take()[2:])
        elif "?" in test.marks:
            raise scanner.unexpected("a template after the position '?'")
        else:
            test = test._replace(wanted=self._sets.expression(scanner))
        while kind := scanner.accept_glued("BARRIER", "CBARRIER"):
            barrier = self._sets.expression(scanner)
            test = (
                test._replace(barrier=barrier)
                if kind == "BARRIER"
                else test._replace(careful_barrier=barrier)
            )
        return test

    def _position(self, scanner: Scanner) -> Test:
        try:
            test = _position(scanner.word)
        except ValueError as error:
            raise scanner.error(str(error)) from None
        if test is None:
            raise scanner.unexpected("a position such as 1, -2C, *1 or p")
        scanner.take()
        self._grammar.uses_relations |= bool(test.relation)
        self._grammar.uses_dependencies |= not KIN.isdisjoint(test.marks)
        if "S" in test.marks and "self-no-barrier" in self._grammar.options:
            return test._replace(marks=test.marks ^ {"N"})
        return test


def _with_careful_branch(test: Test) -> Test:
    """The position `f`: either the test as it stands, or a careful one without numeric tags."""
    plain = test._replace(marks=test.marks - {"f"})
    careful = plain._replace(marks=plain.marks | {"C"}, wanted=test.wanted and _without_numbers(test.wanted))
    return Test(frozenset("?"), alternatives=(careful, plain))


def _without_numbers(members: Set) -> Set:
    if isinstance(members, TagList):
        entries = [
            tuple(t for t in entry if t.kind != NUMERIC and not t.quantity) for entry in members.entries
        ]
        return TagList([entry or (parse_tag("*"),) for entry in entries], members.blockers)
    if isinstance(members, Combination):
        return Combination(
            [[(sign, _without_numbers(part)) for sign, part in r] for r in members.alternatives]
        )
    return members
