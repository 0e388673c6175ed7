"""What worked with release fa22664 still does, and prints the same."""

import io
import json
import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

import btquotient as btq
from tests.support import run

HERE = Path(__file__).parent
STORED = HERE.parent / "data/version-1"
RELEASE = "fa22664"
SCRIPTS = "program", "commands"


def printed(script, folder, **environment):
    command = [sys.executable, HERE / f"{script}.py"]
    options = {"cwd": folder, "env": os.environ | environment, "stdout": subprocess.PIPE}
    return subprocess.run(command, text=True, check=True, **options).stdout.splitlines()


def without_additions(lines):
    """Later releases say more about a curve. All that this one said must still be there."""
    for line in lines:
        if line.startswith('{"schema":"btquotient.equations"'):
            curve = json.loads(line)
            for key in ("W", "established", "minimal", "dual_graphs"):
                del curve[key]
            for key in ("reduction_primes", "second_prime", "cm_degrees"):
                del curve["evidence"][key]
            yield json.dumps(curve, separators=(",", ":"))
        elif not line.startswith(("Its reduction ", "It agrees ", "Established:", "  The dual ")):
            yield line


def recorded(script):
    return (HERE / f"{script}.txt").read_text().splitlines()


@pytest.fixture
def release(tmp_path):
    """A folder from which to import that release."""
    command = ["git", "archive", RELEASE, "reference"]
    archive = subprocess.run(command, cwd=HERE.parents[1], capture_output=True)
    if archive.returncode:
        pytest.skip("this copy has no history")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(tmp_path, filter="data")
    return str(tmp_path / "reference")


@pytest.mark.parametrize("script", SCRIPTS)
def test_a_program_for_the_release_prints_the_same(tmp_path, script):
    assert list(without_additions(printed(script, tmp_path))) == recorded(script)


@pytest.mark.slow
@pytest.mark.parametrize("script", SCRIPTS)
def test_the_record_is_what_the_release_prints(tmp_path, release, script):
    assert printed(script, tmp_path, PYTHONPATH=release) == recorded(script)


NAMES = """
import btquotient as btq
from btquotient.cli.arguments import parser
for name in btq.__all__:
    print(name)
    if isinstance(kind := getattr(btq, name), type):
        print(*(x for x in [*vars(kind), *getattr(kind, "__annotations__", [])] if x[0] != "_"))
for name, command in parser()._subparsers._group_actions[0].choices.items():
    print(name, *(flag for action in command._actions for flag in action.option_strings))
"""


def test_the_scripts_use_every_public_name_of_the_release(release):
    environment = os.environ | {"PYTHONPATH": release}
    names = set(subprocess.check_output([sys.executable, "-c", NAMES], env=environment).split())
    used = b"".join((HERE / f"{script}.py").read_bytes() for script in SCRIPTS)
    # The help has grown, and the tests of clusters use --scheduler.
    unused = names - set(re.findall(rb"--[\w-]+|\w+", used))
    assert len(names) > 100 and unused == {b"-h", b"--help", b"--scheduler"}


def test_its_stored_files_open(tmp_path):
    for name in ("domain", "cocycles"):
        assert btq.check(json.loads((STORED / f"{name}.json").read_text()))
    assert "5 invariants" in run("compare", STORED / "invariants.json").stdout
    out = tmp_path / "out"
    out.write_bytes((STORED / "table.jsonl").read_bytes())
    # With no edge allowed, a row that was done again would fail.
    assert run("sweep", STORED / "levels.csv", "--out", out, "--max-edges", 0).returncode == 2
    assert out.read_bytes() == (STORED / "table.jsonl").read_bytes()


def test_its_atlas_is_brought_up_to_date_with_nothing_lost(tmp_path):
    out, stored = tmp_path / "out", (STORED / "atlas.jsonl").read_text()
    out.write_text(stored)
    assert run("atlas", 2, "--out", out).returncode == 0
    assert list(without_additions(out.read_text().splitlines())) == stored.splitlines()
