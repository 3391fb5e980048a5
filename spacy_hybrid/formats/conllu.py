"""CoNLL-U, the format of Universal Dependencies."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from unicodedata import normalize

from ..analysis import Dependency, Document, Reading, Sentence
from ..analysis.sentence import in_parts
from ..analysis.words import FEATS, UNIVERSAL_POS
from ..errors import InputError
from .assembly import SentenceBuilder
from .entities import named_entities

_FEATURES = re.compile(FEATS)
_NEWDOC = re.compile(r"#\s*newdoc\b\s*(?:id\s*=\s*(.*))?")
_REWRITTEN_COMMENT = re.compile(r"#\s*(text|parse|diagnosis)\s*=|#\s*global\.")
_SENTENCE_ID = re.compile(r"#\s*sent_id\b")

_Block = list[tuple[int, str]]


def load(lines: Iterable[str], name: str) -> Iterator[Document]:
    """Documents whose words carry the file's tags and heads as given."""
    for (_, title), blocks in groupby(_titled(_blocks(lines)), key=itemgetter(0)):
        sentences = (sentence for _, block in blocks if (sentence := _read_sentence(block, name)).words)
        yield from (part for part in in_parts(title, sentences) if part.sentences)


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
        row = line.split("\t")
        if cause := _fault(row, len(builder.words) + 1, covered, size):
            raise InputError(cause, name, number)
        if "." in row[0]:
            continue
        first, _, last = row[0].partition("-")
        if int(first) > covered:
            builder.open_token(row[1], "SpaceAfter=No" not in row[9].split("|"))
            covered = int(last or first)
        if not last:
            lemma, pos, xpos, feats, head, label = ("" if cell == "_" else cell for cell in row[2:8])
            arc = Dependency(int(head) - 1, label or "dep") if head else None
            builder.add_word(row[1], (Reading(lemma, pos, feats),), xpos, arc)
            brackets.append(row[9].partition("Entity=")[2].partition("|")[0])
    sentence = builder.finish()
    if any(brackets):
        sentence.given_entities = named_entities(brackets, builder.heads)
    return sentence


def _fault(row: list[str], expected: int, covered: int, size: int) -> str | None:
    if len(row) != 10:
        return f"a CoNLL-U line has 10 cells set apart by tabs, but this one has {len(row)}"
    if re.fullmatch(r"\d+\.\d+", row[0]):
        return None
    if not re.fullmatch(rf"{expected}(-\d+)?", row[0]):
        return f"expected the ID {expected}, but found '{row[0]}'"
    if "-" in row[0] and not covered < expected < int(row[0].partition("-")[2]) <= size:
        return f"the range {row[0]} does not fit the sentence's {size} words and its other ranges"
    if not row[1].strip():
        return "the FORM is empty"
    if row[3] not in UNIVERSAL_POS and row[3] not in ("_", ""):
        return f"'{row[3]}' is not a universal part of speech"
    if row[5] not in ("_", "") and not _FEATURES.fullmatch(row[5]):
        return f"FEATS must look like Name=Value|Name=Value, but is '{row[5]}'"
    if row[6] not in ("_", "") and not (row[6].isdecimal() and expected != int(row[6]) <= size):
        return f"the HEAD '{row[6]}' is not another word of this sentence"
    return None


def dump(documents: Iterable[Document], id_prefix: str = "") -> Iterator[str]:
    count, goes_on = 0, False
    for name, sentences, unfinished in documents:
        if not goes_on:
            yield (f"# newdoc id = {_one_line(name)}\n" if name else "# newdoc\n") + "\n" * (not sentences)
        goes_on = unfinished
        for sentence in sentences:
            count += 1
            is_last = sentence is sentences[-1] and not unfinished
            yield "\n".join([*_comments(sentence, f"{id_prefix}{count}"), *_rows(sentence, is_last)]) + "\n\n"


def _one_line(text: str) -> str:
    """CoNLL-U wants composed accents."""
    return normalize("NFC", " ".join(text.split()))


def _comments(sentence: Sentence, identifier: str) -> Iterator[str]:
    yield from sentence.comments
    if not any(map(_SENTENCE_ID.match, sentence.comments)):
        yield f"# sent_id = {identifier}"
    yield f"# text = {_one_line(sentence.text)}"
    if sentence.parse:
        yield f"# parse = {sentence.parse.status}"
        if sentence.parse.problems:
            yield f"# diagnosis = {_one_line('; '.join(p.message for p in sentence.parse.problems))}"


def _rows(sentence: Sentence, ends_document: bool) -> Iterator[str]:
    notes = _notes(sentence)
    for run in sentence.written_words():
        start, end = sentence.words[run[0]].start, sentence.words[run[-1]].end
        following = sentence.text[end : end + 1]
        spacing = [] if following.isspace() or (ends_document and not following) else ["SpaceAfter=No"]
        if len(run) > 1:
            yield _row(f"{run[0] + 1}-{run[-1] + 1}", sentence.text[start:end], *[""] * 7, "|".join(spacing))
        for index in run:
            word, reading = sentence.words[index], sentence.best_reading(index)
            head, label = sentence.dependencies[index] if sentence.dependencies else (None, "")
            edges = sentence.parse.enhanced[index] if sentence.parse else ()
            yield _row(
                str(index + 1),
                word.form if len(run) > 1 else sentence.text[start:end],
                reading.lemma,
                reading.pos,
                word.xpos,
                reading.feats,
                "" if head is None else str(head + 1),
                label,
                "|".join(f"{governor + 1}:{relation}" for governor, relation in edges),
                "|".join(notes[index] + (spacing if len(run) == 1 else [])),
            )


def _row(*cells: str) -> str:
    return "\t".join([_one_line(cell) or "_" for cell in cells])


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
