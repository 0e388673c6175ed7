"""The programs that are compared: this checkout, the release, and PARI."""

import compileall
import io
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from tests.benchmarks.measure import Command, record, run_in_turns, run_once

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
RELEASE = "fa22664"
OURS, BOTH = ("ours",), ("ours", "release")
PARI_PATIENCE = 120
# The stack may grow, with no warning. Its first size makes no difference from 8 MB to 1 GB.
GP = "gp", "-q", "-f", "-s", "64M", "-D", "parisizemax=4G", "-D", "debugmem=0"


def copy_ours(folder: Path) -> None:
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "reference", folder / "reference", ignore=ignored)


def copy_release(folder: Path) -> None:
    archive = subprocess.check_output(["git", "archive", RELEASE, "reference"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")


class Bench:
    """Makes commands, by side, and measures each once. Its files are in ``folder``."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._records = folder, {}

    def package(self, side: str) -> Path:
        """A byte-compiled copy, as an installation is. Later edits do not reach it."""
        home = self.folder / side
        if not home.exists():
            {"ours": copy_ours, "release": copy_release}[side](home)
            compileall.compile_dir(home, quiet=1)
        return home / "reference"

    def python(self, *words: object, sides=BOTH, **options) -> dict[str, Command]:
        line = sys.executable, "-P", *map(str, words)  # -P: import nothing from where we stand
        return {side: Command(line, self.package(side), **options) for side in sides}

    def btq(self, text: str, *files: Path, **options) -> dict[str, Command]:
        return self.python("-m", "btquotient", *text.split(), *files, **options)

    def job(self, name: str, *integers: int, **options) -> dict[str, Command]:
        """A function of `jobs`."""
        return self.python(HERE / "jobs.py", name, *integers, **options)

    def pari_lifts(self, level: int, p: int, weight: int, digits: int) -> dict[str, Command]:
        call = self.folder / f"lifts-{level}-{p}-{weight}-{digits}.gp"
        call.write_text(f"lifts({level}, {p}, {weight}, {digits});\n")
        return {"pari": Command((*GP, str(HERE / "lifts.gp"), str(call)), times_itself=True)}

    def pari_heegner(self, curve: list[int], twist: int) -> dict[str, Command]:
        call = self.folder / f"heegner{twist}.gp"
        call.write_text(f"heegner({curve}, {twist});\n")
        words = *GP, str(HERE / "heegner.gp"), str(call)
        return {"pari": Command(words, limit=PARI_PATIENCE, times_itself=True)}

    def certificate(self, p: int, n_minus: int) -> Path:
        """The file of a domain. The release writes it, so that both sides can read it."""
        path = self.folder / f"domain-{p}-{n_minus}.json"
        if not path.exists():
            run_once(self.btq(f"domain {p} {n_minus} --json")["release"], output=path)
        return path

    def measure(self, commands: dict[str, Command], budget: float) -> dict[str, dict]:
        """The record of each side. A command that an earlier table had is not run again."""
        new = [command for command in commands.values() if command not in self._records]
        for command, runs in run_in_turns(new, budget).items():
            self._records[command] = record(runs)
        return {side: self._records[command] for side, command in commands.items()}
