"""Running rows in other processes, so that the death of one costs no other row."""

from collections import deque
from collections.abc import Iterator, Sequence
from multiprocessing.connection import wait
from typing import Any

from btquotient.api.limits import Limits
from btquotient.errors import Undecided
from btquotient.oracle.documents import Document
from btquotient.oracle.sweep.rows import Row, run_row
from btquotient.processes.helper import Helper, HelperDied

ATTEMPTS = 3


def fatal(row: Row, cause: object) -> Document:
    """The result of a row that no worker survives."""
    return row.failure(
        f"the worker died each time that it ran this row: {cause}", Undecided.exit_status
    )


def local_results(rows: Sequence[Row], limits: Limits, jobs: int) -> Iterator[Document]:
    """Results as they finish. (A ProcessPoolExecutor would fail every row when one worker dies.)"""
    waiting = deque((row, 1) for row in rows)
    idle: list[Helper] = []
    busy: dict[Any, tuple[Row, int]] = {}
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                worker = idle.pop() if idle else Helper()
                busy[worker] = row, _ = waiting.popleft()
                worker.send(run_row, row, limits)
            ready: list[Any] = wait(list(busy))
            for worker in ready:
                row, attempt = busy[worker]
                try:
                    yield worker.receive()
                    idle.append(worker)
                except HelperDied as death:
                    worker.close()
                    if attempt < ATTEMPTS:
                        waiting.append((row, attempt + 1))
                    else:
                        yield fatal(row, death)
                del busy[worker]
    finally:
        for worker in {*idle, *busy}:
            worker.close()
