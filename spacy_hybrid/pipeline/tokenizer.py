"""spaCy's tokenizer for the language, told of the grammar's abbreviations and whole tokens."""

from __future__ import annotations

import re
from collections.abc import Callable

import spacy
from spacy.language import BaseDefaults, Language
from spacy.tokenizer import Tokenizer
from spacy.tokens import Doc
from spacy.util import compile_infix_regex, compile_prefix_regex, compile_suffix_regex
from spacy.vocab import Vocab

from ..analysis.words import plain_spelling
from ..grammar_files.folders import GrammarFolder, locate
from ..morphology.spelling import Spelling, Token

_UNPLAIN = re.compile("[\u00ad\u0300-\u036f\u200b\u2010\u2011\u2018-\u201e\u2060\ufeff\u02bc]")
_CHARACTER = re.compile(".[\u0300-\u036f\u00ad\u200b\u2060\ufeff]*", re.DOTALL)
# A vocabulary only grows, so a long stream gets a new one from time to time.
_MOST_LEXEMES = 100_000


class PlainTokenizer(Tokenizer):
    """Cuts a text where it would cut its plain spelling, and keeps every character."""

    def __call__(self, string: str) -> Doc:
        if not _UNPLAIN.search(string):
            return super().__call__(string)
        plain, places = [], []
        for character in _CHARACTER.finditer(string):
            # A mark that follows a space is no part of it.
            for offset, piece in enumerate(character[0] if character[0][0].isspace() else [character[0]]):
                plain.append(piece if len(piece) == 1 and piece < "\u02bc" else plain_spelling(piece)[0])
                places.append(character.start() + offset)
        places.append(len(string))
        doc = super().__call__("".join(plain))
        words = [string[places[token.idx] : places[token.idx + len(token)]] for token in doc]
        return Doc(self.vocab, words, [bool(token.whitespace_) for token in doc])


def configure_tokenizer(grammar: str | None = None) -> Callable[[Language], Tokenizer]:
    def make(nlp: Language) -> Tokenizer:
        name = grammar or nlp.lang or ""
        # A saved pipeline brings its tokenizer's rules, and must load after its grammar folder has gone.
        if not locate(name):
            return PlainTokenizer(nlp.vocab)
        return _tuned(nlp.vocab, nlp.Defaults, Spelling(GrammarFolder.open(name)))

    return make


def _tuned(vocab: Vocab, plain: type[BaseDefaults], spelling: Spelling) -> Tokenizer:
    forms = [
        form
        for short in sorted(spelling.abbreviations)
        for form in (short, short.capitalize(), short.upper())
    ]
    # The grammar alone says what is an abbreviation: some of spaCy's are also words that end a sentence.
    rules = {
        form: parts for form, parts in plain.tokenizer_exceptions.items() if not re.fullmatch(r"\w+\.", form)
    }
    rules |= {form: [{"ORTH": form}] for form in forms}
    whole = re.compile("|".join(f"(?:{pattern})$" for pattern in spelling.whole_tokens))
    return PlainTokenizer(
        vocab,
        rules=rules,
        prefix_search=compile_prefix_regex(plain.prefixes).search if plain.prefixes else None,
        suffix_search=compile_suffix_regex(plain.suffixes).search if plain.suffixes else None,
        infix_finditer=compile_infix_regex(plain.infixes).finditer if plain.infixes else None,
        token_match=whole.match if spelling.whole_tokens else plain.token_match,
        url_match=plain.url_match,
    )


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
