"""Text files, decoded in one place, that can point at their own mistakes."""

from __future__ import annotations

import codecs
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import BinaryIO, NamedTuple

from .errors import GrammarError, InputError

_UNDECODED = re.compile("[\udc80-\udcff]")
_DECODED = re.compile("[\x80-\udc7f\udd00-\U0010ffff]")
# What a word processor makes of a grammar's spaces, quoted words and apostrophes.
_TYPESET = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u00ad": None, "\u200b": None, "\ufeff": None})
_RETYPED = re.compile("[\u00a0\u00ad\u0300-\u036f\u200b\u202f\ufeff’“”„]")
_CURLY_STRING = re.compile(r"""(?<!["'<])[“”„]([^\s"“”„][^\t\n"“”„]*)[”“]""")
_CURLY_APOSTROPHE = re.compile(r"(?<=\w)’|(?<![^\s\"<])’(?=\w)")


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a mark, UTF-16 shows in the zero half of each Latin letter.
    even, odd = (3 * start[half::2].count(0) > len(start) > 3 for half in (0, 1))
    return "utf-8-sig" if even == odd else "utf-16-be" if even else "utf-16-le"


def decode_lines(stream: BinaryIO, name: str, keep_faulty: bool = False) -> Iterator[str]:
    """Lines of UTF-8, UTF-16, UTF-32 or Windows-1252. Every line end becomes a line feed.

    With `keep_faulty`, a stray byte is no error, and becomes a lone surrogate.
    """
    buffered = stream if isinstance(stream, io.BufferedReader) else io.BufferedReader(stream)  # type: ignore[type-var]
    encoding = _encoding(buffered.peek(200)[:200])
    is_wide = encoding != "utf-8-sig"
    text = io.TextIOWrapper(buffered, encoding, errors="strict" if is_wide else "surrogateescape")
    number, is_utf8, is_windows = 0, False, False
    try:
        for number, line in enumerate(text, 1):
            if not line.isascii():
                stray = _UNDECODED.search(line)
                # In Windows-1252, a pair such as É” looks like UTF-8 by chance.
                is_windows |= not is_utf8 and len(_UNDECODED.findall(line)) > len(_DECODED.findall(line))
                is_utf8 = not is_windows
                if is_windows:
                    line = line.encode("utf-8", "surrogateescape").decode("cp1252", "surrogateescape")
                    stray = _UNDECODED.search(line) or re.search("\0", line)
                if stray and not keep_faulty:
                    cause = "this is neither UTF-8 nor Windows-1252 throughout; save the file as UTF-8"
                    raise InputError(cause, name, number, stray.start() + 1)
            # Files that were joined have a mark each.
            yield line.removeprefix("\ufeff")
    except UnicodeDecodeError:
        cause = f"the {encoding[:6].upper()} text is broken; save the file as UTF-8"
        raise InputError(cause, name, number + 1) from None


def suggestion(name: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown name."""
    import difflib

    close = difflib.get_close_matches(name, list(known), n=1)
    return f"; did you mean '{close[0]}'?" if close else ""


class Source(NamedTuple):
    """One grammar file."""

    name: str
    text: str

    @classmethod
    def decode(cls, name: str, data: bytes) -> Source:
        try:
            return cls(name, "".join(decode_lines(io.BytesIO(data), name)))
        except InputError as error:
            raise GrammarError(*error.args) from None

    def as_typed(self) -> Source:
        """Without what a word processor or a keyboard layout has changed."""
        if not _RETYPED.search(self.text):
            return self
        text = unicodedata.normalize("NFC", self.text).translate(_TYPESET)
        return Source(self.name, _CURLY_APOSTROPHE.sub("'", _CURLY_STRING.sub(r'"\1"', text)))

    def error(self, cause: str, line: int, column: int = 1) -> GrammarError:
        lines = self.text.split("\n")
        return GrammarError(cause, self.name, line, column, lines[line - 1] if line <= len(lines) else "")

    def error_at(self, cause: str, offset: int) -> GrammarError:
        column = offset - self.text.rfind("\n", 0, offset)
        return self.error(cause, self.text.count("\n", 0, offset) + 1, column)

    def error_near(self, cause: str, text: str) -> GrammarError:
        """For formats whose reader forgets positions: point at the first place that has this text."""
        return self.error_at(cause, max(self.text.find(text), 0))

    def check_pos(self, pos: str, line: int) -> None:
        from .analysis.words import UNIVERSAL_POS

        if pos not in UNIVERSAL_POS:
            column = self.text.split("\n")[line - 1].find(pos) + 1
            raise self.error(f"'{pos}' is not a part of speech{suggestion(pos, UNIVERSAL_POS)}", line, column)

    def rows(self, *columns: str, optional: int = 0) -> Iterator[tuple[int, list[str]]]:
        """The numbered rows of a table whose cells are set apart by tabs. `# ` begins a comment line."""
        for number, line in enumerate(self.text.split("\n"), 1):
            if not line.strip() or line.rstrip(" ") == "#" or line.startswith("# "):
                continue
            cells = re.split(r"\t+", line.strip())
            if not len(columns) - optional <= len(cells) <= len(columns):
                cause = f"expected {', '.join(columns)}, set apart by tabs, but found {len(cells)} cells"
                raise self.error(cause, number)
            yield number, cells + [""] * (len(columns) - len(cells))
