"""The command under a shell's signals and limits."""

import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from tests.support import (
    BTQ,
    busy_descendants,
    default_signals,
    eventually,
    has_ended,
    memory_limit,
    run,
)

LONG = ["hecke", "13", "23", "--weight", "40", "--ell", "3"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}

# One call into FLINT that does not end, in place of the command.
STUCK = """
import flint, btquotient.cli, btquotient.cli.spaces
btquotient.cli.spaces.hecke = lambda options: flint.fmpz(2**1277 - 1).factor()
raise SystemExit(btquotient.cli.main())
"""


@pytest.mark.parametrize("send", [os.kill, os.killpg])
@pytest.mark.parametrize("program", [BTQ, [sys.executable, "-c", STUCK]], ids=["real", "stuck"])
def test_an_interrupt_does_not_wait_for_flint(program, send):
    options = {"preexec_fn": default_signals, "start_new_session": True, **PIPES}
    with subprocess.Popen([*program, *LONG], **options) as process:
        try:
            (child,) = eventually(lambda: busy_descendants(process))
            send(process.pid, signal.SIGINT)
            printed = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (process.returncode, printed) == (130, ("", "btq: interrupted\n"))
    assert has_ended(child)


@pytest.mark.parametrize("blow", [signal.SIGTERM, signal.SIGKILL, signal.SIGHUP])
def test_the_work_ends_with_the_command(blow):
    with subprocess.Popen(
        [sys.executable, "-c", STUCK, *LONG], preexec_fn=default_signals
    ) as process:
        (child,) = eventually(lambda: busy_descendants(process, cpu_seconds=0.5))
        process.send_signal(blow)
    assert process.returncode == -blow
    eventually(lambda: has_ended(child), seconds=10)


def test_under_nohup_a_hangup_changes_nothing(tmp_path):
    command = ["nohup", *BTQ, "atlas", "3", "--jobs", "1", "--out", tmp_path / "atlas"]
    with subprocess.Popen(
        command, start_new_session=True, stdin=subprocess.DEVNULL, **PIPES
    ) as process:
        # By then the worker has loaded both PARI and fplll.
        eventually(lambda: len(psutil.Process(process.pid).children(recursive=True)) == 4)
        while process.poll() is None:
            os.killpg(process.pid, signal.SIGHUP)
            time.sleep(0.1)
    rows = [json.loads(line) for line in (tmp_path / "atlas").read_text().splitlines()]
    assert process.returncode == 0 and {row["genus"] for row in rows} == {2, 3}


@pytest.mark.parametrize("megabytes", [40, 146])
def test_exhausted_memory_is_one_line(megabytes):
    done = run("hecke", 13, 23, "--weight", 60, "--ell", 3, preexec_fn=memory_limit(megabytes))
    assert (done.returncode, done.stdout, done.stderr) == (3, "", "btq: out of memory\n")


def test_a_command_that_the_system_kills_for_its_memory_is_one_line():
    with subprocess.Popen([*BTQ, *LONG], **PIPES) as process:
        eventually(lambda: busy_descendants(process, cpu_seconds=0.2))[0].kill()
        out, error = process.communicate()
    assert (process.returncode, out, error.count("\n")) == (3, "", 1) and "out of memory" in error
