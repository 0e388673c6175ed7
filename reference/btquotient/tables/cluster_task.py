"""What a Dask worker does with a row: it hands it to a helper process, and waits.

In its own process, a long call into FLINT would stop the worker's heartbeat, and the scheduler
would restart it without end.
"""

from collections.abc import Callable
from threading import Lock, Timer
from typing import Any

from btquotient import __version__
from btquotient.api.limits import Limits
from btquotient.errors import BadInput
from btquotient.oracle.documents import Document
from btquotient.processes.helper import Helper
from btquotient.tables.atlas import Entry
from btquotient.tables.sweep.rows import Row
from btquotient.tables.workers import PATIENCE_SECONDS, Source, local_results

_KINDS: dict[str, type[Entry | Row]] = {kind.__name__: kind for kind in (Entry, Row)}
_idle: dict[Helper, Timer] = {}
_idle_lock = Lock()


def run_on_worker(
    settings: dict[str, Any], kind: str, fields: dict[str, Any], is_wanted: Callable[[], bool]
) -> Document | None:
    """The result of the row with these fields; None if whoever asked for it has gone."""
    if settings["version"] != __version__:
        raise BadInput(
            f"a Dask worker has btquotient {__version__}, and this is {settings['version']}"
        )
    task, limits = _KINDS[kind](**fields), Limits(**settings["limits"])
    source = Source(_borrow, _give_back, is_wanted)
    results = list(local_results([task], limits, 1, settings["timeout"], source))
    return results[0] if results else None


def _borrow() -> Helper:
    with _idle_lock:
        if _idle:
            helper, timer = _idle.popitem()
            timer.cancel()
            return helper
    return Helper()


def _give_back(helper: Helper) -> None:
    """It waits a moment for the next row."""

    def retire() -> None:
        with _idle_lock:
            if _idle.pop(helper, None):
                helper.close()

    with _idle_lock:
        _idle[helper] = timer = Timer(PATIENCE_SECONDS, retire)
        timer.daemon = True
        timer.start()
