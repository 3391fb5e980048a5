"""Reads our own notations with Lark, and words its complaints for a grammar writer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from graphlib import CycleError, TopologicalSorter

from lark import Lark, Token, Tree
from lark.exceptions import UnexpectedCharacters, UnexpectedToken

from ..errors import GrammarError
from .patterns import PATTERN, Pattern, TagSet
from .sources import Source

_COMMON = rf"""
PATTERN: /{PATTERN}/
STRING: /"(?:\\.|[^"\\\n])*"/
NUMBER: /-?\d+(\.\d+)?/
%ignore /\s+/
"""
_MOST_EXPECTED = 6


@cache
def _parser(syntax: str) -> Lark:
    return Lark(syntax + _COMMON, parser="lalr", maybe_placeholders=True)


@lru_cache(maxsize=32)
def read(syntax: str, source: Source) -> list[Tree]:
    """The statements of a file, which callers share and must not change."""
    parser = _parser(syntax)
    try:
        return parser.parse(source.text).children  # type: ignore[return-value]
    except UnexpectedCharacters as error:
        raise source.error(f"unexpected '{error.char}'", error.line, error.column) from None
    except UnexpectedToken as error:
        found = "the file ends" if error.token.type == "$END" else f"found '{error.token}'"
        wanted = sorted({_describe(parser, name) for name in error.accepts or error.expected})
        expected = " or ".join(wanted) if len(wanted) <= _MOST_EXPECTED else "something else"
        raise source.error(f"expected {expected}, but {found}", error.line, error.column) from None


def comments(syntax: str, source: Source) -> list[Token]:
    """Those of a file that `read` accepts, in a notation that ignores a terminal named COMMENT."""
    found: list[Token] = []

    def keep(token: Token) -> Token:
        found.append(token)
        return token

    Lark(syntax + _COMMON, parser="lalr", lexer_callbacks={"COMMENT": keep}).parse(source.text)
    return found


def _describe(parser: Lark, terminal: str) -> str:
    if terminal == "$END":
        return "the end of the file"
    pattern = parser.get_terminal(terminal).pattern
    return f"'{pattern.value}'" if pattern.type == "str" else f"a {terminal.lower().strip('_')}"


def mistake(source: Source, token: Token, cause: str) -> GrammarError:
    """An error that points at the token."""
    return source.error_at(cause, token.start_pos or 0)


def refuse_left_recursion(
    leading: Mapping[str, Iterable[str]], defined: Mapping[str, tuple[Source, Token]]
) -> list[str]:
    """`leading` has the names that each may begin with. Returns them all, each after those."""
    try:
        return list(TopologicalSorter(leading).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise mistake(*defined[cycle[0]], f"left recursion: {' begins with '.join(cycle)}") from None


def pattern(tagset: TagSet, source: Source, token: Token) -> Pattern:
    return tagset.pattern(source, token.start_pos or 0, token.end_pos or 0)


def unquote(token: str) -> str:
    return token[1:-1].replace('\\"', '"').replace("\\\\", "\\")
