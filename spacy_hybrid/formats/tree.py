"""For people to read: the phrase tree, or a table of words where the parser has not run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..analysis import Document, Sentence
from ..views import objects as views


def dump(documents: Iterable[Document]) -> Iterator[str]:
    for document in documents:
        for sentence in document.sentences:
            lines = [" ".join(sentence.text.split())]
            if parse := views.parse(sentence):
                lines += [
                    f"parse: {parse.status}",
                    *[f"  {problem}" for problem in parse.diagnosis],
                    str(parse.tree),
                ]
            else:
                lines += _table(sentence)
            yield "\n".join(lines) + "\n\n"


def _table(sentence: Sentence) -> list[str]:
    rows = []
    for index, fields in enumerate(sentence.fields()):
        word = views.word(sentence, index)
        rows.append(
            [
                word.form,
                word.lemma,
                word.pos if sentence.arcs else "|".join(dict.fromkeys(r.pos for r in word.readings)),
                " ".join(f"@{name}" for name in word.functions),
                word.dep if word.head is None else f"{word.dep} of {sentence.words[word.head].form}",
                " ".join(chunk.label for chunk in sentence.chunks if chunk.start <= index < chunk.end),
                ">".join(field.label for field in fields),
            ]
        )
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(cell.ljust(w) for cell, w in zip(row, widths, strict=True) if w).rstrip() for row in rows
    ]
