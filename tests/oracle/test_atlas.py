"""The atlas on the runner of the sweeps."""

import json

import pytest
from distributed import LocalCluster

import btquotient as btq
from btquotient.tables import cluster, journal, workers
from btquotient.tables.atlas import Atlas, Entry
from tests.support import run


def rows(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def test_a_failure_stays_with_its_reason_and_is_tried_again(tmp_path):
    out, whole = tmp_path / "out", tmp_path / "whole"
    assert "3 failures" in run("atlas", 2, "--out", out, "--max-digits", 3).stdout
    assert all("--max-digits" in row["failure"] and row["W"] == [1] for row in rows(out))
    assert (
        run("atlas", 2, "--out", out).returncode == run("atlas", 2, "--out", whole).returncode == 0
    )
    assert out.read_bytes() == whole.read_bytes()


def test_finished_rows_are_kept_as_the_table_grows(tmp_path):
    out = tmp_path / "out"
    run("atlas", 2, "--out", out)
    before = rows(out)
    out.write_bytes(out.read_bytes()[:-30])  # a torn line
    # With so few digits, only genus 0 and the rows that were kept have a model.
    run("atlas", 2, "--from-genus", 0, "--out", out, "--max-digits", 3)
    good = [row for row in rows(out) if "failure" not in row]
    assert len(rows(out)) == 17 and [row["D"] for row in good] == [6, 10, 22, 26, 38]
    assert good[3:] == before[:2]


def test_a_table_of_quotients_neither_replaces_nor_is_replaced(tmp_path):
    out, of_quotients = tmp_path / "out", Atlas(0, 0, of_quotients=True)
    quotient = json.dumps(Entry(6, 1, (1, 2)).compute(btq.Limits()), separators=(",", ":"))
    for content, table in (("my notes\n", of_quotients), (quotient + "\n", Atlas(2, 2, False))):
        out.write_text(content)
        with pytest.raises(btq.BadInput, match="choose another --out"):
            journal.fill(table, out, lambda tasks: [])
        assert out.read_text() == content


def test_a_slow_row_is_stopped_and_costs_no_other():
    tasks = [Entry(111, 2, (1,)), Entry(6, 1, (1, 2))]
    slow, quick = workers.local_results(tasks, btq.Limits(genus=19), jobs=1, timeout=10)
    assert (slow["failure"], quick["model"]) == ("stopped after 10 seconds", "line")


def test_a_cluster_gives_the_same_rows(tmp_path):
    tasks, limits = [Entry(6, 23, (1, 2, 3, 6)), Entry(14, 1, (1,))], btq.Limits()
    options = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(**options, host="127.0.0.1", local_directory=tmp_path) as local:
        found = list(cluster.cluster_results(tasks, limits, local.scheduler_address))
    assert sorted(found, key=lambda row: row["D"]) == [task.compute(limits) for task in tasks]
