"""``btq sweep``."""

import logging
import os
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext

from btquotient.cli.common import emit, limits_of, reading_from
from btquotient.cli.status import hidden, progress_bar
from btquotient.errors import BadInput, ClaimFails, LimitExceeded, Undecided, require_integer
from btquotient.files import is_stream
from btquotient.oracle.documents import Document, document
from btquotient.oracle.sweep import cluster, journal, workers
from btquotient.oracle.sweep.rows import Row, rows_up_to
from btquotient.oracle.sweep.table import read_table

_BOUND_LIMIT, _JOBS_LIMIT = 100_000, 1024


def sweep(options: Namespace) -> None:
    if (options.table is None) == (options.up_to is None):
        raise BadInput("give a table of levels or --up-to, but not both")
    jobs, limits = (
        (os.cpu_count() or 1) if options.jobs is None else options.jobs,
        limits_of(options),
    )
    require_integer("--jobs", jobs, least=1)
    if jobs > _JOBS_LIMIT:
        raise LimitExceeded(f"--jobs is past its limit of {_JOBS_LIMIT}")
    if options.table is None:
        require_integer("--up-to", options.up_to, least=6)
        if options.up_to > _BOUND_LIMIT:
            raise LimitExceeded(f"--up-to is past its limit of {_BOUND_LIMIT}; use a table")
        rows = rows_up_to(options.up_to)
    else:
        with reading_from(str(options.table)):
            rows = read_table(options.table)

    def results_of(pending: Sequence[Row]) -> Iterable[Document]:
        if options.scheduler:
            logging.disable()  # Dask logs its troubles at length, and we report them in one line
            return cluster.cluster_results(pending, limits, options.scheduler)
        return workers.local_results(pending, limits, jobs)

    def run(pending: Sequence[Row]) -> Iterator[Document]:
        may_reach_terminal = is_stream(options.out)
        for result in results_of(pending):
            with hidden() if may_reach_terminal else nullcontext():
                yield result  # and the journal writes it

    with progress_bar() as progress:
        results = journal.sweep(rows, options.out, run, progress)
    failures = [result for result in results if result["status"] != "ok"]
    emit(
        options,
        lambda: document("sweep-summary", rows=len(results), failures=len(failures)),
        lambda: [f"{len(results)} rows, {len(failures)} failures, in {options.out}"],
        beside=options.out,
    )
    if failures:
        worst = min(failures, key=lambda failure: failure["exit_status"])
        error = {1: ClaimFails, 2: BadInput}.get(worst["exit_status"], Undecided)
        raise error(f"row {worst['row']}: {worst['error']}")
