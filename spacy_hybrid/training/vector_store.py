"""The encoder's vectors for the sentences of treebanks, kept on disk.

The encoder is frozen and slow, so it reads each sentence once, however many epochs and runs follow.
"""

from __future__ import annotations

import hashlib
import sqlite3
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ..errors import HybridError
from ..ranker.large import load_encoder
from .progress import progress_bar

_FORMAT = 1
_SENTENCES_PER_COMMIT = 200


class VectorStore:
    """A sentence is the list of its words' forms."""

    def __init__(self, work: Path, encoder_name: str) -> None:
        self._encoder_name = encoder_name
        digest = hashlib.sha256(f"{_FORMAT} {encoder_name}".encode()).hexdigest()[:16]
        path = work / f"vectors-{digest}.sqlite"
        try:
            self._database = sqlite3.connect(path)
            self._database.execute("create table if not exists vectors(words text primary key, data blob)")
        except sqlite3.DatabaseError as error:
            raise HybridError(f"{path}: {error}; delete it to encode the sentences again") from None

    def fill(self, sentences: Iterable[Sequence[str]]) -> None:
        """Encodes those that are not here yet."""
        stored = {key for (key,) in self._database.execute("select words from vectors")}
        by_key = {_key(forms): forms for forms in sentences}
        missing = sorted((forms for key, forms in by_key.items() if key not in stored), key=len)
        if not missing:
            return
        encoder = load_encoder(self._encoder_name)
        total = sum(map(len, by_key.values()))
        with progress_bar("encoding", total, "words", initial=total - sum(map(len, missing))) as progress:
            for start in range(0, len(missing), _SENTENCES_PER_COMMIT):
                batch = missing[start : start + _SENTENCES_PER_COMMIT]
                rows = [
                    (_key(forms), vectors.astype("<f2").tobytes())
                    for forms, vectors in zip(batch, encoder.encode(batch), strict=True)
                ]
                with self._database:
                    self._database.executemany("insert or replace into vectors values (?, ?)", rows)
                progress.update(sum(map(len, batch)))

    def vectors(self, forms: Sequence[str]) -> np.ndarray:
        (data,) = self._database.execute("select data from vectors where words = ?", [_key(forms)]).fetchone()
        return np.frombuffer(data, "<f2").reshape(len(forms), -1)

    def close(self) -> None:
        self._database.close()


def _key(forms: Sequence[str]) -> str:
    return "\t".join(forms)
