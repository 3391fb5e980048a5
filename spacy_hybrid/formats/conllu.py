"""CoNLL-U, the format of Universal Dependencies."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple
from unicodedata import normalize

from ..analysis import Dependency, Document, Reading, Sentence
from ..analysis.sentence import in_parts
from ..analysis.words import FEATS, UNIVERSAL_POS, feature_tags, join_features
from ..errors import InputError
from .assembly import SentenceBuilder
from .entities import named_entities
from .line_breaks import mended_text, written_word

_FEATURES = re.compile(FEATS)
_NEWDOC = re.compile(r"#\s*newdoc\b\s*(?:id\s*=\s*(.*))?")
_REWRITTEN_COMMENT = re.compile(r"#\s*(text|parse|diagnosis)\s*=|#\s*global\.")
_DECLARED_COLUMNS = re.compile(r"#\s*global\.columns\s*=(.*)")
_COLUMNS = ["ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC"]
_EXTERNAL_POS = {"advmod": "ADV", "case": "ADP", "mark": "SCONJ", "cc": "CCONJ", "det": "DET"}
_SENTENCE_ID = re.compile(r"#\s*sent_id\b")

_Block = list[tuple[int, str]]
"""The numbered lines of one sentence."""


class _Row(NamedTuple):
    """The cells of one line."""

    id: str
    form: str
    lemma: str = ""
    upos: str = ""
    xpos: str = ""
    feats: str = ""
    head: str = ""
    deprel: str = ""
    deps: str = ""
    misc: str = ""

    def line(self) -> str:
        return "\t".join([_one_line(cell) or "_" for cell in self])


def load(lines: Iterable[str], name: str) -> Iterator[Document]:
    """Documents whose words carry the file's tags and heads as given."""
    for (_, title), blocks in groupby(_titled(_blocks(_in_ten_columns(lines, name))), key=itemgetter(0)):
        sentences = (sentence for _, block in blocks if (sentence := _read_sentence(block, name)).words)
        yield from (part for part in in_parts(title, sentences) if part.sentences)


def _in_ten_columns(lines: Iterable[str], name: str) -> Iterator[str]:
    """CoNLL-U Plus names its columns. Those that it lacks are left blank, and its own are passed over."""
    columns = _COLUMNS
    for number, line in enumerate(lines, 1):
        if declared := _DECLARED_COLUMNS.match(line):
            columns = declared[1].upper().split()
            if "ID" not in columns or "FORM" not in columns:
                raise InputError("global.columns must name ID and FORM", name, number)
        elif columns != _COLUMNS and line.strip() and not line.startswith("#"):
            cells = line.rstrip("\n").split("\t")
            if len(cells) != len(columns):
                cause = f"global.columns names {len(columns)} cells, but this line has {len(cells)}"
                raise InputError(cause, name, number)
            by_name = dict(zip(columns, cells, strict=True))
            line = "\t".join(by_name.get(column, "_") for column in _COLUMNS)
        yield line


def _titled(blocks: Iterable[_Block]) -> Iterator[tuple[tuple[int, str], _Block]]:
    """With the line on which its document starts, and that one's id."""
    document = 0, ""
    for block in blocks:
        for number, line in block:
            if start := _NEWDOC.match(line):
                document = number, (start[1] or "").strip()
        yield document, block


def _blocks(lines: Iterable[str]) -> Iterator[_Block]:
    block: _Block = []
    for number, line in enumerate(lines, 1):
        if line.strip():
            block.append((number, line.rstrip("\n")))
        elif block:
            yield block
            block = []
    if block:
        yield block


def _read_sentence(block: _Block, name: str) -> Sentence:
    builder = SentenceBuilder()
    size = sum(line.partition("\t")[0].isdecimal() for _, line in block)
    covered, brackets = 0, []
    for number, line in block:
        if line.startswith("#"):
            if not _NEWDOC.match(line) and not _REWRITTEN_COMMENT.match(line):
                builder.comments.append(line)
            continue
        cells = line.split("\t")
        if len(cells) != len(_Row._fields):
            cause = f"a CoNLL-U line has 10 cells set apart by tabs, but this one has {len(cells)}"
            raise InputError(cause, name, number)
        row = _Row(*cells)
        if fault := _fault(row, len(builder.words) + 1, covered, size):
            raise InputError(fault, name, number)
        if "." in row.id:
            continue  # an empty node of the enhanced graph
        first, _, last = row.id.partition("-")
        if int(first) > covered:
            builder.open_token(row.form, "SpaceAfter=No" not in row.misc.split("|"))
            covered = int(last or first)
        if not last:
            reading = Reading(_value(row.lemma), _value(row.upos), _value(row.feats))
            arc = Dependency(int(row.head) - 1, _value(row.deprel) or "dep") if _value(row.head) else None
            builder.add_word(row.form, (reading,), _value(row.xpos), arc)
            brackets.append(row.misc.partition("Entity=")[2].partition("|")[0])
    sentence = builder.finish()
    if any(brackets):
        sentence.given_entities = named_entities(brackets, builder.heads)
    return sentence


def _value(cell: str) -> str:
    return "" if cell == "_" else cell


def _fault(row: _Row, expected: int, covered: int, size: int) -> str | None:
    """What is wrong with the row, if anything is.

    `expected` is the next word's ID, `covered` the last ID that a token has reached, and `size` the
    number of words in the sentence.
    """
    if re.fullmatch(r"\d+\.\d+", row.id):
        return None
    if not re.fullmatch(rf"{expected}(-\d+)?", row.id):
        return f"expected the ID {expected}, but found '{row.id}'"
    if "-" in row.id and not covered < expected < int(row.id.partition("-")[2]) <= size:
        return f"the range {row.id} does not fit the sentence's {size} words and its other ranges"
    if not row.form.strip():
        return "the FORM is empty"
    if _value(row.upos) and row.upos not in UNIVERSAL_POS:
        return f"'{row.upos}' is not a universal part of speech"
    if _value(row.feats) and not _FEATURES.fullmatch(row.feats):
        return f"FEATS must look like Name=Value|Name=Value, but is '{row.feats}'"
    if _value(row.head) and not (row.head.isdecimal() and expected != int(row.head) <= size):
        return f"the HEAD '{row.head}' is not another word of this sentence"
    return None


def dump(documents: Iterable[Document], id_prefix: str = "") -> Iterator[str]:
    count, goes_on, heading = 0, False, ""
    for name, sentences, unfinished in documents:
        if not goes_on:
            heading = f"# newdoc id = {_one_line(name)}\n" if name else "# newdoc\n"
        goes_on = unfinished
        # The format has no way to write a document or a sentence without words.
        for sentence in (sentence for sentence in sentences if sentence.words):
            yield heading
            count, heading = count + 1, ""
            is_last = sentence is sentences[-1] and not unfinished
            yield "\n".join([*_comments(sentence, f"{id_prefix}{count}"), *_rows(sentence, is_last)]) + "\n\n"


def _one_line(text: str) -> str:
    """CoNLL-U wants composed accents."""
    return normalize("NFC", " ".join(text.split()))


def _comments(sentence: Sentence, identifier: str) -> Iterator[str]:
    yield from sentence.comments
    if not any(map(_SENTENCE_ID.match, sentence.comments)):
        yield f"# sent_id = {identifier}"
    yield f"# text = {_one_line(mended_text(sentence))}"
    if sentence.parse:
        yield f"# parse = {sentence.parse.status}"
        if sentence.parse.problems:
            yield f"# diagnosis = {_one_line('; '.join(p.message for p in sentence.parse.problems))}"


def _rows(sentence: Sentence, ends_document: bool) -> Iterator[str]:
    notes = _notes(sentence)
    set_phrases = {arc.head for arc in sentence.dependencies if arc.label == "fixed"}
    for run in sentence.written_words():
        end = sentence.words[run[-1]].end
        following = sentence.text[end : end + 1]
        spacing = [] if following.isspace() or (ends_document and not following) else ["SpaceAfter=No"]
        if len(run) > 1:
            yield _Row(
                f"{run[0] + 1}-{run[-1] + 1}", written_word(sentence, run), misc="|".join(spacing)
            ).line()
        for index in run:
            word, reading = sentence.words[index], sentence.best_reading(index)
            arc = sentence.dependencies[index] if sentence.dependencies else None
            edges = sentence.parse.enhanced[index] if sentence.parse else ()
            yield _Row(
                id=str(index + 1),
                form=word.form if len(run) > 1 else written_word(sentence, run),
                lemma=reading.lemma,
                upos=reading.pos,
                xpos=word.xpos,
                feats=_with_external_pos(reading, arc) if index in set_phrases else reading.feats,
                head=str(arc.head + 1) if arc else "",
                deprel=arc.label if arc else "",
                deps="|".join(f"{edge.head + 1}:{edge.label}" for edge in edges),
                misc="|".join(notes[index] + (spacing if len(run) == 1 else [])),
            ).line()


def _with_external_pos(reading: Reading, arc: Dependency | None) -> str:
    """The first word of a set phrase says as which part of speech the whole phrase acts."""
    pos = _EXTERNAL_POS.get(arc.label.partition(":")[0]) if arc else None
    if not pos or "ExtPos=" in reading.feats:
        return reading.feats
    return join_features([*feature_tags(reading.feats), f"ExtPos={pos}"])


def _notes(sentence: Sentence) -> list[list[str]]:
    """The MISC items of each word."""
    chunks: list[list[str]] = [[] for _ in sentence.words]
    for chunk in sentence.chunks:
        for index in range(chunk.start, chunk.end):
            chunks[index].append(_bio(chunk.label, index == chunk.start))
    notes, predicates = [], sentence.parse.predicates if sentence.parse else ()
    links = {word: anaphor.referents[:1] for word, anaphor in sentence.antecedents().items()}
    for index, fields in enumerate(sentence.fields()):
        values = {
            "Antecedent": [f"{referent.back}:{referent.word + 1}" for referent in links.get(index, ())],
            "Chunk": chunks[index],
            "Field": [_bio(field.label, index == field.start) for field in fields],
            "Func": sentence.functions(index),
            "Pred": [predicates[index].replace("|", "/")] if predicates and predicates[index] else [],
        }
        notes.append([f"{key}={','.join(items)}" for key, items in values.items() if items])
    return notes


def _bio(label: str, begins: bool) -> str:
    return f"{'B' if begins else 'I'}-{label}"
