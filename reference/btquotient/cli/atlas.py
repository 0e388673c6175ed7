"""``btq atlas``."""

from argparse import Namespace

from btquotient.cli.common import emit, limits_of
from btquotient.cli.status import progress_bar
from btquotient.cli.tables import runner_of
from btquotient.files import require_writable
from btquotient.oracle.documents import document
from btquotient.tables.atlas import Atlas
from btquotient.tables.journal import fill


def atlas(options: Namespace) -> None:
    limits_of(options).require("genus", options.genus)
    run = runner_of(options)
    require_writable(options.out)
    usual = 0 if options.quotients else 2
    least = usual if options.from_genus is None else options.from_genus
    with progress_bar("listing the curves") as progress:
        rows = fill(Atlas(least, options.genus, options.quotients), options.out, run, progress)
    failures = sum("failure" in row for row in rows)
    emit(
        options,
        lambda: document("atlas", curves=len(rows), failures=failures),
        lambda: [f"{len(rows)} curves, {failures} failures, in {options.out}"],
        beside=options.out,
    )
