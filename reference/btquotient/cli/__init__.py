"""The command ``btq``: parsing and printing only."""

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Sequence
from importlib import import_module

from btquotient.cli.arguments import parser
from btquotient.cli.supervisor import INTERRUPTED, supervised
from btquotient.errors import BtqError
from btquotient.processes.endings import OUT_OF_MEMORY, means_no_memory

_BROKEN_PIPE = 141
_DELEGATING = "sweeps.sweep", "checking.conform"
"""These leave the work to other processes, and so need no supervisor."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. A failure is one line on standard error.

    Given arguments, it runs in this process and touches no signal. Without, it is the program.
    """

    def start() -> int:
        options = parser().parse_args(arguments)
        owns_streams = (sys.stdout, sys.stderr) == (sys.__stdout__, sys.__stderr__)
        is_program = arguments is None and owns_streams and None not in (sys.stdout, sys.stderr)
        if is_program and options.handler not in _DELEGATING and not os.environ.get("BTQ_DEBUG"):
            return supervised(lambda: _status_of(lambda: _run(options)))
        return _run(options)

    return _status_of(start)


def _run(options: Namespace) -> int:
    module, _, function = options.handler.partition(".")
    getattr(import_module(f"btquotient.cli.{module}"), function)(options)
    sys.stdout.flush()
    return 0


def _status_of(action: Callable[[], int]) -> int:
    try:
        return action()
    except BtqError as error:
        return _fail(str(error), error.exit_status)
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        # Otherwise Python reports the pipe again, when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except MemoryError:
        pass  # leaving this clause frees what the traceback holds
    except Exception as error:
        if os.environ.get("BTQ_DEBUG"):
            raise
        if not means_no_memory(str(error)):
            cause = f"{type(error).__name__}: {error} (set BTQ_DEBUG=1 to see where)"
            return _fail(cause, BtqError.exit_status)
    return _fail(OUT_OF_MEMORY, BtqError.exit_status)


def _fail(cause: str, status: int) -> int:
    printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in cause)
    print(f"btq: {printable}", file=sys.stderr, flush=True)
    return status
