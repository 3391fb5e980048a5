"""Hands shards to Dask, a few at a time, so that the corpus need not fit in memory."""

from __future__ import annotations

import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from copy import copy
from itertools import islice

from distributed import Client, Future, KilledWorker, LocalCluster, Scheduler, as_completed, wait

from ...errors import HybridError
from .reading import WORKER_DIED, Entry, Shard
from .work import Job, Result, parse_shard

_QUEUED_PER_WORKER = 3
_SECONDS_BETWEEN_CHECKS, _MOST_PAUSED_CHECKS = 2, 5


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
            # Each death costs a restart, and a shard's documents are tried one by one anyway.
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "allowed_failures": 1},
            silence_logs=logging.CRITICAL,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def _wait_for_one(client: Client, futures: list[Future]) -> None:
    """Dask pauses a worker that is short of memory. One that holds only a grammar never recovers."""
    paused_checks = 0
    while not any(future.done() for future in futures):
        with suppress(TimeoutError):
            wait(futures, timeout=_SECONDS_BETWEEN_CHECKS, return_when="FIRST_COMPLETED")
            return
        states = client.run_on_scheduler(_worker_states)
        paused_checks = paused_checks + 1 if set(states) == {"paused"} else 0
        if paused_checks >= _MOST_PAUSED_CHECKS:
            raise HybridError(
                "every worker is short of memory, and has paused. Run the command again with fewer "
                "--workers or more memory: it resumes"
            )


def _worker_states(dask_scheduler: Scheduler) -> list[str]:
    """A paused worker that is still at work on a task may yet finish it."""
    workers = dask_scheduler.workers.values()
    return ["working" if worker.executing else worker.status.name for worker in workers]


def _result(client: Client, future: Future) -> Result:
    _wait_for_one(client, [future])
    return future.result()


def parse_shards(client: Client, job: Job, shards: Iterable[Shard]) -> Iterator[tuple[Shard, Result]]:
    """In the order in which they finish."""
    # As a task's result the grammar travels once to each worker, and is made again if they all die.
    with warnings.catch_warnings():
        # The job holds the weights, and is sent only once.
        warnings.filterwarnings("ignore", "Sending large graph")
        shared = client.submit(copy, job, pure=False)
    waiting, running, finished = iter(shards), dict[Future, Shard](), as_completed()

    def submit(shard: Shard) -> Future:
        return client.submit(parse_shard, shared, shard, pure=False)

    def kills(entry: Entry) -> bool:
        try:
            _result(client, submit(Shard(0, 0, [entry])))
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
        _wait_for_one(client, list(running))
        shard = running.pop(future := next(finished))
        try:
            result = future.result()
        except KilledWorker:
            entries = [one._replace(fault=WORKER_DIED) if kills(one) else one for one in shard.entries]
            result = _result(client, submit(Shard(shard.number, shard.first, entries)))
        yield shard, result
