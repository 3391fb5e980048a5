"""How a language writes words together, and where its sentences end."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from ..analysis import Reading, Sentence, Word
from ..analysis.words import UNIVERSAL_POS, plain_spelling
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.settings import compile_regex, read_settings
from ..grammar_files.sources import suggestion
from .lines import BULLET, item_starts

SPELLING_FILE = "spelling.toml"
_SHAPE = {
    "abbreviations": str,
    "final_abbreviations": str,
    "whole_tokens": [str],
    "proclitics": str,
    "enclitics": str,
    "hosts": str,
    "leaning": str,
    "contractions": {str: str},
    "variants": {str: str},
    "capitalized": str,
    "shapes": [{"pattern": str, "pos": str, "feats": str, "cost": int}],
}
_STOPS = frozenset(".!?…")
_CLOSERS = frozenset("\"'’”»)]")
_OPENERS = frozenset("\"'‘“«([¿¡-–—")
_BEFORE_CAPITALS = _OPENERS | _STOPS | {":"}
_BLANK_LINE = re.compile(r"\n\s*\n|\r\r|\u2029")
_APOSTROPHES = str.maketrans("’ʼ‐‑", "''--")
_MOST_ENCLITICS = 4


class Token(NamedTuple):
    """A token that is not white space, with its offset in the text."""

    text: str
    start: int
    is_whole: bool = False  # a tagger has found no clitics in it

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Spelling:
    def __init__(
        self, folder: GrammarFolder, cut: Callable[[str, bool], Sequence[str]] | None = None
    ) -> None:
        """`cut` takes the clitics off a word written solid. It is told if the word opens a sentence."""
        settings: dict[str, Any] = {}
        self._cut = cut
        self._shapes: list[tuple[re.Pattern[str], Reading]] = []
        for source in folder.sources(SPELLING_FILE):
            settings |= (own := read_settings(source, _SHAPE))
            for pattern in [*own.get("whole_tokens", ()), own.get("hosts", "")]:
                compile_regex(source, pattern)
            for shape in own.get("shapes", ()):
                if (pos := shape.get("pos", "X")) not in UNIVERSAL_POS:
                    cause = f"'{pos}' is not a part of speech{suggestion(pos, UNIVERSAL_POS)}"
                    raise source.error_near(cause, f'"{pos}"')
                reading = Reading("", pos, shape.get("feats", ""), cost=float(shape.get("cost", 0)))
                self._shapes.append((compile_regex(source, shape.get("pattern", "")), reading))
        self.capitalized = frozenset(settings.get("capitalized", "").split())
        self._variants: dict[str, str] = settings.get("variants", {})
        self.final_abbreviations = frozenset(settings.get("final_abbreviations", "").split())
        self.abbreviations = frozenset(settings.get("abbreviations", "").split()) | self.final_abbreviations
        self.whole_tokens: list[str] = settings.get("whole_tokens", [])
        self._contractions = {form: words.split() for form, words in settings.get("contractions", {}).items()}
        self._proclitics = tuple(settings.get("proclitics", "").split())
        self._enclitics = tuple(sorted(settings.get("enclitics", "").split(), key=len, reverse=True))
        self._leaning = frozenset(settings.get("leaning", "").split())
        self._host = re.compile(settings.get("hosts", ".+"))
        self._split = lru_cache(maxsize=50_000)(self._split_token)

    def standard(self, form: str) -> str:
        """The spelling under which the lexicon has a word."""
        form = plain_spelling(form)
        for variant, standard in self._variants.items():
            if variant in form:
                form = form.replace(variant, standard)
        return form

    def by_shape(self, form: str) -> list[Reading]:
        return [reading._replace(lemma=form) for regex, reading in self._shapes if regex.fullmatch(form)]

    def words_of(self, written: str) -> list[str]:
        """The syntactic words in one written word."""
        return [form for form, *_ in self._split(written, False, True)]

    def sentences(
        self, text: str, tokens: Sequence[Token], starts: Sequence[int] | None = None
    ) -> Iterator[Sentence]:
        """`starts` are offsets in the text, from 0. White space goes with the sentence before it."""
        if starts is None:
            starts = [tokens[place].start if place else 0 for place in self.sentence_starts(text, tokens)]
        offsets = [token.start for token in tokens]
        for start, end in pairwise([*starts, len(text)]):
            own = tokens[bisect_left(offsets, start) : bisect_left(offsets, end)]
            yield Sentence(text[start:end], self._words(own, start))

    def sentence_starts(self, text: str, tokens: Sequence[Token]) -> Iterator[int]:
        """The places of the tokens that begin a sentence."""
        stopped, items, numbering = False, set(item_starts(text)), 0
        for place, token in enumerate(tokens):
            gap = text[tokens[place - 1].end : token.start] if place else ""
            if (
                not place
                or token.start in items
                or (len(gap) > 1 and _BLANK_LINE.search(gap))
                or (stopped and gap and token.start > numbering and _opens(tokens, place))
            ):
                yield place
                # The stop after an item's number ends nothing.
                if (not place or "\n" in gap) and (bullet := BULLET.match(text, token.start)):
                    numbering = bullet.end()
            if not (stopped and not gap and token.text in _CLOSERS):
                stopped = token.text[-1] in _STOPS and self._stops(
                    token, tokens[place - 1] if place and not gap else None
                )

    def _stops(self, token: Token, attached_to: Token | None) -> bool:
        written = attached_to.text + token.text if attached_to and token.text == "." else token.text
        written = plain_spelling(written)
        if written.lower() in self.abbreviations:
            return written.lower() in self.final_abbreviations
        is_initial = re.fullmatch(r"(\w\.)+", written) and written.isupper()
        return not is_initial

    def _words(self, tokens: Sequence[Token], offset: int) -> list[Word]:
        """The syntactic words of a sentence's tokens. Each lies inside one token."""
        words: list[Word] = []
        end_before = -1
        for place, (text, start, is_whole) in enumerate(tokens):
            before = tokens[place - 1] if end_before == start else None
            end_before = start + len(text)
            start -= offset
            if (
                before
                and len(parts := self.contraction(before.text + text)) == 2
                and words[-1].start == before.start - offset
            ):
                words[-1] = words[-1]._replace(form=parts[0])
                words.append(Word(parts[1], start, start + len(text), True))
                continue
            attached = before is not None and plain_spelling(before.text)[-1].isalpha()
            if attached and text.translate(_APOSTROPHES).lower() in self._leaning:
                words.append(Word(text, start, start + len(text), True))
                continue
            for form, begin, end, joined in self._split(
                text, attached, not place or tokens[place - 1].text in _BEFORE_CAPITALS, is_whole
            ):
                words.append(tuple.__new__(Word, (form, start + begin, start + end, joined, "")))
        return words

    def contraction(self, text: str) -> list[str]:
        parts = self._contractions.get(plain_spelling(text).lower(), [])
        return [parts[0].capitalize(), *parts[1:]] if parts and text[0].isupper() else parts

    def _split_token(
        self, text: str, attached: bool, opening: bool, is_whole: bool = False
    ) -> list[tuple[str, int, int, bool]]:
        """Form, start, end, and whether the word is joined to the one before."""
        if parts := self.contraction(text) or (
            self._cut(text, opening) if self._cut and not is_whole else ()
        ):
            return [(form, 0, len(text), place > 0) for place, form in enumerate(parts)]
        plain = text.translate(_APOSTROPHES).lower()
        if len(plain) != len(text):
            return [(text, 0, len(text), False)]
        start = next((len(c) for c in self._proclitics if plain.startswith(c) and len(plain) > len(c)), 0)
        cuts = [len(text)]
        while len(cuts) <= _MOST_ENCLITICS and (
            clitic := next((c for c in self._enclitics if plain.endswith(c, start, cuts[0])), None)
        ):
            cuts.insert(0, cuts[0] - len(clitic))
        if not (self._host.fullmatch(plain_spelling(plain[start : cuts[0]])) if cuts[0] else attached):
            cuts = [len(text)]
        pieces = [(text[a:b], a, b, False) for a, b in ((0, start), (start, cuts[0])) if a < b]
        for begin, end in pairwise(cuts):
            # A hyphen only joins. An apostrophe stands for a vowel, and so stays in the word.
            hyphen = plain[begin] == "-"
            pieces.append((text[begin + hyphen : end], begin, end, hyphen))
        return pieces


def _opens(tokens: Sequence[Token], place: int) -> bool:
    for token in tokens[place : place + 4]:
        if token.text not in _OPENERS:
            first = plain_spelling(token.text)[0]
            return first.isalnum() and not first.islower()
    return False
