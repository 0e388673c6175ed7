"""The time and the memory of commands, each in processes of its own."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

METER = Path(__file__).with_name("meter.py")
MOST_RUNS = 31


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]
    package: Path | None = None
    """The folder from which it imports btquotient."""
    limit: float = 300
    """The seconds after which it is stopped."""
    status: int = 0
    """The exit status that it must have."""
    times_itself: bool = False
    """Whether it prints a JSON object, whose ``seconds`` leave its start-up out."""


class Run(NamedTuple):
    seconds: float
    megabytes: int
    finished: bool
    report: dict
    """What a command that times itself has printed."""


def run_once(command: Command, output: Path | None = None) -> Run:
    """Raises RuntimeError if the command fails, since a failure can be as quick as it likes."""
    environment = os.environ | ({"PYTHONPATH": str(command.package)} if command.package else {})
    with tempfile.TemporaryDirectory() as folder:
        output = output or Path(folder, "output")
        words = [sys.executable, "-I", "-S", METER, str(command.limit), output, *command.words]
        meter = subprocess.run(words, env=environment, capture_output=True, text=True)
        failure = RuntimeError(f"{shlex.join(command.words)} failed: {meter.stderr[-2000:]}")
        if meter.returncode:
            raise failure
        status, seconds, kilobytes = map(float, meter.stdout.split())
        megabytes = round(kilobytes / 1024)
        if seconds >= command.limit:
            return Run(command.limit, megabytes, finished=False, report={})
        if status != command.status:
            raise failure
        report = json.loads(output.read_text()) if command.times_itself else {}
    return Run(seconds, megabytes, finished=True, report=report)


def run_in_turns(commands: list[Command], budget: float) -> dict[Command, list[Run]]:
    """Each command runs once, and again until it has used ``budget`` seconds.

    They take turns, so that a change in the machine's speed falls on all alike.
    """
    runs = {command: [] for command in commands}
    waiting = commands
    for _ in range(MOST_RUNS):
        for command in waiting:
            runs[command].append(run_once(command))
        waiting = [
            command
            for command in reversed(waiting)  # so that none always goes first
            if runs[command][-1].finished and sum(run.seconds for run in runs[command]) < budget
        ]
    return runs


def record(runs: list[Run]) -> dict:
    """The runs of one command, as they are stored: a list for each thing that was measured."""
    finished = all(run.finished for run in runs)
    counted = runs if finished else runs[-1:]
    figures = [{"seconds": run.seconds} | run.report for run in counted]
    lists = {key: [round(figure[key], 5) for figure in figures] for key in figures[0]}
    return lists | {"megabytes": max(run.megabytes for run in runs), "finished": finished}
