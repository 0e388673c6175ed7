import json
import os
import signal
import subprocess
import time
from multiprocessing import active_children

import pytest
from distributed import LocalCluster

import btquotient as btq
from btquotient.oracle.sweep import journal, workers
from btquotient.oracle.sweep.rows import Row, rows_up_to, run_row
from btquotient.oracle.sweep.table import read_table
from tests.support import BTQ, run

LEVELS = [{"p": 2, "n_minus": 13, "n_plus": 3}, {"p": 53, "n_minus": 2, "n_plus": 1}]
PLAIN = "p,n_minus,n_plus\n2,13,3\n53,2,1\n"


def table(tmp_path, content):
    path = tmp_path / "levels.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def results(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-le"),
        PLAIN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        PLAIN.replace("\n", "\r"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        "Niveaux à calculer, 2026;;\n\nN_PLUS;P;N_Minus\n3;2;13\n;;\n1;53;2,0\n".encode("cp1252"),
        'p,N⁻,N⁺,note\n"2", 13 ,3.0,"a, b"\n53,2,,"two\nlines"\n',
        'p,N-,N+,note\n2,13,3,"a stray quote\n53,2,1,"fine"\n',
        "# levels\n2 13 3\n\n53\t 2\n",
        "# p N- N+\n2 13 3\n53 2 1\n",
        "```csv\n#" + PLAIN + "```\n",
        "# columns: p n_minus n_plus\n2 13 3\n53 2 1\n",
        "(2, 13, 3),\n(53, 2),\n",
        "| p | nminus | nplus |\n|---|---|---|\n| 2 | 13 | 3 |\n| 53 | 2 | 1 |\n",
        "#,p,n_minus,n_plus\n0,2,13,3\n#,p,n_minus,n_plus\n1,53,2,1\n",
    ],
)
def test_tables_as_people_save_them(tmp_path, content):
    assert read_table(table(tmp_path, content)) == [Row(1, LEVELS[0]), Row(2, LEVELS[1])]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no header"),
        ("p,n_minus\n", "no rows"),
        ("a,b,c\n2,13,3\n", "no header"),
        ("2,13,3,4\n", "no header"),
        ("p,n_minus,P\n2,13,3\n", "2 columns could be p"),
        ("p,n_minus,level\n2,13,3\n", "'level' might be N"),
        ("#\tp\tN-\tN+\n2\t13\t3\n", "a column or a comment"),
        ("levels p N- N+\n2 13 3\n", "a column or a comment"),
        ("2,13,3\n" + PLAIN, "above this header"),
        (b"PK\x03\x04...", "save the sheet as CSV"),
    ],
)
def test_an_unclear_table_is_refused_with_the_cause(tmp_path, content, cause):
    with pytest.raises(btq.BadInput, match=cause):
        read_table(table(tmp_path, content))


@pytest.mark.parametrize(
    "line",
    [
        "2,1.000,1",
        '2,"1,511",1',
        "2,1,511,1",
        "2,13.5,1",
        "2,1e3,1",
        "2,3,5²",
        ",13,1",
        "#N/A,13,1",
        "#DIV/0!,13,1",
        "=1+1,13,1",
    ],
)
def test_an_unclear_row_is_never_guessed(tmp_path, line):
    bad, good = read_table(table(tmp_path, f"p,n_minus,n_plus\n{line}\n53,2,1\n"))
    assert bad.problem.startswith("line 2")
    assert good == Row(2, LEVELS[1])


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
        foreign
        or json.dumps(run_row(Row(1, LEVELS[1]), btq.Limits()), separators=(",", ":")) + "\n"
    )
    before = out.read_bytes()
    with pytest.raises(btq.BadInput, match="choose another --out"):
        journal.sweep([Row(1, LEVELS[0])], out, lambda rows: [])
    assert out.read_bytes() == before


class Fatal:
    """A value that kills the worker that receives it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_dead_local_worker_costs_no_row():
    rows, found = rows_up_to(40), []
    for result in workers.local_results(rows, btq.Limits(), 2):
        if len(found) in (2, 9):
            active_children()[0].kill()
        found.append(result)
    assert sorted((r["row"], r["status"]) for r in found) == [(row.number, "ok") for row in rows]


def test_a_row_that_always_kills_its_worker_fails_alone():
    rows = [Row(1, LEVELS[0]), Row(2, LEVELS[0], Fatal()), Row(3, LEVELS[1])]
    found = {r["row"]: r["status"] for r in workers.local_results(rows, btq.Limits(), 2)}
    assert found == {1: "ok", 2: "error", 3: "ok"}


def test_a_dask_cluster_gives_the_same_bytes_and_survives_a_dead_worker(tmp_path):
    options = {
        "n_workers": 2,
        "threads_per_worker": 1,
        "host": "127.0.0.1",
        "dashboard_address": None,
    }
    with LocalCluster(**options, local_directory=tmp_path) as cluster:
        arguments = ["sweep", "--up-to", "130", "--out"]
        out = tmp_path / "cluster"
        with subprocess.Popen(
            [*BTQ, *arguments, out, "--scheduler", cluster.scheduler_address]
        ) as process:
            while not out.exists() or out.read_bytes().count(b"\n") < 5:
                assert process.poll() is None
                time.sleep(0.01)
            os.kill(cluster.workers[0].pid, signal.SIGKILL)
        assert process.returncode == 0
    assert run(*arguments, tmp_path / "local").returncode == 0
    assert out.read_bytes() == (tmp_path / "local").read_bytes()


def test_an_address_that_is_no_scheduler_is_bad_input(tmp_path):
    done = run(
        "sweep", "--up-to", 6, "--out", tmp_path / "out", "--scheduler", "nonsense://127.0.0.1"
    )
    assert done.returncode == 2 and "cannot reach" in done.stderr


@pytest.mark.slow
def test_every_level_up_to_3000(tmp_path):
    assert run("sweep", "--up-to", 3000, "--out", tmp_path / "out").returncode == 0
    assert [r["checked"] for r in results(tmp_path / "out")] == [True] * len(rows_up_to(3000))
