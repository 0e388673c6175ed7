"""Sweeps on a Dask cluster of this machine, and all the ways in which one can fail."""

import gc
import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import psutil
import pytest
from distributed import LocalCluster

import btquotient as btq
from btquotient.tables import cluster
from btquotient.tables.sweep.rows import rows_up_to
from tests.oracle.test_tables import table
from tests.support import BTQ, busy_descendants, eventually, has_ended, run

SLOW = "p,n_minus,weight,ell\n13,23,60,3\n"
WITHOUT_US = "import sys; sys.modules['btquotient'] = None; "


@pytest.fixture(scope="module", autouse=True)
def collect_the_tasks_that_dask_abandons():
    """Each logs a traceback when it is collected. Inside `ast.parse`, Python 3.11 fails on that."""
    yield
    gc.collect()


@contextmanager
def dask(folder, role, *arguments, prelude="", ttl="300s"):
    code = f"{prelude}from distributed.cli.dask_{role} import main; main()"
    shared = ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", folder / "dask.json"]
    if role == "worker":
        shared += ["--no-nanny", "--nthreads", "1", "--local-directory", folder]
    with subprocess.Popen(
        [sys.executable, "-c", code, *shared, "--dashboard-address", "127.0.0.1:0", *arguments],
        stderr=subprocess.DEVNULL,
        env=os.environ | {"DASK_DISTRIBUTED__SCHEDULER__WORKER_TTL": ttl},
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def small_cluster(folder, worker_prelude="", ttl="300s"):
    """(address, scheduler, worker). The scheduler cannot import btquotient."""
    file = folder / "dask.json"
    with (
        dask(folder, "scheduler", "--port", "0", prelude=WITHOUT_US, ttl=ttl) as scheduler,
        dask(folder, "worker", prelude=worker_prelude) as worker,
    ):
        eventually(lambda: file.exists() and file.read_text().endswith("}"))
        yield json.loads(file.read_text())["address"], scheduler, worker


def start_sweep(folder, address, content):
    command = [*BTQ, "sweep", table(folder, content), "--out", folder / "out"]
    return subprocess.Popen([*command, "--scheduler", address], stderr=subprocess.PIPE, text=True)


def test_a_cluster_gives_the_same_bytes_and_survives_a_dead_worker(tmp_path):
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    arguments, out = ["sweep", "--up-to", "130", "--out"], tmp_path / "cluster"
    with LocalCluster(**options, host="127.0.0.1", local_directory=tmp_path) as local:
        command = [*BTQ, *arguments, out, "--scheduler", local.scheduler_address]
        with subprocess.Popen(command) as process:
            eventually(lambda: out.exists() and out.read_bytes().count(b"\n") >= 5)
            assert process.poll() is None
            os.kill(local.workers[0].pid, signal.SIGKILL)
        assert process.returncode == 0
    assert run(*arguments, tmp_path / "local").returncode == 0
    assert out.read_bytes() == (tmp_path / "local").read_bytes()


def test_an_address_that_is_no_scheduler_is_bad_input(tmp_path):
    done = run(
        "sweep", "--up-to", 6, "--out", tmp_path / "out", "--scheduler", "nonsense://127.0.0.1"
    )
    assert done.returncode == 2 and "cannot reach" in done.stderr


def test_the_death_of_the_last_worker_ends_the_sweep(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "_NEXT_WORKER_SECONDS", 1)
    with small_cluster(tmp_path) as (address, _, worker):
        results = cluster.cluster_results(rows_up_to(600), btq.Limits(), address)
        assert next(results)["status"] == "ok"
        worker.kill()
        with pytest.raises(btq.Undecided, match=r"no worker .* run again to resume"):
            list(results)


def test_workers_that_lack_the_package_are_named(tmp_path):
    with (
        small_cluster(tmp_path, WITHOUT_US) as (address, *_),
        start_sweep(tmp_path, address, "7,2\n") as sweep,
    ):
        (line,) = sweep.communicate(timeout=120)[1].splitlines()
    assert sweep.returncode == 2 and "cannot load btquotient" in line


@pytest.mark.parametrize(
    "blow", [signal.SIGKILL, signal.SIGTERM, pytest.param(signal.SIGSTOP, marks=pytest.mark.slow)]
)
def test_a_lost_scheduler_is_one_line(tmp_path, blow):
    with (
        small_cluster(tmp_path) as (address, scheduler, worker),
        start_sweep(tmp_path, address, SLOW) as sweep,
    ):
        eventually(lambda: busy_descendants(worker))
        scheduler.send_signal(blow)
        (line,) = sweep.communicate(timeout=120)[1].splitlines()
    assert sweep.returncode == 3 and "lost the scheduler" in line


def test_a_long_row_keeps_its_worker_and_ends_with_its_sweep(tmp_path):
    with (
        small_cluster(tmp_path, ttl="3s") as (address, _, worker),
        start_sweep(tmp_path, address, SLOW) as sweep,
    ):
        (helper,) = eventually(lambda: busy_descendants(worker, cpu_seconds=12))
        assert (worker.poll(), sweep.poll()) == (None, None)
        sweep.kill()
        eventually(lambda: has_ended(helper), seconds=30)
        with start_sweep(tmp_path, address, "7,2\n") as second:
            assert second.wait(120) == 0
        eventually(lambda: not psutil.Process(worker.pid).children(), seconds=30)
