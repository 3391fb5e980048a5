"""From bytes to lines of text, in whichever encoding people have saved them."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

from .errors import InputError

# Python keeps a byte that it cannot decode as a lone surrogate. The other pattern finds decoded non-ASCII.
_UNDECODED = re.compile("[\udc80-\udcff]")
_DECODED = re.compile("[\x80-\udc7f\udd00-\U0010ffff]")


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a byte order mark, UTF-16 shows in the zero byte that each Latin letter has.
    zeros_first, zeros_last = _is_mostly_zero(start, 0), _is_mostly_zero(start, 1)
    if zeros_first == zeros_last:
        return "utf-8-sig"
    return "utf-16-be" if zeros_first else "utf-16-le"


def _is_mostly_zero(data: bytes, half: int) -> bool:
    """Whether over two thirds of the bytes at even (0) or odd (1) offsets are zero."""
    return len(data) > 3 and 3 * data[half::2].count(0) > len(data)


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
                # So the first line that is not ASCII decides, by what most of its characters say.
                if not is_utf8 and len(_UNDECODED.findall(line)) > len(_DECODED.findall(line)):
                    is_windows = True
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
