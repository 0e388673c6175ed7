"""The hunt: what it draws, how it shrinks, and what it reports."""

import json
import os
import shutil
import subprocess
import sys
from fractions import Fraction
from itertools import product
from math import prod
from pathlib import Path
from xml.etree import ElementTree

import flint
import numpy
import pytest
import sympy
import yaml

import btquotient as btq
from btquotient.cli import main
from btquotient.oracle.questions.families import FAMILIES
from btquotient.oracle.questions.kinds import QUESTIONS
from tests.conformance.programs import EXAMPLE, GENUS, ROOT, VECTORS, command, right, script
from tests.support import pari, run


def drawn(kind, count, seed=0):
    return btq.hunt(kind, out_of_scope, count, seed).outcomes


def out_of_scope(**question):
    raise NotImplementedError("not yet")


def test_every_kind_has_a_family_and_a_row_in_the_manual():
    page = (ROOT / "docs/questions.md").read_text()
    assert FAMILIES.keys() == QUESTIONS.keys()
    assert all(f"\n| `{kind}` |" in page for kind in QUESTIONS)


def test_the_draws_are_distinct_and_lean_towards_trouble():
    outcomes = drawn("genus", 300)
    valid = [outcome.input for outcome in outcomes if outcome.expected is not None]
    assert len({json.dumps(outcome.input) for outcome in outcomes}) == 300
    assert 15 <= 300 - len(valid) <= 51
    for sort in (
        lambda x: x["p"] == 2,
        lambda x: x["p"] == 3,
        lambda x: max(sympy.factorint(x["n_plus"]).values(), default=0) > 1,
        lambda x: len(sympy.factorint(x["n_minus"])) > 1,
    ):
        assert sum(map(sort, valid)) >= 25


@pytest.mark.slow
def test_a_family_that_runs_out_says_how_many_it_had():
    report = btq.hunt("genus", right("genus"), 100_000)
    assert report.passed and 1000 < report.counts["asked"] <= len(
        FAMILIES["genus"].dials[0].settings
    )


@pytest.mark.parametrize("seed", range(3))
def test_a_scattered_fault_shrinks_to_the_least_input_of_all(seed):
    def is_faulty(p, n_minus, n_plus, weight):
        return n_plus % 5 == 0 and (weight + p) % 4 == 1

    def dimension(**question):
        truth = right("dimension")(**question)
        return truth if truth is None else truth + is_faulty(**question)

    keys = "p", "n_minus", "n_plus", "weight"
    faulty = [x for x in product(range(1, 12), repeat=4) if is_faulty(*x)]
    valid = [x for x in faulty if right("dimension")(**dict(zip(keys, x, strict=True))) is not None]
    least = min(valid, key=lambda x: (prod(x[:3]), x))
    report = btq.hunt("dimension", dimension, 500, seed)
    assert report.smallest.input == dict(zip(keys, least, strict=True))
    assert report.smallest.got == report.smallest.expected + 1
    assert report.outcomes[-1] == report.first and not report and not report.findings[0].cut_short


def test_shrinking_keeps_to_its_budget():
    report = btq.hunt("dimension", lambda p, **_: 0 if p > 3 else out_of_scope(), shrink=0)
    assert report.smallest == report.first and report.first.input["p"] > 3
    assert report.summary.endswith("shrinking stopped at a limit")


def test_keeping_going_gives_a_finding_of_each_verdict():
    def genus(p, n_minus, n_plus):
        truth = right("genus")(p=p, n_minus=n_minus, n_plus=n_plus)
        if p == 3:
            raise NotImplementedError
        return 0 if truth is None else 1 // (n_plus % 5) * 0 + truth + (n_minus == 13)

    report = btq.hunt("genus", genus, 200, keep_going=True)
    assert {f.smallest.verdict: tuple(f.smallest.input.values()) for f in report.findings} == {
        "accepted": (1, 2, 1),
        "crash": (2, 3, 5),
        "wrong": (2, 13, 1),
    }
    assert report.counts["asked"] == 200 and report.counts["out_of_scope"] > 20


def test_a_program_that_answers_no_valid_question_fails():
    def only_refuses(**level):
        return (right("genus")(**level) is not None and out_of_scope()) or None

    def no_digits(**question):
        return right("tate_period")(**question) and {"residue": 0, "precision": 0}

    for kind, function in (
        ("genus", out_of_scope),
        ("genus", only_refuses),
        ("tate_period", no_digits),
    ):
        report = btq.hunt(kind, function, 40)
        assert not report.passed and not report.findings and "answered none" in report.summary


def test_understated_precision_is_only_reported():
    def coarse(p, curve, digits):
        return right("tate_period")(p=p, curve=curve, digits=min(digits, 3))

    report = btq.hunt("tate_period", coarse, 40)
    short = sum(x.expected is not None and x.input["digits"] > 3 for x in report.outcomes)
    assert report.passed and short > 5
    assert (
        report.summary
        == f"right answers to all 40 cases; {short} with fewer digits than were asked"
    )


def test_a_function_may_answer_in_any_library():
    for convert in (numpy.int64, sympy.Integer, flint.fmpz, Fraction, pari(), float):

        def genus(convert=convert, **level):
            truth = right("genus")(**level)
            return truth and convert(truth)

        assert btq.hunt("genus", genus, 5)

    def normal_form(p, kind, matrix):
        return sympy.Matrix(2, 2, list(getattr(btq.Tree(p), f"normalize_{kind}")(matrix)))

    def value(p, n_minus, n_plus, weight, cocycle, z, digits, **_):
        space = btq.harmonic_cocycles(btq.domain(p, n_minus, n_plus), weight)
        basis = sympy.Matrix([[x for row in c.values() for x in row] for c in space.basis]).T
        coordinates = basis.solve(sympy.Matrix([sympy.Rational(x) for row in cocycle for x in row]))
        form = btq.rigid_form(space.cocycle(list(coordinates)))
        return form(f"{z['a']} + ({z['b']})*w", digits + 1)

    assert btq.hunt("normalization", normal_form, 30) and btq.hunt("value", value, 8)


def test_a_question_supplies_a_domain_that_the_checker_accepts():
    for outcome in drawn("coleman", 8):
        assert btq.check(outcome.input["domain"])


def test_the_command_reports_saves_and_repeats(tmp_path):
    faulty = GENUS.replace("n_plus % r**2 != 0", "n_plus % 4 != 0")
    program = script(tmp_path, faulty + "for line in sys.stdin: print(reply(line))")
    hunt = "conform", "--kind", "genus", "--random", 300, "--seed", 7, "--run", program, "--json"
    first, second = (run(*hunt, "--junit", f"{name}.xml", cwd=tmp_path) for name in "ab")
    assert (first.returncode, first.stdout, first.stderr) == (1, second.stdout, second.stderr)
    assert (tmp_path / "a.xml").read_bytes() == (tmp_path / "b.xml").read_bytes()

    found = json.loads(first.stdout)
    assert found["smallest"] == found["findings"][0] and not found["valid"]
    assert [found["smallest"][key] for key in ("input", "expected", "got")] == [
        {"p": 2, "n_minus": 5, "n_plus": 9},
        5,
        3,
    ]
    assert {x.name for x in tmp_path.iterdir()} == {"program.py", "a.xml", "b.xml", found["file"]}
    assert run("conform", found["file"], "--run", program, cwd=tmp_path).returncode == 1
    assert run("conform", found["file"], "--run", command(EXAMPLE), cwd=tmp_path).returncode == 0

    # The same questions here, where other source files are loaded, and others for another seed.
    count = found["counts"]["asked"]
    tests = ElementTree.parse(tmp_path / "a.xml").findall(".//testcase")
    asked = [json.loads(test.get("name").partition(" ")[2]) for test in tests[1:]]
    assert asked == [x.input for x in drawn("genus", count, 7)]
    assert asked != [x.input for x in drawn("genus", count, 8)]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ([], "give vector files, or --kind"),
        (["--kind", "genre"], "did you mean genus?"),
        (["--kind", "genus", "--random", 0], "at least 1"),
        (["--kind", "genus", "--random", 10**6], "at most 100000"),
        (["--kind", "genus", "--timeout", "nan"], "positive number of seconds"),
        (["--kind", "genus", "--timeout", 0], "positive number of seconds"),
        (["--kind", "genus", "--junit", "no/such.xml"], "cannot write"),
        (["--kind", "genus", "--save", "no/such.json"], "cannot write"),
        (["--kind", "genus", "--save", "a", "--junit", "./a"], "would write over"),
        (["--kind", "genus", "--run", "no-such-program"], "cannot run"),
        (["--kind", "genus", "--run", "'"], "cannot run"),
        (["--kind", "genus", "--run", ""], "cannot run"),
        ([VECTORS / "genus.json", "--seed", 0], "--seed is for a hunt"),
    ],
)
def test_bad_input_is_refused_before_the_program_starts(
    tmp_path, capsys, monkeypatch, flags, cause
):
    monkeypatch.chdir(tmp_path)
    assert main(["conform", "--run", "touch started", *map(str, flags)]) == 2
    assert cause in capsys.readouterr().err and not any(tmp_path.iterdir())


PLUGIN = """
from pathlib import Path
from my_genus import genus

def test_wrong(btq_conform):
    btq_conform("genus", lambda **level: genus(**level) and genus(**level) % 7)

def test_partial(btq_conform):
    def odd(p, **rest):
        if p == 2:
            raise NotImplementedError
        return genus(p, **rest)
    assert btq_conform("genus", odd, 500).counts["asked"] == 30

def test_file(btq_conform):
    btq_conform(Path({vectors!r}), genus)
"""


def test_the_plugin_runs_the_example_and_fails_a_wrong_function(tmp_path):
    (tmp_path / "test_more.py").write_text(PLUGIN.format(vectors=str(VECTORS / "genus.json")))
    files = "test_more.py", EXAMPLE.with_name("test_my_genus.py")
    flags = "-c", os.devnull, "--rootdir", tmp_path, "--btq-random", "30", "--btq-save", "found"
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-W", "error", *flags, *files],
        env=os.environ | {"PYTHONPATH": str(EXAMPLE.parent)},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    (saved,) = (tmp_path / "found").iterdir()
    assert "1 failed, 3 passed" in done.stdout and f"saved in found/{saved.name}" in done.stdout
    assert "(expected 7, got 0)" in done.stdout and "out of its scope" in done.stdout


def test_the_steps_of_the_workflow_run(tmp_path):
    (job,) = yaml.safe_load(EXAMPLE.with_name("conformance.yml").read_text())["jobs"].values()
    steps = [step["run"] for step in job["steps"] if "name" in step]
    shutil.copy(EXAMPLE, tmp_path)
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "GITHUB_RUN_NUMBER": "3"}
    subprocess.run(["bash", "-ec", "".join(steps)], cwd=tmp_path, env=environment, check=True)
    reports = [
        ElementTree.parse(tmp_path / f"{name}.xml").getroot() for name in ("vectors", "hunt")
    ]
    assert [(x.get("tests"), x.get("failures")) for x in reports] == [("17", "0"), ("200", "0")]
