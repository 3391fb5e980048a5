"""CSV with a row for each frame, and a column for each PropBank label."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..analysis import Document, Sentence
from ..views.predications import Predication, passage_text, predications
from .tables import table_row

_LABELS = ("ARG0", "ARG1", "ARG2", "ARG3", "ARG4", "ARGM-TMP", "ARGM-LOC", "ARGM-MNR", "ARGM-CAU", "ARGM-PRP")
_COLUMNS = ("document", "sentence", "predicate", "voice", "negation", "stance", "source", *_LABELS, "other")


def dump(documents: Iterable[Document]) -> Iterator[str]:
    """It begins with a byte order mark, by which spreadsheets know UTF-8."""
    yield "\ufeff" + table_row(_COLUMNS, ",")
    number = 0
    for name, sentences, unfinished in documents:
        for sentence in sentences:
            for frame in predications(sentence):
                cells = {"document": name or str(number), "sentence": sentence.text} | _cells(sentence, frame)
                yield table_row([cells.get(column, "") for column in _COLUMNS], ",")
        number += not unfinished


def _cells(sentence: Sentence, frame: Predication) -> dict[str, str]:
    phrases: dict[str, list[str]] = {}
    for argument in frame.arguments:
        if argument.referent:
            column = argument.label if argument.label in _LABELS else "other"
            text = passage_text(sentence, argument.referent)
            if argument.preposition and not str(column)[-1].isdigit():
                text = f"{argument.preposition} {text}"
            phrases.setdefault(str(column), []).append(text)
    return {
        "predicate": frame.predicate,
        "voice": frame.voice,
        "negation": "yes" if frame.negation else "no",
        "stance": frame.stance or "",
        "source": passage_text(sentence, frame.source) if frame.source else "",
        **{column: "; ".join(texts) for column, texts in phrases.items()},
    }
