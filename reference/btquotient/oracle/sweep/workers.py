"""Running rows in other processes, so that the death of one costs no other row."""

import re
import signal
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from multiprocessing import get_context
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any

from btquotient.api.limits import Limits
from btquotient.errors import BadInput, Undecided
from btquotient.oracle.documents import Document
from btquotient.oracle.sweep.rows import Row, run_row

_ATTEMPTS = 3
_CONNECT_SECONDS, _WORKER_SECONDS = 5, 60
_DEATH = "the worker died each time that it ran this row"


def local_results(rows: Sequence[Row], limits: Limits, jobs: int) -> Iterator[Document]:
    """Results as they finish. (A ProcessPoolExecutor would fail every row when one worker dies.)"""
    context, waiting = get_context("spawn"), deque((row, 1) for row in rows)
    processes: dict[Any, BaseProcess] = {}
    busy: dict[Any, tuple[Row, int]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                if (pipe := next((idle for idle in processes if idle not in busy), None)) is None:
                    pipe, theirs = context.Pipe()
                    processes[pipe] = context.Process(
                        target=_serve, args=(theirs, limits), daemon=True
                    )
                    processes[pipe].start()
                    theirs.close()
                busy[pipe] = waiting.popleft()
                with suppress(OSError):  # a worker that is dead already is noticed below
                    pipe.send(busy[pipe][0])
            ready: list[Any] = wait(list(busy))
            for pipe in ready:
                row, attempt = busy.pop(pipe)
                try:
                    yield pipe.recv()
                except (EOFError, OSError):
                    processes.pop(pipe).join()
                    if attempt < _ATTEMPTS:
                        waiting.append((row, attempt + 1))
                    else:
                        yield row.failure(_DEATH, Undecided.exit_status)
    finally:
        for process in processes.values():
            process.kill()
            process.join()


def _serve(pipe: Connection, limits: Limits) -> None:
    """Answer rows until the pipe closes, as it does if the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(run_row(pipe.recv(), limits))


def cluster_results(rows: Sequence[Row], limits: Limits, address: str) -> Iterator[Document]:
    """Results as they finish on a Dask cluster, whose workers have this package installed."""
    if find_spec("distributed") is None:
        raise BadInput("--scheduler needs Dask: install btquotient with its 'cluster' extra")
    if not re.fullmatch(r"((tcp|tls|wss?|ucx)://)?[^/\s]+", address):
        raise BadInput(f"cannot reach a Dask scheduler at {address}: write tcp://HOST:PORT")
    distributed = import_module("distributed")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise BadInput(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except TimeoutError:
            raise Undecided(f"no worker joined {address} in {_WORKER_SECONDS} seconds") from None

        def attempt(batch: Sequence[Row], suspects: list[Row]) -> Iterator[Document]:
            futures = {client.submit(run_row, row, limits, pure=False): row for row in batch}
            for future in distributed.as_completed(futures, loop=client.loop):
                try:
                    yield future.result()
                except distributed.KilledWorker:
                    suspects.append(futures[future])
                except CancelledError:
                    raise Undecided(
                        f"lost the scheduler at {address}; run again to resume"
                    ) from None

        # Dask blames every task that a dying worker held. Run alone, only the guilty one fails.
        suspects: list[Row] = []
        guilty: list[Row] = []
        yield from attempt(rows, suspects)
        for row in suspects:
            yield from attempt([row], guilty)
        yield from (row.failure(_DEATH, Undecided.exit_status) for row in guilty)
