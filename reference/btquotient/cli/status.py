"""How the work tells the status line what it is doing, and takes the terminal from it to print.

With no terminal there is no line, and all of this does nothing.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

from btquotient.cli.status_line import End
from btquotient.progress import Progress, silent

_LEAST_INTERVAL = 0.05
"""The seconds between two reports on one stage. Some stages have a million steps."""


class _Reporter:
    def __init__(self, end: End, activity: str) -> None:
        self.end, self.activity = end, activity
        self._stage, self._counts, self._sent_at = "", "0 0", 0.0

    def report(self, stage: str, done: int, total: int) -> None:
        """A `Progress`. Once a stage is done, the activity stands alone again."""
        if done >= total:
            stage, done, total = "", 0, 0
        self._counts = f"{done} {total}"
        if stage != self._stage or monotonic() - self._sent_at > _LEAST_INTERVAL:
            self._stage = stage
            self.show()

    def show(self) -> None:
        self._sent_at = monotonic()
        self._send(f"{self._counts} {': '.join(filter(None, [self.activity, self._stage]))}")

    def hide(self) -> None:
        if self._send(""):
            os.read(self.end.incoming, 1)

    def _send(self, message: str) -> bool:
        with suppress(BrokenPipeError):  # the line has given up
            return os.write(self.end.outgoing, f"{message}\n".encode()) > 0
        return False


_reporter: _Reporter | None = None


@contextmanager
def reporting(end: End | None, activity: str) -> Iterator[None]:
    """Within this, the functions below speak to the line at the other end. Then it is wiped."""
    global _reporter
    if end is None:
        yield
        return
    _reporter = reporter = _Reporter(end, activity)
    try:
        reporter.show()
        yield
    finally:
        _reporter = None
        try:
            reporter.hide()
        finally:
            end.close()


@contextmanager
def progress_bar(activity: str = "") -> Iterator[Progress]:
    """Where a part of the work reports its stages. It may go by another name than the command."""
    if (reporter := _reporter) is None:
        yield silent
        return
    outer, reporter.activity = reporter.activity, activity or reporter.activity
    reporter.show()
    yield reporter.report
    reporter.activity = outer
    reporter.report("", 0, 0)
    reporter.show()


def hide() -> None:
    """Wipe the line, so that a result can be printed."""
    if _reporter:
        _reporter.hide()


@contextmanager
def hidden() -> Iterator[None]:
    """Wipe the line for a while, for whatever else may write to the terminal."""
    hide()
    yield
    if _reporter:
        _reporter.show()


@contextmanager
def making_way_for_programs() -> Iterator[None]:
    """Pass on each line that other programs write to our standard error, above the status."""
    if _reporter is None:
        yield
        return
    from threading import Thread

    def relay() -> None:
        with os.fdopen(heard, "rb") as lines:
            for line in lines:
                with hidden():
                    os.write(terminal, line if line.endswith(b"\n") else line + b"\n")
        os.close(terminal)

    descriptor = sys.stderr.fileno()
    (heard, written), terminal, kept = os.pipe(), os.dup(descriptor), os.dup(descriptor)
    os.dup2(written, descriptor)
    os.close(written)
    thread = Thread(target=relay, daemon=True)
    thread.start()
    try:
        yield
    finally:
        os.dup2(kept, descriptor)
        os.close(kept)
        thread.join(timeout=1)  # a program may have left a server behind, which holds the pipe
