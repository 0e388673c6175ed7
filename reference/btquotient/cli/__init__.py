"""The command ``btq``: parsing and printing only."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from btquotient.cli.arguments import parser
from btquotient.errors import BtqError

_INTERRUPTED, _BROKEN_PIPE = 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. A failure is one line on standard error."""
    try:
        options = parser().parse_args(arguments)
        module, _, function = options.handler.partition(".")
        getattr(import_module(f"btquotient.cli.{module}"), function)(options)
        sys.stdout.flush()
    except BtqError as error:
        return _fail(str(error), error.exit_status)
    except KeyboardInterrupt:
        return _fail("interrupted", _INTERRUPTED)
    except BrokenPipeError:
        # Otherwise Python reports the pipe again, when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _BROKEN_PIPE
    except MemoryError:
        return _fail("out of memory", BtqError.exit_status)
    except Exception as error:
        if os.environ.get("BTQ_DEBUG"):
            raise
        cause = f"{type(error).__name__}: {error} (set BTQ_DEBUG=1 to see where)"
        return _fail(cause, BtqError.exit_status)
    return 0


def _fail(cause: str, status: int) -> int:
    printable = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in cause)
    print(f"btq: {printable}", file=sys.stderr)
    return status
