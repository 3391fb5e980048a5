"""Finds the places where a sentence might end, and describes what stands around each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..analysis.emoji import is_emoji
from ..analysis.words import plain_spelling
from .tokens import Token

_STOPS = ".!?…"
QUOTES = "\"'`´‘’‚“”„«»‹›"
DASHES = "-–—―"
_EMPHASIS = "*_~"
# Languages differ in which way their quotation marks point, so the spaces say whether one opens or closes.
_CLOSERS = QUOTES + _EMPHASIS + ")]}>"
_OPENERS = QUOTES + _EMPHASIS + DASHES + "([{<¿¡#•"
_SPACED_CLOSERS = ("»", "›", "”", "''", ")", "]")
_FOOTNOTE = re.compile(r"\[\^?(?:\d[\d,– -]{0,12}|[a-z]|\w+ \d+|\w+ needed)\]|[⁰¹²³⁴⁵⁶⁷⁸⁹†‡]+")
_FOOTNOTE_IN_TOKEN = re.compile(r"(?<=[.!?])[\"”»)]?(?:\[\d+\]?|[⁰¹²³⁴⁵⁶⁷⁸⁹†‡]+)+$")
_ELIDED_WORD = re.compile(r"[^\W\d_]+'(?=[^\W\d_]{2})")
# These keep the work for one pause bounded.
_MOST_OPENERS, _LONGEST_QUOTATION = 6, 500


class Pause(NamedTuple):
    """The examples are from `He met Dr. Li (at last!) "Hello there," she said.`"""

    previous: str  # the token before `word`, if the sentence has one: "at"
    word: str  # the word that the marks follow: "last"
    marks: str  # the stops, colon or semicolon; nothing where an emoji makes the pause: "!"
    is_attached: bool  # no space stands between the word and its marks
    closers: str  # the quotation marks, brackets, footnotes and emoji after the marks: ")"
    is_spaced: bool  # white space follows those
    openers: str  # the marks before the next word: '"'
    next_word: str  # "Hello"
    word_after_next: str  # "there"
    first_word: str  # of the sentence so far: "He"
    length: int  # the number of tokens in the sentence before `word`
    resumes: int  # the place of the token after the closers
    ahead: str  # the next few characters of the text from there

    @property
    def is_full_stop(self) -> bool:
        return self.marks == "." and self.is_attached

    @property
    def written(self) -> str:
        """The word with its marks."""
        return self.word + self.marks


def may_pause(token: str, weak_marks: frozenset[str]) -> bool:
    """A quick test, which most tokens fail."""
    if token.isalpha() and token[0] not in "xX":  # "xD" is an emoticon
        return False
    return bool(_stops_of(token)) or token in weak_marks or is_emoji(token)


def read_pause(text: str, tokens: Sequence[Token], first: int, place: int, end: int) -> Pause:
    """The pause that begins at token `place`. Its sentence begins at `first`, and cannot go on past `end`."""
    token = tokens[place]
    if is_emoji(token.text):
        word, marks, last_mark = "", "", place - 1
    else:
        marks = _stops_of(token.text) or token.text
        word = token.text[: token.text.rindex(marks)]
        last_mark = place
        while last_mark + 1 < end and not tokens[last_mark + 1].text.strip(_STOPS):
            last_mark += 1
        marks += "".join(mark.text for mark in tokens[place + 1 : last_mark + 1])
    word_place, is_attached = place, True
    if not word and place > first:
        word_place = place - 1
        word, is_attached = tokens[word_place].text, _touches(tokens, place)

    resumes = _skip_closers(text, tokens, first, last_mark + 1, end)
    next_place = _skip_openers(tokens, resumes, end)
    ahead = tokens[resumes].start if resumes < end else len(text)
    return Pause(
        previous=_word_before(tokens, first, word_place),
        word=_ELIDED_WORD.sub("", plain_spelling(word)),
        marks=marks,
        is_attached=is_attached,
        closers="".join(closer.text for closer in tokens[last_mark + 1 : resumes]),
        is_spaced=resumes == end or not _touches(tokens, resumes),
        openers="".join(opener.text for opener in tokens[resumes:next_place]),
        next_word=_first_word_of(_text_at(tokens, next_place, end)),
        word_after_next=_text_at(tokens, next_place + 1, end),
        first_word=_text_at(tokens, _skip_openers(tokens, first, end), end),
        length=word_place - first,
        resumes=resumes,
        ahead=text[ahead : ahead + 20],
    )


def _stops_of(token: str) -> str:
    """The stops that end a token. Other tokenizers may have left a footnote after them."""
    if token[-1] not in _STOPS:
        token = _FOOTNOTE_IN_TOKEN.sub("", token[-30:])
    return token[len(token.rstrip(_STOPS)) :]


def _touches(tokens: Sequence[Token], place: int) -> bool:
    """Whether no space stands before this token."""
    return tokens[place - 1].end == tokens[place].start


def _text_at(tokens: Sequence[Token], place: int, end: int) -> str:
    return plain_spelling(tokens[place].text) if place < end else ""


def _word_before(tokens: Sequence[Token], first: int, place: int) -> str:
    """With its stop, which some tokenizers cut off an abbreviation."""
    if place == first:
        return ""
    if tokens[place - 1].text == "." and place - 1 > first and _touches(tokens, place - 1):
        return plain_spelling(tokens[place - 2].text) + "."
    return plain_spelling(tokens[place - 1].text)


def _first_word_of(token: str) -> str:
    token = token.lstrip(_OPENERS) or token
    elided = _ELIDED_WORD.match(token)
    return elided[0] if elided else token


def _skip_closers(text: str, tokens: Sequence[Token], first: int, place: int, end: int) -> int:
    """The place of the first token from here on that does not belong to what has gone before."""
    while place < end:
        token = tokens[place]
        if footnote := _FOOTNOTE.match(text, token.start):
            if not _touches(tokens, place):
                break
            while place < end and tokens[place].start < footnote.end():
                place += 1
        elif is_emoji(token.text) or _is_closer(text, tokens, first, place):
            place += 1
        else:
            break
    return place


def _is_closer(text: str, tokens: Sequence[Token], first: int, place: int) -> bool:
    token = tokens[place]
    if token.text.strip(_CLOSERS):
        return False
    if _touches(tokens, place):
        return True
    # French sets its quotation marks off with spaces: « Oui. »
    if text[token.end : token.end + 1].strip() not in ("", ",", "."):
        return False
    quotation = text[max(tokens[first].start, token.start - _LONGEST_QUOTATION) : token.start]
    if token.text == '"':
        return quotation.count('"') % 2 == 1
    return token.text in _SPACED_CLOSERS


def _skip_openers(tokens: Sequence[Token], place: int, end: int) -> int:
    limit = min(place + _MOST_OPENERS, end)
    while place < limit and not tokens[place].text.strip(_OPENERS):
        place += 1
    return place
