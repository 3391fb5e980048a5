"""Reads the notation of Slot Unification Grammar, and refuses undefined names and left recursion."""

from __future__ import annotations

import inspect
from collections.abc import Sequence
from typing import Any, NamedTuple

from lark import Token, Tree

from ..grammar_files.notation import mistake, pattern, read, unquote
from ..grammar_files.patterns import Pattern, TagSet
from ..grammar_files.sources import Source, suggestion
from .expansion import Expander, LeftRecursionError
from .functions import FUNCTIONS
from .rules import (
    ANY_WORD,
    CONJUNCTION,
    SEPARATOR,
    Call,
    Choice,
    Condition,
    Goal,
    Grammar,
    Production,
    Return,
    Step,
    Term,
    Terminal,
)

SYNTAX = r"""
start: (production | coordinated | juxtaposition | fusion | basic_word | is_word | chunk)*
production: call "++>" sequence "."
coordinated: "coordinated" "(" call "," call ["," call] ")" "."
juxtaposition: "juxtaposition" "(" call "," call ")" "."
fusion: "fusion" "(" call ("," element)+ ")" "."
basic_word: "basicWord" "(" call "," PATTERN ")" "."
is_word: "isWord" "(" call ("," (STRING | NAME))+ ")" "."
chunk: "chunk" "(" VARIABLE ("," call)+ ")" "."
sequence: element ("," element)*
?element: call | VARIABLE ":" call -> labelled
    | "<<" sequence ">>" -> optional
    | "<#" element ("," element)* "#>" -> alternatives
    | "<##" case ("," case)* "##>" -> conditional
    | "[" (word ("," word)*)? "]" -> words
    | goals | VARIABLE -> nothing | "(" sequence ")"
case: "(" (goals | VARIABLE) "," sequence ")"
goals: "{" (calls | "(" calls ")") "}"
calls: call ("," call)*
?word: VARIABLE | NAME | STRING
call: NAME ("(" (NAME | VARIABLE) ("," (NAME | VARIABLE))* ")")?
NAME: /[a-z]\w*/
VARIABLE: /[A-Z_]\w*/
COMMENT: /%[^\n]*/
%ignore COMMENT
"""
_HEAD_LABEL, _ANONYMOUS = "Head", "_"
_WORD_ATTRIBUTE = "Form"


def read_grammar(sources: list[Source], tagset: TagSet) -> Grammar:
    """A language's rules for a category replace its family's. Its words add to the family's."""
    reader = _Reader(tagset)
    statements = [(source, statement) for source in sources for statement in read(SYNTAX, source)]
    rules = [(s, tree) for s, tree in statements if tree.data not in ("basic_word", "is_word", "chunk")]
    owners = {_name(tree.children[0]): source for source, tree in rules}
    for source, tree in statements:
        if tree.data in ("basic_word", "is_word", "chunk") or owners[_name(tree.children[0])] is source:
            reader.add(source, tree)
    if rules and not reader.grammar.layers:
        reader.start_with(*rules[0])
    reader.check()
    return reader.grammar


def _name(call: Any) -> Token:
    return call.children[0]


class _Occurrence(NamedTuple):
    """A place where a category is defined or used."""

    source: Source
    token: Token
    category: str
    arity: int


class _Reader:
    def __init__(self, tagset: TagSet) -> None:
        self.grammar, self._tagset = Grammar(), tagset
        self._defined: dict[str, _Occurrence] = {}
        self._used: list[_Occurrence] = []
        self._variables: dict[str, int] = {}

    def add(self, source: Source, statement: Any) -> None:
        self._source, self._statement, self._variables = source, statement, {}
        first, *rest = statement.children
        if statement.data == "chunk":
            self._add_layer(str(first), *rest)
            return
        name, *arguments = first.children
        defined = self._defined.setdefault(name, _Occurrence(source, name, str(name), len(arguments)))
        if defined.arity != len(arguments):
            raise mistake(source, name, f"{name} has {defined.arity} arguments elsewhere")
        if statement.data in ("basic_word", "is_word"):
            values = [str(a) if a.type == "VARIABLE" else self.grammar.atom(a) for a in arguments]
            self._add_terminal(str(name), self._pattern(rest), values)
            return
        end = Return(tuple(map(self._term, arguments)))
        body = getattr(self, f"_{statement.data}")(name, rest, end)
        self.grammar.productions.setdefault(str(name), []).append(
            Production(end.terms, len(self._variables), body)
        )

    def _add_layer(self, label: str, call: Tree, *passed_over: Tree) -> None:
        end = Return(())
        first = Choice(
            [self._call(call, end, is_head=True), *[self._call(other, end) for other in passed_over]]
        )
        self.grammar.layers[label] = Production((), len(self._variables), first)

    def _add_terminal(self, name: str, words: Pattern, values: Sequence[str | int]) -> None:
        self.grammar.terminals.setdefault(name, []).append(
            Terminal(1 << len(self.grammar.patterns), tuple(values))
        )
        self.grammar.patterns.append(words)

    def start_with(self, source: Source, rule: Any) -> None:
        self._source, self._variables = source, {}
        self._add_layer(_name(rule.children[0]).upper(), rule.children[0])
        for label, call in (tree.children for tree in rule.find_data("labelled")):
            if label != _HEAD_LABEL:
                self.grammar.inner_labels[str(_name(call))] = str(label)

    def _production(self, name: Token, parts: list[Tree], end: Step) -> Step:
        return self._element(parts[0], end, not _marks_head(self._statement))

    def _fusion(self, name: Token, parts: list[Tree], end: Step) -> Step:
        """Rules that begin alike: what they share, and then what follows it in each."""
        return self._production(
            name, [Tree("sequence", [parts[0], Tree("alternatives", parts[1:] or [Tree("words", [])])])], end
        )

    def _coordinated(self, name: Token, parts: list[Tree], end: Step) -> Step:
        """A list counts once a conjunction closes it. After that only another conjunction goes on."""
        self.grammar.coordinations.add(str(name))
        self._used += [_Occurrence(self._source, name, joiner, 0) for joiner in (CONJUNCTION, SEPARATOR)]
        closed, listing, later = Choice([]), Choice([]), parts[1] or parts[0]
        closing = Call(CONJUNCTION, (), None, False, self._call(later, closed))
        closed.options += [closing, Call(SEPARATOR, (), None, False, closing), end]
        listing.options += [
            closing,
            Call(SEPARATOR, (), None, False, Choice([closing, self._call(later, listing)])),
        ]
        return self._call(parts[0], Choice([listing, end]), is_head=True)

    def _juxtaposition(self, name: Token, parts: list[Tree], end: Step) -> Step:
        self._used.append(_Occurrence(self._source, name, SEPARATOR, 0))
        more = Choice([])
        member = self._call(parts[0], more)
        more.options += [member, Call(SEPARATOR, (), None, False, member), end]
        return self._call(parts[0], more, is_head=True)

    def _element(self, tree: Any, then: Step, heads: bool) -> Step:
        """Where a rule marks no head, its first obligatory constituent `heads` it."""
        parts = tree.children
        match tree.data:
            case "sequence":
                head = next((part for part in parts if _is_obligatory(part)), None)
                for part in reversed(parts):
                    then = self._element(part, then, heads and part is head)
                return then
            case "optional":
                return Choice([self._element(parts[0], then, False), then])
            case "alternatives":
                return Choice([self._element(part, then, heads) for part in parts])
            case "conditional":
                return self._cases(parts, then, heads)
            case "goals":
                return Condition(self._goals(tree), then, None)
            case "words":
                for word in reversed(parts):
                    then = self._word(word, then, heads and word is parts[0])
                return then
            case "nothing":
                self._refuse_unless_anonymous(parts[0])
                return then
            case "labelled" if parts[0] == _HEAD_LABEL:
                return self._call(parts[1], then, True)
            case "labelled":
                return self._call(parts[1], then, heads, self._term(parts[0]).variable)
        return self._call(tree, then, heads)

    def _cases(self, cases: list[Any], then: Step, heads: bool) -> Step:
        step: Step = Choice([])
        for condition, body in (case.children for case in reversed(cases)):
            if isinstance(condition, Token):
                self._refuse_unless_anonymous(condition)
            goals = self._goals(condition) if isinstance(condition, Tree) else ()
            step = Condition(goals, self._element(body, then, heads), step)
        return step

    def _refuse_unless_anonymous(self, token: Token) -> None:
        if token != _ANONYMOUS:
            raise mistake(self._source, token, f"expected a constituent or _, but found the variable {token}")

    def _goals(self, tree: Any) -> tuple[Goal, ...]:
        goals = []
        for name, *arguments in (call.children for call in tree.children[0].children):
            if name not in FUNCTIONS:
                raise mistake(
                    self._source, name, f"no function {name} is registered{suggestion(name, FUNCTIONS)}"
                )
            try:
                inspect.signature(FUNCTIONS[name]).bind(*arguments)
            except TypeError:
                raise mistake(
                    self._source, name, f"{name} does not take {len(arguments)} arguments"
                ) from None
            goals.append(Goal(FUNCTIONS[name], tuple(map(self._term, arguments))))
        return tuple(goals)

    def _word(self, token: Token, then: Step, is_head: bool) -> Call:
        """A variable takes the word's form, if the rule has a use for it. Each spelling is a terminal."""
        name, terms = f"{ANY_WORD}/{len(self.grammar.patterns)}", ()
        if token.type != "VARIABLE":
            self._add_terminal(name, self._pattern([token]), ())
            return Call(name, (), None, is_head, then)
        is_used = (
            token != _ANONYMOUS and len(list(self._statement.scan_values(lambda value: value == token))) > 1
        )
        self._add_terminal(name, Pattern((), frozenset()), [_WORD_ATTRIBUTE] if is_used else [])
        return Call(name, (self._term(token),) if is_used else terms, None, is_head, then)

    def _pattern(self, tokens: list[Token]) -> Pattern:
        if tokens[0].type == "PATTERN":
            return pattern(self._tagset, self._source, tokens[0])
        spellings = [unquote(token) if token.type == "STRING" else token for token in tokens]
        return Pattern(
            (frozenset(tag for s in spellings for tag in (f'"{s}"', f'"<{s.lower()}>"')),), frozenset()
        )

    def _term(self, token: Token) -> Term:
        if token.type == "NAME":
            return Term(None, self.grammar.atom(token))
        return Term(None if token == _ANONYMOUS else self._variables.setdefault(token, len(self._variables)))

    def _call(self, tree: Any, then: Step, is_head: bool = False, label: int | None = None) -> Call:
        name, *arguments = tree.children
        self._used.append(_Occurrence(self._source, name, str(name), len(arguments)))
        return Call(str(name), tuple(map(self._term, arguments)), label, is_head, then)

    def check(self) -> None:
        for source, token, name, arity in self._used:
            if name not in self._defined:
                raise mistake(source, token, f"nothing defines {name}{suggestion(name, self._defined)}")
            if (wanted := self._defined[name].arity) != arity:
                raise mistake(source, token, f"{name} takes {wanted} arguments, not {arity}")
        try:
            Expander(self.grammar).refuse_left_recursion()
        except LeftRecursionError as error:
            cause = f"left recursion: {' begins with '.join(error.args)}"
            first = self._defined[error.args[0]]
            raise mistake(first.source, first.token, cause) from None


def _marks_head(statement: Tree) -> bool:
    return any(tree.children[0] == _HEAD_LABEL for tree in statement.find_data("labelled"))


def _is_obligatory(tree: Any) -> bool:
    if tree.data == "sequence":
        return any(map(_is_obligatory, tree.children))
    if tree.data == "alternatives":
        return all(map(_is_obligatory, tree.children))
    return tree.data in ("call", "labelled") or (tree.data == "words" and bool(tree.children))
