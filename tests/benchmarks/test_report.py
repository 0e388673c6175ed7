"""The page's ratios and verdicts follow from the stored runs."""

import json

import pytest

from tests.benchmarks import report
from tests.benchmarks.report import MET, MISSED, NOISE
from tests.benchmarks.tables import BESIDE_PARI, TABLES

STORED = json.loads(report.DATA.read_text())["tables"]


def side(*seconds, finished=True, megabytes=30):
    return {"seconds": list(seconds), "megabytes": megabytes, "finished": finished}


@pytest.mark.parametrize(
    ("theirs", "ours", "ratio", "verdict"),
    [
        (side(8), side(1, 2, 50), "4.00", MET),
        (side(8), side(1.9, 2.5, 3), "3.20", NOISE),
        (side(8), side(2.1, 2.5, 3), "3.20", MISSED),
        (side(60, finished=False), side(10), "over 6.00", MET),
        (side(5000), side(300, finished=False), "", MISSED),
    ],
)
def test_a_target_of_four(theirs, ours, ratio, verdict):
    assert (report.ratio(theirs, ours), report.verdict(theirs, ours, 4)) == (ratio, verdict)


@pytest.mark.parametrize(
    ("ours", "verdicts"),
    [
        (side(20), [MET, MET, MET]),
        (side(21), [MET, MISSED, MET]),
        (side(31, megabytes=100), [MISSED, MISSED, MISSED]),
        (side(20, finished=False), [MISSED, MISSED, MISSED]),
    ],
)
def test_ceilings(ours, verdicts):
    ceilings = {"most_seconds": 30, "most_times": 10, "times_of": "few", "most_megabytes": 100}
    rows = [{"task": "few", "ours": side(2)}, {"task": "many", "ours": ours} | ceilings]
    *_, cells = report.large(rows)
    assert [part.split(": ")[1] for part in cells[-1].split("; ")] == verdicts


@pytest.mark.parametrize("name", TABLES)
def test_each_table_is_on_record_and_has_a_cell_for_each_column(name):
    header, *rows = report.LAYOUTS[name](STORED[name]["rows"])
    assert {len(row) for row in rows} == {len(header)}


def test_the_record_beside_pari_has_the_cases_of_today():
    rows = STORED["pari"]["rows"]
    cases = [(row["p"], row["level"] // row["p"], row["weight"], row["digits"]) for row in rows]
    assert cases == BESIDE_PARI
