"""The hunt finds the planted bugs and shrinks them, and never accuses the right stand-in."""

import json

import pytest

from tests.standin import exhaustive
from tests.standin.bugs import BUGS
from tests.standin.measure import BUG_SEEDS, DATA, KINDS, RIGHT_SEEDS, hunt_bug, hunt_right, measure

CHEAP = "p-may-divide-n-plus", "elliptic-points-at-4-and-9", "rounded-third", "ambiguous-form-twice"


def assert_good_enough(data):
    assert list(data["bugs"]) == list(BUGS) and list(data["right"]) == list(KINDS)
    for position, seed in enumerate(BUG_SEEDS):
        missed = [name for name, row in data["bugs"].items() if not row["runs"][position]["found"]]
        assert 20 * len(missed) <= len(BUGS), f"seed {seed} misses {missed}"
    for runs in data["right"].values():
        assert [run["passed"] for run in runs] == [True] * len(RIGHT_SEEDS)


@pytest.mark.parametrize("name", CHEAP)
def test_a_bug_is_found_and_shrunk_to_the_smallest_input(name):
    run = hunt_bug(BUGS[name], seed=0)
    assert run["found"] and run["smallest"] == exhaustive.smallest(BUGS[name])


@pytest.mark.parametrize("kind", KINDS)
def test_a_short_hunt_does_not_accuse_the_right_stand_in(kind):
    run = hunt_right(kind, seed=5, questions=6)
    assert run["passed"] and run["counts"]["right"] == 6


def test_the_record_has_every_bug_and_every_kind():
    data = json.loads(DATA.read_text(encoding="utf-8"))
    assert data["version"] == 1 and list(data["right"]) == list(KINDS)
    recorded = {name: (row["kind"], row["story"]) for name, row in data["bugs"].items()}
    assert recorded == {name: (bug.kind, bug.story) for name, bug in BUGS.items()}


@pytest.mark.slow
def test_nineteen_bugs_in_twenty_are_found_with_each_seed(tmp_path):
    measure(tmp_path / "planted.json", [*BUGS, *KINDS])
    assert_good_enough(json.loads((tmp_path / "planted.json").read_text(encoding="utf-8")))
