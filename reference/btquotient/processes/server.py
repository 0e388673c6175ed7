"""The inside of a `Helper`."""

import os
import pickle
from multiprocessing.connection import Connection
from typing import Any

from btquotient.errors import BtqError
from btquotient.processes.endings import means_no_memory
from btquotient.processes.lifeline import die_with_parent


def serve() -> None:
    """Answer calls until the parent goes. Descriptor 0 is the line to it, and 1 the lifeline."""
    line = Connection(os.dup(0))
    die_with_parent(os.dup(1))
    os.dup2(2, 1)
    os.environ["CYSIGNALS_CRASH_QUIET"] = "1"  # no debugger, and no logs in the user's folder
    while True:
        line.send(_outcome(line.recv_bytes()))


def _outcome(call: bytes) -> tuple[Any, Exception | None]:
    """A library's own error must not cross over: to unpickle it is to import the library."""
    try:
        function, arguments = pickle.loads(call)
        return function(*arguments), None
    except BtqError as error:
        return None, error
    except Exception as error:
        cause = f"{type(error).__name__}: {error}"
        return None, MemoryError() if means_no_memory(cause) else BtqError(cause)
