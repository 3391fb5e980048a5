"""Emoji and emoticons, which look the same in every language."""

from __future__ import annotations

from functools import lru_cache

import regex

# Signs such as © and ▪ are pictures only where the selector U+FE0F follows them.
_PICTURE = (
    r"(?:\p{Extended_Pictographic}\ufe0f|\p{Emoji_Presentation}|(?=[\u2600-\u27bf\U0001f300-\U0001faff])"
    r"\p{Extended_Pictographic}|[♡☻])"
)
_MODIFIERS = r"[\p{Emoji_Modifier}\ufe0e\ufe0f\U000e0020-\U000e007f]*"
_FLAG = r"\p{Regional_Indicator}{2}"
_KEYCAP = r"[\d#*]\ufe0f?\u20e3"
_SEQUENCE = rf"{_PICTURE}{_MODIFIERS}(?:\u200d\p{{Extended_Pictographic}}{_MODIFIERS})*"
# A face with a bracket for a mouth may touch the word before it. Other faces stand alone.
_SMILE = r"(?<![\d(:;=])[:;]['’]?-?(?:\)+|\(+)"
_OTHER_FACE = (
    r"(?<![^\s.!?])(?:[:;=]-?(?:D+|[dPp])|:-?[Oo/*|]|=[()]+|[xX][dD]+|</?3+|\^[_.-]?\^|-_-|[oO]_[oO])"
)
_EMOTICON = rf"(?:{_SMILE}|{_OTHER_FACE})(?![^\s.,!?])"

EMOJI = regex.compile(f"{_FLAG}|{_KEYCAP}|{_SEQUENCE}|{_EMOTICON}")
# Other tokenizers cut a sequence into its parts, or leave a row of emoji in one token.
_EMOJI_TOKEN = regex.compile(rf"(?:{EMOJI.pattern}|[\u200d\ufe0f])++")


@lru_cache(maxsize=10_000)
def is_emoji(form: str) -> bool:
    """Whether the form is made of emoji, or is an emoticon such as `:-)`."""
    return _EMOJI_TOKEN.fullmatch(form) is not None
