"""``btq sweep``."""

from argparse import Namespace

from btquotient.cli.common import emit, reading_from
from btquotient.cli.status import progress_bar
from btquotient.cli.tables import runner_of
from btquotient.errors import BadInput, ClaimFails, LimitExceeded, Undecided, require_integer
from btquotient.oracle.documents import document
from btquotient.tables.journal import fill
from btquotient.tables.sweep.rows import Sweep, rows_up_to
from btquotient.tables.sweep.table import read_table

_BOUND_LIMIT = 100_000


def sweep(options: Namespace) -> None:
    if (options.table is None) == (options.up_to is None):
        raise BadInput("give a table of levels or --up-to, but not both")
    run = runner_of(options)
    if options.table is None:
        require_integer("--up-to", options.up_to, least=6)
        if options.up_to > _BOUND_LIMIT:
            raise LimitExceeded(f"--up-to is past its limit of {_BOUND_LIMIT}; use a table")
        rows = rows_up_to(options.up_to)
    else:
        with reading_from(str(options.table)):
            rows = read_table(options.table)

    with progress_bar() as progress:
        results = fill(Sweep(rows), options.out, run, progress)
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
