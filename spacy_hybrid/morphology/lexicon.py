"""The large, induced layer of a language's words: lemmas with their classes, and how common each is.

It is one compiled table, which is never read whole. `spacy-hybrid lexicon` writes it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..grammar_files.compiled import CompiledTable, compile_table
from ..grammar_files.folders import GrammarFolder

LEXICON_FILE = "lexicon.marisa"
# A key's first character tells its kind. Lemmas and stems are spelt backwards, since words are matched
# from their end.
_LEMMA, _IRREGULAR_STEM, _COUNT, _TEXT_SIZE = "L", "S", "C", "T"


class LemmaLine(NamedTuple):
    """What a line of stems.tsv says of one lemma. Without classes it has those of its ending or its parts."""

    lemma: str
    pos: str
    classes: tuple[str, ...] = ()
    irregular: tuple[str, ...] = ()  # items such as `plural=them`

    def __str__(self) -> str:
        cells = self.lemma, self.pos, " ".join(self.classes), " ".join(self.irregular)
        return "\t".join(cell for cell in cells if cell)

    @classmethod
    def read(cls, lemma: str, pos: str, items: Iterable[str]) -> LemmaLine:
        classes, irregular = list[str](), list[str]()
        for item in items:
            (irregular if "=" in item else classes).append(item)
        return cls(lemma, pos, tuple(classes), tuple(irregular))

    def irregular_stems(self) -> set[str]:
        cells = [cell for item in self.irregular for cell in item.partition("=")[2].split(",")]
        return {stem for cell in cells for stem in cell.split("/") if stem}


def compile_lexicon(lines: Iterable[LemmaLine], counts: Mapping[tuple[str, str], int], words: int) -> bytes:
    """`counts` has the uses of each lemma and part of speech in a text of so many words."""
    rows = [(_TEXT_SIZE, str(words))]
    for line in lines:
        rows.append((_LEMMA + line.lemma[::-1], " ".join([line.pos, *line.classes, *line.irregular])))
        rows += [(_IRREGULAR_STEM + stem[::-1], line.lemma) for stem in line.irregular_stems()]
    rows += [(_COUNT + lemma, f"{pos} {count}") for (lemma, pos), count in counts.items()]
    return compile_table(rows)


class Lexicon:
    """Lemmas are in lower case. A folder without the file has an empty lexicon."""

    def __init__(self, folder: GrammarFolder) -> None:
        self._table = CompiledTable.of(folder, LEXICON_FILE)
        self.file = self._table.name
        self.text_size = sum(
            map(int, self._table.get(_TEXT_SIZE))
        )  # the words of running text behind the counts

    def lines(self, lemma: str) -> list[LemmaLine]:
        """One for each of the lemma's parts of speech."""
        return [_line(lemma, value) for value in self._table.get(_LEMMA + lemma[::-1])]

    def has_lemma(self, lemma: str) -> bool:
        return self._table.has(_LEMMA + lemma[::-1])

    def all_lines(self) -> Iterator[LemmaLine]:
        return (_line(_forwards(key), value) for key, value in self._table.items(_LEMMA))

    def lemmas_that_end(self, text: str) -> list[str]:
        return [_forwards(key) for key in self._table.keys_that_begin(_LEMMA + text[::-1])]

    def lemmas_whose_irregular_stem_ends(self, text: str) -> list[str]:
        keys = self._table.keys_that_begin(_IRREGULAR_STEM + text[::-1])
        return [lemma for key in keys for lemma in self._table.get(key)]

    def counts(self, lemma: str) -> dict[str, int]:
        """Its uses in the text, by part of speech. A name that only a list knows has a count of 0."""
        return {pos: int(count) for pos, count in map(str.split, self._table.get(_COUNT + lemma))}


def _forwards(key: str) -> str:
    return key[1:][::-1]


def _line(lemma: str, value: str) -> LemmaLine:
    pos, *items = value.split()
    return LemmaLine.read(lemma, pos, items)
