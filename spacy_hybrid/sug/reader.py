"""Reads the SUG notation, and refuses undefined names and left recursion."""

from __future__ import annotations

from typing import Any

from lark import Token, Tree

from ..notation import mistake, pattern, read, refuse_left_recursion, unquote
from ..patterns import Pattern, TagSet
from ..sources import Source, suggestion
from .rules import CONJUNCTION, SEPARATOR, UNBOUND, Body, Call, Choice, Grammar, Production, Term, Terminal

_SYNTAX = r"""
start: (production | coordinated | basic_word | is_word | chunk)*
production: call "++>" sequence "."
coordinated: "coordinated" "(" call "," call ")" "."
basic_word: "basicWord" "(" call "," PATTERN ")" "."
is_word: "isWord" "(" call ("," STRING)+ ")" "."
chunk: "chunk" "(" VARIABLE "," call ")" "."
sequence: element ("," element)*
?element: call | VARIABLE ":" call -> labelled | "<<" sequence ">>" -> optional
    | "<#" element ("," element)* "#>" -> alternatives | "(" sequence ")"
call: NAME ("(" (NAME | VARIABLE) ("," (NAME | VARIABLE))* ")")?
NAME: /[a-z]\w*/
VARIABLE: /[A-Z_]\w*/
%ignore /%[^\n]*/
"""
_HEAD_LABEL = "Head"


def read_grammar(sources: list[Source], tagset: TagSet) -> Grammar:
    reader = _Reader(tagset)
    for source in sources:
        for statement in read(_SYNTAX, source):
            reader.add(source, statement)
    reader.check_calls()
    reader.find_openers()
    return reader.grammar


class _Reader:
    def __init__(self, tagset: TagSet) -> None:
        self.grammar, self._tagset = Grammar(), tagset
        self._defined: dict[str, tuple[Source, Token, int]] = {}
        self._used: list[tuple[Source, Token, str, int]] = []
        self._variables: dict[str, int] = {}

    def add(self, source: Source, statement: Any) -> None:
        grammar, (first, *rest) = self.grammar, statement.children
        self._variables = {}
        if statement.data == "chunk":
            grammar.layers.append((str(first), self._call(source, rest[0])))
            return
        name, *arguments = first.children
        if self._defined.setdefault(name, (source, name, len(arguments)))[2] != len(arguments):
            raise mistake(source, name, f"{name} has {self._defined[name][2]} arguments elsewhere")
        if statement.data in ("basic_word", "is_word"):
            values = [str(a) if a.type == "VARIABLE" else grammar.atom(a) for a in arguments]
            grammar.terminals.setdefault(str(name), []).append(Terminal(len(grammar.patterns), tuple(values)))
            grammar.patterns.append(self._pattern(source, rest))
            return
        terms, body = tuple(map(self._term, arguments)), self._body(source, rest[0])
        coordinated = statement.data == "coordinated"
        self._used += [(source, name, joiner, 0) for joiner in (CONJUNCTION, SEPARATOR) if coordinated]
        grammar.productions.setdefault(str(name), []).append(
            Production(terms, len(self._variables), body, coordinated)
        )

    def _pattern(self, source: Source, tokens: list[Token]) -> Pattern:
        if tokens[0].type == "PATTERN":
            return pattern(self._tagset, source, tokens[0])
        spellings = [unquote(token) for token in tokens]
        return Pattern(
            (frozenset(tag for s in spellings for tag in (f'"{s}"', f'"<{s.lower()}>"')),), frozenset()
        )

    def _term(self, token: Token) -> Term:
        if token.type == "NAME":
            return Term(None, self.grammar.atom(token))
        return Term(None if token == "_" else self._variables.setdefault(token, len(self._variables)))

    def _call(self, source: Source, tree: Any, is_head: bool = False) -> Call:
        name, *arguments = tree.children
        self._used.append((source, name, str(name), len(arguments)))
        return Call(str(name), tuple(map(self._term, arguments)), is_head)

    def _body(self, source: Source, tree: Tree) -> Body:
        parts: list[Any] = tree.children
        match tree.data:
            case "sequence":
                return tuple(element for part in parts for element in self._body(source, part))
            case "optional":
                return (Choice((self._body(source, parts[0]), ())),)
            case "alternatives":
                return (Choice(tuple(self._body(source, part) for part in parts)),)
            case "labelled":
                return (self._call(source, parts[1], parts[0] == _HEAD_LABEL),)
        return (self._call(source, tree),)

    def check_calls(self) -> None:
        for source, token, name, arity in self._used:
            if name not in self._defined:
                raise mistake(source, token, f"nothing defines {name}{suggestion(name, self._defined)}")
            if self._defined[name][2] != arity:
                raise mistake(source, token, f"{name} takes {self._defined[name][2]} arguments, not {arity}")

    def find_openers(self) -> None:
        grammar = self.grammar
        empty: set[str] = set()
        while (
            more := {
                n
                for n, rules in grammar.productions.items()
                if any(_leading(r.body, empty)[1] for r in rules)
            }
            - empty
        ):
            empty |= more
        leading = {
            name: {n for r in grammar.productions.get(name, ()) for n in _leading(r.body, empty)[0]}
            for name in self._defined
        }
        for name in refuse_left_recursion(leading, {name: at[:2] for name, at in self._defined.items()}):
            openers = sum(1 << terminal.pattern for terminal in grammar.terminals.get(name, ()))
            for other in leading[name]:
                openers |= grammar.openers[other]
            grammar.openers[str(name)] = UNBOUND if name in empty else openers


def _leading(body: Body, empty: set[str]) -> tuple[set[str], bool]:
    """The categories that a body may begin with, and whether it may match no word."""
    names: set[str] = set()
    for element in body:
        options = (
            [({element.name}, element.name in empty)]
            if isinstance(element, Call)
            else [_leading(o, empty) for o in element.options]
        )
        names = names.union(*[found for found, _ in options])
        if not any(skippable for _, skippable in options):
            return names, False
    return names, True
