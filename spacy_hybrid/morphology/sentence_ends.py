"""Decides where sentences end.

The layout comes first: a blank line, a heading or a list's item always begins a sentence. Between those, each
pause is put to the rules below in order, and the first rule that has an opinion decides. The rules name no
word. They ask the language's `spelling.toml`, and what the analyser knows of the words around.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from enum import Enum
from itertools import pairwise

from .abbreviations import NUMBER_AHEAD, Abbreviations, Kind
from .known_words import KnownWords
from .lines import block_starts
from .missing_stops import MissingStops
from .pauses import DASHES, QUOTES, Pause, may_pause, read_pause
from .spelling_settings import SpellingSettings
from .tokens import Token

_NUMBER_AHEAD = re.compile(NUMBER_AHEAD)
_ITEM_NUMBER = re.compile(r"(?!19\d\d|20\d\d)\d{1,4}(?:\.\d{1,2})*|[a-zA-Z]|[IVX]+")
_ITEM_AHEAD = re.compile(r"\(?(?:\d{1,2}|[a-z])\)\s")
_INITIAL = re.compile(r"[^\W\d_]\.")
_UNIT = re.compile(r"[°º]?[^\W\d_]")
_YEAR = re.compile(r"[12]\d\d\d")
_ROMAN_NUMBER = re.compile(r"[IVX]+")
# An unknown word that is longer than this is not suspected of being an abbreviation.
_LONGEST_ABBREVIATION = 5
_FEWEST_TOKENS_IN_A_CLAUSE = 3


class Verdict(Enum):
    ENDS = "ends"
    GOES_ON = "goes on"


def _ends_if(condition: bool) -> Verdict:
    return Verdict.ENDS if condition else Verdict.GOES_ON


def _is_followed_by_initial(pause: Pause) -> bool:
    """Its stop may be a token of its own."""
    return _INITIAL.match(pause.ahead) is not None


class SentenceEnds:
    """Finds the sentences in a text's tokens, in time that is linear in their number."""

    def __init__(self, settings: SpellingSettings, abbreviations: Abbreviations, known: KnownWords) -> None:
        self._abbreviations = abbreviations
        self._known = known
        self._capitalized = frozenset(settings.nearest("capitalized", "").split())
        self._continuing_words = frozenset(settings.words("continuing_words"))
        self._words_before_letters = frozenset(settings.words("words_before_letters"))
        self._speech_verbs = frozenset(settings.words("speech_verbs"))
        self._always_capitalized = frozenset(settings.words("always_capitalized"))
        self._weak_stops = settings.weak_stops
        self._weak_marks = frozenset(stop.mark for stop in settings.weak_stops)
        self._missing_stops: MissingStops | None = None
        if settings.nearest("capitals_open_sentences", False):
            self._missing_stops = MissingStops(known, self._always_capitalized)
        self._rules: list[Callable[[Pause], Verdict | None]] = [
            self._nothing_can_begin,
            self._mark_in_brackets,
            self._emoji,
            self._weak_stop,
            self._missing_space,
            self._item_number,
            self._ordinal,
            self._letter_after_number,
            self._single_letter,
            self._abbreviation,
            self._speaker_after_quotation,
            self._ellipsis,
            self._number_follows,
            self._lower_case_follows,
        ]

    def starts(self, text: str, tokens: Sequence[Token]) -> Iterator[int]:
        """The places of the tokens that begin a sentence."""
        for start, end in pairwise([*block_starts(text, tokens), len(tokens)]):
            while start < end:
                yield start
                start = self._sentence_end(text, tokens, start, end)

    def _sentence_end(self, text: str, tokens: Sequence[Token], first: int, end: int) -> int:
        """The place after the last token of the sentence that begins at `first`."""
        place = first
        while place < end:
            if self._missing_stops and self._missing_stops.is_missing(tokens, first, place, end):
                return place
            if not may_pause(tokens[place].text, self._weak_marks):
                place += 1
                continue
            pause = read_pause(text, tokens, first, place, end)
            if pause.resumes == end or self._decide(pause) is Verdict.ENDS:
                return pause.resumes
            place = pause.resumes
        return end

    def _decide(self, pause: Pause) -> Verdict:
        for rule in self._rules:
            if verdict := rule(pause):
                return verdict
        return Verdict.ENDS

    def owns_its_stop(self, previous: str, written: str) -> bool:
        """Whether the full stop in a sentence's last token is part of the word, as in "etc." but not "B."."""
        word = written.removesuffix(".")
        if self._is_ordinal(written):
            return not word.isdecimal() or self._expects_ordinal(previous)
        return len(word) > 1 and self._abbreviations.kind(written) not in (Kind.NONE, Kind.BEFORE_NUMBER)

    # The rules

    def _nothing_can_begin(self, pause: Pause) -> Verdict | None:
        """`„Kommst du?“, fragte sie.` No sentence begins with a comma, and none is only marks."""
        if not pause.word or pause.next_word[:1] in ("", ",", ";", ":", ")", "]", "&", "/", "%"):
            return Verdict.GOES_ON
        if not pause.next_word.strip(".!?") and not pause.openers:
            return Verdict.GOES_ON
        return None

    def _mark_in_brackets(self, pause: Pause) -> Verdict | None:
        """`He paid (!) Tom.` `They [...] Rome.`"""
        return Verdict.GOES_ON if pause.word in ("(", "[") else None

    def _emoji(self, pause: Pause) -> Verdict | None:
        """`Great service 👍 The staff were kind.` has two sentences, and `I ❤️ Paris.` has one."""
        if pause.marks:
            return None
        if not pause.next_word[0].isupper():
            return _ends_if(pause.openers[:1] in ("¿", "¡"))
        return _ends_if(self._opens_sentence(pause.next_word) or pause.length >= _FEWEST_TOKENS_IN_A_CLAUSE)

    def _weak_stop(self, pause: Pause) -> Verdict | None:
        """A colon or semicolon ends a sentence where one of the language's `weak_stops` says so."""
        if pause.marks not in self._weak_marks:
            return None
        if not pause.is_spaced or pause.word.isdecimal():
            return Verdict.GOES_ON
        allowed = {s.before for s in self._weak_stops if s.mark == pause.marks and pause.length >= s.after}
        if "anything" in allowed or (allowed and _ITEM_AHEAD.match(pause.ahead)):
            return Verdict.ENDS
        # A quotation stays with the words that introduce it.
        if pause.openers:
            return Verdict.GOES_ON
        if "capital" in allowed:
            return _ends_if(pause.next_word[0].isupper())
        return _ends_if("opening word" in allowed and self._opens_sentence(pause.next_word))

    def _missing_space(self, pause: Pause) -> Verdict | None:
        """`It came late.The box was wet.` has two sentences. `Console.Write` is one name."""
        if pause.is_spaced:
            return None
        follows_a_word = pause.word.isalpha() and len(pause.word) > 1
        if not follows_a_word or not pause.next_word.istitle() or pause.word_after_next in (".", "("):
            return Verdict.GOES_ON
        if pause.marks != "." or self._opens_sentence(pause.next_word):
            return None
        return None if pause.word.islower() and self._known.knows(pause.word) else Verdict.GOES_ON

    def _item_number(self, pause: Pause) -> Verdict | None:
        """`1. Open the lid.`"""
        is_first = pause.length == 0 or (pause.length == 1 and not pause.previous.strip("#*-"))
        if not pause.is_full_stop or not _ITEM_NUMBER.fullmatch(pause.word):
            return None
        if is_first or (pause.previous == ":" and pause.word == "1"):
            return Verdict.GOES_ON
        return None

    def _ordinal(self, pause: Pause) -> Verdict | None:
        """`am 4. Februar` goes on. `Er ist 18. Sie ist 20.` and `auf Seite 12. Kinder lesen gern.` do not."""
        if not pause.is_full_stop or not self._is_ordinal(pause.written):
            return None
        if _YEAR.fullmatch(pause.word) and not self._known.can_be(pause.previous, "DET"):
            return None
        if pause.next_word in self._continuing_words or not pause.next_word[0].isupper():
            return Verdict.GOES_ON
        if self._expects_ordinal(pause.previous) or _ROMAN_NUMBER.fullmatch(pause.word):
            return _ends_if(self._is_capitalized_function_word(pause.next_word))
        is_a_label = pause.previous[:1].isupper() or pause.previous[:1].isdigit() or pause.previous == "§"
        return _ends_if(is_a_label or self._known.likeliest(pause.next_word) != "NOUN")

    def _letter_after_number(self, pause: Pause) -> Verdict | None:
        """`90 °C. Salt dissolves.` and `9:15 h. Ana llega.` end. `12 W. Main St.` and `§ 3 S. 2` go on."""
        if not pause.is_full_stop or not _UNIT.fullmatch(pause.word) or _is_followed_by_initial(pause):
            return None
        if pause.word[0] in "°º" or pause.previous in ("°", "º", "/"):
            return _ends_if(pause.next_word[0].isupper() or pause.first_word.islower())
        if not pause.previous[-1:].isdigit():
            return None
        if pause.word.isupper() or self._abbreviations.kind(pause.written) is Kind.INSIDE:
            return _ends_if(self._opens_sentence(pause.next_word))
        return _ends_if(pause.next_word[0].isupper())

    def _single_letter(self, pause: Pause) -> Verdict | None:
        """`J. Smith` and `z. B. Die Zeit` go on. `plan B. Sales rose.` and `So do I. Tom too.` end."""
        letter = pause.word
        if not pause.is_full_stop or len(letter) != 1 or not letter.isalpha():
            return None
        if pause.previous.lower() in self._words_before_letters:
            return None
        if _is_followed_by_initial(pause):
            return Verdict.GOES_ON
        if _INITIAL.fullmatch(pause.previous):
            spaced_kind = self._abbreviations.kind(pause.previous + pause.written)
            if spaced_kind in (Kind.INSIDE, Kind.FINAL):
                return _ends_if(spaced_kind is Kind.FINAL and pause.next_word[0].isupper())
        if letter.islower() and self._abbreviations.kind(pause.written) is Kind.INSIDE:
            return Verdict.GOES_ON
        if self._is_a_word(letter) and pause.previous.islower():
            return None
        # In "G. La Rosa" the article is part of a name.
        if pause.word_after_next.istitle() and not self._capitalized:
            return Verdict.GOES_ON
        if self._known.likeliest(pause.previous) == "DET":
            return _ends_if(self._opens_sentence(pause.next_word))
        return _ends_if(self._is_capitalized_function_word(pause.next_word))

    def _abbreviation(self, pause: Pause) -> Verdict | None:
        """The list that has an abbreviation says what must follow it for the sentence to end."""
        if not pause.is_full_stop:
            return None
        # "SR. PUIG" is shouted, but in "del PP. Ahora" the capitals make an acronym.
        is_shouted = pause.word.isupper() and not pause.next_word.istitle()
        kind = self._abbreviations.kind(pause.written.capitalize() if is_shouted else pause.written)
        last_member = pause.written.rpartition("-")[2]
        if kind is Kind.NONE and not _INITIAL.fullmatch(last_member):
            kind = self._abbreviations.kind(last_member)
        if kind is Kind.BEFORE_NUMBER and _NUMBER_AHEAD.match(pause.ahead):
            return Verdict.GOES_ON
        if kind is Kind.INSIDE:
            return _ends_if(self._is_title_without_name(pause))
        if kind not in (Kind.FINAL, Kind.SOMETIMES_FINAL):
            return None
        if pause.openers[:1] in ("¿", "¡"):
            return Verdict.ENDS
        if pause.next_word in self._continuing_words or pause.openers[:1] == "(":
            return Verdict.GOES_ON
        if kind is Kind.FINAL:
            return _ends_if(pause.next_word[0].isupper())
        return _ends_if(self._opens_sentence(pause.next_word))

    def _speaker_after_quotation(self, pause: Pause) -> Verdict | None:
        """`"Who is it?" Tom asked.` `—¿Vienes? —preguntó Ana.`"""
        is_lower_case = pause.next_word[0].islower()
        if is_lower_case and pause.openers.startswith(tuple(DASHES)):
            return Verdict.GOES_ON
        if pause.marks != "." and pause.openers == "(" and pause.word_after_next == ")":
            return Verdict.GOES_ON  # a title with its year
        if pause.marks == "." or not pause.closers.endswith((*QUOTES, ")")):
            return None
        if is_lower_case or (pause.word_after_next in self._speech_verbs and not pause.openers):
            return Verdict.GOES_ON
        return None

    def _ellipsis(self, pause: Pause) -> Verdict | None:
        """`Well... maybe.` goes on."""
        if pause.marks == "." or pause.marks.strip(".…"):
            return None
        return _ends_if(pause.next_word[0].isupper() and pause.length > 0)

    def _number_follows(self, pause: Pause) -> Verdict | None:
        """`Taf. 4`: a short unknown word before a number is an abbreviation that the lists lack."""
        if pause.marks != "." or not pause.next_word[0].isdigit():
            return None
        return _ends_if(bool(_YEAR.fullmatch(pause.next_word)) or not self._may_be_abbreviated(pause.word))

    def _lower_case_follows(self, pause: Pause) -> Verdict | None:
        """`it came late. the box was wet.` A whole word before the stop shows that the sentence ends."""
        if not pause.next_word.islower() or not pause.next_word[0].isalpha():
            return None
        is_chat = pause.first_word.islower()
        if pause.marks == ".":
            if pause.closers and not pause.openers and not is_chat:
                return Verdict.GOES_ON
            if is_chat and self._known.is_function_word(pause.next_word) and len(pause.word) > 3:
                return Verdict.ENDS
            return _ends_if(not self._may_be_abbreviated(pause.word))
        if is_chat:
            return Verdict.ENDS
        # "Yahoo! is", "¡Ay! qué dolor", "Vieni? chiese"
        return _ends_if(pause.word.islower() and self._known.likeliest(pause.next_word) != "VERB")

    # What the rules ask of the words around

    def _is_title_without_name(self, pause: Pause) -> bool:
        """`Ask the prof. He knows.`, but not `el Sr. De la Rosa` or `il sig. Lo Russo`."""
        return (
            self._known.likeliest(pause.previous) in ("DET", "ADP")
            and self._is_capitalized_function_word(pause.next_word)
            and self._known.likeliest(pause.next_word) in ("PRON", "ADV")
            and pause.word_after_next.islower()
            and "." not in pause.word
        )

    def _is_a_word(self, letter: str) -> bool:
        """Such as "è" or "I", but not the "A" that only looks like the article."""
        if letter.isupper():
            return letter in self._always_capitalized
        return self._known.is_function_word(letter) or self._known.is_finite_verb(letter)

    def _is_ordinal(self, written: str) -> bool:
        is_number = written[0].isdigit() or _ROMAN_NUMBER.fullmatch(written[:-1])
        return bool(is_number) and self._known.has_feature(written, "NumType=Ord")

    def _expects_ordinal(self, previous: str) -> bool:
        """An ordinal stands where an adjective does: after a determiner or preposition, or in a list."""
        return self._known.likeliest(previous) in ("DET", "ADP", "CCONJ", "PUNCT", "ADJ") or (
            self._known.can_be(previous, "DET")
        )

    def _is_capitalized_function_word(self, word: str) -> bool:
        is_acronym = len(word) > 1 and word.isupper() and word.isalpha()
        return word[0].isupper() and not is_acronym and self._known.is_function_word(word)

    def _opens_sentence(self, word: str) -> bool:
        """Whether the word has a capital that only the start of a sentence explains."""
        if self._is_capitalized_function_word(word):
            return True
        return word.istitle() and self._known.likeliest(word) == "VERB"

    def _may_be_abbreviated(self, word: str) -> bool:
        return word.isalpha() and len(word) <= _LONGEST_ABBREVIATION and not self._known.knows(word)
