"""How a child process ends with its parent, even if that one is killed and this one is deep in C.

The parent holds the writing end of a pipe, and never writes. When it dies the pipe closes, and the
kernel signals the child.
"""

import fcntl
import os
import signal
import sys


def die_with_parent(lifeline: int) -> None:
    """End this process as soon as the other end of that pipe is closed."""
    if sys.platform == "linux":
        signal.signal(signal.SIGIO, signal.SIG_DFL)  # fatal, with no need for the interpreter
    else:
        signal.signal(signal.SIGIO, lambda *_: os._exit(1))
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGIO])
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
    try:
        os.read(lifeline, 1)
    except BlockingIOError:
        return
    os._exit(1)  # the pipe had closed already
