"""`spacy-hybrid corpus`."""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Iterator
from concurrent.futures import CancelledError
from enum import StrEnum
from itertools import chain
from pathlib import Path
from typing import Annotated, Any

import typer

from ...errors import HybridError
from ..options import (
    Disable,
    Genre,
    Lang,
    Ranker,
    RankerName,
    StageName,
    Until,
    chosen_stages,
    needs_extra,
    open_grammar,
)
from .reading import Shard, files_in, read_folder, read_json_lines, shards
from .store import FAILURES, Store


class ShardFormat(StrEnum):
    docbin = "docbin"
    conllu = "conllu"
    jsonl = "jsonl"


def corpus(
    lang: Lang,
    source: Annotated[
        Path, typer.Argument(metavar="INPUT", help="A folder of text files, or a JSON Lines file.")
    ],
    output: Annotated[Path, typer.Argument(metavar="OUTPUT", help="The folder for the shards.")],
    target: Annotated[
        ShardFormat, typer.Option("--to", help="The format of the shards.")
    ] = ShardFormat.docbin,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Local processes. One for each core if not set.")
    ] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Use this Dask cluster.")] = None,
    shard_size: Annotated[int, typer.Option(min=1, help="A shard ends after so many characters.")] = 100_000,
    id_key: Annotated[str, typer.Option(help="Where a JSON object has its id.")] = "id",
    text_key: Annotated[str, typer.Option(help="Where a JSON object has its text.")] = "text",
    until: Until = StageName.anaphora,
    disable: Disable = None,
    genre: Genre = None,
    ranker: Ranker = RankerName.default,
) -> None:
    """Parse a corpus into shards, on several processes. A second run resumes."""
    with needs_extra("dask"):
        from distributed import KilledWorker
        from tqdm import tqdm

        from .cluster import connect, parse_shards
    from ...pipeline.stages import Chain
    from .work import Job

    folder = open_grammar(lang, genre, ranker)
    job = Job(folder, tuple(chosen_stages(until, disable)), target.value)
    files = files_in(source, output) if source.is_dir() else [source]
    source.stat()  # a missing input is an error at once
    size = sum(path.stat().st_size for path in files if path.exists())
    entries = read_folder(source, files) if source.is_dir() else read_json_lines(source, id_key, text_key)
    Chain(folder, job.stages)  # a mistake in the grammar shows here, and not on every worker
    grammar = hashlib.sha256(b"".join(data for _, own in folder.layers for data in own.values())).hexdigest()
    store = Store(output, {"grammar": grammar, "set of stages": list(job.stages), "--to": job.format})
    count = resumed = 0
    with tqdm(total=size, unit="B", unit_scale=True, disable=None) as progress:

        def undone() -> Iterator[Shard]:
            nonlocal count, resumed
            for shard in shards(entries, shard_size):
                count += 1
                if store.is_done(shard):
                    resumed += 1
                    progress.update(sum(entry.size for entry in shard.entries))
                else:
                    yield shard

        waiting = undone()
        if first := next(waiting, None):
            try:
                with connect(scheduler, workers) as client:
                    for shard, result in parse_shards(client, job, chain([first], waiting)):
                        store.save(shard, *result)
                        progress.update(sum(entry.size for entry in shard.entries))
            except KilledWorker:
                raise HybridError(
                    "the workers die before they can parse, and are probably short of memory. Run the "
                    "command again with fewer --workers or more memory: it resumes"
                ) from None
            except CancelledError:
                raise HybridError("the cluster has gone; run the command again to resume") from None
    reports = store.finish(count)
    print(_summary(reports, resumed, output), file=sys.stderr)
    if reports and not any(report["documents"] for report in reports):
        raise HybridError("no document could be parsed")


def _summary(reports: list[dict[str, Any]], resumed: int, output: Path) -> str:
    documents, sentences, words, full = (
        sum(report[name] for report in reports) for name in ("documents", "sentences", "words", "full")
    )
    earlier = f", {resumed:,} of them from an earlier run" if resumed else ""
    lines = [
        f"documents: {documents:,}; sentences: {sentences:,}, {full:,} parsed in full; words: {words:,}",
        f"shards in {output}: {len(reports):,}{earlier}",
    ]
    if failed := [one for report in reports for one in report["failed"]]:
        lines.append(
            f"{len(failed):,} failed, listed in {output / FAILURES}; the first: {failed[0]['cause']}"
        )
    return "\n".join(lines)
