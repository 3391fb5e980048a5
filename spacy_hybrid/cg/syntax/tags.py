"""The tags that a grammar writes, each of which is a test on the tags of a reading."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache

from .numbers import Quantity, quantity

WINDOW_START, WINDOW_END = ">>>", "<<<"
CONTEXT_TAGS = tuple(f"_C{number}_" for number in range(1, 10))
MAGIC_TAGS = (
    "_TARGET_",
    "_MARK_",
    "_ATTACHTO_",
    "_LEFT_",
    "_RIGHT_",
    "_ENCL_",
    "_SAME_BASIC_",
    *CONTEXT_TAGS,
)

# The kinds up to NUMERIC look at one tag of a reading and nothing else.
PLAIN, ANY, CASELESS, PATTERN, WILDCARD, NUMERIC = range(6)
EXTREME, LINE, VARSTRING, META, VARIABLE, LOCAL_VARIABLE, NAMED_SET, MAGIC = range(6, 14)

_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_MODIFIED = re.compile(r'(".*"|<.*>|/.*/)([rivl]{1,4})', re.DOTALL)
_ICU_ONLY = re.compile(r"\\[pPXhRG]|\[:|\[[^\]]*\[|\(\?<[=!a-zA-Z]|.\(\?[-a-z]+\)")
_QUOTED_RUN = re.compile(r"\\Q(.*?)(?:\\E|$)|\\x\{([0-9a-fA-F]{1,6})\}")
_WILDCARDS = ('".*"', '"<.*>"', "<.*>")
_PREFIXES = {"VSTR": VARSTRING, "META": META, "VAR": VARIABLE, "LVAR": LOCAL_VARIABLE, "SET": NAMED_SET}


class Tag:
    __slots__ = ("kind", "parts", "pattern", "quantity", "text")

    def __init__(self, kind: int, text: str) -> None:
        self.kind, self.text = kind, text
        self.pattern: re.Pattern[str] | None = None
        self.quantity: Quantity | None = None
        self.parts: tuple[Tag, ...] = ()  # the name and value of a variable, or the test on META text

    def accepts(self, tag: str) -> bool:
        if self.pattern:
            return bool(self.pattern.search(tag))
        if self.quantity:
            return self.quantity.admits(tag)
        if self.kind == CASELESS:
            return tag.casefold() == self.text.casefold()
        if self.kind == WILDCARD:
            return _wildcard_for(tag) == self.text or (tag == WINDOW_START and self.text == '".*"')
        return tag == self.text or self.kind == ANY

    @property
    def start(self) -> str:
        """What every tag that it accepts begins with, as far as that is plain to see."""
        if self.text == '".*"' or (
            self.pattern and (self.pattern.pattern != f"^{self.text}$" or _has_branches(self.text))
        ):
            return ""
        return next((start for start in ('"<', '"', "<") if _begins_with(self.text, start)), "")

    @property
    def captures(self) -> bool:
        return bool(self.pattern and self.pattern.groups)


def joint_test(tags: Sequence[Tag]) -> Callable[[str], tuple]:
    """Gives for each tag None unless it accepts the text. One expression does the work of many."""
    sources = [_as_lookahead(tag) for tag in tags]
    if len(tags) < 2 or not all(sources):
        return lambda text: tuple([tag.accepts(text) or None for tag in tags])
    pattern = re.compile("".join(f"(?:{source}(?P<t{place}>)|)" for place, source in enumerate(sources)))
    match, groups = pattern.match, [pattern.groupindex[f"t{place}"] for place in range(len(tags))]
    return lambda text: match(text).group(*groups)  # type: ignore[union-attr]


def _as_lookahead(tag: Tag) -> str | None:
    if tag.kind == WILDCARD:
        return {'".*"': r'(?!"<(?s:.*)>"\Z)(?="(?s:.*")?\Z|>>>\Z)', '"<.*>"': r'(?="<(?s:.*)>"\Z)'}.get(
            tag.text
        )
    if not isinstance(tag.pattern, re.Pattern) or re.search(r"\\\d|\(\?[^:=!]", tag.pattern.pattern):
        return None
    flags = "i" if tag.pattern.flags & re.IGNORECASE else ""
    lead = "" if tag.start else "(?s:.*?)"
    return f"(?={lead}(?{flags}:{tag.pattern.pattern}))"


def is_wordform(tag: str) -> bool:
    return tag[:2] == '"<' and tag[-2:] == '>"' and len(tag) > 3


def is_baseform(tag: str) -> bool:
    return tag[:1] == '"' == tag[-1] and not is_wordform(tag)


def _begins_with(expression: str, start: str) -> bool:
    return expression.startswith(start) and expression[len(start) : len(start) + 1] not in ("?", "*", "{")


def _has_branches(expression: str) -> bool:
    """Whether a | stands outside all brackets."""
    expression, count = re.sub(r"\\.|\[[^]]*\]", "", expression), 1
    while count:
        expression, count = re.subn(r"\([^()]*\)", "", expression)
    return "|" in expression


def _wildcard_for(tag: str) -> str:
    if tag[:1] == '"' == tag[-1]:
        return '"<.*>"' if is_wordform(tag) else '".*"'
    return "<.*>" if tag[:1] == "<" and tag[-1] == ">" else ""


@lru_cache(maxsize=50_000)
def parse_tag(written: str) -> Tag:
    """Raises ValueError for a faulty regular expression."""
    return _classify(_ESCAPE.sub(r"\1", written) if "\\" in written else written)


def _classify(text: str) -> Tag:
    prefix, colon, rest = text.partition(":")
    if colon and rest and prefix in _PREFIXES:
        tag = Tag(_PREFIXES[prefix], rest)
        if tag.kind in (VARIABLE, LOCAL_VARIABLE):
            tag.parts = tuple(map(_classify, rest.split("=", 1)))
        elif tag.kind == META:
            tag.parts = (_classify(rest),)
        return tag
    if text.endswith(("r", "i", "v", "l")) and (found := _MODIFIED.fullmatch(text)):
        return _modified(*found.groups())
    if text[:1] == "<" and (amount := quantity(text)):
        tag = Tag(EXTREME if amount.relative else NUMERIC, text)
        tag.quantity = amount
        return tag
    return Tag(ANY if text == "*" else MAGIC if text in MAGIC_TAGS else PLAIN, text)


def _modified(text: str, modifiers: str) -> Tag:
    if "v" in modifiers:
        return Tag(VARSTRING, text + modifiers.replace("v", ""))
    slashed = text[0] == "/"
    text = text[1:-1] if slashed else text
    if text in _WILDCARDS:
        # As in CG-3, a wildcard with the modifier i is no regular expression.
        return Tag(CASELESS if "i" in modifiers else WILDCARD, text)
    if modifiers == "i":
        return Tag(CASELESS, text)
    tag = Tag(LINE if "l" in modifiers else PATTERN, text)
    source = text.replace("__", "(?:^|$| | .+? )") if tag.kind == LINE else text
    tag.pattern = _compile(source if slashed else f"^{source}$", re.IGNORECASE if "i" in modifiers else 0)
    return tag


def _compile(source: str, flags: int) -> re.Pattern[str]:
    """CG-3's expressions are ICU's. `regex` reads nearly all of those, but is slow to import."""
    source = _QUOTED_RUN.sub(lambda m: rf"\U{m[2]:0>8}" if m[2] else re.escape(m[1]), source)
    if not _ICU_ONLY.search(source):
        with warnings.catch_warnings(action="error"):
            try:
                return re.compile(source, flags)
            except (re.error, Warning, OverflowError):
                pass
    import regex

    try:
        return regex.compile(source, int(flags) | regex.VERSION1)
    except (regex.error, OverflowError) as error:
        raise ValueError(f"this regular expression is faulty: {error}") from None
