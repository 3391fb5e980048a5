"""spaCy's tokenizer for the language, told of the grammar's abbreviations and whole tokens."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from typing import Any, Self

import spacy
import srsly
from spacy.language import BaseDefaults, Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.util import compile_infix_regex, compile_prefix_regex, compile_suffix_regex
from spacy.vocab import Vocab

from ..analysis.words import LINE_BREAK
from ..exclusion import ENGINES
from ..grammar_files.folders import GrammarFolder, locate
from ..morphology.abbreviations import NUMBER_AHEAD, Abbreviations, Kind
from ..morphology.spelling import Spelling
from ..morphology.tokens import Token
from .plain_text import PlainText, plain_text

# A vocabulary only grows, so a long stream gets a new one from time to time.
_MOST_LEXEMES = 100_000
# spaCy's rules for German leave the stop on every number. Here only the grammar's whole tokens keep theirs.
# And they leave it on the dash that closes a narrator's remark.
_FINAL_MARKS = (r"(?<=[0-9²³])\.", r"(?<=[—–])\.", r"(?<=[^\W\d])[—–]")
# The attributes of `PlainTokenizer` that are saved beside spaCy's own. Version 1 of a tokenizer has neither.
_CONTEXT_PATTERNS = ("line_breaks", "abbreviation_stops")


class PlainTokenizer(Tokenizer):
    """Cuts a text where spaCy's rules cut a plainer copy of it, and keeps every character.

    Those rules see no further than the next space. Two patterns add what depends on the word after it.
    """

    # The hyphens and line breaks that lie inside a word.
    line_breaks: re.Pattern[str] | None = None
    # Words with a stop that is their own only here, as in "no. 5".
    abbreviation_stops: re.Pattern[str] | None = None

    def __call__(self, string: str) -> Doc:
        # spaCy's tokenizer calls back into Python while it fills its cache, and another thread may come in.
        with ENGINES:
            return self._tokenize(string)

    def _tokenize(self, string: str) -> Doc:
        plain = plain_text(string, self.line_breaks)
        own_stops = set()
        if self.abbreviation_stops:
            own_stops = {match.end() - 1 for match in self.abbreviation_stops.finditer(string)}
        if plain is None and not own_stops:
            return super().__call__(string)
        return self._cut_as(string, plain or PlainText(string, list(range(len(string) + 1))), own_stops)

    def _cut_as(self, string: str, plain: PlainText, own_stops: set[int]) -> Doc:
        words: list[str] = []
        spaces: list[bool] = []
        norms: dict[int, str] = {}
        for token in super().__call__(plain.text):
            plain_end = token.idx + len(token)
            start, end = plain.offsets[token.idx], plain.offsets[plain_end]
            has_space = bool(token.whitespace_) and plain.offsets[plain_end + 1] > end
            if start in own_stops and token.text == "." and words:
                words[-1] += "."
                spaces[-1] = has_space
                continue
            if token.norm != token.lex.norm:
                norms[len(words)] = token.norm_
            words.append(string[start:end])
            spaces.append(has_space)
        doc = Doc(self.vocab, words, spaces)
        for place, norm in norms.items():
            doc[place].norm_ = norm
        return doc

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        stored = srsly.msgpack_loads(super().to_bytes(exclude=exclude))
        for name in _CONTEXT_PATTERNS:
            if pattern := getattr(self, name):
                stored[name] = pattern.pattern
        return srsly.msgpack_dumps(stored)

    def from_bytes(self, bytes_data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        super().from_bytes(bytes_data, exclude=exclude)
        stored = srsly.msgpack_loads(bytes_data)
        for name in _CONTEXT_PATTERNS:
            setattr(self, name, re.compile(stored[name]) if name in stored else None)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        constructor, arguments, *_ = super().__reduce__()
        return constructor, arguments, self.__dict__


def configure_tokenizer(grammar: str | None = None) -> Callable[[Language], Tokenizer]:
    def make(nlp: Language) -> Tokenizer:
        name = grammar or nlp.lang or ""
        # A saved pipeline brings its tokenizer's rules, and must load after its grammar folder has gone.
        if not locate(name):
            return PlainTokenizer(nlp.vocab)
        return _tuned(nlp.vocab, nlp.Defaults, Spelling(GrammarFolder.open(name)))

    return make


def _tuned(vocab: Vocab, defaults: type[BaseDefaults], spelling: Spelling) -> Tokenizer:
    settings = spelling.settings
    # The grammar alone says what is an abbreviation: some of spaCy's are also words that end a sentence.
    rules = {
        form: parts
        for form, parts in defaults.tokenizer_exceptions.items()
        if not re.fullmatch(r"\w+\.", form)
    }
    for form in spelling.abbreviations.forms(Kind.INSIDE, Kind.FINAL, Kind.SOMETIMES_FINAL):
        rules[form] = [{"ORTH": form}]
    patterns = settings.patterns("whole_tokens") + settings.patterns("abbreviation_patterns")
    whole = re.compile("|".join(f"(?:{pattern})$" for pattern in patterns))
    tokenizer = PlainTokenizer(
        vocab,
        rules=rules,
        prefix_search=compile_prefix_regex(defaults.prefixes).search if defaults.prefixes else None,
        suffix_search=compile_suffix_regex([*(defaults.suffixes or ()), *_FINAL_MARKS]).search,
        infix_finditer=compile_infix_regex(defaults.infixes).finditer if defaults.infixes else None,
        token_match=whole.match if patterns else defaults.token_match,
        url_match=defaults.url_match,
    )
    tokenizer.line_breaks = _line_breaks(settings.words("words_after_hyphens"))
    tokenizer.abbreviation_stops = _abbreviation_stops(spelling.abbreviations)
    return tokenizer


def _abbreviation_stops(abbreviations: Abbreviations) -> re.Pattern[str]:
    """Some words are abbreviations only before a number, and those in capitals only in shouted text."""
    before_numbers = abbreviations.forms(Kind.BEFORE_NUMBER)
    others = abbreviations.forms(Kind.INSIDE, Kind.SOMETIMES_FINAL)
    shouted = sorted({form.upper() for form in before_numbers + others})
    # The first look ahead is quick, and spares most words the two long lists.
    return re.compile(
        rf"\b(?=\w+\.)(?:{_any_of(before_numbers + shouted)}(?={NUMBER_AHEAD})"
        rf"|{_any_of([form.upper() for form in others])}(?= [A-ZÀ-Þ]{{2}}))"
    )


def _line_breaks(words_after_hyphens: list[str]) -> re.Pattern[str]:
    """A hyphen before one of these words stands for a part that is left out: "Nord- und Südamerika"."""
    return re.compile(rf"(?<=[^\W_]){LINE_BREAK}(?=[^\W\d_])(?!{_any_of(words_after_hyphens)}\s)")


def _any_of(words: list[str]) -> str:
    return "(?:" + ("|".join(map(re.escape, words)) or "(?!)") + ")"


def spacy_language(folder: GrammarFolder) -> str:
    """The grammar's language if spaCy has it, or else spaCy's code for any language."""
    try:
        spacy.util.get_lang_class(folder.language)
    except ImportError:
        return "xx"
    return folder.language


def visible_tokens(doc: Doc) -> list[Token]:
    return [Token(token.text, token.idx) for token in doc if not token.text.isspace()]


def plain_tokenizer(folder: GrammarFolder, spelling: Spelling) -> Callable[[str], list[Token]]:
    """For the command line, which needs no Doc."""
    defaults = spacy.util.get_lang_class(spacy_language(folder)).Defaults
    tokenizer = _tuned(Vocab(), defaults, spelling)

    def tokenize(text: str) -> list[Token]:
        nonlocal tokenizer
        if len(tokenizer.vocab) > _MOST_LEXEMES:
            tokenizer = _tuned(Vocab(), defaults, spelling)
        return visible_tokens(tokenizer(text))

    return tokenize
