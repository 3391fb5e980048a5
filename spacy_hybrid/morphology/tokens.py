"""The tokens that sentences and words are made of, whichever tokenizer has cut them."""

from __future__ import annotations

from typing import NamedTuple


class Token(NamedTuple):
    """A token that is not white space, with its offset in the text."""

    text: str
    start: int
    is_whole: bool = False  # a tagger has found no clitics in it

    @property
    def end(self) -> int:
        return self.start + len(self.text)
