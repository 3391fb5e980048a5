"""Hands shards to Dask, a few at a time, so that the corpus need not fit in memory."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from itertools import islice

from distributed import Client, Future, KilledWorker, LocalCluster, as_completed

from ...errors import HybridError
from .reading import Entry, Shard
from .work import Job, Result, parse_shard

_QUEUED_PER_WORKER = 3


@contextmanager
def connect(scheduler: str | None, workers: int | None) -> Iterator[Client]:
    if scheduler:
        try:
            client = Client(scheduler)
        except (OSError, ValueError) as error:
            raise HybridError(f"no Dask scheduler answers at {scheduler}: {error}") from None
        with client:
            yield client
        return
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def parse_shards(client: Client, job: Job, shards: Iterable[Shard]) -> Iterator[tuple[Shard, Result]]:
    """In the order in which they finish."""
    # As a task's result the grammar travels once to each worker, and is made again if they all die.
    shared = client.submit(copy, job, pure=False)
    waiting, running, finished = iter(shards), dict[Future, Shard](), as_completed()

    def submit(shard: Shard) -> Future:
        return client.submit(parse_shard, shared, shard, pure=False)

    def kills(entry: Entry) -> bool:
        try:
            submit(Shard(0, 0, [entry])).result()
        except KilledWorker:
            return True
        return False

    while True:
        room = _QUEUED_PER_WORKER * max(1, len(client.nthreads())) - len(running)
        for shard in islice(waiting, max(0, room)):
            running[future := submit(shard)] = shard
            finished.add(future)
        if not running:
            return
        shard = running.pop(future := next(finished))
        try:
            result = future.result()
        except KilledWorker:
            cause = "the worker died on this document each time; it may need more memory"
            entries = [entry._replace(fault=cause) if kills(entry) else entry for entry in shard.entries]
            result = submit(Shard(shard.number, shard.first, entries)).result()
        yield shard, result
