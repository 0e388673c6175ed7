"""What ``btq sweep`` and ``btq atlas`` share: who does the work."""

import logging
import os
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext

from btquotient.cli.common import limits_of
from btquotient.cli.status import hidden
from btquotient.errors import LimitExceeded, require_integer
from btquotient.files import is_stream
from btquotient.oracle.documents import Document
from btquotient.tables import cluster, workers
from btquotient.tables.journal import Runner
from btquotient.tables.tasks import Task

_JOBS_LIMIT = 1024


def runner_of(options: Namespace) -> Runner:
    """Raises BadInput at once for a bad flag."""
    jobs = (os.cpu_count() or 1) if options.jobs is None else options.jobs
    limits, timeout = limits_of(options), options.timeout
    require_integer("--jobs", jobs, least=1)
    if jobs > _JOBS_LIMIT:
        raise LimitExceeded(f"--jobs is past its limit of {_JOBS_LIMIT}")
    if timeout is not None:
        require_integer("--timeout", timeout, least=1)
        timeout = min(timeout, 10**9)  # thirty years; a longer one may not fit in a float

    def results_of(pending: Sequence[Task]) -> Iterable[Document]:
        if options.scheduler:
            logging.disable()  # Dask logs its troubles at length, and we report them in one line
            return cluster.cluster_results(pending, limits, options.scheduler, timeout)
        return workers.local_results(pending, limits, jobs, timeout)

    def run(pending: Sequence[Task]) -> Iterator[Document]:
        may_reach_terminal = is_stream(options.out)
        for result in results_of(pending):
            with hidden() if may_reach_terminal else nullcontext():
                yield result  # and the journal writes it

    return run
