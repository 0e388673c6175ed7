"""A command runs in a forked child, and its parent only watches.

While FLINT computes, Python handles no signal; and when FLINT runs out of memory, it prints on
standard output and aborts. The parent is in no such call. So it can end the child on Ctrl-C, keep
the status line ticking, and put one line in place of whatever a library printed as it died.
"""

import os
import signal
import sys
from collections.abc import Callable
from types import FrameType
from typing import NoReturn, TextIO

from btquotient.cli.status_line import End, connection, drawing
from btquotient.errors import Undecided
from btquotient.processes.endings import LAST_WORDS, cause_of_death
from btquotient.processes.lifeline import die_with_parent

INTERRUPTED = 130
_GRACE_SECONDS = 0.5
"""How long an interrupted child has to remove its drafts."""
_FINISHED = b"\0"
"""The last thing that the parent hears from a child that has said all that there is to say."""


def supervised(command: Callable[[End | None], int]) -> int:
    """The exit status of the command, which is given its end of the status line.

    Raises KeyboardInterrupt, or Undecided if it died.
    """
    lifeline, held = os.pipe()
    overheard, noise = os.pipe()
    to_line, to_work = connection()
    sys.stdout.flush()
    # An interrupt must wait until each process is ready for it.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGUSR1])
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if it is ignored, no status can be had
    child = os.fork()
    if child == 0:
        os.close(held)
        if to_work:
            to_work.close()
        _be_the_child(lambda: command(to_line), lifeline, noise)
    os.close(noise)
    if to_line:
        to_line.close()
    with drawing(to_work):  # its thread inherits the mask, so an interrupt comes to this one
        return _watch(child, overheard, mask)


def _be_the_child(command: Callable[[], int], lifeline: int, noise: int) -> NoReturn:
    status = Undecided.exit_status
    try:
        die_with_parent(lifeline)
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent passes it on, just once
        signal.signal(signal.SIGUSR1, lambda *_: sys.exit(INTERRUPTED))
        # Python keeps the real streams. What C code prints goes to the parent.
        sys.stdout, sys.stderr = _moved(sys.stdout, noise), _moved(sys.stderr, noise)
        vars(sys).update(__stdout__=sys.stdout, __stderr__=sys.stderr)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT, signal.SIGUSR1])
        status = command()
        os.write(noise, _FINISHED)
        sys.stderr.flush()
        sys.stdout.flush()
    finally:
        os._exit(status)


def _moved(stream: TextIO, noise: int) -> TextIO:
    copy = os.dup(stream.fileno())
    os.dup2(noise, stream.fileno())
    buffering = 1 if stream.line_buffering else -1
    return os.fdopen(copy, "w", buffering, stream.encoding, stream.errors)


def _watch(child: int, overheard: int, mask: set[int | signal.Signals]) -> int:
    interrupted = False

    def interrupt(number: int, frame: FrameType | None) -> None:
        nonlocal interrupted
        if not interrupted:
            interrupted = True
            os.kill(child, signal.SIGUSR1)
            signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
            signal.setitimer(signal.ITIMER_REAL, _GRACE_SECONDS)

    handler = signal.getsignal(signal.SIGINT)
    if handler != signal.SIG_IGN:  # as it is for a job in the background
        signal.signal(signal.SIGINT, interrupt)
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    printed = b""
    while chunk := os.read(overheard, LAST_WORDS):
        printed = (printed + chunk)[-LAST_WORDS:]
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the child is about to be gone
    if interrupted:
        signal.setitimer(signal.ITIMER_REAL, 0)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    signal.signal(signal.SIGINT, handler)
    if interrupted:
        raise KeyboardInterrupt
    if status < 0 or not printed.endswith(_FINISHED):
        raise Undecided(cause_of_death(status, printed))
    return status
