"""Running rows in other processes, so that the death of one costs no other row."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from math import inf
from multiprocessing.connection import wait
from time import monotonic
from typing import Any, NamedTuple

from btquotient.api.limits import Limits
from btquotient.errors import Undecided
from btquotient.oracle.documents import Document
from btquotient.processes.helper import Helper, HelperDied
from btquotient.tables.tasks import Task, run_task

ATTEMPTS = 3
PATIENCE_SECONDS = 1.0
"""How often the workers are looked at."""


class Source(NamedTuple):
    """Where helpers come from, where they go after the last row, and whether to go on at all."""

    borrow: Callable[[], Helper] = Helper
    give_back: Callable[[Helper], None] = Helper.close
    is_wanted: Callable[[], bool] = lambda: True


class _Attempt(NamedTuple):
    task: Task
    number: int
    deadline: float


def fatal(task: Task, cause: object) -> Document:
    """The result of a row that no worker survives."""
    cause = f"the worker died each time that it ran this row: {cause}"
    return task.failure(cause, Undecided.exit_status)


def local_results(
    tasks: Sequence[Task],
    limits: Limits,
    jobs: int,
    timeout: int | None = None,
    source: Source = Source(),  # noqa: B008 (it is immutable)
) -> Iterator[Document]:
    """Results as they finish. (A ProcessPoolExecutor would fail every row when one worker dies.)"""
    waiting = deque((task, 1) for task in tasks)
    idle: list[Helper] = []
    busy: dict[Any, _Attempt] = {}
    try:
        while (waiting or busy) and source.is_wanted():
            while waiting and len(busy) < jobs:
                worker, (task, number) = idle.pop() if idle else source.borrow(), waiting.popleft()
                busy[worker] = _Attempt(task, number, monotonic() + (timeout or inf))
                worker.send(run_task, task, limits)
            ready = wait(list(busy), PATIENCE_SECONDS)
            for worker in [w for w in busy if w in ready or busy[w].deadline < monotonic()]:
                task, number, _ = busy[worker]
                result = None
                try:
                    if worker in ready:
                        result = worker.receive()
                        idle.append(worker)
                    else:
                        worker.close()
                        result = task.failure(
                            f"stopped after {timeout} seconds", Undecided.exit_status
                        )
                except HelperDied as death:
                    worker.close()
                    if number < ATTEMPTS:
                        waiting.append((task, number + 1))
                    else:
                        result = fatal(task, death)
                del busy[worker]
                if result:
                    yield result
    finally:
        for worker in busy:
            worker.close()
        for worker in idle:
            source.give_back(worker)
