"""The command ``btq``: parsing and printing only."""

import gc
import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib import import_module

from btquotient.cli.arguments import parse
from btquotient.cli.catalogue import COMMANDS
from btquotient.cli.status import reporting
from btquotient.cli.status_line import End, connection, drawing
from btquotient.cli.supervisor import INTERRUPTED, supervised
from btquotient.errors import BtqError
from btquotient.processes.endings import OUT_OF_MEMORY, means_no_memory

_BROKEN_PIPE = 141
_DELEGATING = "sweep", "conform"
"""These leave the work to other processes, and so need no supervisor, and can draw a status."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. A failure is one line on standard error.

    Given arguments, it runs in this process and touches no signal. Without, it is the program.
    """
    loading = _without_collecting if arguments is None else nullcontext

    def run(options: Namespace, to_line: End | None) -> int:
        command = COMMANDS[options.command]
        with reporting(to_line, command.activity):
            with loading():
                module = import_module(f"btquotient.cli.{command.module}")
            getattr(module, options.command)(options)
        sys.stdout.flush()
        return 0

    def start() -> int:
        with loading():
            options = parse(sys.argv[1:] if arguments is None else arguments)
        if isinstance(options, str):
            print(options, end="", flush=True)
            return 0
        if os.environ.get("BTQ_DEBUG"):
            return run(options, None)
        owns_streams = (sys.stdout, sys.stderr) == (sys.__stdout__, sys.__stderr__)
        is_program = arguments is None and owns_streams and None not in (sys.stdout, sys.stderr)
        if is_program and options.command not in _DELEGATING:
            return supervised(lambda to_line: _status_of(lambda: run(options, to_line)))
        to_line, to_work = connection()
        with drawing(to_work):
            return run(options, to_line)

    return _status_of(start)


@contextmanager
def _without_collecting() -> Iterator[None]:
    """What is loaded stays to the end. To search it for garbage costs a tenth of a small job."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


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
