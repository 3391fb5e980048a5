"""Grammar files that can point at their own mistakes."""

from __future__ import annotations

import io
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..decoding import decode_lines
from ..errors import GrammarError, InputError

# What a word processor makes of a grammar's spaces, quoted words and apostrophes.
_TYPESET = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u00ad": None, "\u200b": None, "\ufeff": None})
_RETYPED = re.compile("[\u00a0\u00ad\u0300-\u036f\u200b\u202f\ufeff’“”„]")
_CURLY_STRING = re.compile(r"""(?<!["'<])[“”„]([^\s"“”„][^\t\n"“”„]*)[”“]""")
_CURLY_APOSTROPHE = re.compile(r"(?<=\w)’|(?<![^\s\"<])’(?=\w)")
_QUOTED_CELL = re.compile(r'"(?:[^"]|"")+"')


def suggestion(name: str, known: Iterable[str]) -> str:
    """`; did you mean 'x'?` to end a message about an unknown name, or nothing if none is close."""
    import difflib

    close = difflib.get_close_matches(name, list(known), n=1)
    return f"; did you mean '{close[0]}'?" if close else ""


def _unquoted(cell: str) -> str:
    """A spreadsheet puts quotes around a cell with a comma or a quote in it, and doubles those inside."""
    inside = cell[1:-1]
    is_quoted = _QUOTED_CELL.fullmatch(cell) and any(mark in inside for mark in ',;"')
    return inside.replace('""', '"') if is_quoted else cell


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
        """The error for a mistake at this character of the text, counted from 0."""
        column = offset - self.text.rfind("\n", 0, offset)
        return self.error(cause, self.text.count("\n", 0, offset) + 1, column)

    def error_near(self, cause: str, text: str) -> GrammarError:
        """For formats whose reader forgets positions: point at the first place that has this text."""
        return self.error_at(cause, max(self.text.find(text), 0))

    def check_pos(self, pos: str, line: int) -> None:
        from ..analysis.words import UNIVERSAL_POS

        if pos not in UNIVERSAL_POS:
            column = self.text.split("\n")[line - 1].find(pos) + 1
            raise self.error(f"'{pos}' is not a part of speech{suggestion(pos, UNIVERSAL_POS)}", line, column)

    def rows(self, *columns: str, optional: int = 0) -> Iterator[tuple[int, list[str]]]:
        """The line number and the cells of each row, where the file is a table with tabs between cells.

        `columns` are the names that error messages use. The last `optional` of them may be left out, and
        then come back empty. `# ` begins a comment line.
        """
        for number, line in enumerate(self.text.split("\n"), 1):
            cells = re.split(r"\t+", line.strip())
            if '"' in line:
                cells = list(map(_unquoted, cells))
            if not line.strip() or cells == ["#"] or cells[0].startswith("# "):
                continue
            if not len(columns) - optional <= len(cells) <= len(columns):
                cause = f"expected {', '.join(columns)}, set apart by tabs, but found {len(cells)} cells"
                raise self.error(cause, number)
            yield number, cells + [""] * (len(columns) - len(cells))
