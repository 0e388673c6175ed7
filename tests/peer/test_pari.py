"""The GP adapter under the oracle. It may differ only by a fault that this gp is seen to have."""

import json
import os
import shlex
import shutil
import subprocess
from fractions import Fraction
from functools import cache

import pytest

import btquotient as btq
from btquotient.arithmetic.integers import divisors, rational_valuation
from btquotient.oracle.vectors import conform, read_vectors
from tests.peer.hunts import COUNTS, RECORD, ROOT, SEED, command, version
from tests.peer.transcripts import transcripts
from tests.support import pari, run

SHORT_COUNTS = dict.fromkeys(COUNTS["pari"], 60) | {
    "hecke": 10,
    "atkin_lehner": 30,
    "l_invariant": 15,
}


@pytest.fixture(autouse=True)
def gp():
    if not shutil.which("gp"):
        stop = pytest.fail if os.environ.get("BTQ_REQUIRE_GP") else pytest.skip
        stop("The GP adapter needs gp. On Debian: apt-get install pari-gp")


def printed(words, lines):
    text = "".join(f"{line}\n" for line in lines)
    return subprocess.run(words, input=text, capture_output=True, text=True).stdout.splitlines()


@cache
def has_fault(label):
    """Whether gp, with no adapter, does what the page says."""
    transcript = transcripts("pari")[label]
    return printed(["gp", "-q", "-f"], transcript.typed) == transcript.printed


def overflows_on_a_zero_space(outcome):
    question = outcome.input
    levels = (question["p"] * question["n_minus"] * d for d in divisors(question["n_plus"]))
    has_zero_space = any(pari().mfdim([n, question["weight"]], 0) == 0 for n in levels)
    return has_zero_space and "stack overflows" in outcome.detail


def is_at_two_with_valuation_one(outcome):
    period = Fraction(outcome.expected["residue"])
    return outcome.input["p"] == 2 and rational_valuation(period, 2) == 1


def is_at_two_with_the_other_sign(outcome):
    sides = outcome.got, outcome.expected
    total = sum(Fraction(ball["residue"]) for ball in sides)
    return outcome.input["p"] == 2 and total % 2 ** min(ball["precision"] for ball in sides) == 0


def is_at_two_with_one_digit_too_many(outcome):
    stated = outcome.got["precision"]
    return outcome.detail == f"$ is right only modulo 2^{stated - 1}, not 2^{stated}"


def is_at_two_with_an_integral_j(outcome):
    return outcome.input["p"] == 2 and outcome.expected is None and "inverse" in outcome.detail


FAULTS = {
    ("hecke", "crash"): ("pari-zero-space", overflows_on_a_zero_space),
    ("tate_period", "wrong"): ("pari-tate", is_at_two_with_valuation_one),
    ("tate_period", "overstated"): ("pari-tate-digits", is_at_two_with_one_digit_too_many),
    ("tate_period", "crash"): ("pari-integral-j", is_at_two_with_an_integral_j),
    ("l_invariant", "wrong"): ("pari-twist", is_at_two_with_the_other_sign),
    ("l_invariant", "overstated"): ("pari-twist", is_at_two_with_the_other_sign),
}


def failures(kind, report):
    """Those of a run in which most answers are right, and a known fault explains the rest."""
    failed = [outcome for outcome in report.outcomes if outcome.failed]
    assert 2 * report.counts["right"] > len(report.outcomes) - report.counts["out_of_scope"]
    for outcome in failed:
        assert (kind, outcome.verdict) in FAULTS, outcome.input
        label, explains = FAULTS[kind, outcome.verdict]
        assert has_fault(label) and explains(outcome), (outcome.input, outcome.detail)
    return failed


@pytest.mark.parametrize("kind", COUNTS["pari"])
def test_pari_agrees_but_for_its_known_faults_and_those_are_found(kind):
    cases = [case for _, case in read_vectors([ROOT / f"tests/vectors/{kind}.json"])]
    fixed = conform(cases, command("pari"))
    assert len(fixed.outcomes) == len(cases)
    drawn = btq.hunt(
        kind, command("pari"), SHORT_COUNTS[kind], SEED, timeout=120, shrink=0, keep_going=True
    )
    failed = failures(kind, fixed) + failures(kind, drawn)
    labels = [label for (faulty, _), (label, _) in FAULTS.items() if faulty == kind]
    assert bool(failed) == any(map(has_fault, labels))


def test_the_hunt_shrinks_the_wrong_tate_period():
    report = btq.hunt("tate_period", command("pari"), 60, SEED, timeout=120)
    smallest = {"p": 2, "curve": [1, 0, 0, 0, 2], "digits": 1} if has_fault("pari-tate") else None
    assert (report.smallest and report.smallest.input) == smallest


def test_the_recorded_version_has_the_faults_on_the_page():
    recorded = json.loads(RECORD.read_text())["peers"]["pari"]["version"]
    labels = {label for label, _ in FAULTS.values()}
    assert sorted(labels) == sorted(transcripts("pari"))
    assert version("pari") != recorded or all(map(has_fault, labels))


def test_the_printed_adapter_reads_json_and_never_runs_it(tmp_path):
    adapter = tmp_path / "copy.gp"
    adapter.write_text(run("adapter", "pari").stdout)
    level = '"p": 53, "n_minus": 2, "n_plus": 1'
    exchanges = {
        '{"kind":"genus","input":{"p":53,"n_minus":2,"n_plus":1}}': "4",
        f' {{ "input" : {{ {level} , "more": [[], {{}}, "", -1] }} ,\t"kind" : "genus" }} ': "4",
        '{"kind": "genus", "input": {"p": "53", "n_minus": "2", "n_plus": "1"}}': "4",
        '{"kind": "genus", "input": {"p": 4, "n_minus": 3, "n_plus": 1}}': None,
        '{"kind": "genus", "input": {"p": "50+3", "n_minus": 2, "n_plus": 1}}': {"error"},
        '{"kind": "genus", "input": {"p": 50+3, "n_minus": 2, "n_plus": 1}}': {"error"},
        '{"kind": "genus", "input": {"p": 53}}': {"error"},
        f'{{"kind": "genus", "input": {{{level}': {"error"},
        "quit": {"error"},
        "": {"error"},
        '{"kind": "graph", "input": {}}': {"out_of_scope"},
    }
    words = [*shlex.split(command("pari"))[:-1], adapter]
    replies = map(json.loads, printed(words, exchanges))
    assert [set(x) if isinstance(x, dict) else x for x in replies] == list(exchanges.values())
