"""A cursor over CG-3 text. What a token is depends on where it stands, so readers say what they want."""

from __future__ import annotations

import re

from ...errors import GrammarError
from ...grammar_files.sources import Source

GAP = r"(?:\s+|#[^\n]*)*+"
_GAP = re.compile(GAP)
_WORD = re.compile(rf"((?:[^\s();#\\]+|\\\S?)++|[();]|){GAP}")
_WITH_HASH = re.compile(r"[^\s();#]+#[^\s();]+")


class Scanner:
    """`word` is the next name or bracket, which starts at `offset`. It is empty at the end of the file."""

    def __init__(self, source: Source, warnings: list[GrammarError]) -> None:
        self.source, self.text, self._warnings = source, source.text, warnings
        self.skip_to(0)

    def skip_to(self, offset: int) -> None:
        self._following = _GAP.match(self.text, offset).end()  # type: ignore[union-attr]
        self.word = ""
        self.take()

    def take(self) -> str:
        taken, self.offset = self.word, self._following
        found = _WORD.match(self.text, self.offset)
        self.word, self._following = found[1], found.end()  # type: ignore[index, union-attr]
        return taken

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self.text, self.offset):
            self.skip_to(found.end())
        return found

    def accept(self, *keywords: str) -> str:
        """Keywords are the same in small letters."""
        return self.take().upper() if self.word.upper() in keywords else ""

    def accept_glued(self, *keywords: str) -> str:
        """Like `accept`, where CG-3 asks for no space after the keyword, as in `NOT1`."""
        word = self.word.upper()
        if not word.startswith(keywords):
            return ""
        keyword = max((one for one in keywords if word.startswith(one)), key=len)
        if rest := self.word[len(keyword) :]:
            self.warn(f"a space is missing; as in CG-3, this is read as '{keyword} {rest}'")
        self.skip_to(self.offset + len(keyword))
        return keyword

    def expect(self, *keywords: str) -> str:
        if not (found := self.accept(*keywords)):
            raise self.unexpected(" or ".join(f"'{keyword}'" for keyword in keywords))
        return found

    def name(self, what: str) -> str:
        if self.word in ("", "(", ")", ";"):
            raise self.unexpected(what)
        return self.take()

    def word_with_hash(self) -> str:
        """The next word, if `#` within it began no comment."""
        found = _WITH_HASH.match(self.text, self.offset)
        return found[0] if found else ""

    def warn(self, cause: str, offset: int | None = None) -> None:
        self._warnings.append(self.error(cause, offset))

    def unexpected(self, wanted: str) -> GrammarError:
        found = f"'{self.word}'" if self.word else "the end of the file"
        return self.error(f"expected {wanted}, but found {found}")

    def error(self, cause: str, offset: int | None = None) -> GrammarError:
        end = len(self.text.rstrip())
        return self.source.error_at(cause, min(self.offset if offset is None else offset, end))
