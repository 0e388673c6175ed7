"""Every command that writes a file treats its path as a shell would."""

import os
import stat
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import btquotient as btq
from btquotient.cli import main
from btquotient.files import write_atomically
from tests.support import BTQ, python, run

WRITERS = {
    "plot": ["domain", "2", "13", "--plot"],
    "sweep": ["sweep", "--up-to", "15", "--jobs", "2", "--out"],
    "atlas": ["atlas", "2", "--out"],
}
writers = pytest.mark.parametrize("command", WRITERS.values(), ids=WRITERS)


def write(command, path):
    assert main([*command, str(path)]) == 0


@writers
def test_output_goes_through_links_and_into_pipes_and_keeps_its_mode(tmp_path, command):
    names = "plain", "private", "link", "dangling", "first", "second", "pipe", "null", "n" * 251
    plain, private, link, dangling, first, second, pipe, null, long = (
        tmp_path / f"{name}.dot" for name in names
    )
    private.touch(0o600)
    link.symlink_to(private.name)
    dangling.symlink_to("new")
    first.touch()
    second.hardlink_to(first)
    null.symlink_to(os.devnull)
    os.mkfifo(pipe)
    with ThreadPoolExecutor(1) as reader:
        piped = reader.submit(pipe.read_bytes)
        for path in (pipe, plain, link, dangling, second, null, long):
            write(command, path)
    expected = plain.read_bytes()
    assert expected and piped.result() == expected
    assert {path.read_bytes() for path in (private, tmp_path / "new", first, long)} == {expected}
    assert link.is_symlink() and dangling.is_symlink() and pipe.is_fifo() and null.is_char_device()
    assert stat.S_IMODE(private.stat().st_mode) == 0o600
    assert len(list(tmp_path.iterdir())) == len(names) + 1


@writers
def test_standard_output_gets_the_file_and_nothing_else(tmp_path, command):
    write(command, tmp_path / "plain.dot")
    (tmp_path / "out.dot").symlink_to("/dev/stdout")
    expected = (tmp_path / "plain.dot").read_text()
    assert run(*command, tmp_path / "out.dot").stdout == expected
    (tmp_path / "log").write_text("before\n")
    with (tmp_path / "log").open("a") as log:
        subprocess.run([*BTQ, *command, tmp_path / "out.dot"], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "before\n" + expected


UNWRITABLE = """
import os, sys
import btquotient.api.curves, btquotient.api.domains, btquotient.oracle.vectors as vectors
import btquotient.cli.conformance, btquotient.cli.curves, btquotient.cli.domains
import btquotient.cli.sweeps, btquotient.tables.workers
from btquotient.cli import main

work = lambda *arguments, **options: sys.exit("the work was started")
btquotient.api.curves.equations = btquotient.api.domains.domain = vectors.vector_files = work
btquotient.tables.workers.local_results = work
main(["domain", "2"])  # loads the rest while it can still be read
if os.geteuid() == 0:  # to whom no file is closed
    os.setuid(65534)
print(*(main(command) for command in {commands!r}))
"""


def test_a_path_that_cannot_be_written_is_refused_before_the_work():
    with TemporaryDirectory() as name:  # pytest's own folder is closed to other users
        folder = Path(name)
        folder.chmod(0o777)
        (folder / "closed").mkdir(0o555)
        (folder / "folder.dot").mkdir()
        (folder / "kept.dot").touch(0o444)
        (folder / "loop.dot").symlink_to("loop.dot")
        (folder / "link.dot").symlink_to("closed/a.dot")
        paths = "closed/a", "folder", "kept", "loop", "link", "no/such", "kept.dot/a", "n" * 300
        commands = [[*command, f"{path}.dot"] for command in WRITERS.values() for path in paths]
        commands.append(["vectors", "closed"])
        code = "import sys; sys.stderr = sys.stdout\n" + UNWRITABLE.format(commands=commands)
        _, *errors, statuses = python(code, cwd=folder).splitlines()
    assert statuses.split() == ["2"] * len(commands)
    assert [error.startswith("btq: cannot write") for error in errors] == [True] * len(commands)


def test_a_failed_write_leaves_the_file_as_it_was(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "file").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(btq.BadInput, match="No space"):
        write_atomically(tmp_path / "file", "new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_a_file_keeps_its_owner(tmp_path):
    (tmp_path / "file").touch()
    os.chown(tmp_path / "file", 65534, 65534)
    write_atomically(tmp_path / "file", "new")
    assert (tmp_path / "file").stat()[stat.ST_UID : stat.ST_GID + 1] == (65534, 65534)
