"""What a Dask worker does with a row: it hands it to a helper process, and waits.

In its own process, a long call into FLINT would stop the worker's heartbeat, and the scheduler
would restart it without end.
"""

from collections.abc import Callable
from multiprocessing.connection import wait
from threading import Lock, Timer
from typing import Any

from btquotient import __version__
from btquotient.api.limits import Limits
from btquotient.errors import BadInput
from btquotient.oracle.documents import Document
from btquotient.oracle.sweep.rows import Row, run_row
from btquotient.oracle.sweep.workers import ATTEMPTS, fatal
from btquotient.processes.helper import Helper, HelperDied

_PATIENCE_SECONDS = 1.0
"""How long a helper outlives its last row, or the sweep that it was working for."""

_idle: dict[Helper, Timer] = {}
_idle_lock = Lock()


def run_task(
    version: str, fields: dict[str, Any], limits: dict[str, int], is_wanted: Callable[[], bool]
) -> Document | None:
    """The result of the row with these fields; None if the sweep has gone."""
    if version != __version__:
        raise BadInput(f"a Dask worker has btquotient {__version__}, and this is {version}")
    row, cause = Row(**fields), ""
    for _ in range(ATTEMPTS):
        helper: Any = _borrow()
        helper.send(run_row, row, Limits(**limits))
        try:
            while not wait([helper], _PATIENCE_SECONDS):
                if not is_wanted():
                    helper.close()
                    return None
            result: Document = helper.receive()
        except HelperDied as death:
            helper.close()
            cause = str(death)
        else:
            _give_back(helper)
            return result
    return fatal(row, cause)


def _borrow() -> Helper:
    with _idle_lock:
        if _idle:
            helper, timer = _idle.popitem()
            timer.cancel()
            return helper
    return Helper()


def _give_back(helper: Helper) -> None:
    def retire() -> None:
        with _idle_lock:
            if _idle.pop(helper, None):
                helper.close()

    with _idle_lock:
        _idle[helper] = timer = Timer(_PATIENCE_SECONDS, retire)
        timer.daemon = True
        timer.start()
