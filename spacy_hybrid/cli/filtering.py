"""Runs a Constraint Grammar from an input to an output, for `cg` and `cg-proc`."""

from __future__ import annotations

import codecs
import sys
from collections.abc import Callable
from contextlib import ExitStack
from typing import BinaryIO

from ..cg.runtime.engine import Engine
from ..cg.streams.stream import Stream, Style
from ..errors import HybridError

Warn = Callable[[HybridError], None]
_PIECE = 1 << 16
_BYTE_ORDER_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)


def warn(error: HybridError) -> None:
    print(f"spacy-hybrid: warning: {error}", file=sys.stderr)


def print_version() -> None:
    from importlib.metadata import version

    print("spacy-hybrid", version("spacy-hybrid"))


def run_filter(
    kind: type[Stream], engine: Engine, style: Style, source: str | None, target: str | None, warn: Warn
) -> None:
    """Bytes that are not UTF-8 pass through as they are."""
    with ExitStack() as files:
        reader: BinaryIO = (
            sys.stdin.buffer if source in (None, "-") else files.enter_context(open(source or "", "rb"))
        )
        writer: BinaryIO = (
            sys.stdout.buffer if target in (None, "-") else files.enter_context(open(target or "", "wb"))
        )
        pieces: list[str] = []
        stream = kind(engine, style._replace(name=source or style.name), pieces.append, warn)

        def write() -> None:
            writer.write("".join(pieces).encode("utf-8", "surrogateescape"))
            writer.flush()
            pieces.clear()

        data = reader.read1(_PIECE)  # type: ignore[attr-defined]
        wide = data.startswith(_BYTE_ORDER_MARKS)
        decoder = codecs.getincrementaldecoder("utf-16" if wide else "utf-8-sig")(
            "replace" if wide else "surrogateescape"
        )
        while data and not stream.finished:
            stream.feed(decoder.decode(data))
            write()
            data = b"" if stream.finished else reader.read1(_PIECE)  # type: ignore[attr-defined]
        stream.feed(decoder.decode(b"", final=True))
        stream.close()
        write()
