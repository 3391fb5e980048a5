"""How a language writes words together: from tokens to sentences of syntactic words."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from ..analysis import Reading, Sentence, Word
from ..analysis.emoji import is_emoji
from ..analysis.words import plain_spelling
from ..grammar_files.folders import GrammarFolder
from ..kernels.cache import Cache
from ..kernels.settled import make, settled
from .abbreviations import Abbreviations
from .homographs import Homographs
from .hyphenation import is_broken, mend
from .known_words import Analyse, KnownWords
from .sentence_ends import SentenceEnds
from .spelling_settings import SpellingSettings
from .tokens import Token

# After one of these, as at the start of a sentence, any word may have a capital.
_BEFORE_CAPITALS = frozenset("\"'‘“„«»([¿¡-–—.!?…:")
_APOSTROPHES = str.maketrans("’ʼ‐‑", "''--")
_MOST_ENCLITICS = 4

# From a word written solid, and whether it opens a sentence, to its host and clitics, or to nothing.
Cut = Callable[[str, bool], Sequence[str]]


class _Piece(NamedTuple):
    """A syntactic word, with its offsets in its token."""

    form: str
    start: int
    end: int
    joined: bool = False


class _Position(NamedTuple):
    """What a token's surroundings say about how to split it."""

    is_attached: bool  # it touches the letter before it, so it may be a clitic with no host of its own
    is_opening: bool  # any word may have a capital here
    is_whole: bool  # a tagger has found no clitics in it


class Spelling:
    """A language's `spelling.toml` at work.

    `cut` takes the clitics off a word that is written solid. `analyse` gives a word's readings, which help to
    decide where sentences end. Without them the lists and the punctuation decide alone.
    """

    def __init__(self, folder: GrammarFolder, cut: Cut | None = None, analyse: Analyse | None = None) -> None:
        self.settings = settings = SpellingSettings(folder)
        self.abbreviations = Abbreviations(folder, settings)
        self.capitalized = frozenset(settings.nearest("capitalized", "").split())
        self._cut = cut
        self._known = KnownWords(analyse)
        self._ends = SentenceEnds(settings, self.abbreviations, self._known)
        self._variants = settings.table("variants")
        self._contractions = {form: words.split() for form, words in settings.table("contractions").items()}
        self._homographs = Homographs(settings)
        self._proclitics = settings.words("proclitics")
        self._enclitics = sorted(settings.words("enclitics"), key=len, reverse=True)
        self._leaning = frozenset(settings.words("leaning"))
        self._host = re.compile(settings.nearest("hosts", ".+"))
        self._whole_tokens = settings.any_of("whole_tokens")
        self._hyphen_is_a_word: bool = settings.nearest("hyphen_is_a_word", False)
        self._pieces = Cache(
            lambda token, *position: settled(
                list(map(settled, self._split_token(token, _Position(*position))))
            ),
            40_000,
        )

    def standard(self, form: str) -> str:
        """The spelling under which the lexicon has a word."""
        form = plain_spelling(form)
        if not form.islower() and is_emoji(form):
            return form.lower()  # the capital in ":D" makes no name
        for variant, standard in self._variants.items():
            if variant in form:
                form = form.replace(variant, standard)
        return form

    def by_shape(self, form: str) -> list[Reading]:
        """The readings of a number, a symbol or another word that is known by its shape."""
        if is_emoji(form):
            return [Reading(form, "SYM")]
        shapes = self.settings.shapes
        return [shape.reading._replace(lemma=form) for shape in shapes if shape.pattern.fullmatch(form)]

    def contraction(self, written: str) -> list[str]:
        """The words in a contraction such as "del", or nothing for any other word."""
        parts = self._contractions.get(plain_spelling(written).lower(), [])
        if parts and written[0].isupper():
            return [parts[0].capitalize(), *parts[1:]]
        return parts

    def words_of(self, written: str) -> list[str]:
        """The syntactic words in one written word."""
        position = _Position(is_attached=False, is_opening=True, is_whole=False)
        return [piece.form for piece in self._pieces(written, *position)]

    def sentence_starts(self, text: str, tokens: Sequence[Token]) -> Iterator[int]:
        """The places of the tokens that begin a sentence."""
        return self._ends.starts(text, tokens)

    def sentences(
        self, text: str, tokens: Sequence[Token], starts: Sequence[int] | None = None
    ) -> Iterator[Sentence]:
        """`starts` are offsets in the text, from 0. White space goes with the sentence before it."""
        if starts is None:
            starts = [tokens[place].start if place else 0 for place in self.sentence_starts(text, tokens)]
        offsets = [token.start for token in tokens]
        for start, end in pairwise([*starts, len(text)]):
            own = tokens[bisect_left(offsets, start) : bisect_left(offsets, end)]
            words = self._words(own, start)
            self._free_final_stop(words)
            yield Sentence(text[start:end], words)

    def _words(self, tokens: Sequence[Token], sentence_start: int) -> list[Word]:
        """The syntactic words of a sentence's tokens. Each lies inside one token."""
        words: list[Word] = []
        before: Token | None = None
        for token, after in zip_longest(tokens, tokens[1:]):
            start = token.start - sentence_start
            if parts := self._homographs.words(
                before.text if before else "", token.text, after.text if after else ""
            ):
                words += [
                    Word(form, start, start + len(token.text), place > 0) for place, form in enumerate(parts)
                ]
                before = token
                continue
            is_attached = False
            if before and before.end == token.start:
                parts = self.contraction(before.text + token.text)
                # Some tokenizers cut a contraction in two.
                if len(parts) == 2 and words[-1].start == before.start - sentence_start:
                    words[-1] = words[-1]._replace(form=parts[0])
                    words.append(Word(parts[1], start, start + len(token.text), joined=True))
                    before = token
                    continue
                is_attached = plain_spelling(before.text)[-1].isalpha()
            is_opening = before is None or before.text in _BEFORE_CAPITALS
            for form, begin, end, joined in self._pieces(token.text, is_attached, is_opening, token.is_whole):
                words.append(make(Word, (form, start + begin, start + end, joined, "")))
            before = token
        return words

    def _free_final_stop(self, words: list[Word]) -> None:
        """A tokenizer cannot know that the stop in "plan B." or "Er ist 18." is the sentence's own."""
        place = len(words) - 1
        while place > 0 and words[place].form != "." and not words[place].form[0].isalnum():
            if words[place].form[0] in "°!?…":
                break
            place -= 1
        if place < 1:
            return
        last = words[place]
        stem = last.form.removesuffix(".")
        if stem == last.form or not stem[-1:].isalnum() or last.joined:
            return
        if not self._ends.owns_its_stop(words[place - 1].form, last.form):
            stop = last.end - 1
            words[place : place + 1] = [last._replace(form=stem, end=stop), Word(".", stop, last.end)]

    def _split_token(self, token: str, position: _Position) -> list[_Piece]:
        if is_broken(token):
            return self._split_broken_token(token, position)
        if position.is_attached and token.translate(_APOSTROPHES).lower() in self._leaning:
            return [_Piece(token, 0, len(token), joined=True)]
        parts: Sequence[str] = self.contraction(token)
        if not parts and self._cut and not position.is_whole:
            parts = self._cut(token, position.is_opening)
        if parts:
            return [_Piece(form, 0, len(token), joined=place > 0) for place, form in enumerate(parts)]
        return self._split_off_clitics(token, position.is_attached)

    def _split_broken_token(self, token: str, position: _Position) -> list[_Piece]:
        """A token with a line break inside has the words that it would have on one line."""
        mended = mend(token, self._known, bool(self.capitalized))
        pieces = self._split_token(mended.text, position)
        if self._hyphen_is_a_word and len(pieces) == 1 and not self._whole_tokens.fullmatch(mended.text):
            pieces = [_Piece(part[0], *part.span()) for part in re.finditer("[^-]+|-", mended.text)]
        offsets = mended.offsets
        return [piece._replace(start=offsets[piece.start], end=offsets[piece.end]) for piece in pieces]

    def _split_off_clitics(self, token: str, is_attached: bool) -> list[_Piece]:
        """Those that an apostrophe or a hyphen sets off: "l'home", "anar-se'n"."""
        plain = token.translate(_APOSTROPHES).lower()
        if len(plain) != len(token):
            return [_Piece(token, 0, len(token))]
        proclitic = next((c for c in self._proclitics if plain.startswith(c) and plain != c), "")
        host_start = len(proclitic)
        cuts = self._enclitic_cuts(plain, host_start, is_attached)
        pieces = []
        for start, end in pairwise([0, host_start, cuts[0]]):
            if start < end:
                pieces.append(_Piece(token[start:end], start, end))
        for start, end in pairwise(cuts):
            # A hyphen only joins. An apostrophe stands for a vowel, and so stays in the word.
            if plain[start] == "-":
                pieces.append(_Piece(token[start + 1 : end], start, end, joined=True))
            else:
                pieces.append(_Piece(token[start:end], start, end))
        return pieces

    def _enclitic_cuts(self, plain: str, host_start: int, is_attached: bool) -> list[int]:
        """The offsets at which the host and each enclitic end."""
        cuts = [len(plain)]
        for _ in range(_MOST_ENCLITICS):
            clitic = next((c for c in self._enclitics if plain.endswith(c, host_start, cuts[0])), None)
            if clitic is None:
                break
            cuts.insert(0, cuts[0] - len(clitic))
        if cuts[0] == 0:
            has_host = is_attached
        else:
            has_host = self._host.fullmatch(plain_spelling(plain[host_start : cuts[0]])) is not None
        return cuts if has_host else [len(plain)]
