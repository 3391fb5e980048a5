"""What is too much for the ranker and the parser, whose time and memory grow faster than length."""

from __future__ import annotations

from .sentence import Sentence

_LONGEST_SENTENCE, _LONGEST_WORD, _DEEPEST_BRACKETS = 1000, 2000, 50
_BRACKETS = dict.fromkeys("([{", 1) | dict.fromkeys(")]}", -1)

LIMITS = {
    "no_words": "there are no words",
    "too_long": f"the sentence has more than {_LONGEST_SENTENCE} words, and was left in pieces",
    "word_too_long": f"a word has more than {_LONGEST_WORD} characters, so the sentence was left in pieces",
    "too_deep": f"brackets nest more than {_DEEPEST_BRACKETS} deep, so the sentence was left in pieces",
}


def passed_limit(sentence: Sentence) -> str | None:
    """The key in `LIMITS` of the limit that the sentence goes beyond, if there is one."""
    words = sentence.words
    if not 0 < len(words) <= _LONGEST_SENTENCE:
        return "too_long" if words else "no_words"
    if len(sentence.text) > _LONGEST_WORD and any(len(word.form) > _LONGEST_WORD for word in words):
        return "word_too_long"
    if len(words) <= _DEEPEST_BRACKETS:
        return None
    depth = 0
    for word in words:
        if (depth := max(0, depth + _BRACKETS.get(word.form, 0))) > _DEEPEST_BRACKETS:
            return "too_deep"
    return None
