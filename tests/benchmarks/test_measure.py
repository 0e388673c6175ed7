"""The harness measures what it says. Nothing here depends on how long anything takes."""

import json
import shutil
import sys
from pathlib import Path

import pytest

from tests.benchmarks import report, run
from tests.benchmarks.bench import OURS, Bench
from tests.benchmarks.measure import MOST_RUNS, Command, record, run_in_turns, run_once

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the meter needs Linux")

HOLD_200_MB = "held = b'x' * (200 * 2**20)"


def python(code, **options):
    return Command((sys.executable, "-S", "-c", code), **options)


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    return Bench(tmp_path_factory.mktemp("bench"))


def test_a_peak_is_neither_that_of_the_harness_nor_that_of_an_earlier_command():
    held = b"x" * (300 * 2**20)
    large, small = run_once(python(HOLD_200_MB)), run_once(python("pass"))
    del held
    assert 200 <= large.megabytes < 250
    assert 0 < small.megabytes < 50


@pytest.mark.parametrize("parent", ["os.wait()", "pass"], ids=["supervised", "left behind"])
def test_a_peak_counts_a_child_of_the_command(parent):
    code = f"import os\nif os.fork(): {parent}\nelse: {HOLD_200_MB}"
    assert 200 <= run_once(python(code)).megabytes < 250


def test_the_peak_of_btq_is_that_of_the_child_that_works(bench, tmp_path):
    def peak(megabytes):
        path = tmp_path / "long.json"
        path.write_bytes(b'{"a": "' + b"x" * megabytes * 2**20 + b'"}')
        return run_once(bench.btq("check", path, sides=OURS, status=2)["ours"]).megabytes

    assert peak(40) > peak(0) + 40


def test_a_command_past_its_limit_is_stopped_and_not_repeated():
    endless = python("import signal; signal.pause()", limit=0.2)
    (stopped,) = run_in_turns([endless], budget=10**6)[endless]
    assert not stopped.finished
    assert record([stopped]) | {"megabytes": 0} == {
        "seconds": [0.2],
        "megabytes": 0,
        "finished": False,
    }


def test_a_failure_is_never_a_time():
    with pytest.raises(RuntimeError, match="no luck"):
        run_once(python("raise SystemExit('no luck')"))
    with pytest.raises(RuntimeError):
        run_once(python("pass", status=2))


def test_the_sides_take_turns_at_going_first(tmp_path):
    log = tmp_path / "log"
    sides = [Command(("sh", "-c", f"printf {name} >> '{log}'")) for name in "ab"]
    run_in_turns(sides, budget=10**6)
    assert log.read_text() == ("abba" * MOST_RUNS)[: 2 * MOST_RUNS]


def test_a_command_that_times_itself_is_taken_at_its_word():
    command = python("""print('{"seconds": 77, "forms": 2}')""", times_itself=True)
    stored = record([run_once(command)])
    assert (stored["seconds"], stored["forms"]) == ([77], [2])


def test_a_side_imports_its_own_compiled_copy(bench, tmp_path):
    code = "import btquotient.errors as module; print(module.__cached__)"
    run_once(bench.python("-c", code, sides=OURS)["ours"], output=tmp_path / "output")
    compiled = Path((tmp_path / "output").read_text().strip())
    assert compiled.is_relative_to(bench.folder) and compiled.exists()


@pytest.mark.skipif(not shutil.which("gp"), reason="needs gp")
@pytest.mark.parametrize(("p", "n_minus", "weight", "forms"), [(13, 23, 2, 23), (2, 3, 12, 3)])
def test_we_and_pari_lift_all_the_newforms(bench, p, n_minus, weight, forms):
    commands = bench.job("lifts", p, n_minus, weight, 3, sides=OURS, times_itself=True)
    sides = bench.measure(commands | bench.pari_lifts(p * n_minus, p, weight, 3), budget=0)
    assert sides["ours"]["forms"] == sides["pari"]["forms"] == [forms]


@pytest.mark.parametrize(("whole", "forms"), [(1, 2), (0, 1)])
def test_the_job_of_a_certificate_has_a_basis_or_one_form(bench, whole, forms):
    job = bench.job("certificate", 2, 13, 2, 5, whole, sides=OURS, times_itself=True)
    assert bench.measure(job, budget=0)["ours"]["forms"] == [forms]


def test_a_named_table_is_renewed_and_the_rest_stay(tmp_path, monkeypatch):
    def tiny(bench):
        yield {"task": "nothing"} | bench.measure({"ours": python("pass")}, budget=0)

    path = Path(shutil.copy(report.DATA, tmp_path))
    before = json.loads(path.read_text())["tables"]
    monkeypatch.setitem(run.TABLES, "others", tiny)
    run.main(["others", "--out", str(path)])
    after = json.loads(path.read_text())["tables"]
    assert [row["task"] for row in after["others"]["rows"]] == ["nothing"]
    assert after | {"others": None} == before | {"others": None}
    assert "`others`: one run" in report.provenance(after)
