"""The output folder. A shard is done if its file is there, and its report is for the same input."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import HybridError
from ...formats.tables import table_row
from .reading import WORKER_DIED, Shard

FORMAT = 1
FAILURES = "failed.tsv"
_SUFFIXES = {"docbin": "spacy", "conllu": "conllu", "jsonl": "jsonl"}


class _Paths(NamedTuple):
    data: Path
    report: Path


class Store:
    def __init__(self, folder: Path, settings: dict[str, Any]) -> None:
        self._folder, self._state = folder, folder / ".progress"
        self._suffix = _SUFFIXES[settings["--to"]]
        settings, path = {"format": FORMAT} | settings, self._state / "settings.json"
        if not path.is_file() and folder.is_dir() and any(p != self._state for p in folder.iterdir()):
            raise HybridError(f"{folder}: the folder holds other files; name a new or empty one")
        earlier = _read(path) or settings
        if earlier.get("format") != FORMAT:
            raise HybridError(f"{path}: progress format {earlier.get('format')} needs a newer spacy-hybrid")
        if changed := [name for name in settings if earlier.get(name) != settings[name]]:
            raise HybridError(
                f"{folder}: this was begun with another {' and '.join(changed)}; name a new folder"
            )
        self._state.mkdir(parents=True, exist_ok=True)
        for draft in self._state.glob("*.draft"):
            draft.unlink(missing_ok=True)
        self._write(path, json.dumps(settings).encode())

    def _paths(self, number: int) -> _Paths:
        return _Paths(self._folder / f"{number:06}.{self._suffix}", self._state / f"{number:06}.json")

    def _write(self, path: Path, data: bytes) -> None:
        draft = self._state / f"{os.getpid()}.draft"
        with draft.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(path)

    def is_done(self, shard: Shard) -> bool:
        """Not if a worker died on it, since the next may have more memory."""
        paths = self._paths(shard.number)
        report = _read(paths.report)
        has_deaths = any(one["cause"] == WORKER_DIED for one in report.get("failed", ()))
        return paths.data.is_file() and report.get("digest") == shard.digest and not has_deaths

    def save(self, shard: Shard, data: bytes, report: dict[str, Any]) -> None:
        """In this order, so that no report ever vouches for an older file."""
        data_path, report_path = self._paths(shard.number)
        report_path.unlink(missing_ok=True)
        self._write(data_path, data)
        self._write(report_path, json.dumps(report | {"digest": shard.digest}).encode())

    def finish(self, shards: int) -> list[dict[str, Any]]:
        """Drops the shards of an input that was longer, lists the failures, and returns the reports."""
        for path in self._state.glob("[0-9]*.json"):
            for surplus in self._paths(int(path.stem)) if int(path.stem) >= shards else ():
                surplus.unlink(missing_ok=True)
        reports = [_read(self._paths(number).report) for number in range(shards)]
        rows = [table_row([one["id"], one["cause"]], "\t") for r in reports for one in r["failed"]]
        if rows:
            self._write(self._folder / FAILURES, "".join(rows).encode())
        else:
            (self._folder / FAILURES).unlink(missing_ok=True)
        return reports


def _read(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}
