"""The status line, on a terminal that the test holds. Nothing here is timed: work waits for it."""

import fcntl
import os
import pty
import re
import select
import shlex
import signal
import subprocess
import sys
import termios
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from tests.support import BTQ, default_signals, run

STORED = Path(__file__).parents[1] / "data/version-1"
HECKE = ["hecke", "7", "2", "--ell", "3"]

# In place of `btq hecke`. Like FLINT, `block` keeps the interpreter, here until the test says go.
STAND_IN = """
import ctypes, btquotient.cli, btquotient.cli.spaces
from btquotient.cli.common import emit
from btquotient.cli.status import progress_bar
from btquotient.errors import Undecided

def block():
    ctypes.PyDLL(None).read(0, ctypes.create_string_buffer(1), 1)

def lines():
    block()
    return [{ending}]

def fail():
    raise Undecided("no verdict")

def hecke(options):
    with progress_bar() as progress:
        progress("a long first stage", 3, 7)
        block()
        progress("a long first stage", 7, 7)
        emit(options, dict, lines)

btquotient.cli.spaces.hecke = hecke
raise SystemExit(btquotient.cli.main())
"""


def stand_in(ending="'the result'"):
    return [sys.executable, "-c", STAND_IN.format(ending=ending), *HECKE]


class Terminal:
    """What a command has written, and what a screen would show of it."""

    def __init__(self, process, descriptor):
        self.process, self.descriptor, self.written = process, descriptor, b""

    def _read(self):
        assert select.select([self.descriptor], [], [], 120)[0], self.written  # rather than hang
        with suppress(OSError):  # which is how Linux ends a terminal's output
            chunk = os.read(self.descriptor, 4096)
            self.written += chunk
            return chunk

    def screen(self):
        rows = []
        for line in re.sub(r"\x1b\[[\d;]*m", "", self.written.decode(errors="ignore")).split("\n"):
            row = ""
            for stroke in line.split("\r"):
                row = stroke + row[len(stroke) :]
            rows.append(row.rstrip())
        return rows

    def watch(self, pattern, ticks=1):
        """Wait until the last row has matched in that many different ways."""
        seen = set()
        while len(seen) < ticks:
            assert self._read(), self.written
            if re.search(pattern, row := self.screen()[-1]):
                seen.add(row)

    def go(self):
        self.process.stdin.write(b"\n")

    def ending(self):
        while self._read():
            pass
        return self.process.wait(), self.screen()


@contextmanager
def terminal(command, term="xterm", columns=80, typed=False, **options):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, columns))

    def take_terminal():
        default_signals()
        fcntl.ioctl(2, termios.TIOCSCTTY, 0)

    streams = {"stdin": theirs if typed else subprocess.PIPE, "stdout": theirs, "stderr": theirs}
    with subprocess.Popen(
        command,
        env=os.environ | {"TERM": term},
        start_new_session=True,
        preexec_fn=take_terminal,
        bufsize=0,
        **streams | options,
    ) as process:
        os.close(theirs)
        try:
            yield Terminal(process, ours)
        finally:
            process.kill()
            os.close(ours)


@pytest.mark.parametrize(
    ("term", "ending", "status", "row"),
    [
        ("xterm", "'the result'", 0, "the result"),
        ("dumb", "fail()", 3, "btq: no verdict"),
        ("xterm", "ctypes.CDLL(None)._exit(9)", 3, "btq: ended with status 9"),
    ],
)
def test_the_line_ticks_while_the_work_is_stuck_and_leaves_no_trace(term, ending, status, row):
    with terminal(stand_in(ending), term) as shown:
        shown.watch(r"\d:\d\d computing the Hecke operator: a long first stage 3/7 \S", ticks=3)
        shown.go()
        shown.watch(r"\d:\d\d computing the Hecke operator$", ticks=3)  # that stage is over
        shown.go()
        assert shown.ending() == (status, [row, ""])
    assert term != "dumb" or b"\x1b" not in shown.written


def test_a_narrow_terminal_gets_a_short_line_and_ctrl_c_wipes_it():
    with terminal(stand_in(), columns=20) as shown:
        shown.watch("computing", ticks=2)
        assert max(map(len, shown.written.split(b"\r"))) < 20
        os.write(shown.descriptor, b"\x03")
        assert shown.ending() == (130, ["btq: interrupted", ""])


def test_a_real_command_shows_its_bar_until_it_is_interrupted():
    with terminal([*BTQ, "domain", "211", "15101"]) as shown:
        shown.watch(r"finding the domain: edges \d+/266768", ticks=2)
        shown.process.send_signal(signal.SIGINT)
        assert shown.ending() == (130, ["btq: interrupted", ""])


def test_a_terminal_changes_nothing_in_the_output():
    with terminal([*BTQ, *HECKE, "--json"], stdout=subprocess.PIPE) as shown:
        assert shown.ending() == (0, [""])
        assert shown.process.stdout.read().decode() == run(*HECKE, "--json").stdout


def test_nothing_is_drawn_over_what_is_being_typed():
    with terminal([*BTQ, "check", "-"], typed=True) as shown:
        while b"Ctrl-D.\r\n" not in shown.written:
            shown._read()
        assert not select.select([shown.descriptor], [], [], 1)[0]
        os.write(shown.descriptor, b"[]\n\x04")
        status, (_, typed, error, last) = shown.ending()
    assert (status, typed, error, last) == (2, "[]", "btq: - does not hold a JSON object", "")


def test_a_job_in_the_background_draws_nothing():
    job = "import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:], process_group=0))"
    with terminal([sys.executable, "-c", job, *stand_in()]) as shown:
        select.select([shown.descriptor], [], [], 2)
        shown.go()
        shown.go()
        assert shown.ending()[0] == 0 and shown.written == b"the result\r\n"


def test_conform_ticks_below_what_the_program_says(tmp_path):
    # One pipe for each pause: a second read of the same pipe can meet the end of the first write.
    pauses = [tmp_path / "one", tmp_path / "two"]
    for pause in pauses:
        os.mkfifo(pause)
    program = shlex.join(["sh", "-c", "read _ <one; echo hello >&2; read _ <two; printf bye >&2"])
    command = [*BTQ, "conform", STORED / "genus.json", "--run", program]
    with terminal(command, cwd=tmp_path) as shown:
        for pause in pauses:
            shown.watch("running the program", ticks=3)
            pause.write_text("\n")
        status, (*said, error, last) = shown.ending()
    assert (status, said, last) == (1, ["hello", "bye"], "")
    assert error.startswith("btq: the program gave 0 answers")


def test_a_sweep_ticks_before_its_first_row_and_keeps_its_rows_whole():
    sweep = ["sweep", "-", "--jobs", "1", "--out", "/dev/stdout"]
    with terminal([*BTQ, *sweep]) as shown:
        shown.watch("reading the input", ticks=3)
        shown.process.stdin.write(b"2 13\n3 2\n")
        shown.process.stdin.close()
        ending = shown.ending()
    piped = run(*sweep, input="2 13\n3 2\n")
    assert ending == (0, (piped.stdout + piped.stderr).split("\n"))
