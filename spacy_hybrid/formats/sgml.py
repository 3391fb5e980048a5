"""The SGML of Badia and Egea: `<S> <w pos="amp", lemma="un", dn="yes">Uns</w> … . </S>`."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator

from ..analysis import Document, Reading, Sentence
from ..analysis.sentence import in_parts
from ..errors import InputError
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.sources import Source, suggestion
from ..grammar_files.tagtable import SGML_FILE, TagTable
from .assembly import SentenceBuilder

_SPELLINGS = {"OBJ": "cd", "IOBJ": "ci"}
_FUNCTIONS = {spelling: function for function, spelling in _SPELLINGS.items()}
_ITEM = re.compile(r'(</?S>)|<w\b((?:"[^"]*"|[^<>"])*)>([^<]*)</w>|([^\s<]+)|<', re.IGNORECASE)
_ATTRIBUTE = re.compile(r'([\w-]+)\s*=\s*"([^"]*)"|([^\s,])')


class Sgml:
    """Reads and writes the format, with the tags of a grammar folder's sgml.tsv."""

    def __init__(self, folder: GrammarFolder) -> None:
        self._table = TagTable(folder)

    def load(self, lines: Iterable[str], name: str) -> Iterator[Document]:
        source = Source(name, "".join(lines))
        builders = [SentenceBuilder()]
        for item in _ITEM.finditer(source.text):
            boundary, attributes, content, loose = item.groups()
            form = " ".join(html.unescape(content or loose or "").split())
            if boundary:
                builders.append(SentenceBuilder())
            elif form:
                hint, tag = self._hint(source, *item.span(2)) if attributes else (Reading("", ""), "")
                builders[-1].open_token(form)
                builders[-1].add_word(form, (hint,), tag)
            else:
                raise _error(source, "expected <S>, </S>, or a word between <w …> and </w>", item.start())
        yield from in_parts("", (builder.finish() for builder in builders if builder.words))

    def _hint(self, source: Source, start: int, end: int) -> tuple[Reading, str]:
        """The reading and the tag that the attributes between these offsets give a word."""
        values = {}
        for attribute in _ATTRIBUTE.finditer(source.text, start, end):
            name, written, stray = attribute.groups()
            if stray:
                raise _error(source, 'expected an attribute as name="value"', attribute.start())
            key = name.lower()
            values[key] = value = html.unescape(written)
            if key == "pos" and value not in self._table.sgml_tags:
                cause = f"{SGML_FILE} has no tag '{value}'{suggestion(value, self._table.sgml_tags)}"
                raise _error(source, cause, attribute.start(2))
        lemma, tag = values.pop("lemma", ""), values.pop("pos", "")
        functions = tuple(_FUNCTIONS.get(key, key.upper()) for key, value in values.items() if value == "yes")
        return Reading(lemma, "", functions=functions), tag

    def dump(self, documents: Iterable[Document]) -> Iterator[str]:
        for document in documents:
            for sentence in document.sentences:
                words = [self._word(sentence, index) for index in range(len(sentence.words))]
                yield f"<S> {' '.join(words)} </S>\n"

    def _word(self, sentence: Sentence, index: int) -> str:
        form, reading = html.escape(sentence.words[index].form, quote=False), sentence.best_reading(index)
        if reading.pos == "PUNCT":
            return form
        values = {"pos": self._table.sgml_tag(reading), "lemma": reading.lemma}
        values |= {_SPELLINGS.get(name, name.lower()): "yes" for name in sentence.functions(index)}
        written = (
            f'{key}="{html.escape(value, quote=False).replace(chr(34), "&quot;")}"'
            for key, value in values.items()
            if value
        )
        return f"<w {', '.join(written)}>{form}</w>"


def _error(source: Source, cause: str, offset: int) -> InputError:
    place = source.error_at(cause, offset)
    return InputError(cause, place.file, place.line, place.column)
