"""The stand-in is right, and each of its bugs is real and slips past the fixed vectors."""

import json
import subprocess
import sys
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

import btquotient as btq
from btquotient.oracle.questions.kinds import QUESTIONS
from tests.standin.bugs import BUGS
from tests.standin.judging import canonical, failed_cases, fixed_cases, processor_time
from tests.standin.planting import PROGRAM, Bug, answers, reply
from tests.standin.program.arithmetic import residue
from tests.standin.questions import at, form, point, space

right = cache(answers)


@pytest.mark.parametrize("kind", QUESTIONS)
def test_the_right_stand_in_passes_the_fixed_vectors(kind):
    assert fixed_cases(kind) and failed_cases(right(), kind) == []


def test_every_kind_has_a_bug():
    assert {bug.kind for bug in BUGS.values()} == set(QUESTIONS)


@pytest.mark.parametrize("name", BUGS)
def test_a_bug_passes_the_fixed_vectors(name):
    assert failed_cases(answers(BUGS[name]), BUGS[name].kind) == []


@pytest.mark.parametrize("name", BUGS)
def test_a_bug_shows_on_its_witness(name):
    bug, wrong = BUGS[name], answers(BUGS[name])
    *history, question = bug.witness()
    expected = reply(right(), bug.kind, question)
    assert not (isinstance(expected, dict) and expected.keys() & {"error", "out_of_scope"})
    for earlier in history:
        reply(wrong, bug.kind, earlier)
    with processor_time(0.2 if name.endswith("loops") else 100):
        got = reply(wrong, bug.kind, question)
    assert canonical(got) != canonical(expected)
    assert name.endswith("loops") == ("TimeoutError" in str(got))


def test_a_bug_that_no_longer_fits_the_source_is_an_error():
    with pytest.raises(LookupError, match="exactly once"):
        answers(Bug("stale", "genus", "", "formulas", "no such text", "", list))


def test_only_one_module_leans_on_the_package():
    sources = {path.name: path.read_text(encoding="utf-8") for path in PROGRAM.glob("*.py")}
    leaning = [n for n, text in sources.items() if "import btq" in text or "from btq" in text]
    assert leaning == ["borrowed.py"]


def test_it_runs_as_a_program():
    questions = [at(7, 3, 4), at(4, 3), {"p": 7}]
    lines = "".join(json.dumps({"kind": "genus", "input": q}) + "\n" for q in questions)
    for bug, genus in (([], 7), (["elliptic-points-at-4-and-9"], 6)):
        command = [sys.executable, "-m", "tests.standin", *bug]
        done = subprocess.run(
            command, input=lines, capture_output=True, text=True, cwd=Path(__file__).parents[2]
        )
        answer, refusal, failure = map(json.loads, done.stdout.splitlines())
        assert (answer, refusal, list(failure)) == (genus, None, ["error"])


@pytest.mark.parametrize(("level", "weight"), [((2, 19, 1), 4), ((3, 2, 1), 6), ((2, 3, 1), 12)])
def test_the_rational_form_alone_determines_a_value(level, weight):
    """These measures are made from ``cocycle`` as the manual says, and not by the package."""
    p, z = level[0], f"1/5 + {level[0] ** 3}*w"
    expected = btq.rigid_form(space(level, weight).basis[0]).value(z, 8)
    got = right()["value"](**form(level, weight, z=point("1/5", p**3), digits=8))
    assert not expected.contains_zero
    assert [Fraction(got[key]["residue"]) for key in "ab"] == [
        residue(x, p, 8) for x in expected.coordinates
    ]
