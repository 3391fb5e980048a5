"""A corpus whose annotation is by offsets into running text: JSON Lines, with a document in each."""

from __future__ import annotations

import io
import json
import lzma
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..analysis import Sentence
from ..decoding import decode_lines
from ..errors import HybridError

_SUFFIXES = (".jsonl", ".jsonl.xz")


class Marked(NamedTuple):
    marks: dict[str, Any]  # the corpus's line
    sentences: Sequence[Sentence]

    def with_offsets(self) -> Iterator[tuple[Sentence, list[int]]]:
        """Each sentence, with the offsets of its words in the document."""
        start = 0
        for sentence in self.sentences:
            yield sentence, [start + word.start for word in sentence.words]
            start += len(sentence.text)


def is_marked_corpus(path: Path) -> bool:
    return path.name.lower().endswith(_SUFFIXES)


def read_marks(path: Path) -> list[dict[str, Any]]:
    """Each line has a `text`. Its `predicates`, if it has any, have an offset `at` and `roles`."""
    try:
        data = lzma.decompress(path.read_bytes()) if path.suffix.lower() == ".xz" else path.read_bytes()
    except OSError as error:
        raise HybridError(f"{path}: {error.strerror}") from None
    except lzma.LZMAError:
        raise HybridError(f"{path}: the file is not a whole xz archive") from None
    lines = enumerate(decode_lines(io.BytesIO(data), str(path)), 1)
    documents = [_checked(line, f"{path}:{number}") for number, line in lines if line.strip()]
    if not documents:
        raise HybridError(f"{path}: the corpus has no documents")
    return documents


def _checked(line: str, place: str) -> dict[str, Any]:
    try:
        marks = json.loads(line)
    except json.JSONDecodeError as error:
        raise HybridError(f"{place}: the line is not JSON: {error.msg}") from None
    if not isinstance(marks, dict) or not isinstance(marks.get("text"), str):
        raise HybridError(f"{place}: expected an object with a 'text'")
    predicates = marks.setdefault("predicates", [])
    if not isinstance(predicates, list) or not all(map(_is_predicate, predicates)):
        raise HybridError(
            f"{place}: expected 'predicates' with an offset 'at', and 'roles' with a 'label' and 'spans'"
        )
    return marks


def _is_predicate(value: Any) -> bool:
    match value:
        case {"at": int(), "roles": list(roles)}:
            return all(map(_is_role, roles))
    return False


def _is_role(value: Any) -> bool:
    match value:
        case {"label": str(), "spans": list(spans)}:
            return all(isinstance(span, list) and list(map(type, span)) == [int, int] for span in spans)
    return False
