"""For formats that have no place for a line break inside a word."""

from __future__ import annotations

import re

from ..analysis import Sentence
from ..analysis.words import LINE_BREAK

_BREAK_IN_WORD = re.compile(LINE_BREAK)


def written_word(sentence: Sentence, run: range) -> str:
    """The words of the run as they are written, but as on one line."""
    first, last = sentence.words[run[0]], sentence.words[run[-1]]
    written = sentence.text[first.start : last.end]
    if written.isalpha() or not (line_break := _BREAK_IN_WORD.search(written)):
        return written
    if len(run) == 1:
        return first.form
    joins_a_clitic = any(sentence.words[index].start == first.start + line_break.start() for index in run)
    return _BREAK_IN_WORD.sub("-" if joins_a_clitic else "", written)


def mended_text(sentence: Sentence) -> str:
    """The sentence's text, with each of its words as on one line."""
    if not _BREAK_IN_WORD.search(sentence.text):
        return sentence.text
    pieces, end = [], 0
    for run in sentence.written_words():
        pieces += [sentence.text[end : sentence.words[run[0]].start], written_word(sentence, run)]
        end = sentence.words[run[-1]].end
    return "".join(pieces)
