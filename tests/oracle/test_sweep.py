import fcntl
import json
import os
import signal
import subprocess
import time

import psutil
import pytest

import btquotient as btq
from btquotient.files import write_atomically
from btquotient.tables import journal, workers
from btquotient.tables.sweep.rows import Row, Sweep, rows_up_to
from tests.oracle.test_tables import LEVELS, table
from tests.support import (
    BTQ,
    busy_descendants,
    default_signals,
    eventually,
    has_ended,
    memory_limit,
    run,
)


def results(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def test_a_bad_row_costs_no_other(tmp_path):
    source, out = (
        table(tmp_path, "p,n_minus,weight,ell\n7,2,4,3\n5,6,,\nx,2,,\n53,2,,\n"),
        tmp_path / "out",
    )
    done = run("sweep", source, "--out", out)
    first, second, third, last = results(out)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert (first["charpoly"], last["genus"], last["checked"]) == ([-16, -6, 1], 4, True)
    assert "indefinite" in second["error"] and "line 4" in third["error"]


def test_a_killed_sweep_resumes_with_nothing_lost_or_doubled(tmp_path):
    out, whole = tmp_path / "out", tmp_path / "whole"
    arguments = ["sweep", "--up-to", "160", "--jobs", "2", "--out"]
    with subprocess.Popen([*BTQ, *arguments, out]) as process:
        while not out.exists() or out.read_bytes().count(b"\n") < 20:
            assert process.poll() is None
            time.sleep(0.01)
        process.send_signal(signal.SIGSTOP)
        second = run(*arguments, out)
        process.kill()
    assert second.returncode == 2 and "another sweep" in second.stderr
    out.write_bytes(out.read_bytes()[:-30])  # a torn line
    assert 0 < out.read_bytes().count(b"\n") < len(rows_up_to(160))
    assert run(*arguments, out).returncode == run(*arguments, whole).returncode == 0
    assert out.read_bytes() == whole.read_bytes()
    assert [result["row"] for result in results(out)] == [row.number for row in rows_up_to(160)]


@pytest.mark.parametrize("foreign", ["my notes", "my notes\n", '{"a": 1}\n', None])
def test_another_file_is_never_overwritten(tmp_path, foreign):
    out = tmp_path / "out"
    out.write_text(
        foreign or json.dumps(Row(1, LEVELS[1]).compute(btq.Limits()), separators=(",", ":")) + "\n"
    )
    before = out.read_bytes()
    with pytest.raises(btq.BadInput, match="choose another --out"):
        journal.fill(Sweep([Row(1, LEVELS[0])]), out, lambda rows: [])
    assert out.read_bytes() == before


class Fatal:
    """A value that kills the worker that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_dead_local_worker_costs_no_row():
    rows, found, others = rows_up_to(40), [], set(psutil.Process().children())
    for result in workers.local_results(rows, btq.Limits(), 2):
        if len(found) in (2, 9):
            (set(psutil.Process().children()) - others).pop().kill()
        found.append(result)
    assert sorted((r["row"], r["status"]) for r in found) == [(row.number, "ok") for row in rows]


def test_a_row_that_always_kills_its_worker_fails_alone():
    rows = [Row(1, LEVELS[0]), Row(2, LEVELS[0], Fatal()), Row(3, LEVELS[1])]
    found = {r["row"]: r["status"] for r in workers.local_results(rows, btq.Limits(), 2)}
    assert found == {1: "ok", 2: "error", 3: "ok"}


@pytest.mark.parametrize("name", ["SIGTERM", "SIGKILL", "SIGHUP", "SIGINT"])
def test_no_worker_outlives_its_sweep(tmp_path, name):
    source = table(tmp_path, "p,n_minus,weight,ell\n13,23,60,3\n13,23,62,3\n")
    command = [*BTQ, "sweep", source, "--jobs", "2", "--out", tmp_path / "out"]
    with subprocess.Popen(command, preexec_fn=default_signals) as process:
        busy = eventually(lambda: busy_descendants(process, 2))
        process.send_signal(getattr(signal, name))
    eventually(lambda: all(map(has_ended, busy)), seconds=10)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["levels.csv", "out"]


def test_a_row_that_exhausts_memory_says_so_and_costs_no_other(tmp_path):
    source = table(tmp_path, "p,n_minus,weight,ell\n13,23,100,3\n7,2,,\n")
    done = run(
        "sweep",
        source,
        "--out",
        tmp_path / "out",
        "--max-dimension",
        9999,
        preexec_fn=memory_limit(150),
    )
    first, second = results(tmp_path / "out")
    assert (done.returncode, done.stdout.count("\n"), done.stderr.count("\n")) == (3, 1, 1)
    assert first["error"].endswith("out of memory") and second["status"] == "ok"


def test_a_sweep_that_opened_the_file_just_before_it_was_replaced_does_not_get_in(
    tmp_path, monkeypatch
):
    out, flock, rivals = tmp_path / "out", fcntl.flock, []

    def overtaken(file, how):
        if not rivals:  # one sweep ends by replacing the file, and another locks the new one
            write_atomically(out, "")
            rivals.append(out.open("ab"))
            flock(rivals[0], how)
        flock(file, how)

    monkeypatch.setattr(fcntl, "flock", overtaken)
    with pytest.raises(btq.BadInput, match="another sweep"):
        journal.fill(Sweep([Row(1, LEVELS[0])]), out, lambda rows: [])
    rivals[0].close()


def test_two_names_for_one_file_share_its_lock(tmp_path):
    out, rows = tmp_path / "out", [Row(1, LEVELS[0])]
    (tmp_path / "link").symlink_to(out)

    def runner(pending):
        with pytest.raises(btq.BadInput, match="another sweep"):
            journal.fill(Sweep(rows), tmp_path / "link", runner)
        return [row.compute(btq.Limits()) for row in pending]

    assert journal.fill(Sweep(rows), out, runner) == results(out)


@pytest.mark.slow
def test_every_level_up_to_3000(tmp_path):
    assert run("sweep", "--up-to", 3000, "--out", tmp_path / "out").returncode == 0
    assert [r["checked"] for r in results(tmp_path / "out")] == [True] * len(rows_up_to(3000))
