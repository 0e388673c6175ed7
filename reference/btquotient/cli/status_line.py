"""The line that a terminal shows while a command works: what it does, how far it is, how long.

A thread draws it, in a process that does no heavy work, and hears from the work through a pipe. So
it ticks on while FLINT holds the work's interpreter. `cli.status` is the other end of the pipe.

Each message is a line: "DONE TOTAL TEXT", with a total of 0 if none is known. An empty line asks
for the terminal, which is granted with one byte once the status is wiped, until the next message.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic
from typing import NamedTuple

_PATIENCE = 0.5
"""The seconds of work after which a status is worth its import."""
_TICK = 0.2
_SPINNER = "|/-\\"
_ECHO = len("^C")
"""What the terminal itself may add to the line."""


class End(NamedTuple):
    """One side's descriptors of a pair of pipes."""

    incoming: int
    outgoing: int

    def close(self) -> None:
        os.close(self.incoming)
        os.close(self.outgoing)


def connection() -> tuple[End, End] | tuple[None, None]:
    """The ends for the work and for the line, if standard error is a terminal."""
    try:
        if not os.isatty(sys.stderr.fileno()):
            return None, None
    except (AttributeError, OSError, ValueError):  # it is missing, closed, or no file
        return None, None
    (messages, to_line), (grants, to_work) = os.pipe(), os.pipe()
    return End(grants, to_line), End(messages, to_work)


@contextmanager
def drawing(end: End | None) -> Iterator[None]:
    """Draw what arrives. On leaving, wait until the other end is closed and the line is wiped."""
    if end is None:
        yield
        return
    from threading import Thread

    thread = Thread(target=_Line(end).serve, daemon=True)
    try:
        thread.start()
    except RuntimeError:  # there is no room for a thread, and the work can do without
        end.close()
    try:
        yield
    finally:
        if thread.is_alive():
            thread.join()


class _Line:
    """It moves the cursor only by carriage returns, which even a dumb terminal knows."""

    def __init__(self, end: End) -> None:
        self._end, self._terminal = end, os.dup(sys.stderr.fileno())
        self._encoding, self._started = sys.stderr.encoding, monotonic()
        self._message, self._width, self._ticks = "", 0, 0

    def serve(self) -> None:
        # Whatever goes wrong here, such as a terminal that has hung up, must not end the work.
        with suppress(Exception):
            self._listen()
        with suppress(OSError):
            self._wipe()
        self._end.close()
        os.close(self._terminal)

    def _listen(self) -> None:
        from select import select

        due, unread = self._started + _PATIENCE, b""
        while True:
            if select([self._end.incoming], [], [], max(due - monotonic(), 0))[0]:
                if not (chunk := os.read(self._end.incoming, 2**16)):
                    return
                *messages, unread = (unread + chunk).split(b"\n")
                for message in messages:
                    self._message = message.decode()
                    if not message:
                        self._wipe()
                        os.write(self._end.outgoing, b"\n")
            if monotonic() >= due:
                if self._message and self._is_in_foreground():
                    self._draw()
                due = monotonic() + _TICK

    def _is_in_foreground(self) -> bool:
        """A job in the background would draw over the shell's prompt."""
        try:
            return os.tcgetpgrp(self._terminal) == os.getpgrp()
        except OSError:  # it is not our controlling terminal, so we are no job of its shell
            return True

    def _draw(self) -> None:
        from rich.console import Console
        from rich.progress_bar import ProgressBar
        from rich.text import Text

        done, total, text = self._message.split(" ", 2)
        minutes, seconds = divmod(int(monotonic() - self._started), 60)
        self._ticks += 1
        line = Text(f"{_SPINNER[self._ticks % len(_SPINNER)]} {minutes}:{seconds:02} {text}")
        room = max((os.get_terminal_size(self._terminal).columns or 80) - _ECHO - 1, 1)
        console = Console(stderr=True, force_terminal=True)
        if int(total):
            line.append(f" {done}/{total} ")
            if (spare := room - len(line)) > 0:
                bar = ProgressBar(int(total), int(done), width=min(spare, 30))
                line.append_tokens((part.text, part.style) for part in console.render(bar))
        line.align("left", min(max(len(line), self._width), room))  # to cover a longer one
        with console.capture() as captured:
            console.print(line, end="", soft_wrap=True)
        self._width = len(line)
        self._write(f"\r{captured.get()}")

    def _wipe(self) -> None:
        if self._width and self._is_in_foreground():
            self._write(f"\r{' ' * (self._width + _ECHO)}\r")
        self._width = 0

    def _write(self, text: str) -> None:
        os.write(self._terminal, text.encode(self._encoding, "replace"))
