"""Reads CG-3 syntax. What the engine cannot run is refused by name, never skipped."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..errors import HybridError
from ..sources import Source, suggestion
from .rules import Context, Either, Grammar, Rule, Test
from .scanner import Scanner
from .sets import Members, Operation, TagSet, expression

_ACTIONS = ("SELECT", "REMOVE", "IFF", "MAP", "ADD", "UNMAP", "SUBSTITUTE", "APPEND")
_SECTIONS = ("SECTION", "CONSTRAINTS")
_BEFORE = ("BEFORE-SECTIONS", "MAPPINGS", "CORRECTIONS")
_UNSUPPORTED = re.compile(
    r"(ADD|REM|SET)(COHORT|RELATIONS?|PARENT|CHILD|VARIABLE)|(SPLIT|MERGE|COPY)COHORTS?|COPY|REPLACE|MOVE|SWITCH"
    r"|DELIMIT|EXTERNAL|JUMP|ANCHOR|WITH|(UN)?PROTECT|RESTORE|TEMPLATE|PARENTHESES|SUBREADINGS|OPTIONS"
    r"|STRICT-TAGS|LIST-TAGS|STATIC-SETS|PREFERRED-TARGETS|(UN)?SAFE|NEAREST|(NO)?ITERATE|REPEAT|KEEPORDER"
)
_POSITION = re.compile(r"(@?)(\*{0,2})(-?\d+)(C?)(\*{0,2})(C?)")
_DEEPEST_NESTING = 50


def read_grammar(source: Source, include: Callable[[str], Source]) -> Grammar:
    """`include` finds the file that an INCLUDE names."""
    reader = _Reader(include)
    reader.read(source)
    return reader.grammar


class _Reader:
    def __init__(self, include: Callable[[str], Source]) -> None:
        self.grammar = Grammar()
        self._include = include
        self._named: dict[str, TagSet] = {}
        self._places: dict[TagSet, int] = {}
        self._rules = self.grammar.before
        self._files: list[Scanner] = []

    @property
    def _text(self) -> Scanner:
        return self._files[-1]

    def read(self, source: Source) -> None:
        self._files.append(Scanner(source))
        while self._text.word and not self._text.accept("END"):
            self._statement(self._text)
        self._files.pop()

    def _statement(self, text: Scanner) -> None:
        if text.accept(";", "SETS"):
            return
        if header := text.accept(*_SECTIONS, *_BEFORE, "AFTER-SECTIONS", "NULL-SECTION"):
            self._open_section(header)
        elif keyword := text.accept("LIST", "SET"):
            self._definition(keyword)
        elif keyword := text.accept("DELIMITERS", "SOFT-DELIMITERS"):
            text.expect("=")
            self._named[f"_S_{keyword.replace('-', '_')}_"] = self._members()
        elif text.accept("MAPPING-PREFIX"):
            text.expect("=")
            self.grammar.mapping_prefix = self._tag()
            text.expect(";")
        elif text.accept("INCLUDE"):
            self._included()
        else:
            self._rules.append(self._rule(text))

    def _open_section(self, header: str) -> None:
        grammar = self.grammar
        self._rules = (
            grammar.before if header in _BEFORE else grammar.after if header == "AFTER-SECTIONS" else []
        )
        if header in _SECTIONS:
            grammar.sections.append(self._rules)
        if self._text.peek() == ";" and self._text.word.upper() not in _SECTIONS:
            self._text.take()

    def _included(self) -> None:
        text = self._text
        try:
            source = self._include(text.word)
        except HybridError as error:
            raise text.error(str(error)) from None
        if source in [scanner.source for scanner in self._files]:
            raise text.error(f"{text.word} includes itself")
        text.take()
        text.expect(";")
        self.read(source)

    def _definition(self, keyword: str) -> None:
        text = self._text
        name, offset = text.word, text.offset
        self._tag()
        appending = keyword == "LIST" and name in self._named and text.accept("+=")
        if not appending:
            text.expect("=")
        tagset = self._members() if keyword == "LIST" else self._set()
        if keyword == "SET":
            text.expect(";")
        if appending:
            tagset = Operation("|", (self._named[name], tagset))
        elif self._named.get(name, tagset) != tagset:
            raise text.source.error_at(f"the set {name} is defined already", offset)
        self._named[name] = tagset

    def _members(self) -> Members:
        items: list[frozenset[str]] = []
        while not (items and self._text.accept(";")):
            items.append(frozenset(self._tags() if self._text.word == "(" else [self._tag()]))
        return _members(items)

    def _tags(self) -> tuple[str, ...]:
        self._text.expect("(")
        tags = [self._tag()]
        while not self._text.accept(")"):
            if self._text.word in (";", ""):
                raise self._text.unexpected("')'")
            if self._text.word == "OR":
                raise self._text.error("OR joins sets, not tags: write (A) OR (B)")
            tags.append(self._tag())
        return tuple(tags)

    def _tag(self) -> str:
        text = self._text
        if text.word in ("", "(", ")", ";"):
            raise text.unexpected("a tag")
        if re.fullmatch(r'[\^!].+|".*"v|(VAR|VSTR|META):.*|<\w+[<>=]=?-?\d+>', text.word):
            raise text.error(f"the kind of tag in {text.word} is not supported")
        tag = re.sub(r"\\(.)", r"\1", text.word)
        try:
            expression(tag)
        except re.error as error:
            raise text.error(f"bad regular expression: {error.msg}") from None
        text.take()
        return tag

    def _set(self) -> TagSet:
        """OR binds less tightly than + and -, which apply from left to right."""
        options: list[TagSet] = []
        while not options or self._text.accept("OR", "|"):
            tagset = self._operand()
            while operator := self._text.accept("+", "-"):
                tagset = Operation(operator, (tagset, self._operand()))
            options.append(tagset)
        if self._text.word in ("^", "\\", "∩", "∆"):
            raise self._text.error(f"the set operator {self._text.word} is not supported")
        return options[0] if len(options) == 1 else Operation("|", tuple(options))

    def _operand(self) -> TagSet:
        text = self._text
        if text.word == "(":
            return _members([frozenset(self._tags())])
        if text.word in ("", ")", ";"):
            raise text.unexpected("a set")
        if text.word.startswith(("$$", "&&")):
            raise text.error("set unification is not supported")
        if text.word not in self._named:
            self._refuse_unsupported()
            raise text.error(f"there is no set {text.word}{suggestion(text.word, self._named)}")
        return self._named[text.take()]

    def _refuse_unsupported(self) -> None:
        keyword = self._text.word.partition(":")[0].upper()
        if _UNSUPPORTED.fullmatch(keyword):
            raise self._text.error(f"{keyword} is not supported")

    def _place(self, tagset: TagSet) -> int:
        if tagset not in self._places:
            self._places[tagset] = len(self.grammar.sets)
            self.grammar.sets.append(tagset)
        return self._places[tagset]

    def _rule(self, text: Scanner) -> Rule:
        line = text.line
        form = self._tag() if text.word.startswith('"<') else ""
        action, _, name = text.word.partition(":")
        if (action := action.upper()) not in _ACTIONS:
            self._refuse_unsupported()
            raise text.error(f"'{text.word}' begins no rule or definition{suggestion(action, _ACTIONS)}")
        text.take()
        replaced = self._tags() if action == "SUBSTITUTE" else ()
        tags = self._tags() if action in ("MAP", "ADD", "SUBSTITUTE", "APPEND") else ()
        text.accept("TARGET")
        target = self._set()
        if form:
            target = Operation("+", (target, Members(frozenset([form]))))
        text.accept("IF")
        contexts = []
        while not text.accept(";"):
            if text.word != "(":
                raise text.unexpected("a context or ';'")
            contexts.append(self._context(0))
        name = name or f"{action}:{line}"
        return Rule(action, name, self._place(target), tuple(contexts), tags, replaced)

    def _context(self, depth: int) -> Context:
        self._text.expect("(")
        context = self._test(depth)
        self._text.expect(")")
        return context

    def _test(self, depth: int) -> Context:
        text = self._text
        if depth > _DEEPEST_NESTING:
            raise text.error(f"contexts may nest {_DEEPEST_NESTING} deep at most")
        negated = bool(text.accept("NEGATE"))
        if text.word == "(":
            options = [self._context(depth + 1)]
            while text.accept("OR"):
                options.append(self._context(depth + 1))
            return Either(tuple(options), negated)
        inverted = bool(text.accept("NOT"))
        if not (position := _POSITION.fullmatch(text.word)):
            raise text.unexpected("a position such as 1, -1C or *1")
        text.take()
        test = Test(
            offset=int(position[3]),
            set=self._place(self._set()),
            absolute=bool(position[1]),
            scan=len(position[2] or position[5]),
            careful=bool(position[4] or position[6]),
            inverted=inverted,
            negated=negated,
        )
        while keyword := text.accept("BARRIER", "CBARRIER"):
            place = self._place(self._set())
            test = (
                test._replace(barrier=place) if keyword == "BARRIER" else test._replace(careful_barrier=place)
            )
        return test._replace(link=self._test(depth + 1)) if text.accept("LINK") else test


def _members(items: list[frozenset[str]]) -> Members:
    singles = frozenset().union(*[item for item in items if len(item) == 1])
    return Members(singles, tuple(item for item in items if len(item) > 1))
