"""Runs one command, and prints its status, seconds and peak memory. It needs Linux.

    python -I -S meter.py LIMIT OUTPUT PROGRAM [ARGUMENT ...]

Linux starts a program's peak memory at that of the process that launched it. So the launcher is
this bare interpreter, which is smaller than anything that we measure, and not the harness.
"""

import ctypes
import os
import signal
import sys
import time

PR_SET_CHILD_SUBREAPER = 36


def adopt_orphans():
    """A helper process outlives its command by a moment, and only its parent learns its peak."""
    if ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0):
        raise SystemExit("cannot adopt the command's helper processes")


def peaks_of_orphans():
    while True:
        try:
            yield os.wait3(0)[2].ru_maxrss
        except ChildProcessError:
            return


def main(limit, output, *words):
    adopt_orphans()
    streams = [
        (os.POSIX_SPAWN_OPEN, 0, os.devnull, os.O_RDONLY, 0),
        (os.POSIX_SPAWN_OPEN, 1, output, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600),
    ]
    start = time.perf_counter()
    command = os.posix_spawnp(words[0], words, os.environ, file_actions=streams)
    # The children of btq end with their parent, so one signal is enough.
    signal.signal(signal.SIGALRM, lambda *_: os.kill(command, signal.SIGKILL))
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    _, status, usage = os.wait4(command, 0)  # its usage covers the children that it waited for
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    kilobytes = max([usage.ru_maxrss, *peaks_of_orphans()])
    print(os.waitstatus_to_exitcode(status), seconds, kilobytes)


if __name__ == "__main__":
    main(*sys.argv[1:])
