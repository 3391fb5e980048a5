"""A folder or a JSON Lines file, as shards of documents. The same input always gives the same shards."""

from __future__ import annotations

import hashlib
import json
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ...decoding import decode_lines
from ...errors import InputError

WORKER_DIED = "the worker died on this document each time; it may need more memory"
_DOCUMENT_MARKS = {"%PDF-": "PDF", "{\\rtf": "RTF", "%!PS": "PostScript"}


class Entry(NamedTuple):
    id: str
    text: str
    size: int  # about its bytes in the input
    fault: str = ""  # why it cannot be parsed


# No tuple, since Dask would search one for the keys of tasks.
@dataclass
class Shard:
    number: int
    first: int  # the place of its first document in the corpus
    entries: list[Entry]

    @property
    def digest(self) -> str:
        contents = [self.first, [(entry.id, entry.text, entry.fault) for entry in self.entries]]
        return hashlib.sha256(json.dumps(contents).encode()).hexdigest()


def files_in(folder: Path, output: Path) -> list[Path]:
    """Without hidden files, and without our own output. A folder that several links lead to comes once.

    A broken link and a folder that cannot be read are among them, so that they are listed as failed.
    """
    found, seen = [], {output.resolve()}
    # Real folders go before links, so that a file has its own path where it can.
    waiting = deque([folder])
    while waiting:
        current = waiting.popleft()
        if current.resolve() in seen:
            continue
        seen.add(current.resolve())
        try:
            paths = sorted(path for path in current.iterdir() if not path.name.startswith("."))
        except OSError:
            found.append(current)
            continue
        for path in paths:
            if path.is_dir() and path.is_symlink():
                waiting.append(path)
            elif path.is_dir():
                waiting.appendleft(path)
            elif path.is_file() or not path.exists():
                found.append(path)
    return sorted(found)


def _not_prose(text: str) -> str:
    """Why this is no plain text, or nothing."""
    for mark, kind in _DOCUMENT_MARKS.items():
        if text.lstrip().startswith(mark):
            return f"this is {kind}, and not plain text; extract its text first"
    return "this is not text" if "\0" in text else ""


def read_folder(folder: Path, files: Iterable[Path]) -> Iterator[Entry]:
    for path in files:
        name = path.relative_to(folder).as_posix().encode(errors="backslashreplace").decode()
        try:
            with path.open("rb") as stream:
                text = "".join(decode_lines(stream, name))
            fault = _not_prose(text)
            yield Entry(name, text, path.stat().st_size, fault and f"{name}: {fault}")
        except InputError as error:
            yield Entry(name, "", 0, str(error))
        except OSError as error:
            yield Entry(name, "", 0, f"{name}: {error.strerror}")


def read_json_lines(path: Path, id_key: str, text_key: str) -> Iterator[Entry]:
    """A document without an id has the number of its line."""
    with path.open("rb") as stream:
        for number, line in enumerate(decode_lines(stream, str(path), keep_faulty=True), 1):
            if line.strip():
                name, text, fault = _fields(line, id_key, text_key)
                size = len(line.encode(errors="replace"))
                yield Entry(name or str(number), text, size, fault and f"{path.name}:{number}: {fault}")


def _fields(line: str, id_key: str, text_key: str) -> tuple[str, str, str]:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError) as error:
        return "", "", f"this is not JSON ({getattr(error, 'msg', 'too large')})"
    if not isinstance(record, dict):
        return "", "", "expected a JSON object"
    name = (
        "" if record.get(id_key) is None else str(record[id_key]).encode(errors="backslashreplace").decode()
    )
    if not isinstance(text := record.get(text_key), str):
        return name, "", f"expected a string under '{text_key}'; --text-key names another key"
    try:
        text.encode()
    except UnicodeEncodeError:
        return name, "", "the text is not valid Unicode"
    return name, text, ""


def shards(entries: Iterable[Entry], characters: int) -> Iterator[Shard]:
    shard, size = Shard(0, 0, []), 0
    for entry in entries:
        shard.entries.append(entry)
        if (size := size + len(entry.text) + 1) >= characters:
            yield shard
            shard, size = Shard(shard.number + 1, shard.first + len(shard.entries), []), 0
    if shard.entries:
        yield shard
