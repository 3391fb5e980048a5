"""Splits the text of a CG-3 grammar into its words."""

from __future__ import annotations

import re

from ..errors import GrammarError
from ..sources import Source

_WORD = re.compile(
    r"""(?:\s+|\#[^\n]*)*
    ( [();] | [\^!]?"(?:\\.|[^"\\\n])*"(?:\\.|[^\s();\\])* | (?:\\.|[^\s();\\])+ | \\ | )""",
    re.VERBOSE,
)


class Scanner:
    """`word` is the next word, and is empty at the end of the file."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.word = ""
        self.offset = self._end = 0
        self.take()

    def take(self) -> str:
        taken = self.word
        match = _WORD.match(self.source.text, self._end)
        assert match
        self.word, self.offset, self._end = match[1], match.start(1), match.end()
        if self.word.startswith('"') and self.word.count('"') == 1:
            raise self.error("this quotation mark is never closed")
        return taken

    def peek(self) -> str:
        """The word after the next."""
        match = _WORD.match(self.source.text, self._end)
        return match[1] if match else ""

    def accept(self, *keywords: str) -> str:
        """Take the next word if it is one of these, in either case."""
        return self.take().upper() if self.word.upper() in keywords else ""

    def expect(self, keyword: str) -> None:
        if not self.accept(keyword):
            raise self.unexpected(f"'{keyword}'")

    def unexpected(self, wanted: str) -> GrammarError:
        found = f"found '{self.word}'" if self.word else "the file ends"
        return self.error(f"expected {wanted}, but {found}")

    def error(self, cause: str) -> GrammarError:
        return self.source.error_at(cause, self.offset)

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.offset) + 1
