"""Gives offsets and a text to words that come one by one."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import Cohort, Dependency, Sentence, Word


class SentenceBuilder:
    """Call `open_token` for each written word, `add_word` for each syntactic word in it, then `finish`."""

    def __init__(self) -> None:
        self.text = ""
        self.words: list[Word] = []
        self.given: list[Cohort] = []
        self.heads: list[Dependency | None] = []
        self.comments: list[str] = []
        self._start = self._end = 0
        self._opened = False

    def open_token(self, spelling: str, space_after: bool = True) -> None:
        """Add to the text. The words that follow, until the next token, lie in this one."""
        self._start, self._end, self._opened = len(self.text), len(self.text) + len(spelling), True
        self.text += f"{spelling} " if space_after else spelling

    def add_word(self, form: str, given: Cohort, xpos: str = "", head: Dependency | None = None) -> None:
        self.words.append(Word(form, self._start, self._end, not self._opened, xpos))
        self.given.append(given)
        self.heads.append(head)
        self._opened = False

    def finish(self) -> Sentence:
        heads: Sequence[Dependency | None] = self.heads if any(self.heads) else ()
        return Sentence(self.text, self.words, self.comments, self.given, heads)
